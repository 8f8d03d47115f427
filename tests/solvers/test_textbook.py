"""The textbook methods do what the textbook says, failures included."""

import math

import numpy as np
import pytest
from typed import LV

import foodweb_kit as fw

GROWTH = fw.Model("N' = N", initial={"N": 1})
ORDERS = [("euler", 1), ("midpoint", 2), ("rk4", 4)]


@pytest.mark.parametrize(("name", "order"), ORDERS)
@pytest.mark.parametrize("way", [1, -1])
def test_a_step_is_a_taylor_polynomial(name, order, way):
    factor = sum((0.1 * way) ** k / math.factorial(k) for k in range(order + 1))
    run = fw.simulate(GROWTH, way, method=name, step=0.1)
    assert run["N"] == pytest.approx(factor ** np.arange(11), rel=1e-13)


@pytest.mark.parametrize(("name", "order"), ORDERS)
def test_measured_order_with_time_in_the_equation(name, order):
    model = fw.Model("N' = N*cos(t)", initial={"N": 1})
    ends = [fw.simulate(model, 2, method=name, step=h).final["N"] for h in (0.02, 0.01)]
    errors = np.array(ends) - math.exp(math.sin(2))
    assert math.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.1)


def test_the_last_step_is_shortened_and_times_are_interpolated():
    assert fw.simulate(GROWTH, 1, method="euler", step=0.4).final["N"] == pytest.approx(1.96 * 1.2)
    run = fw.simulate(GROWTH, 1, [0.25, 0.33], "rk4", 0.1)
    assert run["N"] == pytest.approx(np.exp(run.t), rel=1e-6)


def test_euler_goes_negative_and_then_overflows():
    assert fw.simulate(LV, 1, method="euler", step=0.3)["N"].min() < 0
    with pytest.raises(fw.BlowUpError, match="shorter step") as caught:
        fw.simulate(LV, 100, method="euler", step=0.3)
    assert np.isfinite(caught.value.trajectory["N"]).all()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "euler"}, "needs a step"),
        ({"step": 0.1}, "its own steps"),
        ({"method": "rk4", "step": 0}, "above 0"),
        ({"method": "rk4", "step": 1e-9}, "limit"),
    ],
)
def test_bad_steps(options, words):
    with pytest.raises(fw.ModelError, match=words):
        fw.simulate(GROWTH, 1, **options)
