"""Switches in the densities: crossing, sliding, and what each analysis makes of them.

The diet-switch values were computed apart from this package, by two event-locating integrators.
"""

import math
import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import foodweb_kit as fw


def patch(mu, k_x, k_z, x, y, z):
    return fw.models.diet_switch().at(mu=mu, k_x=k_x, k_z=k_z, x=x, y=y, z=z)


PAIR = fw.landscape(
    patch(0.2, 20, 50, 6, 10, 50),
    [{}, {"mu": 1, "x": 14, "y": 5}],
    [fw.Corridor(1, 2, "y", leave=0.5, death=0.2)],
)
PAIR_AT_REST = [5, 11.834320, 47.406116, 13.846154, 5.2071006, 50]
STOCK = fw.Model("N' = N*(1 - N) - (F*N if N > s else 0)", {"F": 0.9, "s": 0.3}, {"N": 0.1})
CASES = {
    "down": (
        patch(0.5, 50, 100, 8, 30, 10), 3,
        [(0.33407589, "on", 29.841488, 13.433647)], [2.5258951, 19.560567, 6.4057837],
    ),
    "up": (
        patch(0.5, 50, 100, 3, 4, 10), 2,
        [(0.66625053, "off", 3.6512190, 16.120887)], [10.882513, 3.8865997, 42.177005],
    ),
    "slide up": (
        patch(0.5, 50, 100, 8, 14, 100), 10,
        [(2.2821788, "sliding", 13.496935, 100), (4.1031240, "off", 11.25, 99.351012)],
        [9.2389668, 12.128346, 99.998205],
    ),
    "slide down": (
        patch(0.2, 20, 10, 6, 10, 10), 10,
        [(1.0549212, "sliding", 12.833060, 10), (1.8125633, "on", 14.932694, 7.4102590)],
        [0.14860188, 9.1761144, 0.11615933],
    ),
    "rest": (
        patch(0.4, 20, 50, 8, 14, 50), 60,
        [(1.0482982, "sliding", 15.299732, 50)], [5, 15.299732, 43.131833],
    ),
    "pair": (PAIR, 1500, [(6.8030819, "sliding", 10.108734, 50)], PAIR_AT_REST),
}  # fmt: skip


@pytest.mark.parametrize("case", CASES)
def test_reference_orbits(case, method):
    model, until, events, end = CASES[case]
    run = fw.simulate(model, until, method=method)
    assert [switch.after for switch in run.switches] == [event[1] for event in events]
    for switch, (time, _, y, z) in zip(run.switches, events, strict=True):
        assert [switch.time, *switch.state.values()][:4] == pytest.approx([time, 5, y, z], rel=1e-7)
    assert list(run.final.values())[: len(end)] == pytest.approx(end, rel=1e-7)


def test_without_numba():
    code = (
        "import foodweb_kit as fw;"
        "m = fw.models.diet_switch('sliding_cycle');"
        "print(fw.simulate(m.at(y=14), 10).switches[1].time, fw.cycle(m).period)"
    )
    env = os.environ | {"FOODWEB_KIT_NO_NUMBA": "1"}
    output = subprocess.check_output(
        [sys.executable, "-W", "error::RuntimeWarning", "-c", code], env=env
    )
    assert list(map(float, output.split())) == pytest.approx([4.1031240, 11.4984], rel=1e-5)


def test_sliding_mixes_the_flows_and_not_the_switch(method):
    """Off, (x, y) moves at (1, 1); on, at (-3, 9). So it is on for a quarter of the time."""
    text = "d = 1 if x > 1 else 0; x' = 1 - 4*d; y' = (1 + 2*d)^2"
    run = fw.simulate(fw.Model(text, initial={"x": 0, "y": 0}), 3, method=method)
    assert run.final == pytest.approx({"x": 1, "y": 1 + 2 * 3})
    assert run["d"] == pytest.approx(np.where(run.t < run.switches[0].time, 0, 0.25))


def test_two_switches_that_push_on_each_other(method):
    """Both slide when 2a + b = 1 and a + 3b = 1."""
    text = "a = 1 if x > 1 else 0; b = 1 if y > 1 else 0; x' = 1 - 2*a - b; y' = 1 - a - 3*b"
    run = fw.simulate(fw.Model(text, initial={"x": 0.5, "y": 0}), 5, method=method)
    assert [switch.time for switch in run.switches] == pytest.approx([0.5, 1.5])
    assert [run["a"][-1], run["b"][-1], *run.final.values()] == pytest.approx([0.4, 0.2, 1, 1])


