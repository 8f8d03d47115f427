"""Bockelman's model 4.1 and the Hastings-Powell chain: presets, closed forms and corrections."""

import numpy as np
import pytest
import sympy as sp
from numpy.polynomial import Polynomial
from pytest import approx

import foodweb_kit as fw
from foodweb_kit.models import disjoint_prey, hastings_powell


def states(model):
    return np.array([list(point.state.values()) for point in fw.equilibria(model)])


def interior(model):
    return [point for point in fw.equilibria(model) if min(point.state.values()) > 0]


def drawn(seed):
    """Random parameters, with a death rate that the predator can usually afford."""
    random = np.random.default_rng(seed)
    beta_x, beta_y = random.uniform(0.05, 0.5, 2)
    mu, sigma, zeta, epsilon = random.uniform([0.6, 0.4, 0.05, 0.05], [1.6, 2, 1, 1])
    delta = random.uniform(0.2, 1.05) * (sigma / (1 + beta_x) + 1 / (1 + beta_y))
    return disjoint_prey().at(
        zeta=zeta, epsilon=epsilon, beta_x=beta_x, beta_y=beta_y, delta=delta, mu=mu, sigma=sigma
    )


def closed_forms(beta_x, beta_y, delta, mu, sigma, **speeds):
    points = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 0)]
    if delta < sigma / (1 + beta_x):
        x = delta * beta_x / (sigma - delta)
        points.append((x, 0, (1 - x) * (beta_x + x) / mu))
    if delta < 1 / (1 + beta_y):
        y = delta * beta_y / (1 - delta)
        points.append((0, y, (1 - y) * (beta_y + y)))
    w = Polynomial([0, 1])
    v = delta - sigma * w
    cubic = beta_x * (1 - (1 + beta_x) * w) * (1 - v) ** 2
    cubic -= mu * beta_y * (1 - (1 + beta_y) * v) * (1 - w) ** 2
    for root in (root.real for root in cubic.roots() if root.imag == 0):
        x, y = beta_x * root / (1 - root), beta_y * v(root) / (1 - v(root))
        if 0 < x < 1 and 0 < y < 1:
            points.append((x, y, (1 - y) * (beta_y + y)))
    return np.array(points)


@pytest.mark.parametrize(
    ("model", "period", "ranges"),
    [
        (disjoint_prey("fig4_5"), 87.7102, {"x": (0, 0), "z": (0.114374, 0.480092)}),
        (disjoint_prey("fig4_7"), 284.008, {"x": (0.354922, 0.823467), "z": (0.194696, 0.459578)}),
        (disjoint_prey("fig4_8"), 159.728, {"z": (0.218142, 0.485747)}),
        (disjoint_prey("three"), 149.287, {"z": (0.0171583, 0.316246)}),
        (disjoint_prey().at(epsilon=0.6), 24.2470, {}),
        (disjoint_prey().at(epsilon=0.45), 58.0611, {}),
        (hastings_powell("cycle"), 57.7923, {}),
        (hastings_powell("period2"), 122.774, {}),
    ],
)
def test_presets_that_cycle(model, period, ranges):
    loop = fw.cycle(model)
    assert loop.stable
    assert loop.period == approx(period, rel=1e-5)
    for name, bounds in ranges.items():
        assert (loop.min[name], loop.max[name]) == approx(bounds, rel=1e-5)


def test_the_lost_prey_declines_at_the_rate_set_by_the_mean_predator():
    model = disjoint_prey("fig4_5")
    loop = fw.cycle(model)
    logs = fw.simulate(model, 1000, times=[1000 - loop.period, 1000]).log10("x")
    assert np.diff(logs)[0] * np.log(10) / loop.period == approx(-7.83422, rel=1e-5)
    assert (1 - 2 * loop.mean["z"] / 0.3) / 0.1 == approx(-7.83422, rel=1e-5)


def test_presets_that_rest():
    final = fw.simulate(disjoint_prey("fig4_6"), 3000).final
    assert final == approx({"x": 0, "y": 7 / 12, "z": 25 / 72})
    # The predators fix y = 1/8, and then (1 - x)(1 + 2x) = 5/8.
    x = (1 + np.sqrt(4)) / 4
    z = (5 * x / (1 + 2 * x) - 0.4) * 1.25 / 0.1
    assert fw.simulate(hastings_powell("stable"), 5000).final == approx(
        {"x": x, "y": 1 / 8, "z": z}, rel=1e-5
    )


@pytest.mark.parametrize(
    ("model", "until", "low", "high"),
    [
        (disjoint_prey(), 5000, 0.168, 0.533),
        (disjoint_prey("fig4_9"), 5000, 0.255, 0.486),
        (hastings_powell(), 10000, 7.45, 10.46),
    ],
)
def test_the_extent_of_each_chaotic_attractor(model, until, low, high):
    z = fw.simulate(model, until, times=np.linspace(until / 5, until, 20_000))["z"]
    assert (z.min(), z.max()) == approx((low, high), rel=0.04)


