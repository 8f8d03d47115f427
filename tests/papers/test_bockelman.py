"""Bockelman and co-authors' models 2.1 and 3.1: presets, singular orbits and corrections.

Reference cycles come from long runs of two other solvers, and singular ones from quadrature.
"""

import dataclasses
from math import log

import numpy as np
import pytest
import sympy as sp

import foodweb_kit as fw
from foodweb_kit.models import disjoint_prey, simultaneous_prey, singular_orbit, slow_fast

BASE = simultaneous_prey("fig3_7")
PRESETS = {
    slow_fast: {
        "fig2_5": (0.1, 0.5, 0.2),
        "stiff": (0.01, 0.2, 0.3),
        "underflow": (1e-3, 0.2, 0.3),
    },
    simultaneous_prey: {
        "stable_xyz": (0.1, 0.1, 0.3, 0.8, 1.2, 1, 1),
        "fig3_7": (0.1, 0.1, 0.3, 0.5, 1.2, 1, 1),
        "fig3_8": (0.1, 0.1, 0.3, 0.5, 0.8, 1, 1),
        "fig3_9": (0.7, 0.1, 0.3, 0.5, 1, 1, 1),
        "fig3_10": (0.1, 0.02, 0.3, 0.78, 4, 2, 2),
        "crash": (0.1, 0.05, 0.3, 0.6, 2, 2, 2),
        "y_lost": (0.1, 0.1, 0.3, 0.3, 1.5, 1, 1),
        "bistable": (0.1, 0.1, 0.2, 2.35, 1.5, 4, 0.1),
        "saddle": (0.1, 0.1, 0.2, 2.4, 0.5, 2, 0.1),
        "chaos_31": (0.05, 1.3, 0.1, 0.52, 1.1, 0.08, 0.9),
    },
}


def near(expected, rel=1e-5):
    return pytest.approx(expected, rel=rel)


def resting(model, present):
    """The equilibrium at which exactly these species are present, if there is one."""
    found = (x for x in fw.equilibria(model) if [n for n in x.state if x.state[n]] == [*present])
    return next(found, None)


def place(point):
    return tuple(point.state.values())


def delta_star(beta, mu, rho, sigma, **_):
    above = 1 - beta - sigma + 2 * rho + mu * (2 * sigma + sigma * rho - rho - beta * rho)
    return above / ((1 + mu * sigma) * (1 + beta + sigma))


@pytest.mark.parametrize("make", PRESETS)
def test_preset_values(make):
    names = ["zeta", "epsilon", "beta", "delta", "mu", "rho", "sigma"]
    for preset, values in PRESETS[make].items():
        model = make(preset)
        assert tuple(model.parameters[n] for n in names if n in model.parameters) == values
        assert tuple(model.initial.values()) == (0.5, 0.5, 0.2)[: len(model.species)]


@pytest.mark.parametrize(
    ("model", "period", "predators", "troughs"),
    [
        (slow_fast("stiff"), 8.30148, (0.0849304, 0.390123), {"x": -42.3069}),
        (BASE, 105.627, (0.0920628, 0.696866), {"x": -43.5160, "y": -7.54877}),
        (simultaneous_prey("fig3_8"), 101.691, (0.132365, 0.837137), {"x": -71.7904}),
        (simultaneous_prey("fig3_9"), 126.061, (0.0708178, 0.811820), {"y": -7.22320}),
        (simultaneous_prey("fig3_10"), 486.054, (0.224650, 0.311487), {"x": -0.156984}),
        (simultaneous_prey("crash"), 220.040, (0.114611, 0.623893), {"x": -50.8411}),
        (simultaneous_prey("bistable"), 40.0473, (0.0287815, 0.414814), {}),
    ],
)
def test_cycling_presets(model, period, predators, troughs):
    loop, top = fw.cycle(model), model.species[-1]
    assert loop.period == near(period)
    assert (loop.min[top], loop.max[top]) == near(predators)
    assert {name: np.log10(loop.min[name]) for name in troughs} == near(troughs, 1e-4)
    if top == "z":
        assert 1 - loop.mean["y"] == near(model.parameters["mu"] * (1 - loop.mean["x"]), 1e-4)


def test_all_three_rest():
    final = fw.simulate(simultaneous_prey("stable_xyz"), 3000).final
    assert tuple(final.values()) == near((7 / 11, 31 / 55, 6 / 11))


def test_below_delta_star_a_prey_can_be_lost():
    model = simultaneous_prey("y_lost")
    assert model.parameters["delta"] < delta_star(**model.parameters)
    assert resting(model, "xyz") is None
    assert fw.cycle(model.at(y=0)).period == near(53.0159)
    logs = fw.simulate(model, 1500, times=[1000, 1000 + 5 * 53.0159]).log10("y")
    assert np.diff(logs)[0] * log(10) / (5 * 53.0159) == near(-0.0728121, 1e-4)


