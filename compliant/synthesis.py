"""From points on a path to a four-bar, and from a rigid linkage to a part that can be cut."""

from compliant._analysis.synthesize import synthesize, transmission_front
from compliant._synthesis.path import PathProblem

__all__ = ["PathProblem", "synthesize", "transmission_front"]