def test_a_curved_surface_is_held(method):
    text = (
        "d = 1 if (x - 2)^2 + (y - 2)^2 < 1 else -1;"
        "x' = d*(x - 2) - (y - 2); y' = d*(y - 2) + (x - 2)"
    )
    run = fw.simulate(fw.Model(text, initial={"x": 2.5, "y": 2}), 50, method=method)
    assert [switch.time for switch in run.switches] == pytest.approx([math.log(2)])
    assert list(run.final.values()) == pytest.approx([2 + math.cos(50), 2 + math.sin(50)], rel=1e-7)


def test_a_moving_surface_outruns_the_orbit(method):
    model = fw.Model("x' = 1 if x < t^2/4 + 0.75 else -1", initial={"x": 0})
    run = fw.simulate(model, 4, method=method)
    assert [(x.time, x.after) for x in run.switches] == [
        (pytest.approx(1), "sliding"),
        (pytest.approx(2), "on"),
    ]
    assert run.final["x"] == pytest.approx(3.75)


@pytest.mark.parametrize(
    ("condition", "time_on"),
    [("50 < x < 50.01", 0.01), ("(x - 50)^2 < 1e-4", 0.02), ("sin(x) > 0", 16 * math.pi)],
)
def test_no_brief_spell_is_stepped_over(condition, time_on, method):
    model = fw.Model(f"x' = 1; y' = 1 if {condition} else 0", initial={"x": 0, "y": 0})
    assert fw.simulate(model, 100, method=method).final["y"] == pytest.approx(time_on, rel=1e-6)


def test_one_surface_written_in_three_ways():
    text = "x' = (1 if x < 2 else 0) - (1 if 2*x >= 4 else 0) - (0 if not x > 2 else 1)"
    run = fw.simulate(fw.Model(text, initial={"x": 1}), 3)
    assert [(x.condition, x.before, x.after) for x in run.switches] == [("x < 2", "on", "sliding")]


def test_starts_on_the_surface_and_backward_time(method):
    assert fw.simulate(STOCK.at(N=0.3), 5, method=method).final["N"] == pytest.approx(0.3)
    leaving = fw.simulate(STOCK.at(N=0.3, F=0.5), 60, method=method)
    assert (leaving.switches, leaving.final["N"]) == ((), pytest.approx(0.5))
    model, until, events, end = CASES["down"]
    back = fw.simulate(model.at(dict(zip("xyz", end, strict=True))), -until, method=method)
    assert back.switches[0].time == pytest.approx(events[0][0] - until, rel=1e-5)


def test_a_harvest_that_stops_at_zero(method):
    model = fw.Model("N' = -1 if N > 0 else 0", initial={"N": 2})
    run = fw.simulate(model, 5, [1, 3, 5], method=method)
    assert run["N"] == pytest.approx([1, 0, 0], abs=1e-9)


def test_a_switch_in_time_ends_a_slide(method):
    model = fw.Model("x' = 1 - (2 if x > 1 and t < 3 else 0)", initial={"x": 0})
    run = fw.simulate(model, 5, method=method)
    assert run.final["x"] == pytest.approx(3)
    assert [x.after for x in run.switches] == ["sliding", None, "on"]


@given(st.floats(0.1, 0.9), st.floats(6, 40), st.floats(1, 30))
def test_the_engines_agree_on_the_diet(mu, k_x, y):
    ours, theirs = (
        fw.simulate(patch(mu, k_x, 50, 4, y, 20), 15, method=name) for name in ("auto", "lsoda")
    )
    assert [x.time for x in ours.switches] == pytest.approx([x.time for x in theirs.switches])
    assert ours.final == pytest.approx(theirs.final, rel=1e-6)


def test_equilibria_lie_on_their_own_side():
    """Harvested, the stock would rest at 1 - F, and unharvested at 1."""
    assert [(x.state["N"], x.kind) for x in fw.equilibria(STOCK)] == [
        (0, "unstable node"),
        (pytest.approx(0.3), "stable, sliding"),
    ]
    assert [x.state["N"] for x in fw.equilibria(STOCK.at(F=0.5))] == pytest.approx([0, 0.5])
    watershed = fw.equilibria(fw.Model("x' = (3 if x > 2 else 1) - x"))
    assert [(x.stable, x.sliding) for x in watershed] == [
        (True, False),
        (False, True),
        (True, False),
    ]


