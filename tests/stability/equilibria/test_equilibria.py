from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typed import BILLINGS, DISJOINT, HASTINGS_POWELL, LV, MCCLUSKEY, PHUC

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


def found(model):
    model = fw.Model(model) if isinstance(model, str) else model
    return [
        (pytest.approx(tuple(x.state.values()), rel=1e-5), x.kind) for x in fw.equilibria(model)
    ]


@pytest.mark.parametrize(
    ("preset", "kind"),
    [
        ("prey_only", "stable node"),
        ("node", "stable node"),
        ("stable", "stable focus"),
        ("cycle", "unstable focus"),
    ],
)
def test_rosenzweig_macarthur(preset, kind):
    pond = fw.models.rosenzweig_macarthur(preset)
    K = pond.parameters["K"]
    state = (2 / 3, (1 - 2 / 3 / K) * 5 / 3) if K > 2 / 3 else (K, 0)
    assert found(pond)[-1] == (state, kind)


def test_zero_real_parts_are_never_stable():
    pond = fw.models.rosenzweig_macarthur()
    for model in (LV, pond.at(K=7 / 3), pond.at(K=2 / 3)):
        last = fw.equilibria(model)[-1]
        assert "non-hyperbolic" in last.kind
        assert not last.stable
    assert "centre" in fw.equilibria(LV)[-1].kind
    assert fw.equilibria(pond.at(K=7 / 3 - 1e-7))[-1].stable


@pytest.mark.parametrize(
    ("values", "count"),
    [({}, 6), ({"gamma": 0.5}, 7), ({"gamma": 1}, 5), ({"gamma": 2}, 3), ({"beta": 0.5}, 7)],
)
def test_coinciding_equilibria_merge(values, count):
    assert len(fw.equilibria(BILLINGS.at(values))) == count


def test_published_eigenvalues():
    assert fw.equilibria(BILLINGS)[-1].eigenvalues == pytest.approx(
        [-2 / 3 + 2j / 3, -2 / 3 - 2j / 3, -1]
    )
    last = fw.equilibria(HASTINGS_POWELL)[-1]
    assert last.eigenvalues[[0, 2]] == pytest.approx([0.0386871 + 0.0748173j, -0.611210], rel=1e-5)
    assert last.kind == "saddle"


def test_an_undefined_origin_is_left_out():
    assert found(MCCLUSKEY) == [((4.8, 0), "saddle"), ((0, 6), "saddle"), ((2, 3.5), "stable node")]
    assert found(MCCLUSKEY.at(gamma=1 / 64)) == [((4.8, 0), "non-hyperbolic"), ((0, 6), "saddle")]


@pytest.mark.parametrize(("name", "count"), list(zip(PHUC, [5, 6, 8, 9, 8], strict=True)))
def test_distant_equilibria_are_found(name, count):
    points = fw.equilibria(PHUC[name])
    assert len(points) == count
    assert sum(point.stable for point in points) == 1


def test_three_coexistence_points():
    model = DISJOINT.at(zeta=0.1, epsilon=0.1, beta_x=0.1, beta_y=0.1, delta=1.5, mu=1, sigma=1)
    states = [state for state, _ in found(model)[-3:]]
    assert states == [(0.162772, 0.737228, 0.22), (0.3, 0.3, 0.28), (0.737228, 0.162772, 0.22)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("N' = N*(1 - N) - 0.3", []),
        ("N' = N*(1 - N) - 0.25", [((0.5,), "non-hyperbolic")]),
        ("N' = -(N - 1)*(N - 1.0001)", [((1,), "unstable node"), ((1.0001,), "stable node")]),
        (
            "N' = N*(N/10 - 1)*(1 - N/1e12)",
            [((0,), "stable node"), ((10,), "unstable node"), ((1e12,), "stable node")],
        ),
        ("N' = 1e-15 - N", [((1e-15,), "stable node")]),
        ("N' = N*log(5/N)", [((5,), "stable node")]),
        ("N' = 1 - min(N, 3)/2", [((2,), "stable node")]),
        ("x' = y - 1\ny' = x", [((0, 1), "saddle")]),
        ("x' = 1e6*(1 - x)\ny' = 1e-9*(x - y)", [((1, 1), "stable node")]),
        ("N' = N*(2 - P)\nP' = P*(N/(1 + N) - 1)", [((0, 0), "saddle")]),
        (
            "x' = x*(1 - x + y)\ny' = y*(1 - y + x)",
            [((0, 0), "unstable node"), ((1, 0), "saddle"), ((0, 1), "saddle")],
        ),
        ("N' = -sqrt(N)", [((0,), "not linearisable")]),
    ],
)
def test_awkward_cases(text, expected):
    assert found(text) == expected


