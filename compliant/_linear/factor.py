"""A factor of an assembled symmetric matrix, which need not be positive."""

from functools import cached_property
from typing import Any

from compliant._arrays import Array
from compliant._errors import SolveError

SINGULAR = "The stiffness matrix is singular to working precision. Thicken the part's thinnest place."


class Factor:
    def __init__(self, matrix: Any) -> None:
        from scipy.sparse.linalg import splu

        self.matrix = matrix
        try:
            self._factor = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        except RuntimeError:
            raise SolveError(SINGULAR) from None

    def solve(self, loads: Array) -> Array:
        return self._factor.solve(loads)

    @cached_property
    def least_pivot(self) -> float:
        """As a share of its diagonal entry. No rows are swapped, so it is positive just if the matrix is."""
        return float((self._factor.U.diagonal()[self._factor.perm_c] / abs(self.matrix.diagonal())).min())
