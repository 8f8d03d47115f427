"""Diagrams against closed forms and independent computations.

"Reference" values were computed apart from this package, by root finding, shooting and AUTO-07p.
"""

from math import pi, sqrt

import numpy as np
import pytest
from typed import BILLINGS, DISJOINT, HASTINGS_POWELL, MCCLUSKEY, PANJA, PHUC, RM

import foodweb_kit as fw
from foodweb_kit.errors import ModelError

TC, PD = "transcritical", "period_doubling"
# Rotation at unit speed about (3, 3), with the radius growing at the rate g.
RING = "X = x - 3; Y = y - 3; R = X^2 + Y^2; g = {}; x' = X*g - Y; y' = Y*g + X"


def diagram(equations, span, **options):
    """The diagram in the parameter `a` of equations separated by semicolons."""
    return fw.bifurcations(fw.Model(equations.replace("; ", "\n"), {"a": 1}), "a", span, **options)


def values(result, kind):
    return [point.value for point in result.points if point.kind == kind]


def cycles(result):
    return [branch for branch in result.branches if branch.kind == "cycle"]


def check(result, **expected):
    """The diagram has these points and no others, and no branch was lost."""
    assert {point.kind for point in result.points} == set(expected)
    for kind, wanted in expected.items():
        tolerance = 1e-5 if kind == "homoclinic" else 1e-6
        assert values(result, kind) == pytest.approx(wanted, rel=tolerance, abs=1e-8)
    assert not [end for branch in result.branches for end in branch.ends if "cannot" in end]


def check_hopf(result, coefficients, periods):
    points = [point for point in result.points if point.kind == "hopf"]
    assert [point.coefficient for point in points] == pytest.approx(coefficients, rel=1e-5)
    assert [point.period for point in points] == pytest.approx(periods, rel=1e-6)
    names = ["supercritical" if x < 0 else "subcritical" for x in coefficients]
    assert [point.criticality for point in points] == names


@pytest.mark.parametrize(
    ("model", "name", "span", "expected"),
    [
        (BILLINGS, "beta", (-2.5, 2.5), [-2, 0, 0, 1, 1, 2]),
        (BILLINGS, "gamma", (-1.5, 2.5), [-1, 0, 1, 1, 2]),
        (MCCLUSKEY, "gamma", (0.002, 0.05), [1 / 64, 1 / 40]),
        (MCCLUSKEY, "beta", (0.3, 3), [15 / 16, 1.5]),
    ],
)
def test_invasion_thresholds_from_closed_forms(model, name, span, expected):
    check(fw.bifurcations(model, name, span), transcritical=expected)


def test_phuc_refuge_against_reference():
    result = fw.bifurcations(PHUC["5.5"], "p", (0, 0.995))
    check(result, hopf=[0.78467331, 0.78496689], transcritical=[0.98386282, 0.98390485])
    check_hopf(result, [-1.26318, -1.24205], [21.298565, 21.272608])


def test_phuc_mutualism_against_reference():
    result = fw.bifurcations(PHUC["5.2"], "gamma12", (0.01, 4))
    folds = [2.12965160, 2.26546725]
    check(result, transcritical=[1.52545297], fold=folds, homoclinic=[2.2548277], hopf=[2.2574097])
    check_hopf(result, [4.48266], [107.93146])
    assert not cycles(result)[0].stable.any()


def test_panja_refuge_against_reference():
    result = fw.bifurcations(PANJA, "p", (0, 0.95))
    assert values(result, TC) == pytest.approx([0.53728032, 31 / 45], rel=1e-6)
    assert values(result, "hopf") == pytest.approx([5 / 18, 0.43211132], rel=1e-6)
    check_hopf(result, [-1.52184, -2.53412], [5.045524, 9.054465])
    doublings = values(result, PD)
    assert [doublings[0], *doublings[-4:]] == pytest.approx(
        [0.1589648, 0.3365176, 0.3375054, 0.3421289, 0.3658087], rel=1e-6
    )
    (lost,) = (branch for branch in cycles(result) if branch.ends[1] == "loses x")
    assert lost.values[-1] == pytest.approx(0.0906708, rel=1e-5)


