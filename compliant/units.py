"""Factors to SI, and annotations that tell study files and the command line a parameter's unit.

>>> from compliant.units import mm
>>> 0.5 * mm
0.0005
"""

import math
from dataclasses import dataclass
from typing import Annotated

__all__ = [
    "Angle",
    "Force",
    "GPa",
    "Hz",
    "Inertia",
    "Length",
    "MPa",
    "Mass",
    "N",
    "Pa",
    "Stiffness",
    "Torque",
    "Unit",
    "cm",
    "deg",
    "gram",
    "inch",
    "kHz",
    "kN",
    "kg",
    "m",
    "mN",
    "mm",
    "mrad",
    "ms",
    "nm",
    "rad",
    "rpm",
    "um",
]

m, cm, mm, um, nm, inch = 1.0, 1e-2, 1e-3, 1e-6, 1e-9, 0.0254
rad, mrad, deg = 1.0, 1e-3, math.pi / 180
kg, gram = 1.0, 1e-3
N, mN, kN = 1.0, 1e-3, 1e3
Pa, MPa, GPa = 1.0, 1e6, 1e9
Hz, kHz, rpm = 1.0, 1e3, math.pi / 30  # a speed in rpm becomes one in rad/s
ms = 1e-3


@dataclass(frozen=True)
class Unit:
    """The SI unit of a parameter, as in `Annotated[float, Unit("N/m")]`."""

    symbol: str


Length = Annotated[float, Unit("m")]
Angle = Annotated[float, Unit("rad")]
Mass = Annotated[float, Unit("kg")]
Stiffness = Annotated[float, Unit("N/m")]
Force = Annotated[float, Unit("N")]
Torque = Annotated[float, Unit("N*m")]
Inertia = Annotated[float, Unit("kg*m^2")]
