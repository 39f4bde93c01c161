"""Checks that name a catalogue entry's own parameters, before its pieces are drawn."""

import math
from numbers import Real

import compliant as cm
from compliant.metrics import Piezo
from compliant.units import deg


def positive(**values: object) -> None:
    for name, value in values.items():
        if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
            raise cm.InputError(f"{name} must be a finite number greater than zero, not {value!r}.")


def not_negative(**values: object) -> None:
    for name, value in values.items():
        if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
            raise cm.InputError(f"{name} must be a finite number, zero or greater, not {value!r}.")


def shallow(angle: float, degrees: float) -> None:
    positive(angle=angle)
    if angle >= degrees * deg:
        raise cm.InputError(f"angle must be under {degrees:g}°, not {angle / deg:.4g}° ({angle:.4g} rad).")


def optional_piezo(stroke: float | None, stiffness: float | None) -> Piezo | None:
    if stroke is None and stiffness is None:
        return None
    if stroke is None or stiffness is None:
        raise cm.InputError("Give both piezo_stroke and piezo_stiffness.")
    positive(piezo_stroke=stroke, piezo_stiffness=stiffness)
    return Piezo(stroke, stiffness)


def finite(**values: object) -> None:
    for name, value in values.items():
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            raise cm.InputError(f"{name} must be a finite number, not {value!r}.")


def require(holds: bool, remedy: str) -> None:
    if not holds:
        raise cm.InputError(remedy)
