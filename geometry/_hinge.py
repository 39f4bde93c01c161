import math
from typing import Literal

import compliant as cm
from compliant import hinges
from compliant.units import Length, mm

from ._checks import positive, require

_SIZES = {
    "circular": {"radius": 1.5 * mm},
    "corner-filleted": {"length": 3 * mm, "radius": 0.5 * mm},
    "leaf": {"length": 3 * mm},
    "elliptical": {"length": 10 * mm},
    "power": {"length": 10 * mm, "exponent": 4.0},
}
_CONTOURS = {
    "circular": hinges.Circular,
    "corner-filleted": hinges.CornerFilleted,
    "elliptical": hinges.Elliptical,
    "power": hinges.Power,
}


def hinge(
    *,
    contour: Literal["circular", "corner-filleted", "leaf", "elliptical", "power"]
    | hinges.Contour = "circular",
    thickness: Length = 0.5 * mm,
    radius: Length | None = None,
    length: Length | None = None,
    exponent: float | None = None,
    height: Length = 5 * mm,
    depth: Length = 10 * mm,
    material: cm.Material | str = "Ti-6Al-4V",
) -> cm.Mechanism:
    """One hinge between two square links, the left one fixed and the right one ending in the port `tip`.

    Args:
        contour: the notch's shape, or a contour of your own
        thickness: least thickness
        radius: of a circular notch (1.5 mm) or of the fillets (0.5 mm)
        length: of the notch: leaf and corner-filleted (3 mm), elliptical and power (10 mm)
        exponent: of the power function (4)
        height: height and length of each link
        depth: out of the plane
        material: a name from the table, or its constants

    >>> round(cm.analyze(hinge(), "prbm").metrics["rotational_stiffness"], 2)
    11.54
    """
    positive(thickness=thickness, height=height)
    sizes = {"radius": radius, "length": length, "exponent": exponent}
    given = {name: value for name, value in sizes.items() if value is not None}
    if not isinstance(contour, hinges.Contour):
        require(contour in _SIZES, f"Unknown contour {contour!r}. Choose from: {', '.join(_SIZES)}.")
        require(thickness < height, "thickness must be less than height.")
        for name in given.keys() - _SIZES[contour].keys():
            raise cm.InputError(f"A {contour} hinge has no {name}. It takes {' and '.join(_SIZES[contour])}.")
        shape = {"thickness": thickness, **_SIZES[contour], **given}
        contour = hinges.Leaf(**shape) if contour == "leaf" else _CONTOURS[contour](height=height, **shape)
    else:
        require(not given, f"A contour of your own has its sizes already. Leave out {', '.join(given)}.")
    notch, reach = cm.Hinge("hinge", contour, at=(0, 0)), contour.length / 2 + height
    return cm.Mechanism(
        [
            cm.Link("left", (-reach, 0), notch.start, height),
            notch,
            cm.Link("right", notch.end, (reach, 0), height),
        ],
        depth=depth,
        material=material,
        fixed=[cm.Support(box=(-reach, -height, -reach, height))],
        ports={"tip": cm.Port(box=(reach, -height, reach, height))},
        metrics=_metrics,
        name="hinge",
    )


def _metrics(result: cm.Result) -> dict[str, tuple[float, str]]:
    turn, stretch = (result.compliance[name][name] for name in ("tip.rz", "tip.x"))
    moment = 1e-4 / turn
    return {
        "rotational_stiffness": (1 / turn, "N*m/rad"),
        "axial_stiffness": (
            1 / stretch if stretch > 1e-20 * result.compliance["tip.y"]["tip.y"] else math.inf,
            "N/m",
        ),
        "stress_per_moment": (result.under({"tip.rz": moment}).peak_stress / moment, "Pa/(N*m)"),
    }
