"""The Isle Royale chain: its presets, its closed forms and the corrections to the report."""

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import solve_ivp
from scipy.linalg import expm

import foodweb_kit as fw

ISLAND = fw.models.isle_royale()
x, y, z, beta, gamma = sp.symbols("x y z beta gamma")


def states(model):
    return sorted(tuple(np.round(list(p.state.values()), 7)) for p in fw.equilibria(model))


def end(model, until):
    return list(fw.simulate(model, until).final.values())


def healthy_jacobian(*point):
    values = dict(zip((x, y, z), point, strict=True)) | {beta: 0, gamma: 0}
    return np.array(ISLAND.jacobian.subs(values), float)


@pytest.mark.parametrize(
    ("preset", "until", "expected"),
    [
        ("healthy", 50, (2 / 3, 1 / 3, 4 / 3)),
        ("no_moose", 50, (1, 0, 1)),
        ("moose_arrive", 50, (2 / 3, 1 / 3, 4 / 3)),
        ("no_wolves", 100, (0.00490397, 1.004953, 0)),
        ("no_firs", 100, (0, 0.00490397, 1.004953)),
        ("wolf_disease", 100, (0.5, 0.5, 1)),
        ("wolves_lost", 100, (0.00510116, 1.005154, 0)),
        ("moose_disease", 100, (5 / 6, 1 / 6, 7 / 6)),
        ("moose_node", 200, (0.95, 0.05, 1.05)),
        ("moose_threshold", 1000, (0.999668, 0.000331467, 1.000332)),
        ("moose_lost", 100, (1, 0, 1)),
    ],
)
def test_where_each_preset_ends(preset, until, expected):
    assert end(fw.models.isle_royale(preset), until) == pytest.approx(expected, rel=2e-6, abs=1e-9)


@pytest.mark.parametrize(
    ("preset", "expected"),
    [
        ("healthy", [-1, -2 / 3 - 2j / 3, -2 / 3 + 2j / 3]),
        ("wolf_disease", [-0.680552, -0.659724 - 0.816585j, -0.659724 + 0.816585j]),
        ("moose_disease", [-1.040713, -0.562977 - 0.387494j, -0.562977 + 0.387494j]),
        ("moose_node", [-1.018424, -0.860925, -0.170652]),
        ("moose_lost", [-1, -1, -0.25]),
    ],
)
def test_eigenvalues_of_the_one_stable_point(preset, expected):
    (point,) = (p for p in fw.equilibria(fw.models.isle_royale(preset)) if p.stable)
    assert np.sort_complex(point.eigenvalues) == pytest.approx(expected, abs=1e-6)


def test_the_linearised_preset_follows_the_linear_flow_at_first():
    linear = expm(0.5 * np.array([[-1, -1, 0], [0, 2, 0], [0, 0, 1]])) @ [0, 0.01, 0.01]
    moved = np.subtract(end(fw.models.isle_royale("linearised"), 0.5), [1, 0, 0])
    assert moved == pytest.approx(linear, rel=0.03)


@pytest.mark.parametrize(("b", "g"), np.random.default_rng(7).uniform(0, 1.8, (15, 2)))
def test_closed_forms_are_all_the_equilibria(b, g):
    forms = [
        (0, 0, 0),
        (1, 0, 0),
        (0, 1 - b, 0),
        (0, 0, 1 - g),
        (1, 0, 1 - g),
        (b / 2, 1 - b / 2, 0),
        (0, (g - b) / 2, 1 - (b + g) / 2),
        ((2 + b - g) / 3, (1 - b + g) / 3, (4 - b - 2 * g) / 3),
    ]
    expected = sorted(point for point in forms if min(point) >= 0)
    np.testing.assert_allclose(states(ISLAND.at(beta=b, gamma=g)), expected, atol=1e-6)


@pytest.mark.parametrize(
    ("b", "g", "count"), [(0, 0, 6), (0, 0.5, 7), (0, 1, 5), (0, 1.5, 5), (0.5, 0, 7)]
)
def test_how_many_equilibria(b, g, count):
    assert len(fw.equilibria(ISLAND.at(beta=b, gamma=g))) == count


@pytest.mark.parametrize(
    ("disease", "expected"), [("gamma", (-1 / 3, 1 / 3, -1 / 3)), ("beta", (1 / 5, -1, -1 / 7))]
)
def test_elasticities(disease, expected):
    found = fw.sensitivity(ISLAND.at({disease: 0.5}), disease).elasticity
    assert list(found.values()) == pytest.approx(expected)


