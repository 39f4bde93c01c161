import inspect
import math

import pytest

import compliant as cm
from compliant import geometry
from compliant.geometry import (
    bridge_amplifier,
    cantilever,
    cosine_beam,
    double_parallelogram_stage,
    five_bar_magnifier,
    hinge,
    lever_amplifier,
    parallelogram_stage,
    rhombic_amplifier,
)
from compliant.units import mm

PARTS = [name for name in geometry.__all__ if isinstance(getattr(geometry, name)(), cm.Part)]


@pytest.mark.parametrize(
    ("build", "name", "value"),
    [
        (five_bar_magnifier, "fillet", 2 * mm),
        (five_bar_magnifier, "thickness", -1),
        (five_bar_magnifier, "thickness", 6 * mm),
        (five_bar_magnifier, "span", 15 * mm),
        (five_bar_magnifier, "lever", math.nan),
        (five_bar_magnifier, "input_height", 16 * mm),
        (five_bar_magnifier, "angle", 3.44),
        (five_bar_magnifier, "depth", 0),
        (five_bar_magnifier, "material", "cheese"),
        (five_bar_magnifier, "piezo_stroke", 1e-5),
        (hinge, "contour", "round"),
        (hinge, "exponent", 4),
        (hinge, "radius", "1 mm"),
        (lever_amplifier, "input_arm", 5 * mm),
        (lever_amplifier, "output_arm", 9 * mm),
        (lever_amplifier, "thickness", 7 * mm),
        (bridge_amplifier, "angle", 6),
        (bridge_amplifier, "arm_length", 2 * mm),
        (bridge_amplifier, "opening", 4 * mm),
        (bridge_amplifier, "piezo_stiffness", 5e7),
        (rhombic_amplifier, "fillet", 2 * mm),
        (rhombic_amplifier, "input_width", 8 * mm),
        (parallelogram_stage, "spacing", 1 * mm),
        (parallelogram_stage, "link_width", 1 * mm),
        (double_parallelogram_stage, "outer_spacing", 36 * mm),
        (cantilever, "length", 0),
        (cosine_beam, "beams", 1.5),
        (cosine_beam, "rise", 30 * mm),
        (cosine_beam, "spacing", 0.4 * mm),
    ],
)
def test_an_impossible_parameter_is_named(build, name, value):
    with pytest.raises(cm.InputError, match=name):
        build(**{name: value})


@pytest.mark.parametrize(
    ("part", "value"),
    [
        *((part, -1) for part in PARTS),
        *((part, value) for part in geometry.__all__ for value in (math.inf, "1 mm")),
    ],
)
def test_every_size_is_checked_under_its_own_name(part, value):
    build = getattr(geometry, part)
    for name in inspect.signature(build).parameters.keys() - {"contour", "material"}:
        with pytest.raises(cm.InputError, match=name):
            build(**{name: value})
