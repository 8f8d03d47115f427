"""A label needs evidence. Each model here has an outcome that can be proved."""

import numpy as np
import pytest

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")

# N - m log N + P - P* log P falls along every orbit, so all come to rest, however slowly.
DAMPED = fw.Model("N' = N*(1 - N/K) - N*P; P' = P*(N - m)", {"K": 1e4, "m": 1}, {"N": 2, "P": 0.5})
# With a < 1 < b and a + b > 2 the loop of saddles attracts, and no density passes 1.
ROTATING = fw.Model(
    "x' = x*(1 - x - a*y - b*z); y' = y*(1 - y - a*z - b*x); z' = z*(1 - z - a*x - b*y)",
    {"a": 0.8, "b": 1.8},
    {"x": 0.3, "y": 0.2, "z": 0.1},
)
VAN_DER_POL = fw.Model("x' = y; y' = m*(1 - x^2)*y - k*x", {"m": 1, "k": 1}, {"x": 1, "y": 1})


def outcomes(model, ranges, points=4):
    return set(fw.regimes(model, ranges, points=points, curves=False).outcome.ravel())


def test_a_faintly_damped_spiral_is_steady():
    assert outcomes(DAMPED, {"K": (1e4, 2e4), "m": (0.5, 1.5)}) == {"coexistence, steady"}
    assert fw.equilibria(DAMPED, reached=True)[0].state == pytest.approx({"N": 1, "P": 0.9999})
    with pytest.raises(fw.SolverError, match="comes to rest"):
        fw.cycle(DAMPED)


def test_damping_below_the_solvers_error_is_not_called_cycling():
    result = fw.regimes(DAMPED, {"K": (1e8, 1e10), "m": (0.5, 1.5)}, points=2, curves=False)
    assert set(result.behaviour.ravel()) <= {"steady", "unsettled"}


def test_a_consumer_does_not_outlive_its_only_food_in_deep_swings():
    deep = DAMPED.at(N=30)
    assert outcomes(deep, {"K": (1e3, 2e4), "m": (0.05, 1)}, 3) == {"coexistence, steady"}


def test_a_loop_of_saddles_is_named():
    result = fw.regimes(ROTATING, {"a": (0.5, 0.9), "b": (1.6, 2)}, points=4, curves=False)
    assert set(result.behaviour.ravel()) == {"unsettled"}
    assert "16 of the 16 runs the orbit nears a loop of saddles" in repr(result)
    for verb in (fw.cycle, lambda model: fw.equilibria(model, reached=True)):
        with pytest.raises(fw.SolverError, match="loop of saddles"):
            verb(ROTATING)
    assert "has not settled" in repr(fw.lyapunov(ROTATING, 1000))
    assert max(fw.simulate(ROTATING, 1e6, times=[1e6]).final.values()) == pytest.approx(1)


def test_one_chaotic_attractor_has_one_name():
    chain = fw.models.hastings_powell("chaos")
    result = fw.basins(chain, {"x": (0.1, 1), "y": (0.1, 0.5)}, points=7)
    assert set(result.outcome.ravel()) == {"coexistence, chaotic"}


def test_skipping_ahead_stops_at_a_cycle_that_guards_a_stable_focus():
    """The squared radius R creeps down to 0.6. From below 0.5 it would go on to 0."""
    rings = fw.Model(
        "X = x - 3; Y = y - 3; R = X^2 + Y^2; g = -0.001*(R - 0.5)*(R - 0.6);"
        "x' = X*g - Y; y' = Y*g + X"
    )
    result = fw.basins(rings, {"x": (3, 4.6), "y": (2.999, 3.001)}, points=4)
    assert list(result.behaviour[0]) == ["steady", "steady", "cycling", "cycling"]
    assert fw.cycle(rings.at(x=4.4, y=3)).max["x"] == pytest.approx(3 + 0.6**0.5, rel=1e-5)
    with pytest.raises(fw.SolverError, match="comes to rest"):
        fw.cycle(rings.at(x=3.7, y=3))


@pytest.mark.parametrize(
    ("text", "start", "end"),
    [
        ("N' = 1e-8*N*(1 - N/100)", 10, 100),
        ("N' = N*(1 - N)", 1e-40, 1),
        ("N' = -N*(N/10 - 1)*(N/100 - 1)/(1 + N^2)", 1e12, 100),
        ("N' = 1e-15 - N", 1, 1e-15),
        ("N' = -N^2", 1, 0),
    ],
)
def test_the_equilibrium_that_is_reached_is_one(text, start, end):
    (point,) = fw.equilibria(fw.Model(text, initial={"N": start}), reached=True)
    assert point.state["N"] == pytest.approx(end, rel=1e-9, abs=0)


def test_a_slow_species_is_waited_for():
    model = fw.Model("x' = y - x; y' = 1e-9*y*(2 - y)", initial={"x": 3, "y": 1})
    assert fw.equilibria(model, reached=True)[0].state == pytest.approx({"x": 2, "y": 2})


