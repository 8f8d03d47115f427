"""Branches of cycles, against closed forms."""

from math import pi, sqrt

import pytest
from diagram_checks import RING, check, cycles, diagram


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
