from functools import partial

import compliant as cm
from compliant.hinges import Cruciform
from compliant.units import Length, mm

from ._checks import positive, require


def cruciform_hinge(
    *,
    thickness: Length = 1 * mm,
    width: Length = 10 * mm,
    length: Length = 60 * mm,
    block_length: Length = 6 * mm,
    material: cm.Material | str = "Ti-6Al-4V",
) -> cm.Solid:
    """A cross of two plates along x between two blocks, one fixed and the other ending in the port `tip`.

    Args:
        thickness: of the plates
        width: of the plates, from edge to edge
        length: of the cross
        block_length: of each block, whose side is 1.2 times the width
        material: a name from the table, or its constants

    >>> list(cruciform_hinge(thickness=0.8 * mm).ports)
    ['tip']
    """
    positive(thickness=thickness, width=width, length=length, block_length=block_length)
    require(thickness < width, "thickness must be less than width.")
    arm = [complex(width, -thickness) / 2, complex(width, thickness) / 2, complex(thickness, thickness) / 2]
    cross = [(z.real, z.imag) for turn in (1, 1j, -1, -1j) for z in (corner * turn for corner in arm)]
    side, end = 0.6 * width, length + block_length
    square = [(-side, -side), (side, -side), (side, side), (-side, side)]
    spans = ((square, -block_length, 0.0), (cross, 0.0, length), (square, length, end))
    return cm.Solid(
        [cm.Prism(outline, first, last, axis="x") for outline, first, last in spans],
        material=material,
        fixed=[cm.Support(near=(-block_length, 0, 0))],
        ports={"tip": cm.Port(near=(end, 0, 0))},
        metrics=partial(_metrics, Cruciform(thickness, width, length)),
        name="cruciform-hinge",
    )


def _metrics(formulas: Cruciform, result: cm.Result) -> dict[str, tuple[float, str]]:
    return {
        "rotational_stiffness": (1 / result.compliance["tip.rx"]["tip.rx"], "N*m/rad"),
        "formula_stiffness": (formulas.rotational_stiffness(result.part.material), "N*m/rad"),
        "bending_stiffness": (1 / result.compliance["tip.rz"]["tip.rz"], "N*m/rad"),
        "axial_stiffness": (1 / result.compliance["tip.x"]["tip.x"], "N/m"),
    }
