"""A multifrontal Cholesky factor of a sum of Kronecker products, which is never assembled.

Each front takes its dense panel straight from the scalar matrices. Sparse libraries spend longer
on building and ordering the assembled matrix than this takes in all.
"""

from itertools import pairwise

import numpy as np
from scipy.linalg import blas, lapack

from compliant._arrays import Array
from compliant._errors import SolveError
from compliant._fem.fronts import plan_fronts
from compliant._fem.scalar import ScalarMatrices


class Plan:
    """The fronts of a mesh, with nodes ranked in the order of their elimination."""

    def __init__(self, elements: Array, weights: Array, scalar: ScalarMatrices) -> None:
        fronts = plan_fronts(elements, weights)
        self.order = np.concatenate([np.array(front.pivots, int) for front in fronts])
        rank = np.argsort(self.order)
        self.ends = np.cumsum([0, *(len(front.pivots) for front in fronts)]).tolist()
        self.children = [len(front.children) for front in fronts]
        self.members = [
            np.concatenate([np.arange(first, last), np.sort(rank[front.rim])])
            for front, (first, last) in zip(fronts, pairwise(self.ends), strict=True)
        ]
        self.entries = sum(front.weight * (front.weight + int(weights[front.rim].sum())) for front in fronts)
        """About how many numbers a factor holds."""
        rows, columns = rank[scalar.rows], rank[scalar.columns]
        lower = np.flatnonzero(rows >= columns)
        lower = lower[np.argsort(columns[lower], kind="stable")]
        self.rows, self.columns = rows[lower], columns[lower]
        self.values = scalar.values.reshape(9, -1).T[lower]
        self.starts = np.searchsorted(self.columns, self.ends).tolist()


class Cholesky:
    """Solves with Σ scalar[a, b] ⊗ coupling[a, b], on the (node, field) pairs that are `unknown`.

    The diagonal is doubled at `anchors`, which keeps a floating part from being singular.
    """

    def __init__(self, plan: Plan, coupling: Array, unknown: Array, anchors: Array) -> None:
        ranked = unknown[plan.order]
        numbers = np.cumsum(ranked).reshape(ranked.shape) - 1
        self._order = (np.cumsum(unknown).reshape(unknown.shape) - 1)[plan.order][ranked]
        doubled = np.flatnonzero(np.isin(self._order, anchors))
        widths = (ranked * np.arange(1, ranked.shape[1] + 1)).max(axis=1)
        self._steps: list[tuple[slice, Array, Array, Array]] = []
        updates: list[tuple[Array, Array]] = []
        done = 0
        for index, members in enumerate(plan.members):
            count, present = plan.ends[index + 1] - plan.ends[index], ranked[members]
            unknowns, pivots = numbers[members][present], int(present[:count].sum())
            panel = _panel(plan, index, coupling, present[:, : widths[members].max(initial=0)], count)
            own = doubled[(doubled >= done) & (doubled < done + pivots)] - done
            panel[own, own] *= 2
            rest = np.zeros((len(unknowns) - pivots,) * 2, order="F")
            for _ in range(plan.children[index]):
                child, update = updates.pop()
                _extend(panel, rest, np.searchsorted(unknowns, child), update)
            if pivots:
                factor, failed = lapack.dpotrf(panel[:pivots], lower=True)
                if failed:
                    raise SolveError(
                        "The stiffness matrix is singular to working precision. Thicken the thinnest place."
                    )
                inverse, below = lapack.dtrtri(factor, lower=True, overwrite_c=True)[0], panel[pivots:]
                if rest.size:
                    below = blas.dtrmm(1.0, inverse, below, side=1, lower=True, trans_a=True)
                    rest = blas.dsyrk(-1.0, below, 1.0, rest, lower=True, overwrite_c=True)
                self._steps.append((slice(done, done + pivots), unknowns[pivots:], inverse, below))
            updates.append((unknowns[pivots:], rest))
            done += pivots

    def __call__(self, loads: Array) -> Array:
        work = loads[self._order]
        for own, rim, inverse, below in self._steps:
            work[own] = part = inverse @ work[own]
            work[rim] -= below @ part
        for own, rim, inverse, below in reversed(self._steps):
            work[own] = inverse.T @ (work[own] - below.T @ work[rim])
        motion = np.empty_like(work)
        motion[self._order] = work
        return motion


def _panel(plan: Plan, index: int, coupling: Array, present: Array, count: int) -> Array:
    """The matrix's own entries in a front's pivot columns, on and below the diagonal blocks."""
    span, width = slice(plan.starts[index], plan.starts[index + 1]), present.shape[1]
    blocks = plan.values[span] @ coupling[:, :, :width, :width].swapaxes(2, 3).reshape(9, -1)
    size, pivots = int(present.sum()), int(present[:count].sum())
    # Absent pairs are sent to a spare last row and column.
    local = np.where(present, np.cumsum(present).reshape(present.shape) - 1, size)
    rows = local[np.searchsorted(plan.members[index], plan.rows[span])]
    columns = np.minimum(local[plan.columns[span] - plan.ends[index]], pivots) * (size + 1)
    panel = np.zeros((pivots + 1) * (size + 1))
    panel[(columns[:, :, None] + rows[:, None, :]).ravel()] = blocks.ravel()
    return panel.reshape(pivots + 1, size + 1).T[:size, :pivots]


def _extend(panel: Array, rest: Array, places: Array, update: Array) -> None:
    """Add a child's lower triangle to a front, in slices: its places there come in a few runs."""
    pivots = panel.shape[1]
    breaks = np.flatnonzero((places[1:] != places[:-1] + 1) | (places[1:] == pivots)) + 1
    runs = [(a, b, int(places[a])) for a, b in pairwise([0, *breaks.tolist(), len(places)]) if b > a]
    for index, (left, right, column) in enumerate(runs):
        target, shift = (panel, 0) if column < pivots else (rest, pivots)
        strip, source = target[:, column - shift : column - shift + right - left], update[:, left:right]
        for top, bottom, row in runs[index:]:
            strip[row - shift : row - shift + bottom - top] += source[top:bottom]
