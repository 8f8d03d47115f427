import pytest
from pictured import curves
from typed import RM

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


def test_every_nullcline_branch_is_drawn():
    ax = fw.phase_plane(RM)
    axis, hump = curves(ax, "dN/dt = 0")
    assert not axis[:, 0].any()
    assert hump[:, 1] == pytest.approx((1 - hump[:, 0] / 10) * (1 + hump[:, 0]), abs=5e-3)
    assert (hump[:, 0].min(), hump[:, 0].max()) == pytest.approx((0, 10), abs=1e-2)
    axis, line = curves(ax, "dP/dt = 0")
    assert not axis[:, 1].any()
    assert line[:, 0] == pytest.approx(0.25, abs=3e-3)


def test_a_pole_is_not_a_nullcline():
    ax = fw.phase_plane(fw.Model("x' = (1 - x)/(x - 2.01)\ny' = 1 - y"), xlim=(0, 3))
    (only,) = curves(ax, "dx/dt = 0")
    assert only[:, 0] == pytest.approx(1, abs=1e-3)
