"""Cautions about a part itself: slips in its units, and what a model cannot see in it."""

from typing import TYPE_CHECKING

import numpy as np

from compliant._analysis.models import MESHLESS
from compliant._description.elastic import Elastic
from compliant._description.flexures import Flexure
from compliant._description.mechanism import Mechanism
from compliant._description.part import Part
from compliant._description.pieces import Link
from compliant._errors import caution
from compliant._text import quantity

if TYPE_CHECKING:
    from compliant._results.state import State

_FAR = 100
"""Times the part's size."""


def check_part(part: Elastic, model: str) -> None:
    _check_units(part)
    if model in MESHLESS and isinstance(part, Mechanism):
        _check_flanks(part, model)
        _check_blocks(part, model)


def is_thin(part: Part) -> bool:
    """Whether the plate bends about as easily out of its plane as in it."""
    flexures = part._flexures.values() if isinstance(part, Mechanism) else ()
    walls = [each._contour.thickness for each in flexures]
    return part.depth < 1.5 * min(walls or [2 * part._outline.area / part._outline._polygon.length])


def check_sideways_buckling(state: "State", out_of_plane: bool) -> None:
    """Against the least stress at which a cantilever could buckle, since no model follows that motion."""
    part = state.part
    if not isinstance(part, Part):
        return
    modulus, least = part._material.youngs_modulus, np.inf
    if is_thin(part):  # Euler's column
        least = 0.2 * modulus * (part.depth / part._size) ** 2
    elif out_of_plane and isinstance(part, Mechanism):  # Prandtl's narrow beam
        contours = [each._contour for each in part._flexures.values()]
        stoutness = min((each.thickness**2 / each.length for each in contours), default=np.inf)
        least = 2.5 * modulus * stoutness / part.depth
    if state.peak_stress > least and _compression(state) > least:
        caution("At this stress the part may buckle or twist out of its plane, which no model here can see.")


def _compression(state: "State") -> float:
    if state.model in MESHLESS:
        return state.peak_stress
    rows = state._reader.stresses(state._deformation)
    return float((np.hypot(rows[:, 1], rows[:, 2]) / 3**0.5 - rows[:, 0]).max())


def _check_units(part: Elastic) -> None:
    material, slips = part._material, []
    if material.youngs_modulus < 3e5:
        slips.append(f"a youngs_modulus of {quantity(material.youngs_modulus, 'Pa')}")
    if material.density < 25:
        slips.append(f"a density of {material.density:g} kg/m³")
    if isinstance(part, Part):
        if part.depth > _FAR * part._size:
            slips.append(f"a depth of {quantity(part.depth)}")
        places = [face.near for face in (*part.fixed, *part.ports.values())] + [m.at for m in part.masses]
        slips += [
            f"a point at ({at[0]:g}, {at[1]:g}) m"
            for at in places
            if at is not None and abs(complex(*at) - part._outline._curves[0].start) > _FAR * part._size
        ]
    if slips:
        caution(f"A part {quantity(part._size)} across has {' and '.join(slips)}. Is all in SI units?")


def _check_flanks(mechanism: Mechanism, model: str) -> None:
    faces = [
        (f"The rigid port {name!r}", edges)
        for name, edges in mechanism._port_edges.items()
        if mechanism.ports[name].rigid
    ]
    faces += [
        ("A roller support", edges)
        for support, edges in zip(mechanism.fixed, mechanism._support_edges, strict=True)
        if len({"x", "y"} & set(support.directions)) == 1
    ]
    for label, stretches in faces:
        for edge, first, last in stretches:
            owner, curve = mechanism._owners[edge], mechanism._outline._curves[edge]
            piece = mechanism.pieces[owner]
            if isinstance(piece, Flexure):
                height = piece._contour.thickness
            elif isinstance(piece, Link) and model == "beam":
                height = piece._height
            else:
                continue
            span = abs(piece._coordinate(curve.at(last)) - piece._coordinate(curve.at(first)))
            if span > 1.5 * height:
                caution(
                    f"{label} runs along {piece.name!r} and changes how it bends, which the {model} model "
                    "does not follow. Use a finite-element model."
                )


def _check_blocks(mechanism: Mechanism, model: str) -> None:
    """A block counts as the rectangle of its area and its polar moment."""
    held = {piece for _, piece, _ in mechanism._supported}
    for contact in mechanism._contacts:
        flexure, block = mechanism._flexures.get(contact.piece), mechanism.pieces[contact.other]
        if flexure and not isinstance(block, Link) and contact.other not in held:
            area, _, polar = block._shares[0]
            aspect = 12 * polar / area**2
            if aspect > 8 and aspect**2 / (3 * area * flexure._contour._integrals[1]) > 0.1:
                caution(
                    f"The {model} model takes block {block.name!r} as rigid, but it is slender enough to "
                    "bend. Make it a Link, or use a finite-element model."
                )
