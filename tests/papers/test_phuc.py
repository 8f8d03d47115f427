"""Phuc's report and the model of Panja and co-authors: presets, algebra and corrections."""

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from pytest import approx

import foodweb_kit as fw
from foodweb_kit.models import panja, phuc


def state(point):
    return list(point.state.values())


def of_kind(model, kind):
    """The equilibria at which just these species are present, in order of y."""
    found = [e for e in fw.equilibria(model) if kind == "".join(s for s in "xyz" if e.state[s])]
    return sorted(found, key=lambda e: e.state["y"])


def rate(model, species, point):
    values = dict(model.parameters) | dict(zip("xyz", point, strict=True))
    return float(model.equations[species].subs(values))


def polynomials(model):
    """The quartic, cubic and sextic, from eliminating x and z by hand."""
    r1, r2, p, g12, g21, g13, g31, v1, v2, v3 = model.parameters.values()
    y = Polynomial([0, 1])
    below = v1 + (1 - p) * y
    z = (r2 - v2) * below + v3 * (1 - p) * y  # Both z and x are multiplied by `scale`.
    scale = g31 * r2 * below
    x = (1 + g12 * y**2) * scale - g13 * z
    cubic = r1 * (1 - y) * below * scale - (1 - p) * z
    return 1 - y + g21 * (1 + g12 * y**2) ** 2, cubic, g31 * r2 * cubic + r1 * g21 * x**2


def positive_roots(polynomial):
    return [root.real for root in polynomial.roots() if root.imag == 0 and root.real > 0]


def random_phuc(seed):
    names = phuc().parameters
    values = np.random.default_rng(seed).uniform(0.05, 0.95, len(names))
    return phuc().at(dict(zip(names, values, strict=True)))


def assert_same_points(model, expected):
    found = [state(e) for e in fw.equilibria(model)]
    assert len(found) == len(expected)
    for point in expected:
        assert any(other == approx(point, rel=1e-6) for other in found), point


@pytest.mark.parametrize(
    ("model", "until", "end"),
    [
        (phuc("z_only"), 100, (0, 0, 7.329105)),
        (phuc("xy"), 1500, (1.256746, 1.023691, 0)),
        (phuc("xz"), 100, (0.583694, 0, 3.819320)),
        (phuc("yz"), 200, (0, 0.739508, 1.603379)),
        (phuc("interior"), 1000, (0.943043, 0.171989, 0.413226)),
        (phuc("rescue"), 1500, (3.971085, 1.223596, 0.0253173)),
        (panja("y_only"), 200, (0, 1, 0)),
        (panja("yz"), 200, (0, 0.777778, 0.913580)),
        (panja("coexistence"), 200, (0.337361, 0.598291, 1.180383)),
    ],
)
def test_steady_presets_reach_their_one_stable_equilibrium(model, until, end):
    assert list(fw.simulate(model, until).final.values()) == approx(end, abs=2e-6)
    assert [state(e) for e in fw.equilibria(model) if e.stable] == [approx(end, abs=1e-6)]


@pytest.mark.parametrize(
    ("preset", "count"), [("z_only", 5), ("xy", 6), ("xz", 8), ("yz", 9), ("interior", 8)]
)
def test_each_printed_set_has_one_interior_saddle(preset, count):
    assert len(fw.equilibria(phuc(preset))) == count
    assert [e.kind for e in of_kind(phuc(preset), "xyz")].count("saddle") == 1


@pytest.mark.parametrize(
    ("model", "period", "ranges"),
    [
        (phuc("cycle"), 29.855657, {"y": (0.000821902, 0.517200), "z": (0.0385611, 0.706750)}),
        (panja("cycle"), 9.126499, {"x": (0.313081, 0.725404), "z": (0.919907, 1.279093)}),
        (panja("yz_cycle"), 7.997134, {"x": (0, 0), "y": (0.0319891, 0.933196)}),
    ],
)
def test_simple_cycles(model, period, ranges):
    loop = fw.cycle(model)
    assert loop.stable
    assert loop.period == approx(period, rel=1e-6)
    for name, ends in ranges.items():
        assert (loop.min[name], loop.max[name]) == approx(ends, rel=1e-4, abs=1e-9)


