"""The loads at which one part buckles."""

from typing import Annotated

from pydantic import Field

from compliant._analysis.analyze import MOST_MODES
from compliant._analysis.buckle import buckle
from compliant._results.buckling import Buckling
from compliant._study.fields import counted
from compliant._study.part_study import Model, PreloadedStudy, Settings


class BucklingSettings(Settings):
    model: Model | None = None
    modes: Annotated[int, counted("modes", 1, MOST_MODES)] | None = None


class BucklingStudy(PreloadedStudy):
    analysis: BucklingSettings = Field(default_factory=BucklingSettings)

    def run(self) -> Buckling:
        part = self.built_for_plane(self.analysis.model, "Buckling")
        return buckle(part, **self.analysis.given(), **self.actions)
