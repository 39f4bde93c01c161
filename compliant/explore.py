"""What goes with `sweep` and `optimize`: variables, samples, scatter, and things to do with a table."""

from compliant._analysis.optimize import compare_methods
from compliant._analysis.tolerance import tolerance
from compliant._explore.scatter import Robust, Scatter
from compliant._explore.variables import Choice, Continuous, Integer, latin_hypercube, sobol
from compliant._results.sweep_files import plot_contour, plot_lines, write_csv

__all__ = [
    "Choice",
    "Continuous",
    "Integer",
    "Robust",
    "Scatter",
    "compare_methods",
    "latin_hypercube",
    "plot_contour",
    "plot_lines",
    "sobol",
    "tolerance",
    "write_csv",
]