def test_the_spectrum_of_the_stiff_bursts():
    largest, middle, least = fw.lyapunov(disjoint_prey("fig4_9"), 2e4, transient=2000).exponents
    assert largest == approx(0.0221, abs=0.005)
    assert middle == approx(0, abs=0.002)
    assert least == approx(-15.2, abs=1.5)


@pytest.mark.parametrize(
    ("preset", "expected"),
    [
        ("fig4_6", []),
        ("chaos", [(0.754837, 0.0536214, 0.287341)]),
        ("two", [(0.265374, 0.152384, 0.383448), (0.668347, 0.108205, 0.364035)]),
        ("three", [(0.162772, 0.737228, 0.22), (0.3, 0.3, 0.28), (0.737228, 0.162772, 0.22)]),
    ],
)
def test_none_to_three_coexistence_points(preset, expected):
    found = sorted(tuple(point.state.values()) for point in interior(disjoint_prey(preset)))
    assert np.array(found) == approx(np.array(expected), rel=1e-5)


@pytest.mark.parametrize("seed", range(40))
def test_closed_forms_and_the_cubic_give_every_equilibrium(seed):
    model = drawn(seed)
    expected, found = closed_forms(**model.parameters), states(model)
    assert len(found) == len(expected)
    assert np.abs(found[:, None] - expected).max(axis=2).min(axis=0).max() < 1e-7


def test_a_point_on_the_stable_side_of_both_roofs_is_stable():
    verdicts = [
        point.stable
        for model in map(drawn, range(60))
        for point in interior(model)
        if all(point.state[s] > (1 - model.parameters[f"beta_{s}"]) / 2 for s in "xy")
    ]
    assert len(verdicts) >= 3
    assert all(verdicts)


def test_mu_needs_the_greatest_catch_of_x():
    # Every rate and capacity is 1, but for p_x = 2. Then only the parameters are rescaled.
    unscaled = fw.Model(
        """
        dx/dt = x*(1 - x) - 2*x*z/(1 + x)
        dy/dt = y*(1 - y) - y*z/(1 + y)
        dz/dt = 2*x*z/(1 + x) + y*z/(1 + y) - z
        """,
        initial=disjoint_prey().initial,
    )
    scaled = disjoint_prey().at(zeta=1, epsilon=1, beta_x=1, beta_y=1, delta=1, sigma=2)
    true = fw.simulate(unscaled, 10).final
    assert fw.simulate(scaled.at(mu=2), 10).final == approx(true)
    assert fw.simulate(scaled.at(mu=1), 10).final != approx(true, rel=0.01)


def test_the_printed_predator_equation_would_freeze_figure_4_5():
    model, (x, y, z) = disjoint_prey("fig4_5"), sp.symbols("x y z")
    rate = model.equations["z"].subs(model.parameters)
    state = {x: 0, y: 0.5, z: 0.2}
    assert (rate * x / z).subs(state) == 0
    assert float(rate.subs(state)) == approx(0.1 * 0.2 * (2 / 3 - 0.4))


def test_the_printed_predator_nullcline_has_the_wrong_sign():
    (point,) = interior(disjoint_prey())
    y, beta_x, beta_y, delta, sigma = point.state["y"], 0.3, 0.25, 1.25, 1.5
    printed = beta_x * ((1 - delta) * y - delta * beta_y)
    printed /= (sigma + 1 - delta) * y + (sigma - delta) * beta_y
    assert printed == approx(-point.state["x"])


def test_the_predator_need_not_live_on_either_prey_alone():
    found = states(disjoint_prey())
    assert len(found) == 5
    assert found[found[:, 2] > 0].min() > 0


def test_equal_roofs_are_level_at_mu_of_one_and_not_the_printed_value():
    model, (x, y, z) = disjoint_prey().at(beta_x=0.5, beta_y=0.5), sp.symbols("x y z")

    def ridge(prey, mu):
        rate = model.equations[prey.name].subs(model.at(mu=mu).parameters)
        return float(sp.solve(rate.subs(prey, 0.25), z)[0])

    assert ridge(x, 1) == approx(ridge(y, 1))
    assert ridge(x, 1.4) < ridge(y, 1.4)  # Although 1.4 is below the printed 1.8.


def test_with_the_lower_ridge_x_can_still_come_and_go():
    model = disjoint_prey("fig4_7").at(mu=1.4, delta=0.7)
    run = fw.simulate(model, 2000, times=np.linspace(1000, 2000, 1000))
    assert run["x"].min() < 1e-10
    assert run["x"].max() > 0.5
