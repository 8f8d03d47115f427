"""Diagrams of models with conserved totals, powers below 1, singular origins and kinks."""

from math import sqrt

import numpy as np
import pytest
from diagram_checks import TC, check, cycles, diagram, values

import foodweb_kit as fw

SIS = "S' = g*I - b*S*I\nI' = b*S*I - g*I"
PLANKTON = "N' = 0.4*Z/e - N*P\nP' = N*P - P*Z/(1 + P)\nZ' = e*P*Z/(1 + P) - 0.4*Z"
# The same with N eliminated, for a start at N = 2, P = 1 and Z = 1.
REDUCED = "P' = (3 + 1/e - P - Z/e)*P - P*Z/(1 + P)\nZ' = e*P*Z/(1 + P) - 0.4*Z"


def has_note(result, words):
    return any(words in note for note in result.notes)


def test_an_epidemic_with_births_at_its_total():
    text = "S' = 0.1*(I + R) - b*S*I\nI' = b*S*I - 1.1*I\nR' = I - 0.1*R"
    result = fw.bifurcations(fw.Model(text, {"b": 1}, {"S": 1.9, "I": 0.1, "R": 0}), "b", (0, 3))
    check(result, transcritical=[1.1 / 2])
    assert has_note(result, "S + I + R = 2")
    assert {branch.eigenvalues.shape[1] for branch in result.branches} == {2}


def test_a_total_that_is_not_set_gets_the_remedy():
    assert has_note(fw.bifurcations(fw.Model(SIS, {"b": 1, "g": 1}), "b", (0.5, 3)), "`initial`")


def test_curves_at_a_total():
    model = fw.Model(SIS, {"b": 1, "g": 1}, {"S": 1.5, "I": 0.5})
    (curve,) = fw.regimes(model, {"b": (0.2, 2), "g": (0.5, 3)}, points=2).curves
    assert curve.y == pytest.approx(2 * curve.x)


@pytest.mark.parametrize("span", [(0.3, 2), (1.5, 2)], ids=["from a Hopf point", "by trial"])
def test_a_total_whose_weights_vary_agrees_with_elimination(span):
    closed = fw.bifurcations(fw.Model(PLANKTON, {"e": 1}, {"N": 2, "P": 1, "Z": 1}), "e", span)
    reduced = fw.bifurcations(fw.Model(REDUCED, {"e": 1}), "e", span)
    for kind in (TC, "hopf"):
        assert values(closed, kind) == pytest.approx(values(reduced, kind), rel=1e-6)
    (ours,) = cycles(closed)
    (theirs,) = cycles(reduced)
    last, their_last = ours.values.argmax(), theirs.values.argmax()
    assert ours.stable[last]
    assert ours.period[last] == pytest.approx(theirs.period[their_last], rel=1e-6)
    assert ours.multipliers[last] == pytest.approx(theirs.multipliers[their_last], abs=1e-5)


def test_a_square_root_response_is_undecided_only_at_the_origin():
    # The prey rests at a^2, and the trace there is (1 - 3 a^2)/2.
    result = diagram("N' = N*(1 - N) - sqrt(N)*P; P' = P*(sqrt(N) - a)", (0.55, 1.5))
    check(result, hopf=[1 / sqrt(3)], transcritical=[1])
    assert has_note(result, "infinite or undefined at the origin")
    assert np.isnan(result.branches[0].eigenvalues).all()


def test_ratio_dependence_notes_its_origin():
    # At rest N = P = 1 - a/2, and the trace is 3a/4 - 5/4.
    text = "N' = N*(1 - N) - a*N*P/(N + P); P' = P*(N/(N + P) - 0.5)"
    result = diagram(text, (0.3, 3), cycles=False)
    check(result, hopf=[5 / 3])
    assert has_note(result, "undefined at the origin")


def test_a_hopf_point_with_negative_swings_is_noted():
    result = diagram("x' = y; y' = (a - x^2)*y - x", (-1, 1), cycles=False)
    assert not result.points
    assert has_note(result, "below 0")


def test_a_jump_of_stability_at_a_kink_is_noted():
    # At rest x = a, and the trace is -1 below x = 2 and +1 above.
    result = diagram("x' = abs(x - 2) + 3 - y; y' = x - a", (1, 3), cycles=False)
    assert not result.points
    assert has_note(result, "At a = 2 an equilibrium gains or loses stability")


def test_a_slope_that_creeps_to_its_limit_is_not_given_the_wrong_sign():
    # For every a > 0 the slope at 0 is 1 - 0.25, but x^a is close to 1 for any x that is tried.
    origin = fw.equilibria(fw.Model("x' = x*(1 - x^a) - 0.25*x", {"a": 1e-7}))[0]
    assert origin.state["x"] == 0
    assert not origin.stable


def test_an_undefined_slope_is_not_taken_for_a_kink():
    model = fw.Model("x' = 0.04*x*(1 - (x/4e5)^a) - 0.01*x", {"a": 1})
    result = fw.bifurcations(model, "a", (0, 1e12))
    assert has_note(result, "infinite or undefined")
    assert not has_note(result, "kink")
