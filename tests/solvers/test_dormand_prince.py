"""The steppers against a conserved quantity, a closed form and each other."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typed import LV

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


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


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("count", [1, 7, 300, 20_000])
def test_outputs_are_accurate_however_they_are_spread(way, count):
    times = way * np.sort(np.random.default_rng(count).uniform(0, 1, count) ** 3) * 200
    turning = fw.Model("x' = x*log(y); y' = -y*log(x)", initial={"x": 1, "y": np.e})
    run = fw.simulate(turning, way * 200, times)
    assert np.log(run["x"]) == pytest.approx(np.sin(times), abs=2e-8)
