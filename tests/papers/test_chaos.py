"""Bockelman's model 4.1 and the Hastings-Powell chain: presets, closed forms and corrections.

"Printed" means in Bockelman, Green, Lippitt and Sherman, "Long Term Dynamics for Two Three-Species
Food Webs". That paper gives no parameters for this model, so no computed value is taken from it.
Each is derived where it is used, or comes from a second method that is named beside it.
"""

import numpy as np
import pytest
import sympy as sp
from numpy.polynomial import Polynomial
from pytest import approx
from second_method import chain, in_logs, integrate, settled_cycle, two_prey

import foodweb_kit as fw
from foodweb_kit.models import disjoint_prey, hastings_powell


def states(model):
    return np.array([list(point.state.values()) for point in fw.equilibria(model)])


def interior(model):
    return [point for point in fw.equilibria(model) if min(point.state.values()) > 0]


def scipy_rates(model):
    """The rates of the logs, from equations that were typed apart from the package's."""
    growth = two_prey if "zeta" in model.parameters else chain
    return in_logs(growth, dict(model.parameters))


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
    """Every equilibrium. Each species is absent, or its growth per head is zero.

    With all three present, let w = x/(beta_x + x) and v = y/(beta_y + y). The predators need
    v = delta - sigma*w. Each prey's equation gives z, and equating the two leaves a cubic in w.
    """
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


# The model, its period, the peaks of z in a period, and ranges. The source of these numbers is
# integration in logarithms with SciPy, which test_scipy_gives_the_reference_cycles repeats.
# In "fig4_5" the range of x is zero because x dies out: see the test of its decline.
each_cycle = pytest.mark.parametrize(
    ("model", "period", "peaks", "ranges"),
    [
        (disjoint_prey("fig4_5"), 87.7102, 1, {"x": (0, 0), "z": (0.114374, 0.480092)}),
        (
            disjoint_prey("fig4_7"),
            284.008,
            1,
            {"x": (0.354922, 0.823467), "z": (0.194696, 0.459578)},
        ),
        (disjoint_prey("fig4_8"), 159.728, 5, {"z": (0.218142, 0.485747)}),
        (disjoint_prey("three"), 149.287, 1, {"z": (0.0171583, 0.316246)}),
        (disjoint_prey().at(epsilon=0.6), 24.2470, 1, {}),
        (disjoint_prey().at(epsilon=0.45), 58.0611, 2, {}),
        (hastings_powell("cycle"), 57.7923, 1, {}),
        (hastings_powell("period2"), 122.774, 2, {}),
    ],
)


@each_cycle
def test_presets_that_cycle(model, period, peaks, ranges):
    loop = fw.cycle(model)
    assert loop.stable
    assert loop.period == approx(period, rel=1e-5)
    for name, bounds in ranges.items():
        assert (loop.min[name], loop.max[name]) == approx(bounds, rel=1e-5)


@each_cycle
def test_scipy_gives_the_reference_cycles(model, period, peaks, ranges):
    rates = scipy_rates(model)
    transient = 3000 if "zeta" in model.parameters else 15_000  # The chain settles slowly.
    start = list(model.initial.values())
    found, top = settled_cycle(rates, start, transient, 2.1 * period, peaks)
    assert found == approx(period, rel=1e-5)
    densities = np.exp(integrate(rates, top, np.linspace(0, found, 100_000)))
    for name, bounds in ranges.items():
        density = densities[:, "xyz".index(name)]
        assert (density.min(), density.max()) == approx(bounds, rel=1e-5)


def test_the_lost_prey_declines_at_the_rate_set_by_the_mean_predator():
    model = disjoint_prey("fig4_5")
    period = 87.7102  # from the table above
    times = [1000 - period, 1000]
    reference = integrate(scipy_rates(model), np.log(list(model.initial.values())), [0, *times])
    decline = (reference[2, 0] - reference[1, 0]) / period
    assert decline < 0

    logs = fw.simulate(model, 1000, times=times).log10("x")
    assert np.diff(logs)[0] * np.log(10) / period == approx(decline, rel=1e-5)
    # At x = 0 the growth per head of x is (1 - mu*z/beta_x)/zeta, which is linear in z.
    assert (1 - 2 * fw.cycle(model).mean["z"] / 0.3) / 0.1 == approx(decline, rel=1e-5)


