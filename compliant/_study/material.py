"""A material: a name from the table, or a table of constants."""

from typing import Annotated

from compliant._errors import InputError
from compliant._study.fields import Number, Stress, measured_in
from compliant._study.keys import shown
from compliant._study.quantities import Scope
from compliant._study.section import Section
from compliant.materials import Material


class _Constants(Section):
    youngs_modulus: Stress
    poisson_ratio: Number
    density: Annotated[float, measured_in("kg/m^3")]
    yield_strength: Stress | None = None
    ultimate_strength: Stress | None = None
    fatigue_strength: Stress | None = None
    name: str | None = None


def read_material(value: object, scope: Scope) -> Material:
    if isinstance(value, str):
        return Material.of(value)
    if not isinstance(value, dict):
        raise InputError(f"Give a material's name or a table of its constants, not {shown(value)}.")
    return Material(**_Constants.read(value, scope).given())
