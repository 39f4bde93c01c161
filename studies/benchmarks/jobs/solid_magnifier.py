"""The default magnifier as a solid: build, mesh, compliance between all ports, and six modes."""

from collections.abc import Iterable

from harness import Job, Peer

import compliant as cm


def answers(magnification: float, input_stiffness: float, frequencies: Iterable[float]) -> dict[str, float]:
    modes = {f"mode {number}": frequency for number, frequency in enumerate(frequencies, 1)}
    return {"magnification": magnification, "input_stiffness": input_stiffness, **modes}


def ours() -> dict[str, float]:
    result = cm.analyze(cm.geometry.five_bar_magnifier(), "solid", modes=6)
    return answers(result.metrics["magnification"], result.metrics["input_stiffness"], result.frequencies)


def ngsolve() -> dict[str, float]:
    from peers.ngsolve_solid import Settings, analyze

    # The cheapest of over 100 trials that stays within 1%. Orders 2 and 4, a second layer, hexahedra
    # and static condensation cost more or save nothing. The peer is told how the modes divide.
    settings = Settings(order=3, maxh=6, curvaturesafety=1.4, grading=0.8, closeedgefac=1.5)
    compliance, frequencies = analyze(cm.geometry.five_bar_magnifier(), settings, modes=(3, 3))
    motion = {name: row["right.x"] - row["left.x"] for name, row in compliance.items() if "left.x" in row}
    stroke = motion["right.x"] - motion["left.x"]
    return answers(abs(motion["output.y"]) / stroke, 1 / stroke, frequencies)


JOB = Job(
    "mesh, compliance and six modes of the default magnifier",
    # Modes 5 and 6 come from our own solid at fine accuracy, and the rest from the acceptance case.
    reference=answers(11.6093, 10_924_300, [631.14, 662.18, 3500.52, 3710.11, 6840, 7355]),
    tolerance=0.01,
    ours=ours,
    peers=[Peer("NGSolve", ngsolve, target=4, needs="ngsolve")],
    memory_limit=1e9,
)
