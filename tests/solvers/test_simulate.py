"""`simulate` against closed forms and published values, and what it says to a bad request."""

import json
import math
import os
import subprocess
import sys

import numpy as np
import pytest
from typed import DISJOINT, HASTINGS_POWELL, LV, PANJA, PHUC, RM, SLOW_FAST, one

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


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
