"""Ready-made metrics, for the `metrics` argument of a part."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from compliant._description.actions import direction, motion_unit
from compliant._errors import InputError, positive

if TYPE_CHECKING:
    from compliant._results.result import Result

__all__ = ["Amplifier", "Piezo"]


@dataclass(frozen=True)
class Piezo:
    """A piezo stack: its stroke with no load, in m, and its stiffness, in N/m."""

    free_stroke: float
    stiffness: float

    def __post_init__(self) -> None:
        positive("The piezo's free stroke", self.free_stroke)
        positive("The piezo's stiffness", self.stiffness)


@dataclass(frozen=True)
class Amplifier:
    """The metrics of a part that turns an actuator's stroke into travel of an `output` direction.

    `input` is one port direction, pushed from the ground, or a pair that the actuator pushes apart,
    the first backwards and the second forwards. The stroke is then their total.

    >>> metrics = Amplifier(("left.x", "right.x"), "output.y", Piezo(free_stroke=15e-6, stiffness=50e6))
    """

    input: str | tuple[str, str]
    output: str
    piezo: Piezo | None = None

    def __call__(self, result: "Result") -> dict[str, tuple[float, str]]:
        push = {self.input: 1.0} if isinstance(self.input, str) else {self.input[0]: -1.0, self.input[1]: 1.0}
        for name in (*push, self.output):
            if motion_unit(direction(result.part, "metrics", name)) != "m":
                raise InputError(f"An Amplifier's input and output are translations, which {name} is not.")
        if not {*push, self.output} <= result.compliance.keys():
            return {}
        state = result.under(push)
        stroke = sum(force * state.displacement[name] for name, force in push.items())
        travel, give = abs(state.displacement[self.output]), result.compliance[self.output][self.output]
        port = self.output.rpartition(".")[0]
        sideways = [
            state.displacement.get(f"{port}.{axis}", 0.0) for axis in "xyz" if f"{port}.{axis}" != self.output
        ]
        found = {
            "magnification": (_ratio(travel, stroke), ""),
            "input_stiffness": (_ratio(1, stroke), "N/m"),
            "output_stiffness": (_ratio(1, give), "N/m"),
            "sideways_motion": (_ratio(math.hypot(*sideways), travel), ""),
            "stress_per_stroke": (_ratio(state.peak_stress, stroke), "Pa/m"),
        }
        if self.piezo:
            free, series = self.piezo.free_stroke, stroke + 1 / self.piezo.stiffness
            found["loaded_stroke"] = (travel * free / series, "m")
            found["blocked_force"] = (_ratio(travel * free, give * series - travel**2), "N")
        return found


def _ratio(numerator: float, denominator: float) -> float:
    """Infinite, or undefined, where a rigid model allows no motion at all."""
    return numerator / denominator if denominator > 0 else math.inf if numerator else math.nan