@pytest.mark.parametrize(
    ("preset", "period", "maxima"),
    [
        ("period2", 18.112789, [1.39019, 1.44514]),
        ("period4", 35.715016, [1.30357, 1.37585, 1.47178, 1.47414]),
    ],
)
def test_doubled_cycles(preset, period, maxima):
    assert fw.cycle(panja(preset)).period == approx(period, rel=1e-6)
    z = fw.simulate(panja(preset), 3000, times=np.linspace(3000 - period, 3000, 8000))["z"]
    peaks = z[1:-1][(z[1:-1] > z[:-2]) & (z[1:-1] > z[2:])]
    assert sorted(peaks) == approx(maxima, abs=2e-5)


def test_chaos():
    exponents = fw.lyapunov(panja("chaos"), 20000, transient=500).exponents
    assert exponents[0] == approx(0.049, abs=0.006)
    run = fw.simulate(panja("chaos"), 3000, times=np.linspace(500, 3000, 50000))
    for name, ends in {"x": (0.0357, 1.102), "y": (0.217, 0.827), "z": (0.420, 1.492)}.items():
        assert (run[name].min(), run[name].max()) == approx(ends, abs=0.02)


@pytest.mark.parametrize(
    ("preset", "time"), [("blowup_start", 0.331395), ("blowup_mutualism", 19.332869)]
)
def test_blow_up(preset, time):
    with pytest.raises(fw.BlowUpError) as caught:
        fw.simulate(phuc(preset), 30)
    assert caught.value.time == approx(time, abs=1e-6)


@pytest.mark.parametrize("seed", range(30))
def test_phuc_closed_forms_and_polynomials_give_every_equilibrium(seed):
    model = random_phuc(seed)
    _, r2, p, g12, _, g13, g31, v1, v2, v3 = model.parameters.values()
    quartic, cubic, sextic = map(positive_roots, polynomials(model))

    def z(y):
        return (r2 - v2 + v3 * (1 - p) * y / (v1 + (1 - p) * y)) / (g31 * r2)

    points = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, z(0)), (1 - g13 * z(0), 0, z(0))]
    points += [(1 + g12 * y**2, y, 0) for y in quartic]
    points += [(0, y, z(y)) for y in cubic]
    points += [(1 + g12 * y**2 - g13 * z(y), y, z(y)) for y in sextic]
    assert_same_points(model, [point for point in points if min(point) >= 0])


@pytest.mark.parametrize("seed", range(30))
def test_phuc_stability_conditions_agree_with_eigenvalues(seed):
    model = random_phuc(seed)
    r1, r2, p, g12, g21, g13, _, v1, v2, v3 = model.parameters.values()
    for point in fw.equilibria(model):
        x, y, z = state(point)
        h = (1 - p) * y / (v1 + (1 - p) * y)
        residents = point.jacobian[1:, 1:]
        _, c1, c2, c3 = np.poly(point.jacobian)
        conditions = {
            "z": [g13 * z > 1, r1 < (1 - p) * z / v1],
            "xz": [r1 * (1 + g21 * x**2) < (1 - p) * z / v1],
            "xy": [r2 + v3 * h < v2, 4 * g12 * g21 * x * y < 1],
            "yz": [1 + g12 * y**2 < g13 * z, residents.trace() < 0, np.linalg.det(residents) > 0],
            "xyz": [c1 > 0, c3 > 0, c1 * c2 > c3],
        }
        kind = "".join(s for s in "xyz" if point.state[s])
        assert point.stable == all(conditions.get(kind, [False]))


@pytest.mark.parametrize("seed", range(15))
def test_panja_closed_forms_give_every_equilibrium(seed):
    names = ["p", "r", "gamma12", "gamma21", "gamma", "v1", "v2", "v3"]
    values = np.random.default_rng(seed).uniform(0.05, 0.95, 8) * [1, 5, 4, 1, 2, 0.3, 1, 3]
    p, r, g12, g21, gamma, v1, v2, v3 = values
    u = Polynomial([0, 1])
    points = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
    points += [(1 - g12 * y**2, y, 0) for y in positive_roots(1 - u - g21 * (1 - g12 * u**2) ** 2)]
    y = v1 * v2 / ((1 - p) * (v3 - v2))
    z = r * y * (1 - y - g21 * u**2) * v3 / v2
    points += [(x, y, z(x)) for x in [0, *positive_roots(1 - u - g12 * y**2 + gamma * z)]]
    model = panja().at(dict(zip(names, values, strict=True)))
    assert_same_points(model, [point for point in points if min(point) >= 0])


