"""Results in files. docs/saving.md defines the format, and every later release must read it."""

from compliant._saving.files import load, save

__all__ = ["load", "save"]
