import csv
import json
import math
import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typed import DISJOINT, HASTINGS_POWELL, LV, PANJA, PHUC, RM, SLOW_FAST

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


def one(rate, start=1):
    return fw.Model(f"N' = {rate}", initial={"N": start})


def last_period(model, until, species, method):
    run = fw.simulate(model, until, np.linspace(until / 2, until, 200_001), method)
    x = run[species] - run[species].mean()
    up = np.flatnonzero((x[:-1] < 0) & (x[1:] >= 0))
    crossings = run.t[up] - x[up] / (x[up + 1] - x[up]) * (run.t[1] - run.t[0])
    return crossings[-1] - crossings[-2], run


@pytest.mark.parametrize("until", [12, -12])
def test_logistic_growth_matches_its_formula(until, method):
    run = fw.simulate(one("N*(1 - N)", 0.1), until, method=method)
    assert (run.t[0], run.t[-1]) == (0, until)
    assert (np.diff(run.t) * until > 0).all()
    assert run["N"] == pytest.approx(1 / (1 + 9 * np.exp(-run.t)), rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("model", "until", "species", "period"),
    [
        (SLOW_FAST, 150, "y", 6.82453),
        (SLOW_FAST.at(zeta=0.01, beta=0.2, delta=0.3), 50, "y", 8.30148),
        (PHUC["5.5"].at(p=0.7), 1000, "y", 29.855657),
        (PANJA.at(p=0.42), 1000, "z", 9.126499),
    ],
)
def test_published_periods(model, until, species, period, method):
    assert last_period(model, until, species, method)[0] == pytest.approx(period, rel=1e-5)


def test_a_trough_below_the_smallest_float(method):
    period, run = last_period(SLOW_FAST.at(zeta=0.001, beta=0.2, delta=0.3), 50, "y", method)
    assert period == pytest.approx(7.35958, rel=1e-5)
    assert run.log10("x").min() == pytest.approx(-331.587, rel=1e-5)


def test_chaotic_reference_states(method):
    final = fw.simulate(HASTINGS_POWELL, 200, method=method).final
    assert list(final.values()) == pytest.approx([0.813430, 0.118715, 10.3612], rel=1e-5)
    final = fw.simulate(DISJOINT, 50, method=method).final
    assert list(final.values()) == pytest.approx([0.0253704, 0.172075, 0.400078], rel=1e-5)


@pytest.mark.parametrize("extra", ["", " + inflow"])
def test_deep_troughs_also_with_an_inflow_of_zero(extra, method):
    model = fw.Model(RM.text.replace("\n", extra + "\n"), {"K": 10, "inflow": 0}, RM.initial)
    run = fw.simulate(model, 500, method=method)
    assert 3e-24 < run["N"].min() < 5e-24
    assert run["P"].min() == pytest.approx(0.0021, abs=5e-5)


def test_a_saturating_term_keeps_its_digits_in_a_trough(method):
    run = fw.simulate(one("-(1 - exp(-N))"), 100, method=method)
    assert run.log10("N")[-1] == pytest.approx((math.log(math.e - 1) - 100) / math.log(10))


@given(st.floats(0.05, 10), st.floats(0.05, 10))
def test_lotka_volterra_conserves_its_quantity(prey, predators):
    run = fw.simulate(LV.at(N=prey, P=predators), 500)
    conserved = run["N"] - np.log(run["N"]) + run["P"] - np.log(run["P"])
    assert np.ptp(conserved) < 1e-6 * conserved[0]


@given(st.integers(0, 10**6))
def test_engines_agree_and_stay_positive_on_random_communities(seed):
    random = np.random.default_rng(seed)
    text = "\n".join(
        f"{i}' = {i}*(r{i} - {i} + {i}x*x/(1 + x) + {i}y*y/(1 + y) + {i}z*z/(1 + z))" for i in "xyz"
    )
    values = {name: random.normal() for i in "xyz" for name in (f"r{i}", i + "x", i + "y", i + "z")}
    model = fw.Model(text, values, dict(zip("xyz", random.uniform(0.1, 2, 3), strict=True)))
    first, second = (fw.simulate(model, 20, np.arange(21), name) for name in ("auto", "lsoda"))
    for name in "xyz":
        assert (first[name] > 0).all()
        assert first.log10(name) == pytest.approx(second.log10(name), abs=1e-7)


def test_an_absent_species_stays_absent_in_a_stiff_model(method):
    text = "x' = 1e6*(y - x)*x\ny' = y*(1 - y)\nz' = 50*w - z\nw' = 50*z*x - w"
    run = fw.simulate(
        fw.Model(text, initial={"x": 1, "y": 0.1, "z": 0, "w": 0}), 1000, method=method
    )
    assert not run["z"].any()
    assert not run["w"].any()
    assert run.final["x"] == pytest.approx(1)


def test_an_empty_compartment_fills(method):
    model = fw.Model("a' = -a\nb' = a - b\nc' = b", initial={"a": 1, "b": 0, "c": 0})
    run = fw.simulate(model, 10, method=method)
    assert run["b"] == pytest.approx(run.t * np.exp(-run.t), abs=1e-9)
    assert run["a"] + run["b"] + run["c"] == pytest.approx(1)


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
    ("harvest", "total"),
    [
        ("5 if 50 < t < 50.5 else 0", 2.5),
        ("1000 if abs(t - 61.7) < 1e-3 else 0", 2),
        ("1 if t > 10 and not t >= 10.25 else 0", 0.25),
        ("100*exp(-((t - 50)/0.01)^2)", math.sqrt(math.pi)),
        ("max(0, 1 - 100*abs(t - 33.3))", 0.01),
        ("1 if sin(2*pi*t) > 0.9999 else 0", 100 * math.acos(0.9999) / math.pi),
    ],
)
def test_no_pulse_is_stepped_over(harvest, total, method):
    run = fw.simulate(one(f"-N*({harvest})"), 100, method=method)
    assert math.log(run.final["N"]) == pytest.approx(-total, rel=1e-6)


