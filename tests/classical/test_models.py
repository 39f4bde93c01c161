"""The PRBMs, against their own formulas and the elastica."""

import itertools
import json

import numpy as np
import pytest

import compliant as cm
from compliant.classical import cantilever, cross_spring, fixed_guided
from compliant.hinges import Leaf

LEAF, DEPTH = Leaf(thickness=2e-4, length=0.08), 0.01
STRIP = LEAF, cm.Material(200e9, 0.3, 7800), DEPTH
L, EI = LEAF.length, 200e9 * DEPTH * LEAF.thickness**3 / 12


def test_howell_s_formulas():
    turn, link = 0.7, np.expm1(0.7j)
    force = 2.676 * EI / L**2 * turn / np.cos(turn)
    end = cantilever(*STRIP, force=(0, force))
    assert (complex(end.x, end.y), end.rotation) == pytest.approx((0.8517 * L * link, 1.2385 * turn))
    end = cantilever(*STRIP, moment=1.5164 * EI / L * turn)
    assert (complex(end.x, end.y), end.rotation) == pytest.approx((0.7346 * L * link, 1.5164 * turn))
    for end in (
        fixed_guided(*STRIP, force=(0, 4 * force)),
        fixed_guided(*STRIP, travel=0.8517 * L * link.imag),
    ):
        assert (complex(end.x, end.y), end.force[1]) == pytest.approx((0.8517 * L * link, 4 * force))
        assert end.moment == pytest.approx(-2 * force * (L + end.x))


def test_su_s_springs_balance_the_loads():
    turns = np.array([0.5, 0.4, 0.3])
    links = L * np.array([0.35, 0.4, 0.15]) * np.exp(1j * turns.cumsum())
    arms = links[::-1].cumsum()[::-1]
    torques = EI / L * np.array([3.51, 2.99, 2.58]) * turns
    fx, fy, moment = np.linalg.solve(np.column_stack([-arms.imag, arms.real, np.ones(3)]), torques)
    end = cantilever(*STRIP, force=(fx, fy), moment=moment, model="su")
    assert (complex(end.x, end.y), end.rotation) == pytest.approx((arms[0] - 0.9 * L, 1.2))


@pytest.mark.parametrize("crossing", [0, 0.127, 0.5, 0.9])
def test_the_pin_is_the_pivot_s_small_motion(crossing):
    pin, exact = (
        cross_spring(*STRIP, rotation=1e-6, crossing=crossing, model=m) for m in ("pin", "elastica")
    )
    assert (pin.moment, pin.peak_stress) == pytest.approx((exact.moment, exact.peak_stress), rel=1e-5)


@pytest.mark.parametrize("model", ["howell", "su"])
def test_a_cantilever_warns_before_it_errs_by_6_percent(model):
    forces = np.outer([0.1, 1, 3, 8, 25, 100], np.exp(1j * np.radians([20, 65, 90, 115, 160]))).ravel()
    cases = [{"force": (f.real, f.imag)} for f in forces * EI / L**2]
    cases += [{"moment": moment * EI / L} for moment in (0.1, 2, 3, 4, 6)]
    silent = [
        (loads, end) for loads in cases if not (end := cantilever(*STRIP, **loads, model=model)).warnings
    ]
    assert 10 < len(silent) < len(cases)
    for loads, end in silent:
        exact = cantilever(*STRIP, **loads, model="elastica")
        assert complex(end.x, end.y) == pytest.approx(complex(exact.x, exact.y), rel=0.06)


def test_the_pin_warns_before_it_errs_by_5_percent():
    for crossing, angle in itertools.product([0, 0.25, 0.5], np.radians([30, 90, 150])):
        shape, limit = {"crossing": crossing, "angle": angle}, 0.5 * np.tan(min(angle, np.pi - angle) / 2)
        pin, exact = (cross_spring(*STRIP, rotation=limit, **shape, model=m) for m in ("pin", "elastica"))
        assert not pin.warnings
        assert pin.moment == pytest.approx(exact.moment, rel=0.05)
        assert cross_spring(*STRIP, rotation=-1.01 * limit, **shape).warnings


@pytest.mark.parametrize(
    ("strip", "loads", "words"),
    [
        (STRIP, {"force": (0, 3 * EI / L**2), "moment": -EI / L, "model": "su"}, "inflection"),
        ((Leaf(0.01, 0.05), "invar", 0.01), {}, "shear"),
        ((LEAF, "invar", 0.1), {}, "plate"),
        ((LEAF, "invar", DEPTH), {"moment": 0.02}, "yields"),
        (STRIP, {"force": (1e4, 0), "model": "elastica"}, "stretching"),
    ],
)
def test_cautions_are_issued_and_kept(strip, loads, words):
    with pytest.warns(cm.ModelWarning, match=words):
        end = cantilever(*strip, **loads)
    assert words in repr(end)
    assert json.loads(json.dumps(end.to_dict()))["warnings"] == list(end.warnings)


def test_no_load_gives_no_motion():
    ends = [
        fixed_guided(*STRIP, travel=0, model="elastica"),
        cross_spring(*STRIP, rotation=0, model="elastica"),
    ]
    for end in (cantilever(*STRIP), *ends):
        assert (end.x, end.y, end.moment, end.peak_stress, end.warnings) == (0, 0, 0, 0, ())


@pytest.mark.parametrize(
    ("flexure", "options", "words"),
    [
        (cantilever, {"model": "Howel"}, "Did you mean 'howell'"),
        (cantilever, {"force": 1.0}, "pair"),
        (cantilever, {"force": (0, 1), "moment": 1}, '"su"'),
        (cantilever, {"moment": np.nan}, "finite"),
        (fixed_guided, {}, "exactly one"),
        (fixed_guided, {"travel": 0.9 * L}, "reaches only"),
        (cross_spring, {"rotation": 20}, "radians"),
        (cross_spring, {"rotation": 0.1, "angle": 90}, "radians"),
        (cross_spring, {"rotation": 0.1, "crossing": 50}, "share"),
    ],
)
def test_bad_input_is_refused(flexure, options, words):
    with pytest.raises(cm.InputError, match=words):
        flexure(*STRIP, **options)
