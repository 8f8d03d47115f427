"""Landscapes of any model: what moves where, and what is conserved."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

import foodweb_kit as fw
from foodweb_kit import Corridor

STILL = fw.Model("N' = r*N", {"r": 0}, {"N": 0})
POND = fw.models.rosenzweig_macarthur()


def test_a_corridor_is_the_linear_system_it_claims_to_be(method):
    way = Corridor(1, 2, "N", leave=(0.3, "m"), arrive=(0.7, 0.2), death=0.1)
    land = fw.landscape(STILL, [{"N": 2}, {"r": -0.4}], [way], parameters={"m": 0.5})
    assert land.species == ("N_1", "N_2", "N_1_2")
    assert land.parameters == {"r": 0, "m": 0.5, "r_2": -0.4}
    matrix = [[-0.3, 0, 0.7], [0, -0.9, 0.2], [0.3, 0.5, -1]]
    final = fw.simulate(land, 4, method=method).final
    assert list(final.values()) == pytest.approx(expm(4 * np.array(matrix)) @ [2, 0, 0], rel=1e-8)


@given(st.lists(st.floats(0, 5), min_size=5, max_size=5), st.booleans())
def test_without_births_or_deaths_the_total_is_conserved(values, stock):
    ways = Corridor.layout("ring", "N", patches=4, leave=("a", "b"), stock=stock)
    land = fw.landscape(STILL, 4, ways, {"a": values[0], "b": values[1]})
    land = land.at(dict(zip(["N_1", "N_2", "N_4"], values[2:], strict=True)))
    run = fw.simulate(land, 20)
    assert sum(run[name] for name in land.species) == pytest.approx(sum(values[2:]), rel=1e-9)


def test_an_empty_chain_is_colonised_but_not_by_a_species_with_no_way_in(method):
    ways = Corridor.layout("chain", "N", patches=12, leave=0.3)
    land = fw.landscape(POND, [{}] + [{"N": 0, "P": 0}] * 11, ways)
    run = fw.simulate(land, 200, method=method)
    assert run.final["N_12"] == pytest.approx(2, rel=1e-4)
    assert not run["P_2"].any()
    assert not run.extinctions


def test_a_closed_corridor_lets_nothing_through():
    land = fw.landscape(POND, [{}, {"N": 0}], [Corridor(1, 2, "N", "m")], {"m": 0})
    assert not fw.simulate(land, 300)["N_2"].any()


def test_twins_keep_the_deep_troughs_of_a_lone_patch():
    lone = POND.at(K=10, e=0.5, m=0.1, N=1, P=1)
    land = fw.landscape(lone, 2, [Corridor(1, 2, "N", 0.01, stock=False)])
    times = np.linspace(0, 300, 601)
    alone, joined = (fw.simulate(model, 300, times) for model in (lone, land))
    assert alone["N"].min() < 1e-23
    assert joined.log10("N_2") == pytest.approx(alone.log10("N"), abs=1e-6)


def test_twins_switch_at_the_same_instant(method):
    ways = Corridor.layout("cyclic", ["x", "y"], leave=0.2, death=0.01)
    run = fw.simulate(fw.landscape(fw.models.diet_switch(), 3, ways), 100, method=method)
    times = np.reshape([switch.time for switch in run.switches], (-1, 3))
    assert len(times) > 4
    assert not np.ptp(times, axis=1).any()
    assert "sliding" in {switch.after for switch in run.switches}


@pytest.mark.parametrize(
    ("name", "stocks"),
    [
        ("pair", ["1_2"]),
        ("cyclic", ["1_2", "2_3", "1_3"]),
        ("endpoint", ["1_2", "2_3"]),
        ("midpoint", ["1_2", "1_3"]),
    ],
)
def test_layouts(name, stocks):
    land = fw.landscape(STILL, 3, Corridor.layout(name, "N", leave=1))
    assert land.species[3:] == tuple(f"N_{stock}" for stock in stocks)


def test_any_text_survives_the_copying():
    model = fw.Model("lambda' = 1e-1*e if lambda < 2 else -e", {"e": 1}, {"lambda": 1})
    land = fw.landscape(model, [{}, {"e": "f"}], [Corridor(1, 2, "lambda", 1)], {"f": 3})
    values = {"lambda_1": 1, "lambda_2": 3, "lambda_1_2": 5, "e": 1, "f": 3}
    rates = [
        float(rate.subs({land.symbols[x]: y for x, y in values.items()}))
        for rate in land.equations.values()
    ]
    assert rates == pytest.approx([0.1 - 1 + 5, -3 - 3 + 5, 1 + 3 - 10])


def test_a_large_landscape_offers_the_equilibrium_that_is_reached():
    """Each of its two corridors costs a patch m*d/(d + 2*m) = 0.05 for each prey animal."""
    land = fw.landscape(POND, 200, Corridor.layout("ring", "N", patches=200, leave=0.1, death=0.2))
    with pytest.raises(fw.ModelError, match="reached=True"):
        fw.equilibria(land)
    (point,) = fw.equilibria(pickle.loads(pickle.dumps(land)), reached=True)
    assert point.stable
    assert point.state["P_77"] == pytest.approx((0.9 - 1 / 3) * 5 / 3)
    assert "800 equations" in land._repr_markdown_()


def test_no_equilibrium_is_reached_on_a_cycle():
    with pytest.raises(fw.SolverError, match="still changing"):
        fw.equilibria(POND.at(K=4), reached=True)


def test_a_corridor_rate_is_a_bifurcation_parameter():
    """Two logistic patches die out when m*d/(d + 2*m) passes their growth rate."""
    lone = fw.Model("N' = N*(1 - N)")
    land = fw.landscape(lone, 2, [Corridor(1, 2, "N", 3, death="d")], {"d": 1})
    (point,) = fw.bifurcations(land, "d", (0.5, 8)).points
    assert (point.kind, point.value) == ("transcritical", pytest.approx(3))


def test_the_network_follows_the_time_slider():
    land = fw.landscape(STILL, [{"N": 4}, {}], [Corridor(1, 2, "N", (1, 0), stock=False)])
    explorer = fw.explore(land, [], until=5)
    explorer._controls["t"].slider.value = np.log(4)
    discs = [patch.get_path() for patch in explorer.figure.axes[0].patches if patch.get_gid()]
    first, second = (disc.get_extents().width ** 2 for disc in discs)
    assert second / first == pytest.approx(3, rel=1e-3)
    assert fw.colours(fw.landscape(POND, 2)) == 2 * fw.colours(POND)


@pytest.mark.parametrize(
    ("patches", "ways", "words"),
    [
        (2, [Corridor(0, 1, "N", 1)], "from 1 to 2"),
        (2, [Corridor(1, 1, "N", 1)], "to itself"),
        (2, [Corridor(1, 2, "n", 1)], "did you mean `N`"),
        (2, [Corridor(1, 2, "N", -1)], "0 or more"),
        (2, [Corridor(1, 2, "N", "speed")], "has no value"),
        (2, [Corridor(1, 2, "N", (1, 2, 3))], "or a pair"),
        (2, [Corridor(1, 2, "N", 1)] * 2, "repeated"),
        (2, [Corridor(1, 2, "N", 1, death=1, stock=False)], "nobody is on the way"),
        (2, [(1, 2)], "fw.Corridor"),
        ([{}, {"k": 1}], [], "did you mean `K`"),
        ({"K": 1}, [], "list of dicts"),
        (10**9, [], "1,000"),
        ([], [], "from 1"),
    ],
)
def test_bad_landscapes(patches, ways, words):
    with pytest.raises(fw.ModelError, match=words):
        fw.landscape(POND, patches, ways)


@pytest.mark.parametrize(
    ("capacities", "words"),
    [
        ([2] * 5, "in every patch: N = 2"),
        ([1, 2, 3, 4, 5], "patch by patch: N from 1 to 5"),
        ([1, 2, 3], "patch by patch: N = 1, 2, 3"),
    ],
)
def test_the_summary_goes_by_species(capacities, words):
    lone = fw.Model("N' = N*(1 - N/K); P' = -P", {"K": 1}, {"N": 1, "P": 0})
    land = fw.landscape(lone, [{"K": k} for k in capacities])
    assert f"at t = 50, {words}; P = 0" in repr(fw.explore(land, [], until=50))


def test_named_rates_are_labelled_and_colours_carry_over():
    lone = fw.Model("N' = r*N", {"r": 1}, colours={"N": "red"})
    way = Corridor(1, 2, "N", leave=("m", "r"), death="d")
    land = fw.landscape(lone, 2, [way], {"m": 1, "d": 1})
    assert land.labels == {"m": "leaving rate", "d": "corridor deaths"}
    assert fw.colours(land) == ["#FF0000"] * 3
