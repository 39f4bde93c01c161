"""Rigid planar linkages: their description, their kinematics, and their dynamics with clearance."""

from compliant._analysis.kinematics import kinematics
from compliant._analysis.simulate import simulate
from compliant._linkage.description import Body, Linkage, Load, Pin, Slider
from compliant._linkage.fittings import Clearance, ContactLaw, Spring
from compliant._results.dynamics import Dynamics
from compliant._results.kinematics import Kinematics

__all__ = [
    "Body",
    "Clearance",
    "ContactLaw",
    "Dynamics",
    "Kinematics",
    "Linkage",
    "Load",
    "Pin",
    "Slider",
    "Spring",
    "kinematics",
    "simulate",
]
