"""The exact profile of a part: loops of lines, arcs and splines."""

from compliant.outline._outline import Outline
from compliant.outline._path import Path

__all__ = ["Outline", "Path"]