def test_switch_times_are_reported():
    run = fw.simulate(one("N*(1 - N) - N*(5 if 50 < t < 50.5 else 0)"), 100)
    assert [switch.time for switch in run.switches] == pytest.approx([50, 50.5], rel=1e-14)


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


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fw.simulate(LV, math.inf), "until"),
        (lambda: fw.simulate(LV, 0), "until"),
        (lambda: fw.simulate(LV, 5, [0, 6]), "within 0 to 5"),
        (lambda: fw.simulate(LV, 5, [2, 1]), "in order"),
        (lambda: fw.simulate(LV, 5, 100), "list of numbers"),
        (lambda: fw.simulate(LV, 5, method="LSODA"), "did you mean `lsoda`"),
        (lambda: fw.simulate(fw.models.lotka_volterra, 5), "Call it first"),
        (lambda: fw.simulate(fw.Model("N' = N"), 5), r"model\.at\(N=1\)"),
        (lambda: fw.simulate(RM.at(K=0), 5), "undefined at the start"),
        (lambda: fw.simulate(LV, 5)["n"], "did you mean `N`"),
        (lambda: fw.models.lotka_volterra("cycle"), "did you mean `cycles`"),
    ],
)
def test_a_bad_request_is_explained(call, message):
    with pytest.raises(fw.ModelError, match=message):
        call()


def test_named_terms_and_csv(tmp_path):
    run = fw.simulate(fw.models.rosenzweig_macarthur(), 3, [0, 1.5, 3])
    assert run["eaten"] == pytest.approx(run["N"] / (1 + run["N"]))
    run.to_csv(tmp_path / "run.csv")
    header, *rows = csv.reader((tmp_path / "run.csv").read_text(encoding="utf-8").splitlines())
    assert header == ["t", "N", "P"]
    assert np.array(rows, float).T.tolist() == [[0, 1.5, 3], list(run["N"]), list(run["P"])]


def test_everything_works_without_numba():
    script = """
import json, sys
sys.modules["numba"] = None
import foodweb_kit as fw
pond = fw.models.rosenzweig_macarthur()
pulse = fw.Model("N' = -N*(5 if 50 < t < 50.5 else 0)", initial={"N": 1})
print(json.dumps([fw.simulate(pond, 30).final, fw.equilibria(pond)[-1].state,
                  fw.simulate(pulse, 99).final["N"], fw.explore(pond).error]))
"""
    done = subprocess.run(
        [sys.executable, "-W", "error::RuntimeWarning", "-c", script],
        capture_output=True,
        text=True,
        env=os.environ,
    )
    assert done.returncode == 0, done.stderr
    final, state, pulsed, error = json.loads(done.stdout)
    assert final == pytest.approx(fw.simulate(fw.models.rosenzweig_macarthur(), 30).final)
    assert state == pytest.approx({"N": 2 / 3, "P": 10 / 9})
    assert pulsed == pytest.approx(math.exp(-2.5))
    assert error is None


def test_a_season_that_just_touches_zero(method):
    """Rounding splits the double zero into two cuts that the clock can barely tell apart."""
    model = fw.Model("N' = (1 + sin(2*pi*t/16))*N*(1 - N) - 0.01*N", initial={"N": 0.5})
    ends = fw.simulate(model, 2000, [1984, 2000], method=method)["N"]
    assert ends[0] == pytest.approx(ends[1])


@pytest.mark.parametrize("way", [1, -1])
def test_peaks_after_a_time(way):
    # N = exp(sin t) has a peak of e in every turn, at pi/2 and at -3 pi/2.
    run = fw.simulate(fw.Model("N' = N*cos(t)", initial={"N": 1}), way * 10 * np.pi)
    assert run.peaks("N") == pytest.approx([np.e] * 5, rel=1e-6)
    late = run.after(way * 4 * np.pi)
    assert late.peaks("N") == pytest.approx([np.e] * 3, rel=1e-6)
    assert late["N"] == pytest.approx(np.exp(np.sin(late.t)))
    with pytest.raises(fw.ModelError, match="earlier time"):
        run.after(way * 40)


def test_a_run_at_rest_has_no_peaks():
    run = fw.simulate(fw.Model("N' = N*(1 - N); P' = -P", initial={"N": 0.1, "P": 0}), 1000)
    assert len(run.peaks("N")) == len(run.peaks("P")) == 0


@pytest.mark.parametrize(("time", "switches"), [(0.5, 1), (2, 0)])
def test_the_later_part_of_a_run_remembers_its_switches(time, switches):
    # N rises from 0 at speed 1 until it slides along N = 1, where the tap is open half the time.
    tank = fw.Model("tap = 1 if N < 1 else 0; N' = 2*tap - 1", initial={"N": 0})
    late = fw.simulate(tank, 3, [0.25, 0.75, 2.5]).after(time)
    assert late["tap"] == pytest.approx([1, 0.5][1 - switches :])
    assert len(late.switches) == switches


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("count", [1, 7, 300, 20_000])
def test_outputs_are_accurate_however_they_are_spread(way, count):
    times = way * np.sort(np.random.default_rng(count).uniform(0, 1, count) ** 3) * 200
    turning = fw.Model("x' = x*log(y); y' = -y*log(x)", initial={"x": 1, "y": np.e})
    run = fw.simulate(turning, way * 200, times)
    assert np.log(run["x"]) == pytest.approx(np.sin(times), abs=2e-8)
