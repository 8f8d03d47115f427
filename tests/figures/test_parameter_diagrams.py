import numpy as np
import pytest
from pictured import lines

import foodweb_kit as fw

POND = fw.models.rosenzweig_macarthur()


def test_stable_is_solid_and_changes_at_the_bifurcations():
    ax = fw.plot(fw.bifurcations(POND, "K", (0.5, 5)), species="P")
    stable = sorted((x[:, 0].min(), x[:, 0].max()) for x in lines(ax, "equilibrium, stable"))
    assert np.ravel(stable) == pytest.approx([0.5, 2 / 3, 2 / 3, 7 / 3], rel=1e-5)
    assert all(x.get_linestyle() != "-" for x in ax.lines if x.get_label().endswith("unstable"))
    assert lines(ax, "hopf")[0][0] == pytest.approx([7 / 3, 25 / 21])


def test_a_branch_with_a_zero_eigenvalue_is_not_called_unstable():
    # At (0, 0) the eigenvalues are c and 0, since y declines only as its square.
    model = fw.Model("x' = x*(c - x); y' = -y^2", {"c": 0.5})
    ax = fw.plot(fw.bifurcations(model, "c", (-1, 1), cycles=False))
    at_zero = [x for x in lines(ax, "equilibrium, non-hyperbolic") if not x[:, 1].any()]
    assert (at_zero[0][0, 0], at_zero[0][-1, 0]) == pytest.approx((-1, 0), abs=0.1)
