"""The ladder of models, each loaded only when it is used."""

from compliant._description.mechanism import Mechanism
from compliant._description.part import Part
from compliant._errors import InputError, unknown
from compliant._linear.system import Discretisation

MODELS = ("prbm", "plane-stress", "plane-strain", "solid")
"""From the quickest to the truest."""
MESHLESS = ("prbm",)
ACCURACIES = ("coarse", "normal", "fine")


def check_model(part: Part, model: str) -> None:
    if not isinstance(part, Part):
        hint = " Call it to build the part." if callable(part) else ""
        raise InputError(f"part must be a Part or a Mechanism, not {part!r}.{hint}")
    if model not in MODELS:
        raise unknown("model", model, MODELS)
    if model in MESHLESS and not isinstance(part, Mechanism):
        raise InputError(
            f"The {model} model needs links and hinges, and a bare outline has none. "
            "Describe the part as a Mechanism, or use a finite-element model."
        )


def level_of(accuracy: str) -> int:
    if accuracy not in ACCURACIES:
        raise unknown("accuracy", accuracy, ACCURACIES)
    return ACCURACIES.index(accuracy)


def discretise(part: Part, model: str, level: int, modes: int) -> Discretisation:
    if model == "prbm" and isinstance(part, Mechanism):
        from compliant._prbm import model as prbm

        return prbm.discretise(part)
    from compliant._fem import model as fem

    return fem.discretise(part, model, level, modes)
