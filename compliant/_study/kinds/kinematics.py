"""A linkage's motion and forces, with ideal joints."""

from typing import Annotated, Any

from pydantic import Field

from compliant._analysis.kinematics import MOST_ANGLES, kinematics
from compliant._errors import InputError, whole
from compliant._results.kinematics import Kinematics
from compliant._study.fields import each_in, read_by
from compliant._study.keys import shown
from compliant._study.linkage_study import Gravity, LinkageStudy, Speed
from compliant._study.quantities import Scope
from compliant._study.section import Section


def _read_angles(value: object, scope: Scope) -> int | tuple[float, ...]:
    if isinstance(value, list):
        return each_in(value, "rad", scope)
    if type(value) is not int:
        raise InputError(f'Give a count of steps, or a list such as ["0 deg", "90 deg"], not {shown(value)}.')
    return whole("angles", value, 4, MOST_ANGLES)


class KinematicsSettings(Section):
    speed: Speed | None = None
    gravity: Gravity | None = None
    angles: Annotated[Any, read_by(_read_angles)] = None


class KinematicsStudy(LinkageStudy):
    simulation: KinematicsSettings = Field(default_factory=KinematicsSettings)

    def run(self) -> Kinematics:
        return kinematics(self.built(), **self.simulation.given())