def test_a_start_on_the_watershed_is_unsettled():
    rivals = fw.Model("x' = x*(1 - x - 2*y); y' = y*(1 - y - 2*x)")
    result = fw.basins(rivals, {"x": (0, 1), "y": (0, 1)}, points=2)
    assert result.behaviour.tolist() == [["unsettled", "steady"], ["steady", "unsettled"]]
    assert "balanced exactly" in repr(result)


def test_only_a_density_that_escapes_blows_up():
    counted = fw.Model("x' = a - x; n' = x - b*n", {"a": 1, "b": 0}, {"x": 1, "n": 0})
    assert outcomes(counted.at(b=1), {"a": (1, 2), "b": (1e-12, 2e-12)}, 2) == {
        "coexistence, steady"
    }
    assert set(fw.basins(counted, {"x": (0, 1), "n": (0, 1)}, points=2).outcome.ravel()) == {
        "blow-up"
    }


def test_a_collapsed_stock_is_held_at_zero():
    stock = fw.Model("N' = N*(1 - N) - 0.3", initial={"N": 1})
    result = fw.equilibria(stock, reached=True)
    assert (result[0].state, result[0].kind) == ({"N": 0}, "collapsed, held at 0")
    assert "N would go negative" in repr(result)


@pytest.mark.parametrize(
    "verb",
    [
        lambda model: fw.simulate(model, 5),
        lambda model: fw.equilibria(model, reached=True),
        fw.equilibria,
        fw.cycle,
        lambda model: fw.lyapunov(model, 100),
        lambda model: fw.regimes(model, {"m": (1, 2), "k": (1, 2)}, points=2, curves=False),
        lambda model: fw.basins(model, {"x": (1, 2), "y": (1, 2)}, points=2),
        lambda model: fw.orbit_diagram(model, "m", (1, 2), points=2),
        lambda model: fw.orbit_diagram(model, "m", (1, 2), points=2, until=5, transient=5),
    ],
)
def test_every_verb_says_who_meets_the_floor(verb):
    try:
        said = repr(verb(VAN_DER_POL))
    except fw.SolverError as error:
        said = str(error)
    assert "would go negative" in said
    assert "at 0" in said


def test_extinction_at_a_singular_origin():
    """The disease takes over, and then I' = -I and S' = -2.5*S."""
    plague = fw.Model(
        "n = S + I; S' = r*S*(1 - n) - b*S*I/n; I' = b*S*I/n - I",
        {"r": 0.5, "b": 3},
        {"S": 0.9, "I": 0.1},
    )
    assert outcomes(plague, {"r": (0.4, 0.6), "b": (2.5, 3.5)}, 2) == {"extinction"}
    assert "undefined at the origin" in repr(fw.equilibria(plague))
    with pytest.raises(fw.SolverError, match="no linearisation"):
        fw.lyapunov(plague, 500)


def test_a_positive_exponent_that_is_no_chaos_says_so():
    result = fw.lyapunov(fw.models.rosenzweig_macarthur().at(P=0), 200)
    assert result.exponents == pytest.approx([2 / 3 - 0.4, -1], abs=1e-6)
    assert "could invade" in repr(result)


def test_an_orbit_diagram_waits_near_a_hopf_point():
    """The radius settles at sqrt(a), or at 0, at the rate 2|a|."""
    normal_form = fw.Model(
        "X = x - 3; Y = y - 3; g = a - X^2 - Y^2; x' = X*g - Y; y' = Y*g + X",
        {"a": 0},
        {"x": 4, "y": 3},
    )
    diagram = fw.orbit_diagram(normal_form, "a", (-4e-4, 4e-4), "x", points=2)
    assert np.concatenate(diagram.peaks)[[0, -1]] == pytest.approx([3, 3.02], abs=1e-4)


@pytest.mark.parametrize(
    "harvest", ["H*sin(pi*t)^2", "H*(1 + 0.5*sin(2*pi*t))", "(H if sin(2*pi*t) > 0 else 0)"]
)
def test_a_seasonal_harvest_above_the_greatest_yield_ends_in_extinction(harvest):
    stock = fw.Model(f"N' = r*N*(1 - N) - {harvest}", {"r": 1, "H": 1}, {"N": 0.5})
    assert outcomes(stock, {"H": (0.6, 1.2), "r": (0.5, 1)}, 3) == {"extinction"}


def test_the_few_that_an_epidemic_spares_survive():
    """log S + b*(1 - S - I) keeps its value, which gives the final size."""
    epidemic = fw.Model("S' = -b*S*I; I' = b*S*I - I", {"b": 15}, {"S": 0.999, "I": 0.001})
    spared = fw.equilibria(epidemic, reached=True)[0].state["S"]
    assert np.log(spared / 0.999) == pytest.approx(-15 * (1 - spared), rel=1e-5)
