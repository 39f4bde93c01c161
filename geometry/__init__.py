"""The catalogue. Each entry is written with the public API only, so it is also an example to copy."""

from ._five_bar_magnifier import five_bar_magnifier
from ._hinge import hinge

__all__ = ["five_bar_magnifier", "hinge"]