@pytest.mark.parametrize(("disease", "value"), [("beta", 0.7033289), ("gamma", 1.8148848)])
def test_a_focus_becomes_a_node_without_a_bifurcation(disease, value):
    kinds = [fw.equilibria(ISLAND.at({disease: value + d}))[-1].kind for d in (-1e-4, 1e-4)]
    assert kinds == ["stable focus", "stable node"]
    assert not fw.bifurcations(ISLAND, disease, (value - 0.1, value + 0.1)).points


def test_the_lyapunov_function_falls_by_the_squared_distance():
    gaps = [x - (2 + beta - gamma) / 3, y - (1 - beta + gamma) / 3, z - (4 - beta - 2 * gamma) / 3]
    terms = zip(gaps, (x, y, z), strict=True)
    assert sp.expand(sum(d * ISLAND.equations[str(u)] / u + d**2 for d, u in terms)) == 0


def test_the_two_misprinted_entries_of_the_jacobian():
    assert healthy_jacobian(1, 0, 0)[2, 2] == 1  # 1 + y - 2x would be -1.
    assert healthy_jacobian(0, 1, 0)[1, 2] == -1  # y would be 1.


def test_the_origin_is_a_source_and_two_saddles_are_not_hyperbolic():
    kinds = {tuple(np.round(list(p.state.values()), 7)): p.kind for p in fw.equilibria(ISLAND)}
    assert kinds[0, 0, 0] == "unstable node"
    assert kinds[1, 0, 0] == kinds[1, 0, 1] == "saddle"
    assert kinds[0, 1, 0] == kinds[0, 0, 1] == "non-hyperbolic"


def test_wolves_invade_moose():
    assert healthy_jacobian(0, 1, 0)[2, 2] == 2


def test_the_linearised_firs_approach_one_gradually_and_leave_the_planes():
    matrix = healthy_jacobian(1, 0, 0)
    assert expm(5 * matrix)[0, 0] == pytest.approx(np.exp(-5))
    assert (matrix @ [0, 0.1, 0.1])[0] == pytest.approx(-0.1)
    assert (matrix @ [-1, 0.1, 0.1])[0] == pytest.approx(0.9)


def test_the_lines_of_linearised_equilibria_attract_within_a_face():
    assert expm(40 * healthy_jacobian(0, 1, 0)) @ [0.3, 0, 0] == pytest.approx([0.3, 0.3, 0])
    assert expm(40 * healthy_jacobian(0, 0, 1)) @ [0, 0, -0.5] == pytest.approx([0, 0, 0])


def test_orbits_leave_firs_and_wolves_along_the_eigenvector():
    gap = expm(20 * healthy_jacobian(1, 0, 1)) @ [0.1, 0.1, 0.1]
    assert gap / gap[1] == pytest.approx([-0.5, 1, 0.5])


def test_moose_and_wolves_without_firs():
    assert (0, 0.25, 0.75) in states(ISLAND.at(gamma=0.5))
    assert not [p for p in states(ISLAND.at(beta=0.5)) if p[0] == 0 and p[1] * p[2] > 0]


def test_a_disease_rate_may_exceed_one():
    assert end(ISLAND.at(gamma=1.5), 200) == pytest.approx([1 / 6, 5 / 6, 1 / 3])


def test_wolves_need_their_crowding_term():
    assert sp.expand(ISLAND.equations["z"].subs(gamma, 0) + z**2) == z + y * z


def test_the_misprinted_disease_term_has_no_such_equilibrium_and_makes_moose_negative():
    def printed(_, u):
        x, y, z = u
        return [x * (1 - x - y), y * (1 - y + x - z) - 0.5 * z, z * (1 - z + y)]

    assert printed(0, [5 / 6, 1 / 6, 7 / 6]) == pytest.approx([0, -0.5, 0])
    assert solve_ivp(printed, (0, 2), [0.5] * 3).y[1, -1] < 0


@pytest.mark.parametrize(
    ("preset", "species", "rate"),
    [("no_wolves", "x", 2), ("no_firs", "y", 2), ("moose_threshold", "y", 3)],
)
def test_a_zero_eigenvalue_can_still_attract(preset, species, rate):
    left = fw.simulate(fw.models.isle_royale(preset), 2000).final[species]
    assert left == pytest.approx(1 / (rate * 2000), rel=0.01)
