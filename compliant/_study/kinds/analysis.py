"""One part by one model."""

from pydantic import Field

from compliant._analysis.analyze import analyze
from compliant._description.elastic import Elastic
from compliant._results.result import Result
from compliant._study.part_study import ModalSettings, Model, PreloadedStudy, checked


class AnalysisSettings(ModalSettings):
    model: Model = "solid"
    estimate_error: bool | None = None


class AnalysisStudy(PreloadedStudy):
    analysis: AnalysisSettings = Field(default_factory=AnalysisSettings)

    def solve(self, part: Elastic) -> Result:
        model = self.analysis.model
        return analyze(checked(part, "model", [model]), model, **self.analysis.given("model"), **self.actions)
