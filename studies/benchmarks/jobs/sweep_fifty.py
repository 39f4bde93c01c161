import time
from functools import partial

import numpy as np
from harness import Ratio

import compliant as cm
from compliant.geometry import five_bar_magnifier
from compliant.units import mm
from jobs._sweeps import completed

THICKNESSES = np.linspace(0.4, 0.6, 50) * mm


def separately():
    for thickness in THICKNESSES:
        cm.analyze(five_bar_magnifier(thickness=thickness))


def swept():
    completed(five_bar_magnifier, {"thickness": THICKNESSES}, model="solid", workers=0)


def _timed(work):
    completed(five_bar_magnifier, {"thickness": THICKNESSES[:1]}, model="solid", workers=0)
    start = time.process_time()
    work()
    return {"CPU time": time.process_time() - start}


JOB = Ratio(
    "50 magnifiers by the solid, in one process",
    {"separate analyses": partial(_timed, separately), "one sweep": partial(_timed, swept)},
    unit="s",
    at_least=1.5,
    turns=3,
)
