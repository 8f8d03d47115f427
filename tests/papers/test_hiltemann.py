"""Hiltemann's lone patch: its presets, its closed forms and the corrections to the thesis.

Reference orbits come from two independent event-locating integrators, and roots from 40 digits.
"""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

import foodweb_kit as fw
from foodweb_kit.models import diet_switch


def family(mu, r_x, r_z, k_x, k_z):
    return diet_switch().at(mu=mu, r_x=r_x, r_z=r_z, k_x=k_x, k_z=k_z)


def values(state):
    return [state[name] for name in "xyz"]


def fixed_points(model):
    numbers = {"": 1, "x": 2, "z": 3, "xz": 4, "yz": 5, "xy": 6, "xyz": 8}
    found = {}
    for point in fw.equilibria(model):
        n = numbers["".join(name for name in "xyz" if point.state[name] > 0)]
        if n == 8 and point.state["z"] == approx(model.parameters["k_z"], rel=1e-9):
            n = 7
        assert n not in found
        found[n] = point
    return found


def status(point):
    return {0: "attractor", 3: "repeller"}.get(sum(point.eigenvalues.real > 0), "saddle")


def closed_forms(parameters):
    """Each fixed point that exists, with its position and status."""
    p = SimpleNamespace(**parameters)
    b_x, b_z = p.a * (p.gamma_x - p.mu * p.h_x), p.a * (p.gamma_z - p.mu * p.h_z)
    both = {(True, True): "attractor", (False, False): "repeller"}
    starves = b_x * p.k_x + max(b_z, 0) * p.k_z < p.mu
    points = {
        1: ((0, 0, 0), "saddle"),
        2: ((p.k_x, 0, 0), "saddle"),
        3: ((0, 0, p.k_z), "saddle"),
        4: ((p.k_x, 0, p.k_z), "attractor" if starves else "saddle"),
    }
    if b_z * p.k_z > p.mu:
        z = p.mu / b_z
        q = p.r_z * (1 - z / p.k_z)
        calm = p.k_z < (p.gamma_z + p.mu * p.h_z) / (p.h_z * b_z)
        points[5] = (0, q * (1 / p.a + p.h_z * z), z), both.get((calm, p.r_x < q), "saddle")
    if b_x * p.k_x > p.mu:
        x = p.mu / b_x
        q = p.r_x * (1 - x / p.k_x)
        y = q * (1 / p.a + p.h_x * x)
        calm = p.k_x < (p.gamma_x + p.mu * p.h_x) / (p.h_x * b_x)
        points[6] = (x, y, 0), both.get((calm, b_z > 0 and p.r_z < q), "saddle")
        if b_z < 0:
            points[7] = (x, y, p.k_z), "attractor" if calm else "saddle"
    q = (b_x * p.k_x + b_z * p.k_z - p.mu) / (b_x * p.k_x / p.r_x + b_z * p.k_z / p.r_z)
    if b_z > 0 and 0 < q < min(p.r_x, p.r_z):
        x, z = p.k_x * (1 - q / p.r_x), p.k_z * (1 - q / p.r_z)
        busy = 1 + p.a * (p.h_x * x + p.h_z * z)
        u, v, relief = p.r_x / p.k_x, p.r_z / p.k_z, q * p.a / busy
        c1 = u * x + v * z - relief * (p.h_x * x + p.h_z * z)
        c2 = x * z * (u * v - relief * (p.h_x * v + p.h_z * u)) + q * p.mu / busy
        c3 = q * x * z * (b_x * v + b_z * u) / busy
        points[8] = (x, q * busy / p.a, z), "attractor" if c1 > 0 and c1 * c2 > c3 else "saddle"
    return points


def random_parameters(count):
    rng = np.random.default_rng(2010)
    ranges = {"a": (0.05, 0.2), "gamma_x": (0.8, 1.5), "gamma_z": (0.2, 0.6), "h_x": (0.3, 0.7)}
    ranges |= {"h_z": (0.8, 1.5), "mu": (0.05, 0.8), "r_x": (0.2, 3), "r_z": (0.2, 3)}
    ranges |= {"k_x": (1, 80), "k_z": (1, 80)}
    for _ in range(count):
        yield {name: float(np.exp(rng.uniform(*np.log(ends)))) for name, ends in ranges.items()}


def pair(real, imaginary, third):
    return [complex(real, imaginary), complex(real, -imaginary), third]


def same_spectrum(point, expected):
    return np.sort_complex(point.eigenvalues) == approx(np.sort_complex(expected), rel=2e-5)


