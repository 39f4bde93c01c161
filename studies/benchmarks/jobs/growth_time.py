from functools import partial
from time import process_time
from timeit import repeat

from harness import Ratio

from jobs._growth import COUNTS, analysed


def timed(hinges):
    """The first of the three runs pays for the imports."""
    return {"CPU time": min(repeat(partial(analysed, hinges), "import gc; gc.enable()", process_time, 3, 1))}


JOB = Ratio(
    "a stage on more notch hinges, by the solid",
    {f"{count} hinges": partial(timed, count) for count in COUNTS},
    unit="s",
    at_most=15,
    turns=3,
)
