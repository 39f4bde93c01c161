"""A table of numbers from a CSV file, as people and spreadsheets save it."""

import csv
import math
import re
import unicodedata
from typing import NamedTuple

from compliant._errors import InputError

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_SIGNS = str.maketrans({"−": "-", "–": "-", "٫": ".", "،": ",", "؛": ";"})


class Sheet(NamedTuple):
    heads: list[str]
    """Empty where the file has no header."""
    lines: list[int]
    rows: list[list[str]]
    decimal: str

    def number(self, row: int, column: int) -> float:
        cell = self.rows[row][column] if column < len(self.rows[row]) else ""
        where = f"Line {self.lines[row]}, column {column + 1}"
        if not _NUMBER.fullmatch(cell):
            raise InputError(
                f"{where} holds {cell[:40]!r}. Give a plain number, with nothing between thousands."
            )
        if set(cell) & set(".,") - {self.decimal}:
            raise InputError(
                f"{where} holds {cell!r}, and other lines use {self.decimal!r} for decimals. Use one mark."
            )
        if not math.isfinite(value := float(cell.replace(",", "."))):
            raise InputError(f"{where} holds {cell!r}, which is too large.")
        return value


def read_sheet(text: str) -> Sheet:
    text = "".join(map(_plain, text)).translate(_SIGNS) if not text.isascii() else text
    numbered = [
        (n, line)
        for n, line in enumerate(text.split("\n"), 1)
        if line.strip(' \t,;|"\x1a') and not line.lstrip().startswith("#")
    ]
    # Commas come late, because they may be decimal marks.
    for delimiter in ("\t", ";", "|", ",", None):
        try:
            rows = [_cells(line, delimiter) for _, line in numbered]
        except csv.Error:
            continue
        numeric = [sum(bool(_NUMBER.fullmatch(cell)) for cell in row) for row in rows]
        if 2 * sum(count >= 2 for count in numeric) >= len(rows) - 4 and max(numeric, default=0) >= 2:
            break
    else:
        raise InputError("No table of numbers was found. Put x and y on each line, with a comma between.")
    width = max(len(row) for row, count in zip(rows, numeric, strict=True) if count >= 2)
    first = next(index for index, count in enumerate(numeric) if count >= 2)
    while first and numeric[first - 1] and 2 * len(rows[first - 1]) > width:  # a faulty row, and no header
        first -= 1
    heads = rows[first - 1] if first and len(rows[first - 1]) >= 2 else []
    lines, rows = [number for number, _ in numbered[first:]], rows[first:]
    for line, row in zip(lines, rows, strict=True):
        if len(row) > len(heads or rows[0]) or (not heads and len(row) != len(rows[0])):
            raise InputError(
                f"Line {line} has {len(row)} cells, and the table has {len(heads or rows[0])} columns. "
                "With decimal commas, put semicolons between the cells."
            )
    marked = [cell for row in rows for cell in row if _NUMBER.fullmatch(cell)]
    commas = [cell for cell in marked if "," in cell]
    if commas and all(re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", cell) for cell in commas) and delimiter != ";":
        raise InputError(
            f"The comma in {commas[0]!r} may mark decimals or thousands. Use a point for decimals."
        )
    return Sheet(heads, lines, rows, "," if 2 * len(commas) > sum("." in cell for cell in marked) else ".")


def _plain(character: str) -> str:
    """Digits of any script as ASCII, odd spaces as spaces, and no marks of direction."""
    kind = unicodedata.category(character)
    return str(unicodedata.digit(character)) if kind == "Nd" else {"Zs": " ", "Cf": ""}.get(kind, character)


def _cells(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return re.findall(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?", line)
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    while cells and not cells[-1]:
        cells.pop()
    return cells
