"""The criticality of Hopf points, against closed forms."""

import pytest
from diagram_checks import RING, diagram


@pytest.mark.parametrize(
    ("cubic", "criticality"),
    [(-1, "supercritical"), (1, "subcritical"), (-1e-4, "supercritical")],
)
def test_criticality_follows_the_cubic_term(cubic, criticality):
    # Here dr/dt = a r + cubic r^3 - r^5. With a unit eigenvector r^2 = 2|z|^2, so l1 = 2 cubic.
    (point,) = diagram(RING.format(f"a + {cubic}*R - R^2"), (-1, 1), cycles=False).points
    assert point.criticality == criticality
    assert point.coefficient == pytest.approx(2 * cubic)


def test_a_centre_is_degenerate():
    # At a = 0 this is Lotka and Volterra's model, in which every orbit is closed.
    (point,) = diagram("x' = x*(1 - y - a*x); y' = y*(x - 1)", (-0.5, 0.5), cycles=False).points
    assert (point.criticality, point.coefficient) == ("degenerate", 0)


@pytest.mark.parametrize("growth", ["a - R^2", "a + R^2", "a - 0.3 + (a - 0.3)*R - R^2"])
def test_terms_that_vanish_by_themselves_are_degenerate(growth):
    (point,) = diagram(RING.format(growth), (-1, 1), cycles=False).points
    assert (point.criticality, point.coefficient) == ("degenerate", 0)


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_the_coefficient_is_in_the_users_units(unit):
    # Stretching y makes the eigenvector (1, -i unit)/sqrt(2), and l1 = -2 goes as 1/length^2.
    ring = f"X = x - 3; Y = y/{unit} - 3; g = a - X^2 - Y^2; x' = X*g - Y; y' = {unit}*(Y*g + X)"
    (point,) = diagram(ring, (-1, 1), cycles=False).points
    assert point.coefficient * (1 + unit**2) / 2 == pytest.approx(-2)
