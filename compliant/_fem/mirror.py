"""Stiffness and mass of a symmetric part, from its right half alone.

Symmetric and antisymmetric motions differ only in what may move on the axis. With the axis eliminated
last, they share one factor of the half.
"""

import numpy as np
from scipy import linalg

from compliant._arrays import Array, Operator
from compliant._errors import SolveError
from compliant._fem.cholesky import Cholesky, Plan
from compliant._fem.layers import Layers
from compliant._fem.scalar import ScalarMatrices
from compliant._linear.factor import SINGULAR
from compliant._mesh.curved import Mesh


class Half:
    def __init__(self, mesh: Mesh, weights: Array) -> None:
        right, left = np.split(mesh.elements, 2)
        self.images = np.arange(len(mesh.nodes))
        self.images[right], self.images[left] = left, right
        self.nodes = np.zeros(len(mesh.nodes), bool)
        self.nodes[right] = True
        self.scalar = ScalarMatrices.of(mesh, len(right))
        self.plan = Plan(
            right, weights, self.scalar, np.flatnonzero(self.images == np.arange(len(mesh.nodes)))
        )

    def operators(
        self, layers: Layers, coupling: Array, density: float, unknown: Array
    ) -> tuple[Operator, Operator]:
        """The whole part's solver and mass."""
        own, numbers = unknown & self.nodes[:, None], np.cumsum(unknown).reshape(unknown.shape) - 1
        right, left = numbers[own], numbers[self.images][own]
        signs = np.broadcast_to(np.where(layers.fields[:, 0] == 0, -1.0, 1.0), own.shape)[own][:, None]
        shares = np.where(right == left, 0.25, 0.5)[:, None]
        factor, half_mass = (
            Cholesky(self.plan, coupling, own),
            self.scalar.mass(density * layers.weights, own),
        )
        moving = [np.flatnonzero(signs[factor.kept, 0] == sign) for sign in (1, -1)]
        try:
            roots = [linalg.cho_factor(factor.remainder[np.ix_(each, each)], lower=True) for each in moving]
        except linalg.LinAlgError:
            raise SolveError(SINGULAR) from None

        def on_axis(loads: Array) -> Array:
            motion = np.zeros_like(loads)
            for root, rows, given, found in zip(
                roots, moving, np.hsplit(loads, 2), np.hsplit(motion, 2), strict=True
            ):
                found[rows] = linalg.cho_solve(root, given[rows], check_finite=False)
            return motion

        def solve(loads: Array) -> Array:
            columns, motion = loads.reshape(len(loads), -1), np.empty(loads.shape)
            near, far = shares * columns.take(right, axis=0), shares * signs * columns.take(left, axis=0)
            even, odd = np.hsplit(factor(np.hstack([near + far, near - far]), on_axis), 2)
            motion.reshape(columns.shape)[left] = signs * (even - odd)
            motion.reshape(columns.shape)[right] = even + odd
            return motion

        def mass(vectors: Array) -> Array:
            columns, momenta = vectors.reshape(len(vectors), -1), np.zeros(vectors.shape)
            near, far = np.hsplit(
                half_mass(np.hstack([columns.take(side, axis=0) for side in (right, left)])), 2
            )
            momenta.reshape(columns.shape)[left] = far
            momenta.reshape(columns.shape)[right] = near + (right == left)[:, None] * far
            return momenta

        return solve, mass