def test_the_window_above_delta_star_guarantees_nothing():
    model = simultaneous_prey("bistable")  # Its cycle is tested above.
    assert delta_star(**model.parameters) < 2 < 2.35 < 5 / 1.3
    assert resting(model, "xyz").stable
    assert not resting(model.at(delta=2), "xyz").stable


def test_a_saddle_between_two_stable_states():
    model = simultaneous_prey("saddle")
    assert resting(model, "xy").stable
    assert resting(model, "yz").stable
    assert resting(model, "xyz").kind == "saddle"
    assert place(resting(model, "xyz")) == near((0.769231, 0.884615, 0.244083))


def test_a_fast_predator_can_be_chaotic():
    found = fw.lyapunov(simultaneous_prey("chaos_31"), 5000, transient=1000)
    assert found.exponents[0] == pytest.approx(0.0721, abs=0.015)


@pytest.mark.parametrize(
    ("model", "top", "bottom", "second", "period"),
    [
        (slow_fast("fig2_5"), 0.5625, 0.442311, None, 2.05694),
        (slow_fast("stiff"), 0.36, 0.0963252, None, 7.07475),
        (BASE, 0.601136, 0.121524, ("x alone", 0.145907), 8.12025),
        (simultaneous_prey("fig3_8"), 0.734722, 0.157720, ("y alone", 0.197005), 7.88932),
        (simultaneous_prey("fig3_9"), 0.66125, 0.102776, None, 9.13664),
        (simultaneous_prey("fig3_10"), 0.3025, 0.229116, None, 7.66292),
        (disjoint_prey("fig4_5"), 0.390625, 0.148013, None, 5.29410),
        (disjoint_prey("fig4_7"), 0.4225, 0.209574, None, 4.35815),
    ],
)
def test_singular_orbits(model, top, bottom, second, period):
    orbit = singular_orbit(model)
    assert (orbit.top, orbit.bottom, orbit.period) == near((top, bottom, period))
    for before, leg in zip(orbit.legs[-1:] + orbit.legs[:-1], orbit.legs, strict=True):
        assert leg.points[0] == pytest.approx(before.points[-1], abs=1e-6)
        assert (leg.duration > 0) == (leg.speed == "slow")
        assert leg.description in repr(orbit)
    if second:
        (leg,) = (leg for leg in orbit.legs if second[0] in leg.description)
        assert leg.speed == "slow"
        assert leg.points[-1, -1] == near(second[1])


def test_true_cycles_approach_the_singular_ones():
    assert fw.cycle(slow_fast().at(zeta=1e-4)).min["y"] == near(0.441066)
    loop = fw.cycle(BASE.at(epsilon=1e-3))
    assert loop.max["z"] == near(singular_orbit(BASE).top, 0.015)
    assert loop.period * 1e-3 == near(singular_orbit(BASE).period, 0.03)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (slow_fast().at(delta=0.5), "equilibrium attracts"),
        (slow_fast().at(beta=1.5), "no summit"),
        (slow_fast().at(delta=0), "positive"),
        (simultaneous_prey("stable_xyz"), "equilibrium attracts"),
        (simultaneous_prey("y_lost"), "prey is lost"),
        (disjoint_prey("fig4_6"), "equilibrium attracts"),
        (fw.models.lotka_volterra(), "takes slow_fast"),
        ("fig3_7", "takes slow_fast"),
    ],
)
def test_no_singular_orbit(model, message):
    with pytest.raises(fw.ModelError, match=message):
        singular_orbit(model)


def test_a_singular_orbit_is_frozen_and_knows_its_species():
    orbit = singular_orbit(slow_fast())
    with pytest.raises(dataclasses.FrozenInstanceError):
        orbit.legs = ()
    with pytest.raises(ValueError, match="read-only"):
        orbit.legs[0].points[0] = 0
    with pytest.raises(fw.ModelError, match="z"):
        orbit["z"]


def test_coexistence_can_be_a_node():
    point = resting(slow_fast().at(delta=0.5), "xy")
    assert sorted(point.eigenvalues.real) == near([-1.80902, -0.690983])
    assert point.kind == "stable node"


def test_the_printed_return_equation_has_no_root():
    y = np.linspace(1e-6, 0.5625, 1000)
    assert (np.diff(np.log(y) - 0.5 * y) > 0).all()
    low = singular_orbit(slow_fast()).bottom
    assert low - 0.5 * log(low) == near(0.5625 - 0.5 * log(0.5625))


