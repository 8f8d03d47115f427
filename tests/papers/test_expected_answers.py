"""Some checks take their right answer from the package. SciPy must find the same answers.

Only parameters and starting states are taken from the catalogue.
"""

import math

import numpy as np
from pytest import approx
from scipy.integrate import solve_ivp
from second_method import chain, integrate, largest_exponent, period_doubling, two_prey

import foodweb_kit as fw
from foodweb_kit.course.exercises import check_files, load

CHAOS = load(check_files()[12])
MIGRATION = load(check_files()[14])


def start(model):
    return list(model.initial.values())


def test_12_2_the_onset_of_chaos():
    def doubling(near, peaks):
        web = fw.models.disjoint_prey().at(epsilon=near)
        given = dict(web.parameters)
        return period_doubling(two_prey, given, "epsilon", start(web), 3000, 500, peaks)

    before = doubling(0.418, peaks=4)
    last = doubling(0.4152, peaks=8)
    assert CHAOS._web_doublings()[:2] == approx([last, before], abs=1e-6)
    # Each later gap is smaller by Feigenbaum's ratio, so the gaps are a geometric series.
    assert fw.check("12.2", last - (before - last) / (4.6692 - 1))


def test_12_4_the_horizon_of_a_forecast():
    web = fw.models.disjoint_prey()
    rate = largest_exponent(two_prey, dict(web.parameters), start(web), 2000, 20_000)
    # Two averages along different chaotic orbits agree only to a few per cent.
    assert CHAOS._largest_exponent() == approx(rate, rel=0.09)
    assert fw.check("12.4", math.log(1000) / rate)


def test_12_5_the_first_doubling_of_the_chain():
    model = fw.models.hastings_powell().at(b1=2.27)
    first = period_doubling(chain, dict(model.parameters), "b1", start(model), 5000, 200, peaks=1)
    assert CHAOS._chain_points()[1] == approx(first, abs=1e-5)
    assert fw.check("12.5", first)


def patch(x, y, z, *, a, mu, gamma_x, gamma_z, h_x, h_z, r_x, r_z, k_x, k_z):
    """Hiltemann's patch. In these exercises x stays so scarce that the predators always eat z."""
    assert x < gamma_z / (a * (h_z * gamma_x - h_x * gamma_z))
    risk = a / (1 + a * (h_x * x + h_z * z))
    return [
        x * (r_x * (1 - x / k_x) - risk * y),
        y * (risk * (gamma_x * x + gamma_z * z) - mu),
        z * (r_z * (1 - z / k_z) - risk * y),
    ]


def pair(parameters, mover, leave, death):
    """The rates of two patches, and of the corridor by which one species moves between them."""
    place = "xyz".index(mover)

    def rates(t, state):
        *densities, corridor = state.tolist()
        changes = []
        entering = 0
        for here in (densities[:3], densities[3:]):
            change = patch(*here, **parameters)
            change[place] += leave * (corridor - here[place])
            entering += leave * here[place]
            changes += change
        return [*changes, entering - (2 * leave + death) * corridor]

    return rates


def period(rates, first):
    """The time between the last two peaks of the first patch's predators."""

    def peak(t, state):
        return rates(t, np.asarray(state))[1]

    peak.direction = -1
    settled = integrate(rates, first, [0, 10_000])[-1]
    run = solve_ivp(rates, (0, 200), settled, "LSODA", events=peak, rtol=1e-10, atol=1e-10)
    return np.diff(run.t_events[0])[-1]


def test_14_4_the_periods_of_the_pair_and_the_lone_patch():
    model = fw.models.diet_switch("induced_cycle")
    given = dict(model.parameters)
    joined = period(pair(given, "x", 0.5, 1), [*start(model), *start(model), 0])
    # A corridor costs m*d/(d + 2*m) per head, which lowers r_x and k_x in the same proportion.
    kept = 1 - 0.5 * 1 / (1 + 2 * 0.5) / given["r_x"]
    taxed = given | {"r_x": kept * given["r_x"], "k_x": kept * given["k_x"]}
    lone = period(lambda t, state: patch(*state.tolist(), **taxed), start(model))
    assert MIGRATION._pair_period() == approx(joined, rel=1e-5)
    assert MIGRATION._lone_period(taxed["r_x"], taxed["k_x"]) == approx(lone, rel=1e-5)
    assert fw.check("14.4", {"pair": joined, "lone": lone})


def test_14_5_the_fewest_predators_in_two_patches():
    model = fw.models.diet_switch("out_of_step")
    apart = [*start(model), 2.5, 9, model.initial["z"], 0]
    floors = []
    for leave in (0.05, 0.2):
        rates = pair(dict(model.parameters), "y", leave, 0)
        states = integrate(rates, apart, [0, *np.linspace(2000, 3000, 20_000)])[1:]
        floors.append((states[:, 1] + states[:, 4]).min())
        assert MIGRATION._floor(leave) == approx(floors[-1], rel=1e-3)
    assert fw.check("14.5", floors)
