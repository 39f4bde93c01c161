"""The two-axis motion platform of a cycling simulator: kinematics, dynamics and control."""

from compliant.platform._analyses import kinematics, motor_demand, workspace
from compliant.platform._control import PID, FeedbackLinearisation, track
from compliant.platform._platform import Platform

__all__ = ["PID", "FeedbackLinearisation", "Platform", "kinematics", "motor_demand", "track", "workspace"]
