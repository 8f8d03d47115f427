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
