"""From a state that has lost its stability to the stable one that the part falls into."""

from dataclasses import replace

import numpy as np

from compliant._arrays import Array
from compliant._nonlinear.equilibrium import Equilibrium, Point


def softest_shape(equilibrium: Equilibrium, point: Point) -> Array:
    """The shape, of size 1, with the least stiffness; by inverse iteration in a small space."""
    assert point.factor is not None
    weights = equilibrium.structure.lengths**2
    shapes = np.random.default_rng(0).standard_normal((len(weights), min(6, len(weights))))
    for _ in range(4):
        shapes = point.factor.solve(weights[:, None] * shapes) * weights[:, None] ** 0.5
        shapes = np.linalg.qr(shapes)[0] / weights[:, None] ** 0.5
    shape = shapes @ np.linalg.eigh(shapes.T @ (point.factor.matrix @ shapes))[1][:, 0]
    scaled = shape * weights**0.5
    return shape / scaled[abs(scaled).argmax()]


def escape(
    equilibrium: Equilibrium, point: Point, progress: float, heading: Array
) -> tuple[Point, bool] | None:
    """A stable state at `progress`, and whether it lies along the path's `heading` instead of off it.

    The softest shape is pinned at a growing amplitude until the pin has to push, and is then let go.
    """
    weights, onward = equilibrium.structure.lengths**2, None
    for _ in range(6):
        shape = softest_shape(equilibrium, point)
        row = weights * shape / (shape @ (weights * shape))
        alignment = shape @ (weights * heading)
        alignment /= np.sqrt((shape @ (weights * shape)) * (heading @ (weights * heading)))
        sign = -1.0 if alignment < -1e-3 else 1.0
        onward = abs(alignment) > 0.9 if onward is None else onward
        found = _march(equilibrium, replace(point, progress=progress), sign * row)
        if found is None:
            return None
        if found.stable:
            return found, bool(onward)
        point = found
    return None


def _march(equilibrium: Equilibrium, start: Point, row: Array) -> Point | None:
    base, step = row @ start.vector, 1e-2 * equilibrium.size(start.vector)
    before, point, reached, last_step = None, start, 0.0, step
    for _ in range(200):
        guess = point if before is None else before.towards(point, start.progress, 1 + step / last_step)
        found = equilibrium.solve(guess, step, (row, base + reached + step))
        if found is None:
            step /= 3
            if step < 1e-7 * equilibrium.size(start.vector):
                return None
            continue
        before, point, reached, last_step = (point if reached else None), found, reached + step, step
        if found.pull > 0 and (released := equilibrium.solve(found, step)):
            return released
        step = min(0.6 * reached, 2 * step)
    return None
