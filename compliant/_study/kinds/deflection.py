"""One part followed through large motion."""

from typing import Annotated

from pydantic import Field

from compliant._analysis.deflect import MOST_STEPS, deflect
from compliant._results.deflection import Deflection
from compliant._study.fields import counted
from compliant._study.part_study import Model, PreloadedStudy, Settings


class DeflectionSettings(Settings):
    model: Model | None = None
    steps: Annotated[int, counted("steps", 1, MOST_STEPS)] | None = None


class DeflectionStudy(PreloadedStudy):
    analysis: DeflectionSettings = Field(default_factory=DeflectionSettings)

    def run(self) -> Deflection:
        part = self.built_for_plane(self.analysis.model, "Large deflection")
        return deflect(part, **self.analysis.given(), **self.actions)
