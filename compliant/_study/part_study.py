"""What the studies of a part have in common."""

from collections.abc import Iterable
from typing import Annotated, Any

from compliant._analysis.analyze import MOST_MODES
from compliant._analysis.models import ACCURACIES, MODELS, check_model, plane_model
from compliant._description.part import Part
from compliant._study.actions import Loads, Motion, Springs
from compliant._study.fields import Several, counted, one_of, read_by
from compliant._study.keys import under
from compliant._study.part import Recipe, read_part
from compliant._study.section import Section
from compliant._study.study import Study

Model = Annotated[str, one_of("model", MODELS)]


class Settings(Section):
    """The keys of [analysis] that every kind takes."""

    accuracy: Annotated[str, one_of("accuracy", ACCURACIES)] | None = None
    held: Several[str] | None = None


class ModalSettings(Settings):
    modes: Annotated[int, counted("modes", 0, MOST_MODES)] | None = None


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


class PreloadedStudy(PartStudy):
    """A study by one model, which may put loads on the part beforehand."""

    preload: Loads | None = None

    def built_for_plane(self, model: str | None, subject: str) -> Part:
        """The part, checked against a model that must work in the plane."""
        part = self.built("model", ())
        with under("analysis", "model"):
            plane_model(part, model, subject)
        return part

    @property
    def actions(self) -> dict[str, Any]:
        return super().actions | {"preload": self.preload}
