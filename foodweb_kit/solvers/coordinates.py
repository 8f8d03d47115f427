"""Which number the solver keeps for each species: its density, or the logarithm of it.

A species that can only arise from its own kind has dN/dt = N g, where g is its per-capita growth
rate. The change of variable u = ln N turns that into du/dt = g. The density then cannot go
negative, and a trough of 1e-300 is as accurate as a peak. Any other species is followed as it is.

Which kind a species is depends on the parameters, so it is found by trying sample states. A supply
that is 0 at every one of those is overlooked.
"""

from collections.abc import Callable

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.calculus import jacobian
from foodweb_kit.compiler.codegen import Formulas
from foodweb_kit.compiler.graph import Node, substitute
from foodweb_kit.equations.scales import scales_of
from foodweb_kit.equations.switches import Filippov
from foodweb_kit.equations.system import System

# The mode of a species. The formulas of `flow` compare these numbers, so their order matters.
ABSENT = 0  # It is at 0, and stays there.
EXHAUSTED = 1  # It was driven down to 0, and stays there until its rate is positive.
PLAIN = 2  # Its density is followed.
LOGGED = 3  # The logarithm of its density is followed.

# Formulas see a logarithm as no lower or higher than these. exp overflows above 709.8. And
# exp(-600), or 3e-261, can be multiplied by 1e-47 before floats begin to lose digits.
LOWEST_LOG = -600
HIGHEST_LOG = 700

# The least number of sample states, and how many decades either side of 1 they span, in turn.
# They are choices: four samples each of ordinary, wide and extreme densities.
PROBES = 12
PROBE_DECADES = (1, 4, 12)
# Any weight above 1 keeps a negative rate from cancelling its own size. One that is not round is
# also unlikely to cancel a mixture of several switches.
UNEVEN_WEIGHT = 1.37

# An absolute error in a logarithm is a relative one in the density, which is what is wanted. So a
# logarithm's own relative tolerance is only this share, and matters only as |u| nears 1,000.
LOG_RELATIVE_SHARE = 1e-3
# The absolute tolerance of a plain density that began above 0. It is only there to avoid 0/0.
NEGLIGIBLE = 1e-280
# A species' scale is its starting density, but at least this share of its typical one: a choice,
# so that a rare invader is not measured against its own tiny start.
LEAST_SCALE = 1e-6
# A density that rises from 0 has no size for a relative error, so it gets an absolute tolerance,
# its floor: this share of the tolerance times its scale. The shares are choices. The second is
# looser because the slope of an exhausted species has a corner where it recovers.
FLOOR_SHARE = 1e-10
EXHAUSTED_FLOOR_SHARE = 1e-2
# A density has run out, or recovered, once it is this many floors beyond 0. The margin keeps the
# solver's own error from being taken for either.
CLEAR_OF_ZERO = 1e4


def _inputs(
    system: System, all_logged: bool = False
) -> tuple[Node, list[Node], Filippov, Callable[[list[Node]], list[Node]]]:
    """After the parameters, `p` holds a clock, the modes and the positions of the switches.

    Switches in time read the clock, which is set to the middle of the interval being solved, so
    they cannot flip inside a step or at its ends. It has the sign of the direction of time. The
    function returned last rewrites formulas in densities as formulas in coordinates.
    """
    graph = system.graph
    first = len(system.parameters)
    n = len(system.species)
    clock = graph.node("p", value=first)
    modes = [graph.node("p", value=first + 1 + i) for i in range(n)]
    if all_logged:
        modes = [graph.lift(LOGGED)] * n
    densities = {
        u: (mode > PLAIN).where(_clip(u, LOWEST_LOG, HIGHEST_LOG).apply("exp"), u)
        for u, mode in zip(system.densities, modes, strict=True)
    }

    def rewrite(nodes: list[Node]) -> list[Node]:
        return substitute(system.at_clock(nodes, clock), densities)

    return clock, modes, system.filippov(first + n + 1), rewrite


def flow_for(system: System, modes: Array) -> Formulas:
    """The flow for these modes. The usual case, all logarithms, has a leaner one of its own."""
    return system.formulas(flow, bool((modes == LOGGED).all()))


def flow(system: System, all_logged: bool = False) -> list[Node]:
    """The rate of each coordinate."""
    clock, modes, switched, rewrite = _inputs(system, all_logged)
    slopes = []
    rates = switched.mixed(system.rates)
    growths = switched.mixed(system.growth)
    for mode, rate, growth in zip(modes, rates, growths, strict=True):
        # At 0 a rate counts only if it lifts the density in the direction that time is running.
        # ABSENT is 0, so multiplying by the mode keeps an absent species where it is.
        at_zero = (rate * (mode * clock) > 0).where(rate, 0)
        unlogged = (mode > EXHAUSTED).where(rate, at_zero)
        slopes.append((mode > PLAIN).where(growth, unlogged))
    return rewrite(slopes)


def readings(system: System) -> list[Node]:
    """What `events` needs to know about each switch."""
    clock, _, switched, rewrite = _inputs(system)
    return rewrite(switched.readings((clock > 0).where(1, -1)))


def flow_jacobian(system: System) -> list[Node]:
    """The slopes of `flow` against the coordinates."""
    return jacobian(flow(system), system.densities)


def _clip(u: Node, low: float, high: float) -> Node:
    capped = (u > high).where(high, u)
    return (capped < low).where(low, capped)


