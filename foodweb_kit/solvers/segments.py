"""Carry many short segments of one orbit forward at once, for multiple shooting.

Each segment solves du/dt = f(u) from its own start for its own duration, by `dormand_prince`.
Shooting does this again at every Newton iteration, so all that `orbit` adds is left out: there
are no switches, no extinctions, and no help on a stiff stretch.
"""

from typing import Any

import numpy as np
from scipy.integrate import DOP853

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.codegen import Formulas
from foodweb_kit.compiler.jit import COMPILED, jit

from .dense_output import ARRIVED, NODES, STALLED, TERMS, Steps, through
from .dormand_prince import POINTS_PER_STEP, dormand_prince

# For all the segments together. It is a choice: a higher limit reaches stiffer cycles, and waits
# longer on each of Newton's bad guesses.
MAX_STEPS = 30_000
# Without Numba a step carries every segment at once, and is much slower, so fewer are allowed.
MAX_SHARED_STEPS = 1000
# A duration above this is a guess that has run away. Any absurdly large number would do.
LONGEST_DURATION = 1e100
# The first step, as a share of a segment. Segments are short, so it can be bold.
FIRST_STEP = 0.25
# Steps are taken this many at a time, and then their kept components are copied. It sets only the
# size of a buffer.
BATCH = 32


def transport(
    flow: Formulas, p: Array, starts: Array, durations: Array, tolerance: Array, kept: int
) -> tuple[Array, Steps] | None:
    """Where each start is after its duration, or None if that cannot be found.

    The steps hold the first `kept` components, with the segments laid end to end in time.
    """
    if not np.isfinite(starts).all() or not (durations < LONGEST_DURATION).all():
        return None
    if not COMPILED:
        return _together(flow, p, starts, durations, tolerance, kept)
    unbounded = np.full(len(tolerance), np.inf)
    limits = np.array([tolerance, tolerance, -unbounded, unbounded])
    ends = starts.copy()
    edges = np.empty(MAX_STEPS + 1)
    polynomials = np.empty((MAX_STEPS, TERMS, kept))
    count = _in_turn(flow.handle, p, limits, ends, durations, edges, polynomials)
    if not count:
        return None
    return ends, Steps(
        edges[: count + 1].copy(), polynomials[:count].copy(), ARRIVED, POINTS_PER_STEP
    )


@jit
def _in_turn(
    f: Any, p: Array, limits: Array, states: Array, durations: Array, edges: Array, kept: Array
) -> int:
    """Advance each of the `states` in place. Returns the steps taken in all, or 0 on failure."""
    times = np.empty(BATCH + 1)
    polynomials = np.empty((BATCH, TERMS, states.shape[1]))
    everywhere = times[:0]  # no wanted times, so every step is readable
    total = 0
    edges[0] = 0.0
    for row in range(len(states)):
        begun = edges[total]
        end = durations[row]
        t = 0.0
        h = FIRST_STEP * end
        while t != end:
            count, h, status = dormand_prince(
                f, p, limits, t, states[row], h, end, times, polynomials, everywhere
            )
            if status == STALLED or total + count > len(kept):
                return 0
            for step in range(count):
                for term in range(TERMS):
                    for i in range(kept.shape[2]):
                        kept[total, term, i] = polynomials[step, term, i]
                total += 1
                edges[total] = begun + times[step + 1]
            t = times[count]
    return total


def _together(
    flow: Formulas, p: Array, starts: Array, durations: Array, tolerance: Array, kept: int
) -> tuple[Array, Steps] | None:
    """Without Numba, the segments share one clock from 0 to 1, so NumPy can do them all at once."""

    def slope(_: float, u: Array) -> Array:
        return (flow(u.reshape(starts.shape), p) * durations[:, None]).ravel()

    allowed = np.tile(tolerance, len(starts))
    clock = [0.0]
    values: list[Array] = []
    with np.errstate(all="ignore"):
        solver = DOP853(
            slope, 0, starts.ravel(), 1, rtol=allowed, atol=allowed, first_step=FIRST_STEP
        )
        while solver.status == "running" and len(values) < MAX_SHARED_STEPS:
            solver.step()
            if solver.status != "failed":
                inside = solver.dense_output()(clock[-1] + (solver.t - clock[-1]) * NODES)
                values.append(inside.T.reshape(TERMS, *starts.shape)[..., :kept])
                clock.append(solver.t)
    if solver.status != "finished":
        return None
    edges = np.r_[0, np.cumsum(np.outer(durations, np.diff(clock)))]
    by_segment = np.moveaxis(np.array(values), 2, 0)  # segment, step, node, component
    polynomials = through(by_segment.reshape(-1, TERMS, kept))
    return solver.y.reshape(starts.shape), Steps(edges, polynomials, ARRIVED, POINTS_PER_STEP)
