"""Diagrams do not depend on units, on the order of the equations, or on a wider range."""

import re
from math import sqrt

import numpy as np
import pytest
from diagram_checks import TC, diagram

import foodweb_kit as fw

POND = {"N": "N*(1 - N/a) - N*P/(1 + N)", "P": "P*(N/(1 + N) - b)"}
# Each has rates, a range of `a`, and the bifurcations in it, worked out by hand with b = 0.4.
MODELS = {
    "pond": (POND, (0, 4), [(TC, 2 / 3), ("hopf", 7 / 3)]),
    # The fold is at twice the death rate m, and the trace vanishes at m^2/sqrt(m - 1).
    "dryland": (
        {"w": "a - w - w*n^2", "n": "w*n^2 - 2.5*n"},
        (4, 7),
        [("fold", 5), ("hopf", 6.25 / sqrt(1.5))],
    ),
    "toggle": ({"x": "a/(1 + y^2) - x", "y": "a/(1 + x^2) - y"}, (0, 5), [("pitchfork", 2)]),
    "isola": ({"x": "0.04 - (x - 2)^2 - (a - 1.15)^2"}, (0, 3), [("fold", 0.95), ("fold", 1.35)]),
    "root": ({"N": "N*(1 - (N/10)^0.5) - a*N"}, (0, 2), [(TC, 1)]),
    "threshold": ({"x": "a - x - (0.5 if x > 1 else 0)"}, (0, 3), [("switch", 1), ("switch", 1.5)]),
    "epidemic": ({"S": "I - a*S*I", "I": "a*S*I - I"}, (0.2, 3), [(TC, 0.5)]),
}


def in_units(rates, units, order):
    """The model in which each name is `units[name]` times as large. Every density starts at 1."""
    names = "|".join([*rates, "a", "b"])
    lines = []
    for name in order:
        rate = re.sub(rf"\b({names})\b", r"(\1/unit_\1)", rates[name])
        lines.append(f"{name}' = unit_{name}/unit_t*({rate})")
    text = "\n".join(lines)
    values = {"a": units["a"], "b": 0.4 * units["b"]}
    values |= {f"unit_{name}": unit for name, unit in units.items()}
    used = {name: x for name, x in values.items() if re.search(rf"\b{name}\b", text)}
    return fw.Model(text, used, {name: units[name] for name in rates})


def random_units(rates, seed):
    random = np.random.default_rng(seed)
    units = {name: 10 ** random.uniform(-12, 12) for name in [*rates, "a", "b", "t"]}
    return units, random.permutation(list(rates)).tolist()


def assert_points(result, expected, unit=1):
    assert [point.kind for point in result.points] == [kind for kind, _ in expected]
    found = [point.value / unit for point in result.points]
    assert found == pytest.approx([value for _, value in expected], rel=1e-6)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", MODELS)
def test_random_units_orders_and_widths(name, seed):
    rates, (low, high), expected = MODELS[name]
    units, order = random_units(rates, [seed, len(name)])
    span = (low * units["a"], high * units["a"] * 1e4**seed)
    result = fw.bifurcations(in_units(rates, units, order), "a", span, cycles=False)
    assert_points(result, expected, units["a"])


@pytest.mark.parametrize("seed", range(2))
def test_cycles_in_random_units(seed):
    rates, span, _ = MODELS["dryland"]
    plain = in_units(rates, dict.fromkeys([*rates, "a", "b", "t"], 1.0), rates)
    _, hopf, loop = fw.bifurcations(plain, "a", span).points
    units, order = random_units(rates, seed)
    result = fw.bifurcations(in_units(rates, units, order), "a", np.multiply(span, units["a"]))
    assert [point.kind for point in result.points] == ["fold", "hopf", "homoclinic"]
    assert result.points[1].criticality == "subcritical"
    assert result.points[1].period / units["t"] == pytest.approx(hopf.period)
    assert result.points[2].value / units["a"] == pytest.approx(loop.value, rel=1e-5)


@pytest.mark.parametrize(("seed", "top"), [(0, 6), (1, 6), (2, 1e6)])
def test_curves_in_random_units(seed, top):
    units, order = random_units(POND, seed)
    ranges = {"a": (0.1 * units["a"], top * units["a"]), "b": (0.2 * units["b"], 0.7 * units["b"])}
    curves = fw.regimes(in_units(POND, units, order), ranges, points=2).curves
    assert sorted(curve.kind for curve in curves) == ["hopf", TC]
    for curve in curves:
        b = curve.y / units["b"]
        prey = b / (1 - b)
        assert curve.x / units["a"] == pytest.approx(prey if curve.kind == TC else 1 + 2 * prey)
        assert np.ptp(b) == pytest.approx(0.5)
        assert curve.stable.all()


def test_a_very_wide_range_adds_nothing_and_says_where_the_cycles_were_left():
    result = diagram("N' = N*(1 - N/a) - N*P/(1 + N); P' = P*(N/(1 + N) - 0.4)", (0, 1e12))
    assert_points(result, MODELS["pond"][2])
    assert any("cycles could not be followed beyond" in note for note in result.notes)


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        ("x' = 1e-6 - (x - 2)^2 - (a + 1.15)^2", [("fold", -1.151), ("fold", -1.149)]),
        ("x' = a*(x - 2) - (x - 2)^3", [("pitchfork", 0)]),
        ("x' = a*x + x^3 - x^5", [("fold", -0.25), ("pitchfork", 0)]),
    ],
)
def test_a_wide_range_on_both_sides_of_zero(equations, expected):
    assert_points(diagram(equations, (-1e9, 1e9)), expected)


def test_an_eigenvalue_below_the_rounding_error_of_another_makes_no_points():
    # The Brusselator's eigenvalues tend to a and 1/a.
    result = diagram("x' = 1 - (a + 1)*x + x^2*y; y' = a*x - x^2*y", (0, 1e10), cycles=False)
    assert_points(result, [("hopf", 2)])
