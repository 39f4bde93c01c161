"""What each level of `accuracy` means for the mesh and the polynomials."""

from dataclasses import dataclass, replace

import numpy as np

from compliant._arrays import Array
from compliant._description.part import Part
from compliant._mesh.curved import Mesh, mesh_outline
from compliant._mesh.sizing import Fineness


@dataclass(frozen=True)
class Level:
    order: int
    fineness: Fineness
    least_degree: int = 0
    degree_rate: float = 0.0
    """The degree through the depth is this times √(depth / element size), or the least degree."""
    plate: float = np.inf
    """Element size over depth along the edges of a thin plate."""


# fmt: off
#                    per thickness, neck, turn, corner, growth, inner growth, largest, join
PLANE = (
    Level(4, Fineness(4.0, 0.9, 1.65, 0.25, 1.8, 1.6, 1 / 4)),
    Level(4, Fineness(2.6, 0.55, 0.55, 0.06, 1.2, 1.4, 1 / 6, 0.12)),
    Level(4, Fineness(1.3, 0.3, 0.27, 0.01, 0.7, 0.9, 1 / 12, 0.04)),
    Level(4, Fineness(0.7, 0.15, 0.14, 0.002, 0.45, 0.6, 1 / 24, 0.015)),
)
SOLID = (
    Level(3, Fineness(4.0, 0.8, 1.65, 0.4, 1.8, 1.6, 1 / 3), 3, 1.0),
    Level(4, Fineness(2.6, 0.68, 1.65, 0.1, 1.6, 1.35, 1 / 6, per_width=0.4), 3, 1.55, 4.0),
    Level(4, Fineness(1.8, 0.45, 0.55, 0.04, 1.1, 1.2, 1 / 8, 0.25, per_width=0.25), 4, 2.2, 3.0),
    Level(4, Fineness(1.2, 0.3, 0.35, 0.01, 0.75, 0.9, 1 / 12, 0.1, per_width=0.12), 6, 2.8, 2.0),
)
# fmt: on
"""Coarse, normal and fine, and one more against which fine is checked."""


def mesh_part(part: Part, level: Level, modes: int) -> Mesh:
    outline, supports = part._outline, zip(part.fixed, part._support_edges, strict=True)
    clamped = [s for support, edges in supports if {"x", "y"} <= set(support.directions) for s in edges]
    clamped += [s for name, edges in part._port_edges.items() if part.ports[name].rigid for s in edges]
    marked = [s for edges in (*part._support_edges, *part._port_edges.values()) for s in edges]
    # Higher modes have shorter waves: along a slender part, or across a broad one.
    slender = min(1.0, 6 / max(modes, 1)) * outline._polygon.length / (2 * outline._size)
    broad = (6 / max(modes, 6)) ** 0.5
    fineness = replace(
        level.fineness,
        largest=level.fineness.largest * min(slender, broad),
        plate=level.plate * part.depth / outline._size,
    )
    return mesh_outline(outline, level.order, fineness, marked, clamped)


def node_degrees(mesh: Mesh, depth: float, level: Level) -> Array:
    """High polynomials only where the elements are small against the depth, as they are in hinges."""
    wanted = np.round(level.degree_rate * np.sqrt(depth / mesh.sizes)).astype(int)
    degrees = np.zeros(len(mesh.nodes), int)
    np.maximum.at(degrees, mesh.elements, wanted.clip(level.least_degree, 4 * level.least_degree)[:, None])
    return degrees
