"""Intraguild predation: its presets, its closed forms and the corrections to the thesis."""

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import solve_ivp

import foodweb_kit as fw

GUILD = fw.models.intraguild()
x, y, alpha, beta, gamma, delta, sigma = sp.symbols("x y alpha beta gamma delta sigma")
f, g = GUILD.equations["x"], GUILD.equations["y"]
k = sigma - alpha * delta


def nearest(model, state):
    return min(fw.equilibria(model), key=lambda p: np.hypot(*np.subtract(place(p), state)))


def place(point):
    return list(point.state.values())


@pytest.mark.parametrize(
    ("preset", "start", "until", "end", "eigenvalues"),
    [
        ("prey_wins", {}, 1000, (4.8, 0), [-0.25, -0.027]),
        ("lower_threshold", {}, 2000, (4.715688, 0.105442), [-0.25, 0]),
        ("coexistence", {}, 2000, (2, 3.5), [-0.233333, -0.012]),
        ("saddles", {}, 200, (4.8, 0), [-0.25, 0.021]),
        ("saddles", {"x": 0, "y": 2}, 200, (0, 6), [-0.2, 0.03]),
        ("upper_threshold", {}, 2000, (0.0283335, 5.964564), [-0.2, 0]),
        ("predator_wins", {}, 1000, (0, 6), [-0.2, -0.03]),
        ("no_window", {}, 200, (0, 12), [-0.29, -0.1]),
        ("spiral", {}, 100, (8 / 9, 41 / 45), [-0.277778 - 0.353990j, -0.277778 + 0.353990j]),
    ],
)
def test_where_each_preset_ends(preset, start, until, end, eigenvalues):
    model = fw.models.intraguild(preset).at(start)
    assert list(fw.simulate(model, until).final.values()) == pytest.approx(end, abs=1e-6)
    assert np.sort_complex(nearest(model, end).eigenvalues) == pytest.approx(eigenvalues, abs=1e-6)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("winner", ["prey", "both", "predators"])
def test_closed_forms_are_all_the_equilibria(seed, winner):
    a, b, d, short, share = np.random.default_rng(seed).uniform(0.1, 0.9, 5) * [2, 3, 1, 1, 1]
    s = short + a * d
    low, high = d * short / b, s * short / (a * b)
    rate = {"prey": share * low, "both": low + share * (high - low), "predators": high / share}
    c = rate[winner]
    expected = {
        "prey": ((b / d, 0), [-d, b / d * (c - low)]),
        "predators": ((0, b / s), [-s, b / s * (high - c)]),
    }
    if winner == "both":
        trace = a * b**2 * c * (a * (low - c) + c - high) / short**3
        det = a * b**2 * (high - c) * (c - low) / short**2
        expected["both"] = (s / c - a * b / short, b / short - d / c), np.roots([1, -trace, det])
    model = GUILD.at(alpha=a, beta=b, gamma=c, delta=d, sigma=s)
    assert len(fw.equilibria(model)) == len(expected)
    for name, (state, eigenvalues) in expected.items():
        point = nearest(model, state)
        assert place(point) == pytest.approx(state)
        assert np.sort_complex(point.eigenvalues) == pytest.approx(np.sort_complex(eigenvalues))
        assert point.stable == (name == winner)


@pytest.mark.parametrize(
    ("name", "span", "values"),
    [("gamma", (0.002, 0.05), [1 / 64, 1 / 40]), ("beta", (0.3, 3), [0.9375, 1.5])],
)
def test_both_edges_of_the_window_are_transcritical(name, span, values):
    points = fw.bifurcations(GUILD, name, span).points
    assert [point.kind for point in points] == ["transcritical"] * 2
    assert [point.value for point in points] == pytest.approx(values)


@pytest.mark.parametrize(
    ("preset", "species", "coefficient"),
    [("lower_threshold", "y", 0.075**2 / 1.2), ("upper_threshold", "x", 0.075**2 / 0.3)],
)
def test_the_creep_follows_the_centre_manifold(preset, species, coefficient):
    left = fw.simulate(fw.models.intraguild(preset), 5e4).final[species]
    assert left == pytest.approx(1 / (coefficient * 5e4), rel=0.01)


def test_the_budget_and_dulacs_divergence():
    assert sp.cancel(f + g - (beta - delta * x - sigma * y)) == 0
    divergence = (f / (x * y)).diff(x) + (g / (x * y)).diff(y)
    assert sp.cancel(divergence + beta * (x + alpha**2 * y) / (x * y * (x + alpha * y) ** 2)) == 0


@pytest.mark.parametrize(
    ("rate", "state", "right", "printed"),
    [
        (0.01, (4.8, 0), 0.049729, 0.015129),
        (0.03, (0, 6), 0.0289, 0.4489),
    ],
)
def test_one_sign_mends_each_discriminant(rate, state, right, printed):
    def formula(sign):
        a, b, d, s = 0.5, 1.2, 0.25, 0.2
        if state[0]:
            return (a * d**2 + b * rate + sign * d * (d - s)) ** 2 / d**2
        return (b * rate + sign * d * s - s**2 * (1 + 1 / a)) ** 2 / s**2

    matrix = nearest(GUILD.at(gamma=rate), state).jacobian
    assert np.trace(matrix) ** 2 - 4 * np.linalg.det(matrix) == pytest.approx(right)
    assert [formula(1), formula(-1)] == pytest.approx([right, printed])


def test_the_mixed_term_at_the_upper_threshold():
    w = sp.Symbol("w")
    moved = f.subs({y: (beta + w - delta * x) / sigma, gamma: sigma * k / (alpha * beta)})
    mixed = moved.diff(x).subs(x, 0).diff(w).subs(w, 0)
    assert sp.cancel(mixed - (alpha * delta - 2 * sigma) / (alpha * beta)) == 0


def test_equal_skill_is_not_symmetry():
    model = GUILD.at(alpha=1, sigma=0.25)
    assert nearest(model, (0, 4.8)).stable
    assert nearest(model, (4.8, 0)).kind == "saddle"


def test_the_path_is_straight_but_not_linear_in_gamma():
    prey, predators = place(fw.equilibria(GUILD.at(gamma=(1 / 64 + 1 / 40) / 2))[-1])
    assert 0.25 * prey + 0.2 * predators == pytest.approx(1.2)
    assert prey == pytest.approx(24 / 13)


def test_a_zero_trace_does_not_make_a_point_stable():
    def rates(_, p):
        return np.array([-p[1], p[0]]) + p * (p @ p)

    end = solve_ivp(rates, (0, 45), [0.1, 0], rtol=1e-8, atol=1e-10).y[:, -1]
    assert np.hypot(*end) == pytest.approx((0.1**-2 - 2 * 45) ** -0.5, rel=1e-4)
