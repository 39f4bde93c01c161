"""Factors to SI, and annotations that tell study files and the command line a parameter's unit.

>>> from compliant.units import mm
>>> 0.5 * mm
0.0005
"""

import math as _math
from dataclasses import dataclass as _dataclass
from typing import Annotated as _Annotated

m, cm, mm, um, nm, inch = 1.0, 1e-2, 1e-3, 1e-6, 1e-9, 0.0254
rad, mrad, deg = 1.0, 1e-3, _math.pi / 180
kg, gram = 1.0, 1e-3
N, mN, kN = 1.0, 1e-3, 1e3
Pa, MPa, GPa = 1.0, 1e6, 1e9
Hz, kHz, rpm = 1.0, 1e3, _math.pi / 30  # a speed in rpm becomes one in rad/s
ms = 1e-3


@_dataclass(frozen=True)
class Unit:
    """The SI unit of a parameter, as in `Annotated[float, Unit("N/m")]`."""

    symbol: str


Length = _Annotated[float, Unit("m")]
Angle = _Annotated[float, Unit("rad")]
Mass = _Annotated[float, Unit("kg")]
Stiffness = _Annotated[float, Unit("N/m")]
Force = _Annotated[float, Unit("N")]
Torque = _Annotated[float, Unit("N*m")]
Inertia = _Annotated[float, Unit("kg*m^2")]
