import math

import compliant as cm
from compliant.hinges import CornerFilleted
from compliant.metrics import Amplifier
from compliant.units import Angle, Length, Stiffness, deg, mm

from ._checks import optional_piezo, positive, require, shallow


def bridge_amplifier(
    *,
    arm_length: Length = 14 * mm,
    angle: Angle = 6 * deg,
    link_width: Length = 3 * mm,
    thickness: Length = 0.4 * mm,
    hinge_length: Length = 2 * mm,
    fillet: Length = 0.4 * mm,
    opening: Length = 8 * mm,
    side_width: Length = 5 * mm,
    block_width: Length = 6 * mm,
    input_width: Length = 5 * mm,
    depth: Length = 8 * mm,
    material: cm.Material | str = "Ti-6Al-4V",
    piezo_stroke: Length | None = None,
    piezo_stiffness: Stiffness | None = None,
) -> cm.Mechanism:
    """Four stiff arms on eight hinges around a stack: it pushes `left` and `right` apart, and `output` sinks.

    Args:
        arm_length: between the centres of an arm's two hinges, along x
        angle: slope from an arm's outer hinge to its inner hinge
        link_width: of the arms, the output block and the fixed base, along y
        thickness: of the corner-filleted hinges
        hinge_length: of the corner-filleted hinges
        fillet: radius of their fillets
        opening: the least room for the stack, between the upper and the lower arms
        side_width: of the two sides that the stack pushes
        block_width: of the output block and the base
        input_width: of the faces that the stack pushes
        depth: out of the plane
        material: a name from the table, or its constants
        piezo_stroke: the stack's free stroke, for the loaded stroke and the blocked force
        piezo_stiffness: the stack's stiffness

    >>> round(cm.analyze(bridge_amplifier(), "prbm").metrics["magnification"], 2)
    9.51
    """
    positive(arm_length=arm_length, link_width=link_width, thickness=thickness, hinge_length=hinge_length)
    positive(fillet=fillet, opening=opening, side_width=side_width, block_width=block_width)
    positive(input_width=input_width)
    shallow(angle, 45)
    require(2 * fillet <= hinge_length, "fillet must be at most half of hinge_length.")
    require(thickness < link_width, "thickness must be under link_width.")
    require(arm_length > hinge_length, "arm_length must exceed hinge_length.")
    require(input_width <= opening, "input_width must be at most opening.")

    leaf = CornerFilleted(thickness, hinge_length, fillet, link_width)
    apex_x, shoulder_y = (block_width + hinge_length) / 2, (opening + link_width) / 2
    shoulder_x, apex_y = apex_x + arm_length, shoulder_y + arm_length * math.tan(angle)
    inner, reach, top = shoulder_x + hinge_length / 2, shoulder_y + link_width / 2, apex_y + link_width / 2
    pieces: list[cm.Link | cm.Block | cm.Hinge] = [
        cm.Block.rectangle("base", (-block_width / 2, -top), (block_width / 2, link_width - top)),
        cm.Link("block", (-block_width / 2, apex_y), (block_width / 2, apex_y), link_width),
    ]
    ports = {}
    for side, sign, inward in (("left", -1, 0.0), ("right", 1, math.pi)):
        axis = sign * (inner + side_width / 2)
        pieces.append(cm.Link(f"{side} side", (axis, -reach), (axis, reach), side_width))
        ports[side] = cm.Port(along=((sign * inner, -input_width / 2), (sign * inner, input_width / 2)))
        for name, up in ((f"lower {side}", -1), (f"upper {side}", 1)):
            shoulder = cm.Hinge(f"{name} shoulder", leaf, (sign * shoulder_x, up * shoulder_y), inward)
            apex = cm.Hinge(f"{name} apex", leaf, (sign * apex_x, up * apex_y), inward)
            arm = cm.Link(f"{name} arm", shoulder.end, apex.start, link_width, face_angle=90 * deg)
            pieces += [shoulder, arm, apex]
    return cm.Mechanism(
        pieces,
        depth=depth,
        material=material,
        fixed=[cm.Support(near=(0, -top))],
        ports=ports | {"output": cm.Port(near=(0, top))},
        metrics=Amplifier(("left.x", "right.x"), "output.y", optional_piezo(piezo_stroke, piezo_stiffness)),
        name="bridge-amplifier",
    )
