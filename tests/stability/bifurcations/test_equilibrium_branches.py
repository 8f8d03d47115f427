"""Branches of equilibria and their bifurcations, against closed forms."""

import numpy as np
import pytest
from diagram_checks import RING, TC, check, diagram, values
from typed import BILLINGS, MCCLUSKEY

import foodweb_kit as fw
from foodweb_kit.stability.branch_ends import End, Stop
from foodweb_kit.stability.equilibria import newton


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


def test_a_fold_that_coincides_with_a_hopf_point():
    # Rossler's two equilibria exist where a^2 > 4*0.2*0.2.
    text = "x' = 30 - y - z; y' = x - 30 + 0.2*(y - 30); z' = 0.2 + z*(x - 30 - a)"
    assert values(diagram(text, (0.3, 1), cycles=False), "fold") == pytest.approx([0.4])


def test_an_end_names_its_species_as_data_and_in_words():
    # The equilibrium x = a/(1 - a) vanishes at a = 0 and escapes at a = 1.
    result = diagram("x' = x*(a - x/(1 + x))", (-1, 2))
    (branch,) = (branch for branch in result.branches if branch.max["x"].any())
    assert branch._ends == (End(Stop.EXTINCTION, ("x",)), End(Stop.INFINITY, ("x",)))
    assert branch.ends == ("loses x", "runs off to infinite x")


def test_the_newton_method_for_numpy_finds_an_isola_and_an_invasion(monkeypatch):
    monkeypatch.setattr(newton, "COMPILED", False)
    check(diagram("x' = 0.04 - (x - 2)^2 - (a - 1.15)^2", (0, 3)), fold=[0.95, 1.35])
    pair = "x' = x*(1 - x - a*y); y' = y*(1 - y - x/2)"
    check(diagram(pair, (0, 1.5), cycles=False), transcritical=[1])
