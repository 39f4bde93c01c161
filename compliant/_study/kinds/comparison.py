"""One part by several models."""

from pydantic import Field

from compliant._analysis.compare import compare
from compliant._description.elastic import Elastic
from compliant._results.comparison import Comparison
from compliant._study.fields import Several
from compliant._study.part_study import ModalSettings, Model, PartStudy, checked


class ComparisonSettings(ModalSettings):
    models: Several[Model] | None = None


class ComparisonStudy(PartStudy):
    analysis: ComparisonSettings = Field(default_factory=ComparisonSettings)

    def solve(self, part: Elastic) -> Comparison:
        part = checked(part, "models", self.analysis.models or ())
        return compare(part, **self.analysis.given(), **self.actions)
