"""From points on a path to a four-bar, and from a rigid linkage to a part that can be cut."""

from compliant._analysis.synthesize import synthesize, transmission_front
from compliant._replacement.build import to_flexure
from compliant._study.points import read_points
from compliant._synthesis.path import PathProblem

__all__ = ["PathProblem", "read_points", "synthesize", "to_flexure", "transmission_front"]
