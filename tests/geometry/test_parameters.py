import math

import pytest

import compliant as cm
from compliant.geometry import five_bar_magnifier, hinge
from compliant.units import mm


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
    ],
)
def test_an_impossible_parameter_is_named(build, name, value):
    with pytest.raises(cm.InputError, match=name):
        build(**{name: value})
