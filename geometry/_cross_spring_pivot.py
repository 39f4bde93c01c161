import math
from functools import partial

import compliant as cm
from compliant.units import Angle, Length, deg, mm

from ._checks import positive, require


def cross_spring_pivot(
    *,
    length: Length = 20 * mm,
    thickness: Length = 0.5 * mm,
    width: Length = 6 * mm,
    crossing: float = 0.5,
    angle: Angle = 45 * deg,
    gap: Length = 1 * mm,
    block_height: Length = 5 * mm,
    material: cm.Material | str = "Ti-6Al-4V",
) -> cm.Solid:
    """Crossed leaves between a fixed block and one above it, whose top `tip` turns about z.

    One leaf is split in two halves that flank the other, so that the pivot does not twist.

    Args:
        length: of the leaves, between the blocks
        thickness: of the leaves
        width: of the middle leaf, and of the two outer halves together
        crossing: the share of their length, from below, at which the leaves cross
        angle: of each leaf from the upright
        gap: between the leaves, along z
        block_height: of each block
        material: a name from the table, or its constants

    >>> list(cross_spring_pivot(length=30 * mm).ports)
    ['tip']
    """
    positive(
        length=length,
        thickness=thickness,
        width=width,
        crossing=crossing,
        angle=angle,
        gap=gap,
        block_height=block_height,
    )
    require(crossing < 1, "crossing must be less than 1.")
    require(10 * deg <= angle <= 70 * deg, "angle must lie between 10° and 70°.")
    low, high = (share * length * math.cos(angle) for share in (-crossing, 1 - crossing))
    slope, half, outer = math.tan(angle), thickness / 2 / math.cos(angle), width + gap
    side = max(-low, high) * slope + half + block_height / 2

    def leaf(lean: float, start: float, end: float) -> cm.Prism:
        return cm.Prism(
            [(lean * slope * y + x, y) for x, y in ((-half, low), (half, low), (half, high), (-half, high))],
            start,
            end,
        )

    def block(bottom: float, top: float) -> cm.Prism:
        return cm.Prism([(-side, bottom), (side, bottom), (side, top), (-side, top)], -outer, outer)

    leaves = [
        leaf(1, -width / 2, width / 2),
        leaf(-1, -outer, -outer + width / 2),
        leaf(-1, outer - width / 2, outer),
    ]
    return cm.Solid(
        [block(low - block_height, low), *leaves, block(high, high + block_height)],
        material=material,
        fixed=[cm.Support(near=(0, low - block_height, 0))],
        ports={"tip": cm.Port(near=(0, high + block_height, 0))},
        metrics=partial(
            _metrics, 8 * (1 - 3 * crossing + 3 * crossing**2) * width * thickness**3 / (12 * length)
        ),
        name="cross-spring-pivot",
    )


def _metrics(per_modulus: float, result: cm.Result) -> dict[str, tuple[float, str]]:
    return {
        "rotational_stiffness": (1 / result.compliance["tip.rz"]["tip.rz"], "N*m/rad"),
        "formula_stiffness": (per_modulus * cm.Material.of(result.part.material).youngs_modulus, "N*m/rad"),
        "radial_stiffness": (1 / result.compliance["tip.y"]["tip.y"], "N/m"),
        "tilting_stiffness": (1 / result.compliance["tip.rx"]["tip.rx"], "N*m/rad"),
    }