def _either_way(system: System) -> list[Node]:
    """Formulas that are zero only where a rate is, whichever way its switches stand."""
    nodes = []
    for rate in system.rates:
        tests = [test for k in system.switches.within(rate) for test in system.switches[k].tests]
        settings = (0.0, 1.0) if tests else ()  # all off, and all on
        extremes = (substitute([rate], dict.fromkeys(tests, x))[0] for x in settings)
        nodes.append(rate + system.graph.total(abs(x) * UNEVEN_WEIGHT for x in extremes))
    return nodes


def _when_absent(system: System) -> list[Node]:
    """Each rate when its own species is at 0."""
    pairs = zip(_either_way(system), system.densities, strict=True)
    return [substitute([rate], {density: 0.0})[0] for rate, density in pairs]


def probe(
    formulas: Formulas,
    p: Array,
    zero: Mask,
    times: Array | None = None,
    typical: float | Array = 1.0,
) -> Array:
    """Values over many decades of density, with the species marked in `zero` at 0.

    `zero` may hold several such sets, one to a row. Whether a rate can be other than zero has to
    be tried, because it depends on the parameters: an immigration rate of 0 supplies nothing.
    """
    times = np.zeros(1) if times is None else times
    count = max(PROBES, len(times))
    n = zero.shape[-1]
    # The sines of the squares scatter between -1 and 1 like random numbers, but never change.
    spread = np.sin(np.arange(1.0, count * n + 1) ** 2).reshape(count, n)
    decades = np.resize(PROBE_DECADES, count)[:, None]
    states = np.where(zero[..., None, :], 0, typical * 10 ** (spread * decades))
    return formulas(states, p, np.broadcast_to(np.resize(times, count), states.shape[:-1]))


def closed(system: System, p: Array, absent: Mask, times: Array | None = None) -> Mask:
    """Which species can arise only from their own kind, while some are `absent`."""
    # A supply that is overlooked does harm only to a species at 0, which would never appear. So
    # other runs are spared the work of finding the scales.
    typical = scales_of(system, p).densities if absent.any() else 1.0
    values = probe(system.formulas(_when_absent), p, absent, times, typical)
    return np.asarray(~(np.abs(values) > 0).any(axis=-2))


def _rates_at_zero(system: System) -> list[Node]:
    pairs = zip(system.rates, system.densities, strict=True)
    return [substitute([rate], {density: 0.0})[0] for rate, density in pairs]


def can_go_negative(system: System, p: Array) -> Mask:
    """Which species have a negative rate at some state in which they are at 0."""
    nobody, typical = np.zeros(len(system.species), dtype=bool), scales_of(system, p).densities
    values = probe(system.formulas(_rates_at_zero), p, nobody, typical=typical)
    return np.asarray((values < 0).any(axis=0))


def choose_modes(system: System, p: Array, start: Array, times: Array) -> Array:
    """The mode of each species for a run from `start` that passes through `times`."""
    absent = start == 0
    unsupplied = closed(system, p, absent, times)
    # A species that is supplied will not stay absent, and may then supply another.
    while (absent & ~unsupplied).any():
        absent = absent & unsupplied
        unsupplied = closed(system, p, absent, times)
    modes = np.full(len(start), float(PLAIN))
    modes[unsupplied & (start > 0)] = LOGGED
    modes[absent] = ABSENT
    return modes


def limits_for(
    modes: Array, start: Array, tolerance: float, ceiling: float | Array, typical: float | Array
) -> Array:
    """`Problem.limits` for coordinates in these modes, on a run from the densities `start`.

    A plain density is held to a relative error however small it gets, unless it began at 0. Only
    such densities need the `typical` ones.
    """
    logged = modes == LOGGED
    plain = modes == PLAIN
    exhausted = modes == EXHAUSTED
    scale = np.where(start > 0, np.maximum(start, LEAST_SCALE * typical), typical)
    floor = tolerance * scale * np.where(exhausted, EXHAUSTED_FLOOR_SHARE, FLOOR_SHARE)

    absolute = np.where(plain & (start > 0), NEGLIGIBLE, floor)
    absolute = np.where(logged, tolerance, absolute)
    relative = np.where(logged, LOG_RELATIVE_SHARE, 1) * tolerance
    lowest = np.where(plain, -CLEAR_OF_ZERO * floor, -np.inf)
    highest = np.where(logged, np.log(ceiling), ceiling)
    highest = np.where(exhausted, CLEAR_OF_ZERO * floor, highest)
    return np.stack([absolute, relative, lowest, highest], axis=-2)


def from_logs(logs: Array) -> Array:
    """Densities that are 0 only where their logarithm is minus infinity."""
    return np.where(logs > -np.inf, np.exp(np.clip(logs, LOWEST_LOG, HIGHEST_LOG)), 0)


def to_densities(u: Array, logged: Mask) -> Array:
    """Coordinates as densities."""
    with np.errstate(all="ignore"):
        return np.exp(u) if logged.all() else np.where(logged, np.exp(u), np.maximum(u, 0))


def to_logs(u: Array, logged: Mask) -> Array:
    """Coordinates as natural logarithms of densities."""
    with np.errstate(divide="ignore"):
        return u.copy() if logged.all() else np.where(logged, u, np.log(np.maximum(u, 0)))