def test_the_mean_is_below_its_own_equilibrium_only():
    assert fw.cycle(slow_fast()).mean["y"] == near(0.515506)
    assert resting(slow_fast(), "xy").state["y"] == near(0.546875)
    clumsy = resting(slow_fast().at(beta=3.8), "xy")
    assert clumsy.stable
    assert clumsy.state["y"] == near(0.2375)


def test_the_scaling():
    # a = p = 2, K_y = 3, and every other dimensional parameter is 1.
    x, y, z = sp.symbols("x y z")
    X, Y, Z = x, 3 * y, z / 2
    eaten = 2 * Z / (1 + X + 2 * Y)
    rates = [X * (1 - X - eaten), y * (1 - y - 2 * eaten), 2 * (eaten * (X + 2 * Y) - Z)]

    def agrees(**groups):
        values = {"zeta": 1, "beta": 1, "delta": sp.S.Half, "mu": 2, **groups}
        pairs = zip(BASE.equations.values(), rates, strict=True)
        return all(sp.cancel(ours.subs(values) - theirs) == 0 for ours, theirs in pairs)

    assert agrees(epsilon=2, rho=6, sigma=6)
    assert not agrees(epsilon=1, rho=1, sigma=sp.Rational(2, 3))


def test_yz_depends_on_rho():
    assert place(resting(BASE.at(rho=2), "yz")) == near((0, 0.1, 0.3))


def test_xy_is_stable_at_high_death_rates():
    assert [resting(BASE.at(delta=d), "xy").stable for d in (0.8, 0.9)] == [False, True]


def test_xz_can_be_stable():
    assert resting(BASE.at(mu=4, delta=0.6), "xz").stable


def test_y_grows_without_x():
    assert fw.simulate(BASE.at(x=0, y=0.01, z=0.2, epsilon=0), 100).final["y"] > 0.5


def test_delta_star_marks_the_summit_and_not_the_ridge():
    star = delta_star(**BASE.parameters)
    x, y, z = place(resting(BASE.at(delta=star), "xyz"))
    assert z == near(2.3**2 / (4 * 2.2))
    assert x > (0.7 - y) / 2 + 0.2
    slow = BASE.at(epsilon=1e-3)
    assert [resting(slow.at(delta=star + d), "xyz").stable for d in (-1e-3, 1e-3)] == [False, True]


def test_xyz_can_be_unstable_on_the_stable_sheet():
    point = resting(simultaneous_prey("fig3_10"), "xyz")
    assert point.state["x"] > (0.7 - 2 * point.state["y"]) / 2
    assert sorted(point.eigenvalues.real) == near([-6.64201, 0.0223484, 0.0460494])


def test_when_x_is_spared():
    model, bound = simultaneous_prey("fig3_10"), 2 / 1.3 + 2 / 1.3**2
    assert singular_orbit(model.at(mu=bound - 0.01))["x"].min() == 0
    assert singular_orbit(model.at(mu=bound + 0.01))["x"].min() > 0.35
    assert 2 / 1.3 < simultaneous_prey("crash").parameters["mu"] < bound


def test_gamma_meets_the_ridge_on_the_wall():
    mu, x = 2 / 1.3, 0.7 / 2
    state = {"x": x, "y": 0, "z": 1.3**2 / 4, **BASE.at(mu=mu).parameters}
    assert float((BASE.equations["y"] / sp.Symbol("y")).subs(state)) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_closed_forms(seed):
    random = np.random.default_rng(seed)
    beta, delta = random.uniform(0.1, 0.9, 2)
    mu, rho, sigma = random.uniform(0.4, 2.5, 3)
    x, y = delta * beta / (1 - delta), delta * beta / (rho - delta * sigma)
    u = (1 + rho - delta * (1 + beta + sigma)) / (1 + mu * rho - delta * (1 + mu * sigma))
    web = BASE.at(beta=beta, delta=delta, mu=mu, rho=rho, sigma=sigma)
    three = [(i, j, 0) for i in (0, 1) for j in (0, 1)] + [
        (x, 0, (1 - x) * (beta + x)),
        (0, y, (1 - y) * (beta + sigma * y) / mu),
        (1 - u, 1 - mu * u, u * (beta + 1 - u + sigma * (1 - mu * u))),
    ]
    two = [(0, 0), (1, 0), (x, (1 - x) * (beta + x))]
    for model, points in [(web, three), (slow_fast().at(beta=beta, delta=delta), two)]:
        expected = sorted(np.round([p for p in points if min(p) >= 0], 9).tolist())
        found = sorted(np.round([place(p) for p in fw.equilibria(model)], 9).tolist())
        assert np.array(found) == pytest.approx(np.array(expected), abs=1e-7)
