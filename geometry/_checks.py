"""Checks that name a catalogue entry's own parameters, before its pieces are drawn."""

import math
from numbers import Real

import compliant as cm


def positive(**values: object) -> None:
    for name, value in values.items():
        if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
            raise cm.InputError(f"{name} must be a finite number greater than zero, not {value!r}.")


def require(holds: bool, remedy: str) -> None:
    if not holds:
        raise cm.InputError(remedy)
