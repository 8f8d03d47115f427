"""Diagrams against closed forms and independent computations.

"Reference" values were computed apart from this package, by root finding, shooting and AUTO-07p.
"""

from dataclasses import replace
from importlib import import_module
from math import pi

import numpy as np
import pytest
from diagram_checks import PD, TC, check, check_hopf, cycles, diagram, values
from typed import DISJOINT, HASTINGS_POWELL, PANJA, PHUC, RM

import foodweb_kit as fw
from foodweb_kit.errors import ModelError
from foodweb_kit.solvers.budgets import BUDGET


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


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_enrichment_in_any_units(unit):
    # The prey rests at the half-saturation density, which is under the hump when a is thrice it.
    text = f"x' = x*(1 - x/a) - x*y/({unit} + x); y' = y*(x/({unit} + x) - 0.5)"
    result = diagram(text, (0, 6 * unit))
    assert [point.kind for point in result.points] == [TC, "hopf"]
    assert [point.value / unit for point in result.points] == pytest.approx([1, 3], rel=1e-8)
    assert cycles(result)[0].stable[1:].all()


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


@pytest.mark.parametrize("reduced", [False, True])
@pytest.mark.parametrize("with_cycles", [False, True])
def test_a_reduced_search_says_what_it_may_have_missed(monkeypatch, reduced, with_cycles):
    module = import_module(fw.bifurcations.__module__)
    monkeypatch.setattr(module, "BUDGET", replace(BUDGET, reduced=reduced))
    notes = " ".join(diagram("x' = a - x; y' = x - y", (1, 2), cycles=with_cycles).notes)
    assert ("missed a short branch of equilibria" in notes) == reduced
    assert ("cycles" in notes) == (reduced and with_cycles)