def test_presets_that_rest():
    # Without x, the predators fix y = delta*beta_y/(1 - delta), and z = (1 - y)(beta_y + y).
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
    """The ends come from SciPy. Two chaotic runs part, and so reach them only roughly."""
    times = np.linspace(until / 5, until, 20_000)
    start = np.log(list(model.initial.values()))
    reference = np.exp(integrate(scipy_rates(model), start, [0, *times], 1e-8)[1:, 2])
    assert (reference.min(), reference.max()) == approx((low, high), rel=0.04)
    z = fw.simulate(model, until, times=times)["z"]
    assert (z.min(), z.max()) == approx((low, high), rel=0.04)


def test_the_spectrum_of_the_stiff_bursts():
    """The references come from runs made apart from the package, which are too long to repeat.

    QR factorisation of the variational equations over 240,000 units of time gave 0.0221 ± 0.0003
    and -15.2 ± 0.1. Two nearby RK4 orbits gave 0.0225 ± 0.0003 for the first, and the mean
    divergence, which is the sum of all three, was -15.2. The middle one is that along the orbit,
    and so is zero. The margins are wider because this run is a twelfth as long.
    """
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
    """The points are the roots of the cubic in `closed_forms`."""
    model = disjoint_prey(preset)
    roots = sorted(tuple(point) for point in closed_forms(**model.parameters) if point.min() > 0)
    assert np.array(roots) == approx(np.array(expected), rel=1e-5)
    found = sorted(tuple(point.state.values()) for point in interior(model))
    assert np.array(found) == approx(np.array(expected), rel=1e-5)


@pytest.mark.parametrize("seed", range(40))
def test_closed_forms_and_the_cubic_give_every_equilibrium(seed):
    model = drawn(seed)
    expected, found = closed_forms(**model.parameters), states(model)
    assert len(found) == len(expected)
    assert np.abs(found[:, None] - expected).max(axis=2).min(axis=0).max() < 1e-7


def test_a_point_on_the_stable_side_of_both_roofs_is_stable():
    # Printed in section 4.3. The roof (1 - s)(beta + s) has its ridge at s = (1 - beta)/2.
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
    """Figure 4.5 is a cycle of y and z without x. As printed, dz/dt has the factor x for z."""
    corrected = disjoint_prey("fig4_5").at(x=0)
    printed = fw.Model(
        """
        dx/dt = x*(1 - x - mu*z/(beta_x + x))/zeta
        dy/dt = y*(1 - y - z/(beta_y + y))
        dz/dt = epsilon*x*(sigma*x/(beta_x + x) + y/(beta_y + y) - delta)
        """,
        corrected.parameters,
        corrected.initial,
    )
    times = np.linspace(500, 1000, 5000)
    assert fw.simulate(printed, 1000, times=times)["z"] == approx(corrected.initial["z"])
    z = fw.simulate(corrected, 1000, times=times)["z"]
    assert (z.min(), z.max()) == approx((0.114374, 0.480092), rel=1e-3)  # from the table above


def test_the_printed_predator_nullcline_has_the_wrong_sign():
    (point,) = interior(disjoint_prey())
    y, beta_x, beta_y, delta, sigma = point.state["y"], 0.3, 0.25, 1.25, 1.5
    printed = beta_x * ((1 - delta) * y - delta * beta_y)
    printed /= (sigma + 1 - delta) * y + (sigma - delta) * beta_y
    assert printed == approx(-point.state["x"])


def test_the_predator_need_not_live_on_either_prey_alone():
    # Here delta = 1.25 exceeds both sigma/(1 + beta_x) and 1/(1 + beta_y). That leaves the four
    # points without predators, and the one coexistence point.
    found = states(disjoint_prey())
    assert len(found) == 5
    assert found[found[:, 2] > 0].min() > 0


def test_equal_roofs_are_level_at_mu_of_one_and_not_the_printed_value():
    model, (x, y, z) = disjoint_prey().at(beta_x=0.5, beta_y=0.5), sp.symbols("x y z")

    def ridge(prey, mu):
        rate = model.equations[prey.name].subs(model.at(mu=mu).parameters)
        return float(sp.solve(rate.subs(prey, 0.25), z)[0])

    # The ridges are at z = (1 + beta_x)^2/(4*mu) and (1 + beta_y)^2/4, where each prey is 1/4.
    assert ridge(x, 1) == approx(ridge(y, 1))
    assert ridge(x, 1.4) < ridge(y, 1.4)  # Although 1.4 is below the printed 1.8.


def test_with_the_lower_ridge_x_can_still_come_and_go():
    # The bounds are not measured: they stand for "all but gone" and "over half its capacity".
    model = disjoint_prey("fig4_7").at(mu=1.4, delta=0.7)
    run = fw.simulate(model, 2000, times=np.linspace(1000, 2000, 1000))
    assert run["x"].min() < 1e-10
    assert run["x"].max() > 0.5
