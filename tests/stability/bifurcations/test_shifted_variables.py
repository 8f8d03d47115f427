"""Variables with a constant added, whose equilibria differ by a small share of their size."""

import pytest
from diagram_checks import TC, check, diagram

import foodweb_kit as fw


@pytest.mark.parametrize("shift", [50, 1000])
@pytest.mark.parametrize(("power", "kind"), [(2, TC), (3, "pitchfork")])
def test_a_normal_form_keeps_its_point_when_shifted(power, kind, shift):
    model = fw.Model(f"x' = a*(x - c) - (x - c)^{power}", {"a": 1, "c": shift})
    result = fw.bifurcations(model, "a", (-1, 2))
    check(result, **{kind: [0]})
    assert not [note for note in result.notes if "stability" in note]


def test_three_evenly_spaced_equilibria_are_all_found():
    found = fw.equilibria(fw.Model("x' = a*(x - c) - (x - c)^3", {"a": 1, "c": 1000}))
    assert [point.state["x"] for point in found] == pytest.approx([999, 1000, 1001])
    assert [point.stable for point in found] == [True, False, True]


def test_a_pitchfork_whose_branches_produce_an_absent_species():
    # Lorenz's equations have x = y = +-sqrt(b*(a - 1)) and z = a - 1.
    text = "X = x - 50; Y = y - 50; x' = 10*(Y - X); y' = X*(a - z) - Y; z' = X*Y - 8/3*z"
    check(diagram(text, (0, 2), cycles=False), pitchfork=[1])
