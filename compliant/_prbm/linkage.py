"""A mechanism as a linkage: pieces that touch make one body, and each hinge a pin with a spring."""

from dataclasses import dataclass

import numpy as np

from compliant._arrays import Array, dot
from compliant._description.mechanism import Mechanism, connected
from compliant._linkage.model import GROUND, Assembly, Body, Joint


@dataclass(frozen=True, eq=False)
class RigidModel:
    mechanism: Mechanism
    assembly: Assembly
    """Its first joints are the hinges, in order."""
    halves: Array
    """(pieces, 2): the bodies that carry each piece's start and end, which differ only for a hinge."""

    def bodies_at(self, pieces: Array, points: Array) -> Array:
        """The body that carries each of some points of pieces."""
        bodies = self.halves[pieces, 0]
        for piece in set(pieces[bodies != self.halves[pieces, 1]].tolist()):
            hinge = self.mechanism._hinges[piece]
            bodies[(pieces == piece) & (dot(points - hinge._centre, hinge._axis) > 0)] = self.halves[piece, 1]
        return bodies


def rigid_model(mechanism: Mechanism) -> RigidModel:
    pieces, hinges, sides = mechanism.pieces, mechanism._hinges, mechanism._sides
    welds = [
        (c.piece, c.other) for c in mechanism._contacts if c.piece not in hinges and c.other not in hinges
    ]
    supported = [
        (support, stretch, sides.get(owner, (owner,))[0])
        for support, edges in zip(mechanism.fixed, mechanism._support_edges, strict=True)
        for stretch in edges
        for owner in [mechanism._owners[stretch.edge]]
    ]
    clamped = [
        (piece, len(pieces)) for support, _, piece in supported if {"x", "y"} <= set(support.directions)
    ]
    groups = connected(len(pieces) + 1, welds + clamped)
    numbers = {groups[-1]: GROUND}
    names: list[str] = []
    for index, piece in enumerate(pieces):
        if index not in hinges and groups[index] not in numbers:
            numbers[groups[index]] = len(names)
            names.append(piece.name)
    halves = [[numbers[groups[side]] for side in sides.get(i, (i, i))] for i in range(len(pieces))]

    shares: list[list[tuple[float, complex, float]]] = [[] for _ in range(len(names) + 1)]
    for piece, carriers in zip(pieces, halves, strict=True):
        for body, share in zip(carriers, piece._shares, strict=False):
            shares[body].append(share)
    joints = []
    for index, hinge in hinges.items():
        spring = hinge.contour.rotational_stiffness(mechanism._material, mechanism.depth)
        joints.append(Joint(hinge.name, halves[index][0], halves[index][1], hinge._centre, stiffness=spring))
    for support, stretch, index in supported:
        for axis, free in (("x", 1j), ("y", 1 + 0j)):
            if axis in support.directions and halves[index][0] != GROUND:
                places = mechanism._outline._curves[stretch.edge].at(
                    np.linspace(stretch.first, stretch.last, 3)
                )
                joints += [Joint("support", GROUND, halves[index][0], at, free) for at in places.tolist()]
    density = mechanism._material.density * mechanism.depth
    bodies = [_body(name, share, density) for name, share in zip(names, shares[:-1], strict=True)]
    return RigidModel(mechanism, Assembly(bodies, joints), np.array(halves))


def _body(name: str, shares: list[tuple[float, complex, float]], density: float) -> Body:
    area = sum(share[0] for share in shares)
    centre = sum(own * centroid for own, centroid, _ in shares) / area
    polar = sum(about + own * abs(centroid - centre) ** 2 for own, centroid, about in shares)
    return Body(name, centre, density * area, density * polar)
