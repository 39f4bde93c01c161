import subprocess
import sys
from functools import partial
from pathlib import Path
from timeit import repeat

from harness import Ratio, cpu_time

COMMANDS = {
    "import compliant": [sys.executable, "-c", "import compliant"],
    "compliant --help": [Path(sys.executable).with_name("compliant"), "--help"],
}


def seconds(command):
    start = partial(subprocess.run, command, check=True, stdout=subprocess.DEVNULL)
    return min(repeat(start, timer=cpu_time, repeat=7, number=1))


def ours():
    return {name: seconds(command) for name, command in COMMANDS.items()}


def numpy():
    return dict.fromkeys(COMMANDS, seconds([sys.executable, "-c", "import numpy"]))


JOB = Ratio("CPU time of a new process", {"ours": ours, "import numpy": numpy}, unit="s", at_most=3)
