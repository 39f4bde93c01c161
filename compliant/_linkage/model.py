"""Rigid bodies in a plane, joined by pins and sliders, described in one assembled pose.

Each body has three coordinates: the shift of its centre of mass from that pose, and its turn.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliant._arrays import Array

GROUND = -1


@dataclass(frozen=True)
class Body:
    name: str
    centre: complex
    mass: float = 0.0
    inertia: float = 0.0


@dataclass(frozen=True)
class Joint:
    """A point of the `second` body that follows the `first`.

    With no `direction` it is a pin. With one, the point slides along that line of the first body, and
    may turn only if `turns` is set.
    """

    name: str
    first: int
    second: int
    at: complex
    direction: complex | None = None
    turns: bool = True
    stiffness: float = 0.0
    """Of a torsion spring between the two bodies."""


@dataclass(frozen=True, eq=False)
class Assembly:
    bodies: Sequence[Body]
    joints: Sequence[Joint]

    @cached_property
    def masses(self) -> Array:
        """The diagonal of the mass matrix."""
        return np.array([(body.mass, body.mass, body.inertia) for body in self.bodies]).reshape(-1)

    @cached_property
    def centres(self) -> Array:
        """Each body's, and last a stand-in for the ground's."""
        return np.array([*(body.centre for body in self.bodies), 0j])

    def carried(self, bodies: Array, points: Array) -> Array:
        """(points, 3, coordinates): the small motion (x, y, turn) of points that ride on bodies."""
        arms, each = points - self.centres[bodies], np.arange(len(points))
        rows = np.zeros((len(points), 3, len(self.centres), 3))
        rows[each, :, bodies, :] = np.eye(3)
        rows[each, 0, bodies, 2], rows[each, 1, bodies, 2] = -arms.imag, arms.real
        return rows[:, :, :-1].reshape(len(points), 3, 3 * len(self.bodies))

    @cached_property
    def relative_motions(self) -> Array:
        """(joints, 3, coordinates): the small motion of each joint's second body against its first."""
        first, second = np.array([(j.first, j.second) for j in self.joints], int).reshape(-1, 2).T
        points = np.array([joint.at for joint in self.joints], complex)
        return self.carried(second, points) - self.carried(first, points)

    @cached_property
    def locks(self) -> tuple[Array, Array]:
        """For each constraint, its joint and the combination of (x, y, turn) that it forbids there."""
        rows: list[tuple[float, ...]] = []
        for index, joint in enumerate(self.joints):
            normals = (1 + 0j, 1j) if joint.direction is None else (1j * joint.direction,)
            rows += [(index, normal.real, normal.imag, 0) for normal in normals]
            if not joint.turns:
                rows.append((index, 0, 0, 1))
        table = np.array(rows).reshape(-1, 4)
        return table[:, 0].astype(int), table[:, 1:]

    @cached_property
    def jacobian(self) -> Array:
        """(constraints, coordinates), in the assembled pose."""
        joints, combinations = self.locks
        return np.einsum("ck,ckn->cn", combinations, self.relative_motions[joints])
