"""Carry many short segments of one orbit forward at once, for shooting."""

from typing import Any

import numpy as np
from scipy.integrate import DOP853

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.codegen import Formulas
from foodweb_kit.compiler.jit import COMPILED, jit

from .dense_output import ARRIVED, NODES, STALLED, Steps, through
from .dormand_prince import dormand_prince

MAX_STEPS = 30_000


def transport(
    flow: Formulas, p: Array, starts: Array, durations: Array, tolerance: Array, kept: int
) -> tuple[Array, Steps] | None:
    """Where each start is after its duration, or None if that cannot be found.

    The steps hold the first `kept` components, with the segments laid end to end in time.
    """
    if not np.isfinite(starts).all() or not (durations < 1e100).all():
        return None
    if not COMPILED:
        return _together(flow, p, starts, durations, tolerance, kept)
    unbounded = np.full(len(tolerance), np.inf)
    limits = np.array([tolerance, tolerance, -unbounded, unbounded])
    ends, edges = starts.copy(), np.empty(MAX_STEPS + 1)
    polynomials = np.empty((MAX_STEPS, 8, kept))
    count = _in_turn(flow.handle, p, limits, ends, durations, edges, polynomials)
    if not count:
        return None
    return ends, Steps(edges[: count + 1].copy(), polynomials[:count].copy(), ARRIVED, 6)


@jit
def _in_turn(
    f: Any, p: Array, limits: Array, states: Array, durations: Array, edges: Array, kept: Array
) -> int:
    times, polynomials = np.empty(33), np.empty((32, 8, states.shape[1]))
    total, edges[0] = 0, 0.0
    for row in range(len(states)):
        t, h, begun, end = 0.0, durations[row] / 4, edges[total], durations[row]
        while t != end:
            count, h, status = dormand_prince(
                f, p, limits, t, states[row], h, end, times, polynomials, times[:0]
            )
            if status == STALLED or total + count > len(kept):
                return 0
            for step in range(count):
                for term in range(8):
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
    clock, values = [0.0], list[Array]()
    with np.errstate(all="ignore"):
        solver = DOP853(slope, 0, starts.ravel(), 1, rtol=allowed, atol=allowed, first_step=0.25)
        while solver.status == "running" and len(values) < MAX_STEPS / 30:
            solver.step()
            if solver.status != "failed":
                inside = solver.dense_output()(clock[-1] + (solver.t - clock[-1]) * NODES)
                values.append(inside.T.reshape(8, *starts.shape)[..., :kept])
                clock.append(solver.t)
    if solver.status != "finished":
        return None
    edges = np.r_[0, np.cumsum(np.outer(durations, np.diff(clock)))]
    polynomials = through(np.moveaxis(np.array(values), 2, 0).reshape(-1, 8, kept))
    return solver.y.reshape(starts.shape), Steps(edges, polynomials, ARRIVED, 6)