def test_panja_commensalism_against_reference():
    result = fw.bifurcations(PANJA, "gamma", (0, 2), cycles=False)
    check(result, transcritical=[0.19902243], hopf=[0.69227017])
    check_hopf(result, [-2.09742], [10.187144])
    assert not cycles(result)


def test_routes_to_chaos_against_reference():
    result = fw.bifurcations(DISJOINT, "epsilon", (0.4, 1))
    assert values(result, "hopf") == pytest.approx([0.856695], abs=1e-6)
    assert values(result, PD) == pytest.approx([0.414849, 0.416803, 0.425645, 0.467192], abs=1e-6)
    points = fw.bifurcations(HASTINGS_POWELL, "b1", (2, 2.33)).points
    assert [point.kind for point in points] == ["hopf", PD]
    assert [point.value for point in points] == pytest.approx([2.11379, 2.29088], abs=5e-6)
    assert [x.period for x in points] == pytest.approx([2 * pi / 0.113725, 60.7672], rel=1e-5)


@pytest.mark.parametrize(
    ("equations", "span", "expected"),
    [
        ("x' = a*x + x^3 - x^5", (-1, 1), {"fold": [-0.25], "pitchfork": [0]}),
        ("x' = a*(x - 2) - (x - 2)^3", (-1, 1), {"pitchfork": [0]}),
        ("x' = a*(x - 2) - (x - 2)^2", (-1, 1), {TC: [0]}),
        ("x' = 0.0025 - (x - 2)^2 - (a - 1)^2", (0, 3), {"fold": [0.95, 1.05]}),
        ("x' = 1e-9 + a*x - x^2", (-1, 1), {}),
        ("x' = a - abs(x - 1)", (-1, 0.8), {"fold": [0]}),
        ("x' = a/(1 + y^2) - x; y' = a/(1 + x^2) - y", (0, 5), {"pitchfork": [2]}),
        ("x' = 1 - (a + 1)*x + x^2*y; y' = a*x - x^2*y", (0, 6), {"hopf": [2]}),
        ("x' = x*(a - y); y' = y*(x - 1)", (0.5, 3), {}),
        ("x' = x*(1 - y - a*x); y' = y*(x - 1)", (-0.5, 0.5), {"hopf": [0]}),
        (RING.format("a + R - R^2"), (-1, -0.1), {"cycle_fold": [-0.25]}),
    ],
)
def test_normal_forms(equations, span, expected):
    check(diagram(equations, span), **expected)


@pytest.mark.parametrize(("capacity", "span"), [(10, (0, 1e4)), (5.2, (0.1, 1))])
def test_budworm_folds_from_their_cubic(capacity, span):
    # The folds have capacity = 2x^3/(x^2 - 1) and a = 2x^3/(1 + x^2)^2.
    x = np.sort(np.roots([2, -capacity, 0, capacity]).real)[1:]
    result = diagram(f"x' = a*x*(1 - x/{capacity}) - x^2/(1 + x^2)", span)
    check(result, fold=sorted(2 * x**3 / (1 + x**2) ** 2))


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_enrichment_in_any_units(unit):
    # The prey rests at the half-saturation density, which is under the hump when a is thrice it.
    text = f"x' = x*(1 - x/a) - x*y/({unit} + x); y' = y*(x/({unit} + x) - 0.5)"
    result = diagram(text, (0, 6 * unit))
    assert [point.kind for point in result.points] == [TC, "hopf"]
    assert [point.value / unit for point in result.points] == pytest.approx([1, 3], rel=1e-8)
    assert cycles(result)[0].stable[1:].all()


def test_one_branch_joins_two_hopf_points():
    # Selkov's trace vanishes where a^4 - 0.8 a^2 + 0.11 = 0.
    result = diagram("x' = -x + 0.1*y + x^2*y; y' = a - 0.1*y - x^2*y", (0, 1.2))
    check(result, hopf=[sqrt(0.4 - sqrt(0.05)), sqrt(0.4 + sqrt(0.05))])
    assert [branch.ends for branch in cycles(result)] == [("meets a Hopf point",) * 2]


