"""Which number the solver keeps for each species: its density, or the logarithm of it.

A species that can only arise from its own kind never quite reaches zero, so its logarithm is
followed, and a trough of 1e-300 is as accurate as a peak. Any other is followed as it is.
"""

from collections.abc import Callable

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.calculus import jacobian
from foodweb_kit.compiler.codegen import Formulas
from foodweb_kit.compiler.graph import Node, substitute
from foodweb_kit.equations.switches import Filippov
from foodweb_kit.equations.system import System

# ABSENT stays at 0. EXHAUSTED was driven down to 0 and stays there until its rate is positive.
ABSENT, EXHAUSTED, PLAIN, LOGGED = range(4)

_PROBES = 12


def _inputs(
    system: System, all_logged: bool = False
) -> tuple[Node, list[Node], Filippov, Callable[[list[Node]], list[Node]]]:
    """After the parameters, `p` holds a clock, the modes and the positions of the switches.

    Switches in time read the clock, which is set to the middle of the interval being solved, so
    they cannot flip inside a step or at its ends. It has the sign of the direction of time. The
    function returned last rewrites formulas in densities as formulas in coordinates.
    """
    graph, first, n = system.graph, len(system.parameters), len(system.species)
    clock, *modes = (graph.node("p", value=first + i) for i in range(n + 1))
    modes = [graph.lift(LOGGED)] * n if all_logged else modes
    densities = {
        u: (mode > PLAIN).where(_clip(u, -600, 700).apply("exp"), u)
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
    mixed = map(switched.mixed, (system.rates, system.growth))
    for mode, rate, growth in zip(modes, *mixed, strict=True):
        held = (rate * (mode * clock) > 0).where(rate, 0)
        slopes.append((mode > PLAIN).where(growth, (mode > EXHAUSTED).where(rate, held)))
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
        extremes = (substitute([rate], dict.fromkeys(tests, x))[0] for x in (0.0, 1.0) if tests)
        nodes.append(rate + system.graph.total(abs(x) * 1.37 for x in extremes))
    return nodes


def _when_absent(system: System) -> list[Node]:
    """Each rate when its own species is at 0."""
    pairs = zip(_either_way(system), system.densities, strict=True)
    return [substitute([rate], {density: 0.0})[0] for rate, density in pairs]


def probe(formulas: Formulas, p: Array, zero: Mask, times: Array | None = None) -> Array:
    """Values over many decades of density, with the species marked in `zero` at 0.

    `zero` may hold several such sets, one to a row. Whether a rate can be other than zero has to
    be tried, because it depends on the parameters: an immigration rate of 0 supplies nothing.
    """
    times = np.zeros(1) if times is None else times
    count, n = max(_PROBES, len(times)), zero.shape[-1]
    spread = np.sin(np.arange(1.0, count * n + 1) ** 2).reshape(count, n)
    states = np.where(zero[..., None, :], 0, 10 ** (spread * np.resize([1, 4, 12], count)[:, None]))
    return formulas(states, p, np.broadcast_to(np.resize(times, count), states.shape[:-1]))


def closed(system: System, p: Array, absent: Mask, times: Array | None = None) -> Mask:
    """Which species can arise only from their own kind, while some are `absent`."""
    values = probe(system.formulas(_when_absent), p, absent, times)
    return np.asarray(~(np.abs(values) > 0).any(axis=-2))


def choose_modes(system: System, p: Array, start: Array, times: Array) -> Array:
    """The mode of each species for a run from `start` that passes through `times`."""
    absent = start == 0
    while (absent & ~(alone := closed(system, p, absent, times))).any():
        absent = absent & alone
    return np.where(absent, ABSENT, np.where(alone & (start > 0), LOGGED, PLAIN)).astype(float)


def limits_for(modes: Array, start: Array, tolerance: float, ceiling: float | Array) -> Array:
    """`Problem.limits` for coordinates in these modes, on a run from the densities `start`.

    A plain density is held to a relative error however small it gets, unless it began at 0.
    """
    logged, exhausted = modes == LOGGED, modes == EXHAUSTED
    largest = start.max(axis=-1, keepdims=True)
    scale = np.where(start > 0, np.maximum(start, 1e-6 * largest), largest + (largest == 0))
    floor = tolerance * scale * np.where(exhausted, 1e-2, 1e-10)
    rows = [
        np.where(logged, tolerance, np.where((modes == PLAIN) & (start > 0), 1e-280, floor)),
        np.where(logged, 1e-3, 1) * tolerance,
        np.where(modes == PLAIN, -1e4 * floor, -np.inf),
        np.where(exhausted, 1e4 * floor, np.where(logged, np.log(ceiling), ceiling)),
    ]
    return np.stack(rows, axis=-2)


def from_logs(logs: Array) -> Array:
    """Densities that are 0 only where their logarithm is minus infinity."""
    return np.where(logs > -np.inf, np.exp(np.clip(logs, -600, 700)), 0)


def to_densities(u: Array, logged: Mask) -> Array:
    """Coordinates as densities."""
    with np.errstate(all="ignore"):
        return np.exp(u) if logged.all() else np.where(logged, np.exp(u), np.maximum(u, 0))


def to_logs(u: Array, logged: Mask) -> Array:
    """Coordinates as natural logarithms of densities."""
    with np.errstate(divide="ignore"):
        return u.copy() if logged.all() else np.where(logged, u, np.log(np.maximum(u, 0)))
