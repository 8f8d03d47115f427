"""A run through extinctions, blow-ups, singularities and the limit on steps."""

import math

import pytest
from scipy.integrate import solve_ivp
from typed import LV, PHUC, RM, one

import foodweb_kit as fw
from foodweb_kit.solvers.runs import make_run

pytestmark = pytest.mark.filterwarnings("error")


def test_a_constant_harvest_says_when_the_stock_ran_out(method):
    run = fw.simulate(one("N*(1 - N) - 0.3"), 50, method=method)
    root = math.sqrt(0.05)
    assert run.extinctions == {"N": pytest.approx(2 * math.atan(0.5 / root) / root)}
    assert run["N"].min() == run.final["N"] == 0
    assert "N reached 0 at t = 10.288" in repr(run)


def test_an_exhausted_stock_can_be_restocked(method):
    run = fw.simulate(one("-1 if t < 5 else 2"), 6, method=method)
    assert run.extinctions == {"N": pytest.approx(1)}
    assert run.final["N"] == pytest.approx(2)


def test_extinction_in_finite_time(method):
    assert fw.simulate(one("-sqrt(N)"), 3, method=method).extinctions == {"N": pytest.approx(2)}


@pytest.mark.parametrize(
    ("model", "time"),
    [
        (PHUC["5.1"].at(x=3, y=3), 0.331395),
        (PHUC["5.2"].at(gamma12=2.5), 19.332869),
        (one("N^2", 2), 0.5),
        (one("1 + N^2", 0), math.pi / 2),
        (one("exp(N)"), 1 / math.e),
    ],
)
def test_blow_up_is_timed(model, time, method):
    with pytest.raises(fw.BlowUpError, match="blows up") as caught:
        fw.simulate(model, 30, method=method)
    assert caught.value.time == pytest.approx(time, abs=1e-6)
    assert caught.value.trajectory.t[-1] == pytest.approx(time, abs=1e-6)


def test_large_is_not_blown_up():
    assert fw.simulate(one("N"), 500).log10("N")[-1] == pytest.approx(500 / math.log(10))


def test_a_singularity_is_explained(method):
    with pytest.raises(fw.SolverError, match=r"past t = 0\.5.*division by zero"):
        fw.simulate(one("1/(1 - N)", 0), 2, method=method)


def test_a_huge_horizon_meets_the_step_limit_unless_nothing_happens():
    assert fw.simulate(one("N*(1 - N)", 0.5), 1e12).final["N"] == pytest.approx(1)
    with pytest.raises(fw.SolverError, match="limit of 1,000,000 steps"):
        fw.simulate(LV, 1e12, [0])
    with pytest.raises(fw.SolverError, match="shorter run"):
        fw.simulate(one("N*sin(t)"), 1e12)


def test_a_run_looks_at_its_start_only_when_it_is_followed():
    orbit = make_run(RM.at(K=0), 5)
    with pytest.raises(fw.ModelError, match="undefined at the start"):
        list(orbit)


def test_a_cycle_with_many_stiff_stretches():
    """The Oregonator, which needs LSODA in each of its ten turns. SciPy gives the reference."""

    def rates(_, u):
        x, y, z = u
        return [
            77.27 * (y - x * y + x - 8.375e-6 * x * x),
            (z - y - x * y) / 77.27,
            0.161 * (x - z),
        ]

    model = fw.Model(
        "x' = 77.27*(y - x*y + x - 8.375e-6*x^2); y' = (z - y - x*y)/77.27; z' = 0.161*(x - z)",
        initial={"x": 1, "y": 2, "z": 3},
    )
    expected = solve_ivp(rates, (0, 3000), [1, 2, 3], "LSODA", rtol=1e-9, atol=1e-12).y[:, -1]
    assert list(fw.simulate(model, 3000).final.values()) == pytest.approx(expected, rel=1e-4)
