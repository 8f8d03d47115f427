"""Periodic forcing: finding the period, and the analyses that go through the stroboscopic map."""

from math import exp, pi, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")

POND = fw.Model(
    "K = c*(1 + e*sin(2*pi*t/T)); N' = N*(1 - N/K) - N*P/(1 + N); P' = P*(N/(1 + N) - 0.4)",
    {"c": 2, "e": 0.5, "T": 10},
    {"N": 1, "P": 0.5},
)


def test_the_seasonal_pond_against_scipy():
    def rates(t, u):
        eaten = u[0] * u[1] / (1 + u[0])
        return [u[0] * (1 - u[0] / (2 + np.sin(pi * t / 5))) - eaten, eaten - 0.4 * u[1]]

    found = fw.cycle(POND)
    late = solve_ivp(rates, (0, 1000), [1, 0.5], "DOP853", rtol=1e-10, atol=1e-12).y[:, -1]
    assert (found.period, found.stable) == (pytest.approx(10), True)
    assert [found.run[name][0] for name in "NP"] == pytest.approx(late, rel=1e-6)
    exponents = np.log(np.abs(found.multipliers)) / 10
    assert fw.lyapunov(POND, 2000).exponents == pytest.approx(exponents, abs=1e-4)


@pytest.mark.parametrize(
    ("supply", "period", "mean"),
    [
        ("2 + cos(t)", 2 * pi, 2),
        ("sin(t)^2", pi, 0.5),
        ("3 + sin(2*pi*t/4) + cos(2*pi*t/6 + 1)", 12, 3),
        ("(2 if sin(2*pi*t/5) > 0 else 1)", 5, 1.5),
    ],
)
def test_a_forced_decay_repeats_with_its_supply(supply, period, mean):
    found = fw.cycle(fw.Model(f"x' = {supply} - x", initial={"x": 1}))
    assert found.period == pytest.approx(period)
    assert found.mean["x"] == pytest.approx(mean)
    assert found.multipliers == pytest.approx([exp(-period)], abs=1e-6)


def test_a_period_that_is_swept():
    """The swing of x' = 2 + cos(w*t) - x is 1/sqrt(1 + w^2)."""
    model = fw.Model("x' = 2 + cos(w*t) - x", {"w": 1}, {"x": 1})
    diagram = fw.orbit_diagram(model, "w", (0.01, 30), points=3)
    expected = [2 + 1 / sqrt(1 + w**2) for w in diagram.values]
    assert [row[0] for row in diagram.peaks] == pytest.approx(expected, rel=1e-5)


def test_slow_growth_under_seasons_is_waited_for():
    """1/N obeys a linear equation, which SciPy follows to its cycle."""
    model = fw.Model("N' = 0.002*N*(1 - N/(100*(1 + e*sin(2*pi*t/365))))", {"e": 0}, {"N": 1})

    def rate(t, y):
        return 0.002 * (0.01 / (1 + 0.1 * np.sin(2 * pi * t / 365)) - y)

    times = 365 * np.linspace(30, 31, 2000)
    inverse = solve_ivp(rate, (0, times[-1]), [0.01], "DOP853", times, rtol=1e-10, atol=1e-14).y
    peaks = fw.orbit_diagram(model, "e", (0, 0.1), points=2).peaks
    assert peaks[0] == pytest.approx(100, rel=1e-5)
    assert peaks[1] == pytest.approx(1 / inverse.min(), rel=1e-5)


def test_in_a_map_survival_follows_the_mean_rate():
    model = fw.Model("N' = N*(r + e*sin(t) - N)", {"r": 1, "e": 1}, {"N": 1})
    result = fw.regimes(model, {"r": (-0.2, 0.2), "e": (0, 3)}, points=4)
    assert (result.outcome == np.where(result.x > 0, "N alone, cycling", "extinction")).all()


def test_basins_under_seasons():
    rivals = fw.Model("r = 1 + 0.5*sin(t); x' = x*(r - x - 2*y); y' = y*(r - y - 2*x)")
    result = fw.basins(rivals, {"x": (0, 1), "y": (0, 1.1)}, points=3)
    ahead = result.x > result.y[:, None]
    assert (result.outcome == np.where(ahead, "x alone, cycling", "y alone, cycling")).all()


def test_seasons_of_no_strength_are_no_seasons():
    assert fw.cycle(POND.at(c=3, e=0)).period == pytest.approx(
        fw.cycle(fw.models.rosenzweig_macarthur().at(K=3)).period
    )


def test_a_period_can_be_given():
    hidden = fw.Model("x' = 2 + sin(t + sin(t)) - x", initial={"x": 1})
    assert fw.cycle(hidden, period=2 * pi).period == pytest.approx(2 * pi)
    with pytest.raises(fw.ModelError, match="no period"):
        fw.cycle(fw.Model("x' = 2 + sin(t^2) - x", initial={"x": 1}))


@pytest.mark.parametrize(
    ("supply", "period", "words"),
    [
        ("3 + sin(t) + sin(sqrt(2)*t)", None, "no period could be found"),
        ("2 + sin(t) + 1e-6*t", None, "no period could be found"),
        ("2 + (sin(t) if t < 1e9 else 0)", None, "no period could be found"),
        ("2 + sin(t)", 6.28, "do not repeat every 6.28"),
        ("2 + sin(t)", -1, "above 0"),
        ("2", 1, "no `t`"),
    ],
)
def test_what_does_not_repeat_is_refused(supply, period, words):
    with pytest.raises(fw.ModelError, match=words):
        fw.cycle(fw.Model(f"x' = {supply} - x", initial={"x": 1}), period=period)
