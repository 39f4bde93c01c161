"""What the studies of a part have in common."""

from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import AfterValidator

from compliant._analysis.analyze import MOST_MODES
from compliant._analysis.models import ACCURACIES, MODELS, check_model
from compliant._description.part import Part
from compliant._errors import whole
from compliant._study.actions import Loads, Motion, Springs
from compliant._study.fields import Several, one_of, read_by
from compliant._study.keys import under
from compliant._study.part import Recipe, read_part
from compliant._study.section import Section
from compliant._study.study import Study

Model = Annotated[str, one_of("model", MODELS)]


class Settings(Section):
    """The keys of [analysis] that hold for any number of models."""

    modes: Annotated[int, AfterValidator(lambda count: whole("modes", count, 0, MOST_MODES))] | None = None
    accuracy: Annotated[str, one_of("accuracy", ACCURACIES)] | None = None
    held: Several[str] | None = None


class PartStudy(Study):
    part: Annotated[Recipe, read_by(read_part)]
    loads: Loads | None = None
    motion: Motion | None = None
    springs: Springs | None = None

    def built(self, key: str, models: Iterable[str]) -> Part:
        """The part, checked against the models that a key of [analysis] names."""
        with under("part"):
            part = self.part.build()
        with under("analysis", key):
            for model in models:
                check_model(part, model)
        return part

    @property
    def actions(self) -> dict[str, Any]:
        return {"loads": self.loads, "motion": self.motion, "springs": self.springs}