@pytest.mark.parametrize(
    ("preset", "state", "eigenvalues"),
    [
        ("fp8_node", (1.09091, 8.52893, 5.09091), [-0.0581503, -1.19978, -1.45455]),
        ("fp8_focus", (1.61677, 6.23974, 2.72455), pair(-0.0120868, 0.165524, -0.433301)),
        ("fp8_cycle", (0.560748, 14.4379, 7.47664), pair(0.0841367, 0.290689, -0.186916)),
        ("fp8_migration", (14.9801, 11.8697, 64.5208), [-0.397639, -6.99681, -9.71375]),
        ("damped_cycle", (30.9964, 57.5891, 8.86927), None),
    ],
)
def test_fp8_of_the_presets(preset, state, eigenvalues):
    point = fixed_points(diet_switch(preset))[8]
    assert values(point.state) == approx(state, rel=1e-5)
    assert eigenvalues is None or same_spectrum(point, eigenvalues)


@pytest.mark.parametrize(
    ("preset", "start", "until", "end"),
    [
        ("fp8_node", {}, 400, (1.09091, 8.52893, 5.09091)),
        ("fp8_focus", {}, 2000, (1.61677, 6.23974, 2.72455)),
        ("induced_cycle", {}, 2000, (1.61677, 6.23974, 2.72455)),
        ("bistable", {}, 1000, (0.512821, 17.4885, 25.6410)),
        ("fp8_migration", {}, 1500, (14.9801, 11.8697, 64.5208)),
        ("prey_sanctuary", {}, 150, (0, 21.1137, 298.938)),
        ("prey_sanctuary", {"x": 200, "y": 0, "z": 900}, 150, (200, 0, 900)),
        ("predator_sanctuary", {"k_x": 200, "x": 200, "y": 1}, 1500, (129.327, 242.667, 0)),
        ("shielded_patch", {}, 200, (0, 90 / 7, 10)),  # FP5, with no corridors to lose predators
    ],
)
def test_presets_that_come_to_rest(preset, start, until, end):
    run = fw.simulate(diet_switch(preset).at(start), until)
    assert values(run.final) == approx(end, rel=1e-5, abs=1e-9)


FAR = {"x": 20, "y": 1, "z": 50}
ROUND_FP8 = (0.0134399, 3.11056, 0.179199), (2.58267, 25.3528, 34.4356), 31.3666
CYCLES = {
    "fp8_cycle": ROUND_FP8,
    "out_of_step": ROUND_FP8,
    "two_species_cycle": ((8.94668, 6.37632, 100), (37.6676, 22.6250, 100), 11.4170),
    "sliding_cycle": ((5, 9.37260, 98.8731), (9.24768, 14.7159, 99.9999), 11.4984),
    "switch_cycle": ((0.000196412, 0.935319, 0.00106178), (7.91912, 38.8533, 49.9333), 37.5775),
    "bistable": ((0.0144990, 4.65717, 2.13543), (5, 25.9160, 45.1432), 38.9180),
    "damped_cycle": ((24.0460, 51.3227, 0.238122), (39.1101, 65.6574, 44.4506), 12.1900),
    "switch_cycle_fit": ((0.0892703, 17.2845, 60.3860), (76.7997, 52.6650, 93.1), 38.9865),
    "deep_cycle": ((3.2347e-13, 7.2212e-16, 0), (97.1530, 325.763, 0), 52.1261),
}


@pytest.mark.parametrize("preset", CYCLES)
def test_presets_that_cycle(preset):
    low, high, period = CYCLES[preset]
    loop = fw.cycle(diet_switch(preset).at(FAR if preset == "bistable" else {}))
    assert values(loop.min) == approx(low, rel=1e-4, abs=0)
    assert values(loop.max) == approx(high, rel=1e-4, abs=0)
    assert loop.period == approx(period, rel=1e-5)


@pytest.mark.parametrize(
    ("preset", "changes"),
    [
        ("fp8_cycle", set()),
        ("two_species_cycle", set()),
        ("sliding_cycle", {("off", "sliding"), ("sliding", "off")}),
        ("switch_cycle", {("on", "off"), ("off", "sliding"), ("sliding", "on")}),
        ("switch_cycle_fit", {("on", "off"), ("off", "on")}),
    ],
)
def test_how_the_diet_changes_on_each_cycle(preset, changes):
    run = fw.simulate(diet_switch(preset), 400)
    assert {(x.before, x.after) for x in run.switches if x.time > 300} == changes