def test_sliding_equilibria_of_the_diet():
    assert [x.kind for x in fw.equilibria(CASES["rest"][0]) if x.sliding] == [
        "continuum (non-hyperbolic), sliding"
    ]
    (point,) = fw.equilibria(PAIR, reached=True)
    assert point.sliding and point.stable
    assert list(point.state.values())[:6] == pytest.approx(PAIR_AT_REST, rel=1e-7)
    late = fw.simulate(PAIR, 400, [300, 400])["y_1"] - point.state["y_1"]
    assert point.eigenvalues[0] == pytest.approx(math.log(late[1] / late[0]) / 100, rel=1e-3)


def test_a_branch_meets_the_switch_and_goes_on_sliding():
    diagram = fw.bifurcations(STOCK, "F", (0, 1.5))
    assert [(x.kind, x.value) for x in diagram.points] == [("switch", pytest.approx(0.7))]
    for branch in (x for x in diagram.branches if x.max["N"].any()):
        assert branch.stable.all()
        assert branch.max["N"] == pytest.approx(np.maximum(1 - branch.values, 0.3))


def test_cycles_are_followed_until_they_touch_the_switch():
    model = fw.models.diet_switch("two_species_cycle")
    diagram = fw.bifurcations(model, "k_x", (40, 100))
    assert [x.value for x in diagram.points if x.kind == "hopf"] == pytest.approx([60, 60])
    (branch,) = (x for x in diagram.branches if x.kind == "cycle" and x.stable.any())
    assert (branch.ends[1], branch.min["x"][-1]) == ("meets a switch", pytest.approx(5, rel=1e-5))


def test_multipliers_allow_for_the_crossings():
    """Turning at rate 1, ln(radius) decays at 0.3 on one half of the loop and 0.1 on the other."""
    model = fw.Model(
        """
        a = x - 3; b = y - 3
        pull = -(0.3 if b > 0 else 0.1)*log(a^2 + b^2)/2
        x' = pull*a - b; y' = pull*b + a
        """,
        initial={"x": 4.5, "y": 3.2},
    )
    loop = fw.cycle(model)
    assert loop.period == pytest.approx(2 * math.pi)
    assert loop.multipliers == pytest.approx([1, math.exp(-0.4 * math.pi)], abs=1e-5)
    assert [*loop.min.values(), *loop.mean.values()] == pytest.approx([2, 2, 3, 3])


def test_sweeps_run_through_switches():
    model = fw.models.diet_switch()
    peaks = fw.orbit_diagram(model, "k_x", (10, 11), "y", points=2, until=400).peaks[0]
    assert peaks == pytest.approx(38.8533, rel=1e-5)
    two = fw.models.diet_switch("bistable")
    result = fw.basins(two, {"x": (0, 1), "y": (0, 35)}, points=5)
    assert set(result.outcome.ravel()) == {"coexistence, steady", "coexistence, cycling"}


def test_analyses_that_do_not_hold_say_so():
    with pytest.raises(fw.ModelError, match="meeting a switch"):
        fw.lyapunov(fw.models.diet_switch(), 500)
    with pytest.raises(fw.ModelError, match="on a switch"):
        fw.sensitivity(STOCK, "F")
    assert fw.lyapunov(STOCK.at(F=0.5), 500).exponents == pytest.approx([-0.5])
    assert fw.sensitivity(STOCK.at(F=0.5), "F").derivative["N"] == pytest.approx(-1)


def test_the_diet_in_force_is_shaded():
    ax = fw.plot(fw.simulate(CASES["slide down"][0], 10))
    spans = {x.get_label(): x.get_path().vertices[:5, 0] for x in ax.patches}
    assert [spans["sliding"].min(), spans["on"].min()] == pytest.approx([1.0549212, 1.8125633])
    assert "x ≤ x*" in [text.get_text() for text in ax.get_legend().get_texts()]


def test_the_perturb_button_brings_in_absent_species():
    explorer = fw.explore(patch(0.2, 10, 50, 10, 0, 50), ["mu"], ["time"], perturb=0.1)
    next(x for x in explorer.children[1].children if x.description == "Perturb").click()
    assert explorer.model.initial["y"] == 0.1
    assert explorer.model.initial["x"] in (9, 11)