def test_fold_of_cycles_from_the_radial_equation():
    result = diagram(RING.format("a + R - R^2"), (-1, 1))
    check(result, cycle_fold=[-0.25], hopf=[0])
    (branch,) = cycles(result)
    squares = (branch.max["x"] - 3) ** 2
    assert branch.values == pytest.approx(squares**2 - squares, abs=1e-6)
    assert (branch.stable == (squares > 0.5 + 1e-5)).all()


def test_a_closed_branch_of_cycles_with_no_hopf_point():
    result = diagram(RING.format("0.25 - a^2 - (R - 1)^2"), (-1, 1))
    check(result, cycle_fold=[-0.5, 0.5])
    assert [branch.ends for branch in cycles(result)] == [("closes on itself",) * 2]


def test_a_saddle_node_on_the_cycle():
    # On the unit circle the angle grows at the rate a - sin(angle).
    ring = "X = x - 2; Y = y - 2; g = 1 - X^2 - Y^2; x' = X*g - Y*(a - Y); y' = Y*g + X*(a - Y)"
    result = diagram(ring, (0.5, 2))
    check(result, fold=[1], homoclinic=[1])
    (branch,) = cycles(result)
    assert (2 * pi / branch.period) ** 2 == pytest.approx(branch.values**2 - 1, abs=1e-6)


def test_group_defence_has_a_stable_cycle_outside_the_unstable_one():
    # At a = 0.2 no equilibrium attracts, so by Poincare and Bendixson a cycle must.
    result = diagram("x' = x*(1 - x/3) - x*y/(1 + x^2); y' = y*(x/(1 + x^2) - a)", (0.1, 0.6))
    inner, outer = cycles(result)
    assert not inner.stable.any()
    assert outer.stable.all()
    assert outer.values.min() < 0.2 < outer.values.max()


def test_a_fold_that_coincides_with_a_hopf_point():
    # Rossler's two equilibria exist where a^2 > 4*0.2*0.2.
    text = "x' = 30 - y - z; y' = x - 30 + 0.2*(y - 30); z' = 0.2 + z*(x - 30 - a)"
    assert values(diagram(text, (0.3, 1), cycles=False), "fold") == pytest.approx([0.4])


@pytest.mark.parametrize(
    ("equations", "span", "expected"),
    [
        (
            "g = a*(1 - u)*exp(v); u' = g - u; v' = 14*g - 3*v",
            (0, 0.2),
            {"fold": [0.0889318, 0.105739], "hopf": [0.1309], "homoclinic": [0.105507]},
        ),
        (
            "u' = 3*u*(1 - u) - u*v - a*(1 - exp(-5*u)); v' = 3*u*v - v",
            (0, 1),
            {TC: [0.6, 0.821904], "fold": [0.832929], "hopf": [0.671594], "homoclinic": [0.708073]},
        ),
        (
            "X = x - 5; Y = y - 5; x' = X - X^3/3 - Y + a; y' = 0.08*(X + 0.7 - 0.8*Y)",
            (0, 2),
            {"hopf": [0.3312813, 1.4187187], "cycle_fold": [0.3241785, 1.4258215]},
        ),
    ],
    ids=["reactor", "harvested prey", "canards"],
)
def test_against_auto(equations, span, expected):
    check(diagram(equations, span), **expected)


@pytest.mark.parametrize(
    ("name", "span"), [("k", (1, 2)), ("N", (1, 2)), ("K", (2, 2)), ("K", (1, np.nan)), ("K", 3)]
)
def test_bad_arguments(name, span):
    with pytest.raises(ModelError):
        fw.bifurcations(RM, name, span)


def test_a_forced_model_is_refused():
    with pytest.raises(ModelError, match="bifurcations"):
        diagram("x' = x*(a + sin(t) - x)", (0, 1))
