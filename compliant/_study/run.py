"""From a study file to its result."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from compliant._errors import InputError, SolveError
from compliant._files import as_path
from compliant._study.document import parse
from compliant._study.fields import chosen
from compliant._study.keys import shown, under
from compliant._study.kinds import KINDS
from compliant._study.quantities import Scope, factor_of
from compliant._study.study import Study
from compliant._study.text import read_text

FORMAT = 1


def run(file: str | Path) -> Any:
    """Run a study file, and return the result of its kind: that of `analyze`, `deflect` and so on.

    >>> import tempfile
    >>> text = 'kind = "analysis"\\npart.catalog = "five-bar-magnifier"\\nanalysis.model = "prbm"'
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "study.toml").write_text(text)
    ...     result = run(Path(folder, "study.toml"))
    >>> round(result.to_dict()["metrics"]["magnification"], 1)
    21.8
    """
    path = as_path(file)
    with _naming(path):
        return _read(parse(read_text(path)), path.parent).run()


def shows_progress(file: str | Path) -> bool:
    """Whether a file's kind has a progress bar of its own. A pipe is left unread."""
    with suppress(InputError, OSError):
        path = as_path(file)
        return path.is_file() and parse(read_text(path)).get("kind") in ("sweep", "optimization")
    return False


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except SolveError as error:
        raise SolveError(f"{path}: {error}") from error


def _read(document: dict[str, Any], folder: Path) -> Study:
    with under("format"):
        _check_format(document.get("format", FORMAT))
    with under("kind"):
        if "kind" not in document:
            raise InputError(f'Begin the file with kind = "...", choosing from: {", ".join(KINDS)}.')
        study: type[Study] = resolve_name(KINDS[chosen("kind", document["kind"], KINDS)])
    with under("length_unit"):
        scope = Scope(_length_unit(document.get("length_unit")), folder=folder)
    return study.read(document, scope)


def _check_format(version: object) -> None:
    if type(version) is not int or version < 1:
        raise InputError(f"Give a whole number, as in format = {FORMAT}, not {shown(version)}.")
    if version > FORMAT:
        raise InputError(
            f"The file is in format {version}, and this version of compliant reads up to format {FORMAT}. "
            "Upgrade compliant."
        )


def _length_unit(unit: object) -> float | None:
    if unit is None:
        return None
    if not isinstance(unit, str):
        raise InputError(f'Give the name of a unit, such as "mm", not {shown(unit)}.')
    return factor_of(unit, "m")
