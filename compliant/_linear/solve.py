"""From a system to its port space and its modes."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg

from compliant._arrays import Array
from compliant._description.part import Part
from compliant._linear.modes import Problem
from compliant._linear.ports import PortSpace, Restraint
from compliant._linear.system import DIRECTIONS, IN_PLANE, System


class Solver:
    """A system together with its part's point masses."""

    def __init__(self, part: Part, system: System) -> None:
        self.system, self.payload = system, _payload(part, system.family)
        self.rigid = self.momenta = system.rigid
        if self.rigid.size:
            root = linalg.cholesky(self.rigid.T @ self.mass(self.rigid))
            self.rigid = self.rigid @ linalg.inv(root)
            self.momenta = self.mass(self.rigid)
        size, directions = part._outline._size, DIRECTIONS[system.family]
        lengths = [{"r": size, "p": 1 / (size * part.depth)}.get(each[0], 1.0) for each in directions]
        shapes = np.hstack([self.flexibility(system.ports) if part.ports else system.ports, self.rigid])
        names = [f"{port}.{direction}" for port in part.ports for direction in directions]
        self.space = PortSpace(
            names, system.ports, shapes, system.ports.T @ shapes, np.array(lengths * len(part.ports))
        )

    def mass(self, vectors: Array) -> Array:
        own, ports = self.system.mass(vectors), self.system.ports
        return own if self.payload is None else own + ports @ (self.payload @ (ports.T @ vectors))

    def flexibility(self, loads: Array) -> Array:
        """Displacements, with inertia balancing whatever load the supports do not take."""
        if not self.rigid.size:
            return self.system.solve(loads)
        motion = self.system.solve(loads - self.momenta @ (self.rigid.T @ loads))
        return motion - self.rigid @ (self.momenta.T @ motion)

    def vibration(self, restraints: Sequence[Restraint]) -> Problem:
        """The eigenproblem with springs and holds on."""
        shapes = self.space.shapes
        if not restraints:
            return Problem(len(shapes), self.flexibility, self.mass, 0.0)
        correction = self.space.restrained(restraints).correction

        def flexibility(loads: Array) -> Array:
            return self.flexibility(loads) + shapes @ (correction @ (shapes.T @ loads))

        removed = abs(np.trace(correction @ shapes.T @ self.mass(shapes)))
        return Problem(len(shapes), flexibility, self.mass, 1e-14 * removed)


def _payload(part: Part, family: str) -> Array | None:
    """The mass matrix of the point masses, on the port directions."""
    if not part.masses:
        return None
    width = len(DIRECTIONS[family])
    matrix = np.zeros((width * len(part.ports),) * 2)
    for mass in part.masses:
        arm = 0j if mass.at is None else complex(*mass.at) - part._port_centres[mass.port]
        if family == IN_PLANE:
            carry, turning = np.array([[1, 0, -arm.imag], [0, 1, arm.real]]), [0, 0, 1]
        else:
            carry, turning = np.array([[1, arm.imag, -arm.real]]), [0, 1, 1]
        first = width * list(part.ports).index(mass.port)
        matrix[first : first + 3, first : first + 3] += mass.mass * carry.T @ carry + mass.inertia * np.diag(
            turning
        )
    return matrix
