"""From a system to its port space and its modes."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg

from compliant._arrays import Array
from compliant._description.part import Part
from compliant._errors import SolveError
from compliant._linear.ports import PortSpace, Restraint
from compliant._linear.system import DIRECTIONS, IN_PLANE, System

_MOST_DENSE = 250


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
        self.space = PortSpace(names, shapes, system.ports.T @ shapes, np.array(lengths * len(part.ports)))

    def mass(self, vectors: Array) -> Array:
        own, ports = self.system.mass @ vectors, self.system.ports
        return own if self.payload is None else own + ports @ (self.payload @ (ports.T @ vectors))

    def flexibility(self, loads: Array) -> Array:
        """Displacements, with inertia balancing whatever load the supports do not take."""
        if not self.rigid.size:
            return self.system.solve(loads)
        motion = self.system.solve(loads - self.momenta @ (self.rigid.T @ loads))
        return motion - self.rigid @ (self.momenta.T @ motion)

    def modes(self, count: int, restraints: Sequence[Restraint]) -> tuple[Array, Array]:
        """The lowest elastic frequencies, in Hz, and mass-normalised shapes. There may be fewer."""
        size, shapes = len(self.rigid), self.space.shapes
        if not count or not size:
            return np.zeros(0), np.zeros((size, 0))
        correction = self.space.restrained(restraints).correction if restraints else None

        def inverse(loads: Array) -> Array:
            motion = self.flexibility(loads)
            return motion if correction is None else motion + shapes @ (correction @ (shapes.T @ loads))

        if size <= max(_MOST_DENSE, 3 * count):
            mass = self.mass(np.eye(size))
            response = inverse(mass)
            values, vectors = linalg.eigh(mass @ response, mass, check_finite=False)
            softest = np.trace(self.flexibility(mass)) if restraints else values[-1]
            keep = np.flatnonzero(values > 1e-13 * max(softest, 0))[::-1][:count]
            return values[keep] ** -0.5 / (2 * np.pi), vectors[:, keep]

        from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

        # ARPACK's tolerance turns absolute for tiny values, as a micrometre part's would be.
        start = np.random.default_rng(0).standard_normal(size)
        first = inverse(self.mass(start))
        weight = start @ self.mass(start)
        period = (first @ self.mass(first) / weight) ** 0.5
        mass = LinearOperator((size, size), lambda vector: self.mass(vector) / weight, dtype=float)
        solver = LinearOperator((size, size), lambda loads: inverse(loads) * (weight / period), dtype=float)
        try:
            values, vectors = eigsh(
                mass, count, mass, sigma=0, OPinv=solver, v0=first / period, ncv=2 * count + 3, tol=1e-6
            )
        except ArpackError as error:
            raise SolveError(f"The modes did not converge ({error}). Ask for fewer.") from None
        return np.sqrt(values / period) / (2 * np.pi), vectors / weight**0.5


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
