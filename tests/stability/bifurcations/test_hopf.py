"""The criticality of Hopf points, against the radial equation."""

import pytest
from diagram_checks import RING, diagram


@pytest.mark.parametrize(
    ("cubic", "criticality"),
    [(-1, "supercritical"), (1, "subcritical"), (-1e-4, "supercritical"), (0, "degenerate")],
)
def test_criticality_follows_the_cubic_term(cubic, criticality):
    # Here dr/dt = a r + cubic r^3 - r^5. With a unit eigenvector r^2 = 2|z|^2, so l1 = 2 cubic.
    (point,) = diagram(RING.format(f"a + {cubic}*R - R^2"), (-1, 1), cycles=False).points
    assert point.criticality == criticality
    assert point.coefficient == pytest.approx(2 * cubic)
