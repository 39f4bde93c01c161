"""Factorising a stiffness matrix: CHOLMOD where it is installed, SuperLU otherwise."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from compliant._arrays import Array
from compliant._errors import SolveError

Solve = Callable[[Array], Array]


def factorise(stiffness: Any, rigid: Array) -> Solve:
    """A solver for a symmetric matrix whose null space is `rigid`."""
    if rigid.shape[1]:
        # Balanced loads do not strain springs that hold the part in a statically determinate way.
        anchors = linalg.qr(rigid.T, mode="r", pivoting=True)[1][: rigid.shape[1]]
        springs = np.zeros(len(rigid))
        springs[anchors] = stiffness.diagonal()[anchors]
        stiffness = stiffness + (sparse.diags_array if sparse.issparse(stiffness) else np.diag)(springs)
    try:
        if not sparse.issparse(stiffness):
            factor = linalg.cho_factor(stiffness, check_finite=False)
            return lambda loads: linalg.cho_solve(factor, loads, check_finite=False)
        return _cholmod(stiffness) if find_spec("cvxopt") else superlu(stiffness)
    except (ArithmeticError, RuntimeError, linalg.LinAlgError):
        raise SolveError(
            "The stiffness matrix is singular to working precision. Thicken the part's thinnest place."
        ) from None


def superlu(matrix: Any) -> Solve:
    options = {"SymmetricMode": True}
    return splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).solve


def _cholmod(stiffness: Any) -> Solve:
    from cvxopt import cholmod, matrix, spmatrix

    lower = sparse.tril(stiffness, format="csc").tocoo()
    packed = spmatrix(
        matrix(lower.data), matrix(lower.row.astype(int)), matrix(lower.col.astype(int)), lower.shape
    )
    factor = cholmod.symbolic(packed)
    cholmod.numeric(packed, factor)

    def solve(loads: Array) -> Array:
        columns = matrix(np.asfortranarray(loads, float))
        cholmod.solve(factor, columns)
        return np.asarray(columns).reshape(loads.shape)

    return solve
