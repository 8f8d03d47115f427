"""A run's memory follows its output, and not its steps."""

import tracemalloc

import numpy as np
import pytest

import foodweb_kit as fw
from foodweb_kit.solvers import trajectory

POND = fw.models.rosenzweig_macarthur().at(K=4)


def peak_bytes(until, **options):
    fw.simulate(POND, 1, **options | {"times": [1]})  # Compiling takes memory too.
    tracemalloc.start()
    try:
        run = fw.simulate(POND, until, **options)
        return tracemalloc.get_traced_memory()[1], run
    finally:
        tracemalloc.stop()


def test_with_times_a_longer_run_takes_no_more_memory():
    short, long = (peak_bytes(until, times=[1, until])[0] for until in (1e4, 1e5))
    assert long < 1.2 * short


def test_a_textbook_method_keeps_only_the_steps_around_the_times():
    steps = 5000
    peak, run = peak_bytes(50, times=[0.015, 50], method="euler", step=50 / steps)
    assert peak < 40 * steps  # the steps' times, but no array for each state
    every = fw.simulate(POND, 50, method="euler", step=50 / steps)
    name = POND.species[0]
    assert run[name] == pytest.approx(np.interp(run.t, every.t, every[name]), rel=1e-4)


def test_the_output_is_never_held_twice():
    peak, run = peak_bytes(2e5)
    assert peak < 1.5 * 8 * len(run.t) * (1 + 2 * len(POND.species))


@pytest.mark.parametrize("options", [{}, {"method": "rk4", "step": 0.1}])
def test_too_large_an_output_is_refused_with_the_remedy(monkeypatch, options):
    monkeypatch.setattr(trajectory, "MAX_DENSITIES", 1000)
    with pytest.raises(fw.SolverError, match=r"times=np.linspace\(0, 200"):
        fw.simulate(POND, 200, **options)
    assert len(fw.simulate(POND, 200, np.linspace(0, 200, 2001), **options).t) == 2001