@pytest.mark.parametrize(
    ("text", "isolated"),
    [
        ("x' = x*(1 - x - y)\ny' = 2*y*(1 - x - y)", 1),
        ("x' = x*(1 - x^2 - y^2)\ny' = y*(1 - x^2 - y^2)", 1),
        ("S' = -S*I\nI' = S*I - I\nR' = I", 0),
        ("x' = y - x\ny' = x - y", 0),
        ("x' = 0", 0),
    ],
)
def test_a_continuum_is_one_entry(text, isolated):
    points = fw.equilibria(fw.Model(text))
    assert [x.kind.startswith("continuum") for x in points] == [False] * isolated + [True]
    assert "varies" in repr(points)


@settings(max_examples=25)
@given(st.integers(1, 6), st.integers(0, 10**6))
def test_random_communities_against_linear_algebra(n, seed):
    random = np.random.default_rng(seed)
    units = 10 ** random.uniform(-4, 6, n)
    r, A = random.normal(0.5, 1, n), (random.normal(0, 0.5, (n, n)) - np.eye(n)) / units
    rows = (
        f"x{i}' = x{i}*(r{i}" + "".join(f" + a{i}{j}*x{j}" for j in range(n)) + ")"
        for i in range(n)
    )
    values = {f"r{i}": r[i] for i in range(n)} | {f"a{i}{j}": A[i, j] for i, j in np.ndindex(n, n)}
    expected = {}
    for present in map(np.array, product([False, True], repeat=n)):
        x = np.zeros(n)
        x[present] = np.linalg.solve(A[np.ix_(present, present)], -r[present])
        if (x[present] > 0).all():
            expected[tuple(present)] = x
    points = fw.equilibria(fw.Model("\n".join(rows), values))
    assert len(points) == len(expected)
    for point in points:
        x = expected[tuple(density > 0 for density in point.state.values())]
        assert list(point.state.values()) == pytest.approx(x, rel=1e-8)
        assert point.stable == (
            np.linalg.eigvals(np.diag(r + A @ x) + x[:, None] * A).real.max() < 0
        )


@settings(max_examples=100)
@given(st.integers(0, 10**6))
def test_interior_points_against_the_roots_of_a_sextic(seed):
    names = list(PHUC["5.1"].parameters)
    v = dict(zip(names, np.random.default_rng(seed).uniform(0.01, 0.99, 10), strict=True))
    y = np.polynomial.Polynomial([0, 1])
    # h = top/bottom; z and x follow from their own equations, both times `bottom`.
    top, bottom = (1 - v["p"]) * y, v["v1"] + (1 - v["p"]) * y
    z = ((v["r2"] - v["v2"]) * bottom + v["v3"] * top) / (v["gamma31"] * v["r2"])
    x = (1 + v["gamma12"] * y**2) * bottom - v["gamma13"] * z
    sextic = v["r1"] * ((1 - y) * bottom**2 + v["gamma21"] * x**2) - (1 - v["p"]) * z
    roots = [r.real for r in sextic.roots() if not r.imag and min(r.real, x(r.real), z(r.real)) > 0]
    inside = [p.state["y"] for p in fw.equilibria(PHUC["5.1"].at(v)) if all(p.state.values())]
    assert sorted(inside) == pytest.approx(sorted(roots), rel=1e-6)


def test_what_cannot_be_searched_is_refused():
    with pytest.raises(fw.ModelError, match="without `t`"):
        fw.equilibria(fw.Model("N' = sin(t) - N"))
    with pytest.raises(fw.ModelError, match="up to 8 species"):
        fw.equilibria(fw.Model("\n".join(f"x{i}' = -x{i}" for i in range(9))))


def test_a_huge_factor_beside_a_cancelling_one_makes_no_false_root():
    """At rest v = 14*u, and u = 0.05*(1 - u)*exp(14*u) has one root."""
    reactor = fw.Model("q = 0.05*(1 - u)*exp(v); u' = q - u; v' = 14*q - v")
    (point,) = fw.equilibria(reactor)
    assert point.state["v"] == pytest.approx(14 * point.state["u"])


def test_a_power_below_one_has_a_slope_at_zero_where_it_is_a_factor():
    rivals = fw.Model("x' = x*(1 - x^0.5 - 2*y); y' = y*(1 - y^0.5 - 2*x)")
    for point in fw.equilibria(rivals)[1:3]:
        assert point.eigenvalues == pytest.approx([-0.5, -1])
        assert point.stable


def test_an_infinite_slope_that_acts_one_way_decides_nothing():
    assert found("x' = x*(1 - x - sqrt(y)); y' = -y")[-1] == ((1, 0), "stable node")


def test_a_slope_that_depends_on_the_way_in_is_no_linearisation():
    herd = "N' = N*(1 - N) - sqrt(N)*P; P' = P*(sqrt(N) - 0.8)"
    assert found(herd)[0] == ((0, 0), "not linearisable")
