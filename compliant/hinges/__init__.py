"""Flexure hinge contours and their formulas."""

from compliant.hinges._contour import Contour
from compliant.hinges._cruciform import Cruciform
from compliant.hinges._custom import Custom
from compliant.hinges._standard import Circular, CornerFilleted, Elliptical, Leaf, Power

__all__ = ["Circular", "Contour", "CornerFilleted", "Cruciform", "Custom", "Elliptical", "Leaf", "Power"]
