"""The points of a path, from a CSV file."""

import re
from pathlib import Path

import numpy as np

from compliant._arrays import Array
from compliant._errors import InputError
from compliant._files import as_path
from compliant._study.quantities import factor_of
from compliant._study.sheet import Sheet, read_sheet
from compliant._study.text import read_text

_HEAD = re.compile(
    r"(.*?)(?:\s*[(\[]\s*(.*?)\s*[)\]]|\s*/\s*(\S+)|[ _]+(?:in )?(\w*m|inch|in|deg\w*|rad\w*|°))?", re.I
)
_NAMES = {
    "x": "x|px|x_?coord.*",
    "y": "y|py|y_?coord.*",
    "angle": "(crank[ _-]?)?angles?|crank|theta|θ|phi|φ",
}


def read_points(
    file: str | Path, length_unit: str | None = None, angle_unit: str | None = None
) -> tuple[Array, Array | None]:
    """The (n, 2) points of a CSV file in metres, and its crank angles in radians if it has any.

    The columns are x, y and angle: by those names, or in that order. Units in the header, as in
    "x (mm)", go before the ones given here.
    """
    return points_in(
        as_path(file),
        (length_unit and factor_of(length_unit, "m")) or None,
        (angle_unit and factor_of(angle_unit, "rad")) or None,
    )


def points_in(path: Path, length_unit: float | None, angle_unit: float | None) -> tuple[Array, Array | None]:
    try:
        sheet = read_sheet(read_text(path))
        found = {}
        for name, (column, written) in _columns(sheet).items():
            unit, given, key = (
                ("rad", angle_unit, "angle_unit") if name == "angle" else ("m", length_unit, "length_unit")
            )
            factor = factor_of(written.lower(), unit) if written else given
            if factor is None:
                example = f"{name} ({'deg' if unit == 'rad' else 'mm'})"
                raise InputError(f'The column {name} has no unit. Head it "{example}", or set {key}.')
            found[name] = factor * np.array([sheet.number(row, column) for row in range(len(sheet.rows))])
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    return np.column_stack([found["x"], found["y"]]), found.get("angle")


def _columns(sheet: Sheet) -> dict[str, tuple[int, str]]:
    """Each one's place, and the unit in its head."""
    parsed = [
        (match[1].strip(), match[2] or match[3] or match[4] or "")
        for head in sheet.heads
        if (match := _HEAD.fullmatch(head))
    ]
    columns = {}
    for name, pattern in _NAMES.items():
        places = [index for index, (title, _) in enumerate(parsed) if re.fullmatch(pattern, title, re.I)]
        if len(places) > 1:
            raise InputError(f"{len(places)} columns are headed {name}. Keep one.")
        if places:
            columns[name] = places[0], parsed[places[0]][1]
    if {"x", "y"} <= columns.keys():
        return columns
    if sheet.heads or len(sheet.rows[0]) > 3:
        found = f", not {', '.join(map(repr, sheet.heads[:6]))}" if sheet.heads else ""
        raise InputError(f"Head the columns x, y and, if there is one, angle{found}.")
    return {name: (index, "") for index, name in enumerate(list(_NAMES)[: len(sheet.rows[0])])}
