"""The scalar matrices of a plane mesh, from which every elastic matrix is combined."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse
from skfem.quadrature import get_quadrature_tri

from compliant._arrays import Array
from compliant._mesh.curved import Mesh, shape_functions


@cache
def quadrature(order: int) -> tuple[Array, Array, Array]:
    """Weights, and the shape functions' values and reference gradients, at the quadrature points."""
    places, weights = get_quadrature_tri(2 * order)
    return weights, *shape_functions(order, places)


@dataclass(frozen=True, eq=False)
class ScalarMatrices:
    """∫ (Dₐ φᵢ)(D_b φⱼ) dA for D = ∂/∂x, ∂/∂y and 1, on one pattern of nonzeros."""

    rows: Array
    columns: Array
    values: Array
    """(3, 3, nonzeros)"""

    @staticmethod
    def of(mesh: Mesh) -> "ScalarMatrices":
        weights, values, reference = quadrature(mesh.order)
        gradients, jacobian = mesh.gradients(reference)
        count, functions = mesh.elements.shape
        factors = np.concatenate(
            [gradients.real, gradients.imag, np.broadcast_to(values, gradients.shape)], axis=1
        )
        local = (factors * (abs(jacobian) * weights)[:, None]) @ factors.swapaxes(1, 2)
        local = local.reshape(count, 3, functions, 3, functions).transpose(0, 2, 4, 1, 3).reshape(-1, 9)
        keys = mesh.elements[:, :, None] * len(mesh.nodes) + mesh.elements[:, None, :]
        pattern, slots = np.unique(keys.ravel(), return_inverse=True)
        gather = sparse.csc_array((np.ones(len(slots)), slots, np.arange(len(slots) + 1)))
        rows, columns = np.divmod(pattern, len(mesh.nodes))
        return ScalarMatrices(rows, columns, np.ascontiguousarray((gather @ local).T).reshape(3, 3, -1))

    def mass(self, weights: Array, unknown: Array) -> Any:
        """The mass matrix on the (node, field) pairs that are `unknown`, for fields of given weights."""
        numbers = np.cumsum(unknown, dtype=np.int32).reshape(unknown.shape) - 1
        fields, entries = np.nonzero((unknown[self.rows] & unknown[self.columns]).T)
        places = numbers[self.rows[entries], fields], numbers[self.columns[entries], fields]
        return sparse.csr_array((self.values[2, 2, entries] * weights[fields], places))