def test_closed_forms_agree_with_the_search():
    seen = set()
    for parameters in random_parameters(60):
        found, expected = fixed_points(diet_switch().at(parameters)), closed_forms(parameters)
        assert set(found) == set(expected), parameters
        for n, (state, kind) in expected.items():
            assert values(found[n].state) == approx(state, rel=1e-7), parameters
            assert status(found[n]) == kind, parameters
            seen.add((n, kind))
        if 8 in found:
            assert np.linalg.det(found[8].jacobian) < 0  # so never a repeller
    assert len(seen) == 3 + 2 + 3 + 3 + 2 + 2


def test_there_are_eighteen_classes_and_at_most_one_attractor():
    classes = set()
    for parameters in random_parameters(5000):
        kinds = {n: kind for n, (_, kind) in closed_forms(parameters).items()}
        stable = [n for n in kinds if kinds[n] == "attractor"]
        assert len(stable) <= 1
        assert 8 not in kinds or (7 not in kinds and stable in ([], [8]))
        classes.add(tuple(kinds.get(n) for n in range(4, 8)))
    assert len(classes) == 18
    assert ("saddle", None, "saddle", "saddle") not in classes  # the thesis's class 17


@pytest.mark.parametrize(
    ("setting", "n", "eigenvalues"),
    [
        ((0.2, 0.4, 1, 10, 25), 5, pair(-0.05, 0.239792, -0.2)),  # r_z is below X = 24
        ((0.2, 1, 0.5, 10, 20), 6, pair(-0.0722222, 0.367129, -0.277778)),  # r_x below IX = 26.8
    ],
)
def test_a_focus_attracts_too(setting, n, eigenvalues):
    point = fixed_points(family(*setting))[n]
    assert point.stable and same_spectrum(point, eigenvalues)


def test_fp5_does_not_repel_when_x_cannot_invade():
    point = fixed_points(family(0.2, 1, 4, 2, 100))[5]
    assert same_spectrum(point, [1.06056, 0.339445, -2.6])


@pytest.mark.parametrize(("k_z", "kind"), [(20, "saddle"), (40, "repeller")])
def test_the_two_unlisted_classes(k_z, kind):
    points = fixed_points(family(0.2, 1, 0.5, 10, k_z))
    assert (status(points[5]), status(points[6])) == (kind, "attractor")


def test_the_two_species_cycle_surrounds_an_unstable_point():
    model = diet_switch("two_species_cycle")
    points = fixed_points(model)
    assert (status(points[6]), status(points[7])) == ("repeller", "saddle")
    calm = fw.simulate(model.at(k_x=50), 1000)  # below VII = 60
    assert values(calm.final) == approx((20, 12, 100))


def test_the_share_of_time_is_not_the_acceptance_probability():
    run = fw.simulate(diet_switch("sliding_cycle").at(x=8, y=14, z=100), 10)
    arrival, release = run.switches
    assert release.time - arrival.time == approx(10 * np.log(arrival.state["y"] / 11.25))
    inside = (run.t > arrival.time) & (run.t < release.time)
    y, z = run["y"][inside], run["z"][inside]
    p = (y - 11.25) / (0.9 * z)
    assert inside.any()
    assert run["delta"][inside] == approx(p * (1.25 + 0.1 * z) / (1.25 + 0.1 * p * z), abs=1e-7)

    def partial(t, state):
        y, z = state
        p = (y - 11.25) / (0.9 * z)
        busy = 1.25 + 0.1 * p * z
        return y * (0.1 * (5 + 0.4 * p * z) / busy - 0.5), z * (1 - z / 100 - p * 0.1 * y / busy)

    span = arrival.time, release.time
    same = solve_ivp(partial, span, values(arrival.state)[1:], rtol=1e-10, atol=1e-10)
    assert same.y[:, -1] == approx(values(release.state)[1:], rel=1e-7)


def test_a_plain_if_costs_rk4_its_order():
    model = diet_switch("sliding_cycle").at(x=8, y=14, z=100)
    exact = np.array([9.2389668, 12.128346, 99.998205])
    assert values(fw.simulate(model, 10).final) == approx(exact, rel=1e-7)
    coarse, fine = (
        abs(values(fw.simulate(model, 10, method="rk4", step=step).final) - exact).max()
        for step in (0.01, 0.001)
    )
    assert 3 < coarse / fine < 30  # fourth order would give 10,000
