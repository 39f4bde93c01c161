"""The one place where a user's file becomes text."""

import codecs
from pathlib import Path

from compliant._errors import InputError

MOST_BYTES = 4_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # It begins with the mark of UTF-16, so it comes first.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(path: Path) -> str:
    """The text of a file in UTF-8, UTF-16 or UTF-32, with no byte-order mark and with \\n for newlines."""
    if path.is_dir():
        raise InputError("This is a folder. Give the name of a file.")
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read the file: {error.strerror}. Check its name and folder.") from None
    if len(data) > MOST_BYTES:
        raise InputError(
            f"The file is over the limit of {MOST_BYTES / 1e6:g} MB. Check that it is the right one."
        )
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"Line {line} is not {encoding.upper()} text. Save the file as UTF-8.") from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if data[:2].count(0) == 1:
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8"
