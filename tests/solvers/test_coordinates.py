"""Species are followed as logarithms where they can be, so troughs keep their digits."""

import math

import numpy as np
import pytest
from typed import RM, one

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("extra", ["", " + inflow"])
def test_deep_troughs_also_with_an_inflow_of_zero(extra, method):
    model = fw.Model(RM.text.replace("\n", extra + "\n"), {"K": 10, "inflow": 0}, RM.initial)
    run = fw.simulate(model, 500, method=method)
    assert 3e-24 < run["N"].min() < 5e-24
    assert run["P"].min() == pytest.approx(0.0021, abs=5e-5)


def test_a_saturating_term_keeps_its_digits_in_a_trough(method):
    run = fw.simulate(one("-(1 - exp(-N))"), 100, method=method)
    assert run.log10("N")[-1] == pytest.approx((math.log(math.e - 1) - 100) / math.log(10))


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
