import math

import compliant as cm
from compliant.metrics import Amplifier
from compliant.units import Angle, Length, Stiffness, deg, mm

from ._checks import not_negative, optional_piezo, positive, require, shallow


def rhombic_amplifier(
    *,
    arm_length: Length = 18 * mm,
    angle: Angle = 10 * deg,
    thickness: Length = 0.8 * mm,
    fillet: Length = 0.6 * mm,
    opening: Length = 7 * mm,
    side_width: Length = 4 * mm,
    block_width: Length = 5 * mm,
    block_height: Length = 3 * mm,
    input_width: Length = 5 * mm,
    depth: Length = 8 * mm,
    material: cm.Material | str = "stainless-steel",
    piezo_stroke: Length | None = None,
    piezo_stiffness: Stiffness | None = None,
) -> cm.Mechanism:
    """Four elastic arms around a stack: it pushes `left` and `right` apart, and `output` sinks.

    Args:
        arm_length: along an arm, fillets included
        angle: slope of the arms
        thickness: of the arms
        fillet: radius at the arms' ends, or 0
        opening: the least room for the stack, between the upper and the lower arms
        side_width: of the two sides that the stack pushes
        block_width: of the output block and the fixed base, at their inner faces
        block_height: of the output block and the base
        input_width: of the faces that the stack pushes
        depth: out of the plane
        material: a name from the table, or its constants
        piezo_stroke: the stack's free stroke, for the loaded stroke and the blocked force
        piezo_stiffness: the stack's stiffness

    >>> round(cm.analyze(rhombic_amplifier(), "prbm").metrics["magnification"], 2)
    5.67
    """
    positive(arm_length=arm_length, thickness=thickness, opening=opening, side_width=side_width)
    positive(block_width=block_width, block_height=block_height, input_width=input_width)
    not_negative(fillet=fillet)
    shallow(angle, 45)
    seat, cos, sin = thickness + 2 * fillet, math.cos(angle), math.sin(angle)
    require(2 * fillet <= arm_length, "fillet must be at most half of arm_length.")
    require(
        seat <= min(block_height, side_width), "thickness + 2 fillet must fit block_height and side_width."
    )
    require(input_width <= opening, "input_width must be at most opening.")

    # The upper right quarter. An arm's end faces rise by (lean, rise) from the frame's inner corners.
    inner, low, high = block_width / 2 + arm_length * cos, opening / 2, opening / 2 + arm_length * sin
    outer, top, lean, rise = inner + side_width, high + block_height, seat * sin, seat * cos
    corner = [(inner, low), (outer, low), (outer, low + rise), (inner + lean, low + rise)]
    flank = [(block_width / 2, high), (block_width / 2 + block_height * sin / cos, top)]
    block = flank + [(-x, y) for x, y in reversed(flank)]
    arm = [(inner + lean / 2, low + rise / 2), ((block_width + lean) / 2, high + rise / 2)]

    pieces: list[cm.Link | cm.Block | cm.Blade] = [
        cm.Block("base", [(x, -y) for x, y in block]),
        cm.Block("block", block),
    ]
    ports = {}
    for side, sign in (("left", -1), ("right", 1)):
        axis = sign * (inner + side_width / 2)
        pieces.append(cm.Link(f"{side} side", (axis, -low), (axis, low), side_width))
        ports[side] = cm.Port(along=((sign * inner, -input_width / 2), (sign * inner, input_width / 2)))
        for name, up in ((f"lower {side}", -1), (f"upper {side}", 1)):
            start, end = ((sign * x, up * y) for x, y in arm)
            pieces.append(cm.Block(f"{name} corner", [(sign * x, up * y) for x, y in corner]))
            pieces.append(cm.Blade(f"{name} arm", start, end, thickness, fillet))
    return cm.Mechanism(
        pieces,
        depth=depth,
        material=material,
        fixed=[cm.Support(near=(0, -top))],
        ports=ports | {"output": cm.Port(near=(0, top))},
        metrics=Amplifier(("left.x", "right.x"), "output.y", optional_piezo(piezo_stroke, piezo_stiffness)),
        name="rhombic-amplifier",
    )
