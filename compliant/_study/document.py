"""A study file's text as TOML."""

import re
import tomllib
from typing import Any

from compliant._errors import InputError

_REMEDY = 'Mend the TOML there. Text and quantities take straight quotes, as in thickness = "0.5 mm".'


def parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("Lists or tables are nested too deeply. Check the brackets.") from None
    except ValueError as error:
        raise InputError(_explained(str(error), text)) from None


def _explained(fault: str, text: str) -> str:
    number = re.search(r"at line (\d+)", fault)
    line = text.split("\n")[int(number[1]) - 1].strip() if number else ""
    repeated = "overwrite" in fault or "twice" in fault
    return (
        fault
        + (f", in {line[:80]!r}. " if line else ". ")
        + ("Give each key and table once." if repeated else _REMEDY)
    )