def test_beta_condition_gives_two_xy_equilibria():
    assert (np.sqrt((2 - 1) / 0.015) - 1) / 2**2 > 0.245
    near, far = of_kind(phuc("xy"), "xy")
    assert near.eigenvalues[0] == approx(-0.0137691, abs=1e-7)
    assert state(far) == approx((24.095969, 9.709236, 0))
    assert far.kind == "saddle"


def test_printed_xz_condition_is_not_sufficient():
    model = phuc("z_only")
    assert model.parameters["r2"] > model.parameters["v2"]
    assert of_kind(model, "xz") == []
    assert rate(model, "x", (-1.206061, 0, 7.329105)) == approx(0, abs=1e-5)


def test_printed_yz_condition_is_neither_sufficient_nor_necessary():
    passes, fails = phuc("z_only").at(v1=0.3), phuc("yz")
    assert 1 - passes.parameters["p"] > 2 * passes.parameters["v1"]
    assert polynomials(passes)[1].coef[:2] == approx([-0.175040, -0.568061], abs=1e-6)
    assert of_kind(passes, "yz") == []
    assert 1 - fails.parameters["p"] < 2 * fails.parameters["v1"]
    assert of_kind(fails, "yz")[0].stable


def test_predators_persist_with_r2_below_v2():
    assert phuc().parameters["r2"] < phuc().parameters["v2"]
    assert of_kind(phuc(), "xyz")[0].stable


def test_sextic_has_gamma31_in_its_prefactor():
    model, y = phuc(), 2
    r1, r2, p, g12, g21, g13, g31, v1, v2, v3 = model.parameters.values()
    sextic, below = polynomials(model)[2], v1 + (1 - p) * y
    assert sextic.coef[6] == approx(
        g12**2 * g21 * g31**2 * r1 * r2**2 * (1 - p) ** 2
    )  # As printed.
    z = (r2 - v2 + v3 * (1 - p) * y / below) / (g31 * r2)
    growth = rate(model, "y", (1 + g12 * y**2 - g13 * z, y, z)) / y
    assert growth == approx(sextic(y) / (g31 * r2 * below) ** 2)


def test_sextic_signs_promise_a_root_but_not_stability():
    assert list(np.sign(polynomials(phuc("z_only"))[2].coef)) == [-1] * 5 + [1] * 2
    assert [e.kind for e in of_kind(phuc("z_only"), "xyz")] == ["saddle"]


def test_y_invades_x_at_a_rate_set_by_gamma21():
    (point,) = of_kind(phuc("z_only"), "x")
    assert sorted(np.real(point.eigenvalues)) == approx([-1, 0.404 * (1 + 0.283), 0.903 - 0.175])


def test_invasion_of_yz_needs_y_squared():
    (point,) = of_kind(phuc("yz").at(gamma12=0.6), "yz")
    assert (1 + 0.6 * point.state["y"]) / 0.859 > point.state["z"]
    assert point.eigenvalues[0] == approx(-0.049179, abs=1e-6)


def test_stability_of_yz_needs_the_trace():
    model = phuc().at(r1=10, r2=0.1, p=0, v1=0.1, v2=0.05, v3=0.5)
    (point,) = of_kind(model.at(gamma12=0.1, gamma21=0.1, gamma13=10, gamma31=1), "yz")
    assert (1 + 0.1 * point.state["y"]) / 10 < point.state["z"]
    assert np.linalg.det(point.jacobian[1:, 1:]) > 0
    leading = point.eigenvalues[0]
    assert (leading.real, abs(leading.imag)) == approx((0.489956, 0.421078), abs=1e-6)


def test_two_printed_points_are_not_equilibria():
    assert rate(phuc("z_only"), "z", (0, 0, 1.7343)) == approx(0.963806, abs=1e-6)
    assert rate(phuc(), "y", (0.941, 0.174, 0.426)) == approx(-0.002816, abs=1e-6)
