"""One part followed through large motion."""

from typing import Annotated

from pydantic import Field

from compliant._analysis.deflect import MOST_STEPS, deflect
from compliant._description.elastic import Elastic
from compliant._results.deflection import Deflection
from compliant._study.fields import Whole, counted
from compliant._study.part_study import Model, PreloadedStudy, Settings, checked_for_plane


class DeflectionSettings(Settings):
    model: Model | None = None
    steps: Annotated[Whole, counted("steps", 1, MOST_STEPS)] | None = None


class DeflectionStudy(PreloadedStudy):
    analysis: DeflectionSettings = Field(default_factory=DeflectionSettings)

    def solve(self, part: Elastic) -> Deflection:
        plate = checked_for_plane(part, self.analysis.model, "Large deflection")
        return deflect(plate, **self.analysis.given(), **self.actions)
