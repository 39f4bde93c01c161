"""Design compliant mechanisms: describe one once, and ask every model the same questions."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from compliant._analysis.analyze import analyze as analyze
    from compliant._analysis.buckle import buckle as buckle
    from compliant._analysis.compare import compare as compare
    from compliant._analysis.deflect import deflect as deflect
    from compliant._analysis.optimize import optimize as optimize
    from compliant._analysis.sweep import sweep as sweep
    from compliant._description.boundary import PointMass as PointMass
    from compliant._description.boundary import Port as Port
    from compliant._description.boundary import Support as Support
    from compliant._description.flexures import Blade as Blade
    from compliant._description.flexures import Hinge as Hinge
    from compliant._description.mechanism import Mechanism as Mechanism
    from compliant._description.part import Part as Part
    from compliant._description.pieces import Block as Block
    from compliant._description.pieces import Link as Link
    from compliant._errors import InputError as InputError
    from compliant._errors import ModelWarning as ModelWarning
    from compliant._errors import SolveError as SolveError
    from compliant._explore.problem import Problem as Problem
    from compliant._results.result import Result as Result
    from compliant._saving import load as load
    from compliant._study.run import run as run
    from compliant._volume.shapes import Prism as Prism
    from compliant._volume.solid import Solid as Solid
    from compliant.materials import Material as Material

__version__ = "0.1.0"

# Names load on first use, so that importing the package costs next to nothing.
_HOMES = {
    "analyze": "_analysis.analyze",
    "deflect": "_analysis.deflect",
    "buckle": "_analysis.buckle",
    "optimize": "_analysis.optimize",
    "Problem": "_explore.problem",
    "compare": "_analysis.compare",
    "sweep": "_analysis.sweep",
    "run": "_study.run",
    "load": "_saving",
    "Result": "_results.result",
    "Mechanism": "_description.mechanism",
    "Part": "_description.part",
    "Solid": "_volume.solid",
    "Prism": "_volume.shapes",
    "Block": "_description.pieces",
    "Hinge": "_description.flexures",
    "Blade": "_description.flexures",
    "Link": "_description.pieces",
    "PointMass": "_description.boundary",
    "Port": "_description.boundary",
    "Support": "_description.boundary",
    "Material": "materials",
    "InputError": "_errors",
    "ModelWarning": "_errors",
    "SolveError": "_errors",
}
_MODULES = (
    "cad",
    "classical",
    "explore",
    "geometry",
    "hinges",
    "linkage",
    "materials",
    "metrics",
    "outline",
    "platform",
    "synthesis",
    "units",
)
__all__ = list(_HOMES)


def __dir__() -> list[str]:
    return [*_HOMES, *_MODULES]


if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            return _import_module(f"compliant.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'compliant' has no attribute {name!r}")
        globals()[name] = getattr(_import_module(f"compliant.{_HOMES[name]}"), name)
        return globals()[name]
