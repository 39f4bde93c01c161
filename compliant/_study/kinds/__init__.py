"""The kinds of study, a module each, loaded only when a file asks for one."""

KINDS = {
    "analysis": "compliant._study.kinds.analysis:AnalysisStudy",
    "comparison": "compliant._study.kinds.comparison:ComparisonStudy",
    "deflection": "compliant._study.kinds.deflection:DeflectionStudy",
    "buckling": "compliant._study.kinds.buckling:BucklingStudy",
    "kinematics": "compliant._study.kinds.kinematics:KinematicsStudy",
    "dynamics": "compliant._study.kinds.dynamics:DynamicsStudy",
    "sweep": "compliant._study.kinds.sweep:SweepStudy",
    "optimization": "compliant._study.kinds.optimization:OptimizationStudy",
    "path-synthesis": "compliant._study.kinds.path_synthesis:PathSynthesisStudy",
}
"""By the value of `kind`: a subclass of `Study`."""
