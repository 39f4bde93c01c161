"""A part's metrics over a grid of parameters."""

import inspect
import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from compliant._analysis.analyze import analyze
from compliant._description.part import Part
from compliant._errors import InputError, SolveError, caution, collect_cautions, unknown
from compliant._progress import tracked

if TYPE_CHECKING:
    import pandas as pd

MOST_DESIGNS = 1_000_000


def sweep(
    build: Callable[..., Part],
    grid: Mapping[str, Iterable[Any]],
    model: str = "solid",
    *,
    progress: bool = True,
    **options: Any,
) -> "pd.DataFrame":
    """Analyse `build(**parameters)` at every combination of the grid's values. `options` go to `analyze`.

    Each row holds the parameters, the metrics, `mass`, `frequency_1` and so on, `model`, `warnings` and
    `status`. A design that cannot be built or solved has the status "failed" and a `reason`.

    >>> from compliant.geometry import hinge
    >>> sweep(hinge, {"radius": [0.002, 0.008]}, "prbm")["rotational_stiffness"].round(1).tolist()
    [10.0, 5.0]
    """
    import pandas as pd

    _check_names("parameter", build, grid)
    _check_names("option", analyze, options)
    for name, values in grid.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(f"The grid must give {name} a list of values, not {values!r}.")
    axes = [list(values) for values in grid.values()]
    count = math.prod(map(len, axes))
    if not 1 <= count <= MOST_DESIGNS:
        raise InputError(f"A sweep takes 1 to {MOST_DESIGNS:,} designs, and this grid has {count:,}.")
    designs = (dict(zip(grid, values, strict=True)) for values in itertools.product(*axes))
    rows = [
        design | _row(build, design, model, options) for design in tracked(designs, count, "sweep", progress)
    ]
    failed = [row["reason"] for row in rows if row["status"] == "failed"]
    if len(failed) == count:
        raise InputError(f"Every design failed. The first: {failed[0]}")
    if failed:
        caution(f"{len(failed)} of {count} designs failed. The first: {failed[0]}")
    if warned := [row["warnings"] for row in rows if row["warnings"]]:
        caution(f"{len(warned)} of {count} designs have warnings. The first: {warned[0]}")
    return pd.DataFrame(rows)


def _row(
    build: Callable[..., Part], design: dict[str, Any], model: str, options: dict[str, Any]
) -> dict[str, Any]:
    try:
        with collect_cautions():
            result = analyze(build(**design), model, **options)
    except (InputError, SolveError) as error:
        return {"model": model, "status": "failed", "reason": str(error), "warnings": ""}
    frequencies = {f"frequency_{rank}": value for rank, value in enumerate(result.frequencies.tolist(), 1)}
    outcome = {"model": model, "status": "ok", "reason": "", "warnings": " ".join(result.warnings)}
    return {**result.metrics, "mass": result.mass, **frequencies, **outcome}


def _check_names(kind: str, function: Callable[..., Any], names: Iterable[str]) -> None:
    if not callable(function):
        raise InputError("sweep takes the function that builds the part, not a part that is built.")
    known = inspect.signature(function).parameters
    if all(parameter.kind is not parameter.VAR_KEYWORD for parameter in known.values()):
        for name in names:
            if name not in known:
                raise unknown(kind, name, known)
