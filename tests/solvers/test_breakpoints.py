"""Pulses and switches in time are never stepped over."""

import math

import pytest
from typed import one

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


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


def test_a_season_that_just_touches_zero(method):
    """Rounding splits the double zero into two cuts that the clock can barely tell apart."""
    model = fw.Model("N' = (1 + sin(2*pi*t/16))*N*(1 - N) - 0.01*N", initial={"N": 0.5})
    ends = fw.simulate(model, 2000, [1984, 2000], method=method)["N"]
    assert ends[0] == pytest.approx(ends[1])
