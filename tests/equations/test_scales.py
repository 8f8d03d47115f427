import numpy as np
import pytest
from rescaled import rescaled

import foodweb_kit as fw
from foodweb_kit.equations.model import parameter_vector
from foodweb_kit.equations.scales import scales_of


def scales(model):
    return scales_of(model._system, parameter_vector(model))


def test_logistic_growth_is_measured_against_k_and_r():
    found = scales(fw.Model("N' = r*N*(1 - N/K)", {"r": 1e-8, "K": 3e9}))
    assert found.densities == pytest.approx([3e9])
    assert found.time == pytest.approx(1 / 2e-8)  # Births and deaths each run at the rate r.


@pytest.mark.parametrize("seed", range(3))
def test_scales_change_with_the_units(seed):
    model = fw.Model("x' = x*(1 - x^0.7/9) - y*x/(3 + x); y' = y*(exp(-2/x) - 0.1)")
    other = rescaled(model, seed)
    densities = dict(zip(other.model.species, scales(other.model).densities, strict=True))
    assert list(other.back(densities).values()) == pytest.approx(scales(model).densities, rel=1e-3)
    assert np.log(scales(other.model).time / other.time) == pytest.approx(
        np.log(scales(model).time), abs=1e-3
    )
