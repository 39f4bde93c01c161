"""What --out saves beside result.json. Each type of result registers its files here."""

import math
from collections.abc import Callable, Iterator
from functools import partial, singledispatch
from pathlib import Path

from compliant._analysis.models import MESHLESS
from compliant._results.buckling import Buckling
from compliant._results.comparison import Comparison
from compliant._results.deflection import Deflection
from compliant._results.dynamics import Dynamics
from compliant._results.kinematics import Kinematics
from compliant._results.result import Result

Outputs = Iterator[tuple[str, Callable[[Path], object]]]
_FEWEST_SECTION_POINTS = 10


@singledispatch
def outputs(result: object) -> Outputs:
    """The name of each file, and a function that writes it."""
    yield from ()


@outputs.register
def _analysis(result: Result) -> Outputs:
    for index in range(len(result.frequencies)):
        yield f"mode-{index + 1}.png", partial(result.plot_mode, index)
    yield "mesh.png", result.plot_mesh
    if result.state is not None:
        yield "stress.png", result.plot_stress
    if result.model not in MESHLESS:
        yield "result.vtu", result.write_vtu


@outputs.register
def _comparison(result: Comparison) -> Outputs:
    if result.deviations:
        yield "comparison.png", result.plot
    yield from outputs(result.models[result.reference])


@outputs.register
def _deflection(result: Deflection) -> Outputs:
    yield "stroke.png", result.plot
    if len(result.states) > 1:
        yield "stroke.gif", result.animate
        yield "stress.png", result.animate
    if result.model not in MESHLESS:
        yield "result.vtu", partial(_write_last_state, result)


@outputs.register
def _buckling(result: Buckling) -> Outputs:
    for index in range(len(result.load_factors)):
        yield f"mode-{index + 1}.png", partial(result.plot_mode, index)


@outputs.register
def _kinematics(result: Kinematics) -> Outputs:
    yield "kinematics.png", result.plot
    yield "linkage.png", result.animate
    if len(result.angles) > 1:
        yield "linkage.gif", result.animate


@outputs.register
def _dynamics(result: Dynamics) -> Outputs:
    yield "dynamics.png", result.plot
    yield "linkage.gif", result.animate
    if result.contact_share:
        yield "orbit.png", result.plot_orbit
        turns = math.floor((result.window[1] - result.window[0]) * abs(result.speed) / math.tau + 1e-9)
        if turns * len(result.runs["torque"]) >= _FEWEST_SECTION_POINTS:
            yield "poincare.png", result.plot_poincare


def _write_last_state(result: Deflection, file: Path) -> Path:
    from compliant._plots.vtu import write_vtu

    grid = result.state._grid
    return write_vtu(grid, {"displacement": grid.displacement, "von_mises": grid.stress}, file)
