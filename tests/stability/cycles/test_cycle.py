"""`cycle` against closed forms, and reference values from long runs of other solvers."""

from math import exp, pi, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from typed import DISJOINT, HASTINGS_POWELL, LV, PANJA, PHUC, RM, SLOW_FAST

import foodweb_kit as fw
from foodweb_kit.errors import ModelError, SolverError

# The squared radius R rests at 0.2 and 0.8, and the angle grows at unit speed.
RINGS = fw.Model(
    "X = x - 3\nY = y - 3\nR = X^2 + Y^2\ng = R - R^2 - 0.16\nx' = X*g - Y\ny' = Y*g + X",
    initial={"x": 3.6, "y": 3},
)
BURSTING = DISJOINT.at(
    zeta=0.01, epsilon=0.15, beta_x=0.5, beta_y=0.3, delta=0.55, mu=1.2, sigma=0.5
)


@pytest.mark.parametrize(
    ("model", "period", "ranges"),
    [
        (SLOW_FAST, 6.82453, {"x": (0.00416019, 0.575352), "y": (0.365738, 0.681488)}),
        (SLOW_FAST.at(zeta=0.001, beta=0.2, delta=0.3), 7.35958, {"y": (0.0934858, 0.367056)}),
        (BURSTING, 159.728, {"y": (0.00786154, 0.661746), "z": (0.218142, 0.485747)}),
        (DISJOINT.at(epsilon=0.42), 121.107, {}),
        (HASTINGS_POWELL.at(b1=2.3), 122.774, {}),
        (PHUC["5.5"].at(p=0.7), 29.855657, {"y": (0.000821902, 0.5172)}),
        (PANJA.at(p=0.42), 9.126499, {"x": (0.313081, 0.725404)}),
        (PANJA.at(p=0.34), 35.715016, {}),
        (PANJA.at(p=0.05), 7.997134, {"x": (0, 0), "y": (0.0319891, 0.933196)}),
    ],
)
def test_reference_cycles(model, period, ranges):
    found = fw.cycle(model)
    assert found.stable
    assert found.period == pytest.approx(period, rel=1e-5)
    for name, bounds in ranges.items():
        assert (found.min[name], found.max[name]) == pytest.approx(bounds, rel=1e-5)


@pytest.mark.parametrize(("after", "square"), [(None, 0.8), (-10, 0.2)])
def test_stable_forward_and_unstable_backward(after, square):
    found = fw.cycle(RINGS, after)
    assert found.period == pytest.approx(2 * pi)
    assert found.max["x"] == pytest.approx(3 + sqrt(square))
    assert found.stable == (after is None)
    multiplier = exp(2 * pi * 2 * square * (1 - 2 * square))
    assert sorted(found.multipliers.real) == pytest.approx(sorted([1, multiplier]), rel=1e-5)


def test_a_neutral_cycle_keeps_its_start_and_averages_to_the_equilibrium():
    found = fw.cycle(LV)
    assert not found.stable
    assert found.max["N"] == pytest.approx(10)
    assert found.mean == pytest.approx({"N": 1, "P": 1})
    assert "neutral" in repr(found)


def test_scipy_agrees_that_the_orbit_closes():
    def rates(_, u):
        eaten = u[0] * u[1] / (1 + u[0])
        return [u[0] * (1 - u[0] / 2) - eaten, 0.5 * eaten - 0.1 * u[1]]

    found = fw.cycle(RM.at(K=2))
    start = np.array(list(found.run.final.values()))
    end = solve_ivp(rates, (0, found.period), start, "DOP853", rtol=1e-11, atol=1e-13).y[:, -1]
    assert end == pytest.approx(start, rel=1e-6)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (PANJA, "comes to rest"),
        (PANJA.at(p=0.325), "chaotic"),
        (PHUC["5.2"].at(gamma12=2.5), "without bound"),
    ],
)
def test_no_cycle(model, message):
    with pytest.raises(SolverError, match=message):
        fw.cycle(model)


@pytest.mark.parametrize("after", ["soon", np.nan, np.inf])
def test_a_bad_wait(after):
    with pytest.raises(ModelError, match="after"):
        fw.cycle(RM, after)


def test_a_start_is_needed():
    with pytest.raises(ModelError):
        fw.cycle(fw.Model("x' = x*(1 - y)\ny' = y*(x - 1)"))


def test_a_cycle_that_an_absent_species_could_invade():
    """Just past the Hopf point at p = 5/18, where the period is 5.045524."""
    loop = fw.cycle(PANJA.at(p=0.2777, x=0))
    assert loop.period == pytest.approx(5.045524, rel=1e-3)
    assert not loop.stable
