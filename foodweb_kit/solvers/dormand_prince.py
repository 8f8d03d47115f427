"""Two steppers with one interface: compiled Dormand-Prince 8(5,3), and SciPy's LSODA.

Each takes a limited number of steps and returns them as polynomials, so that control comes
back to Python often and everything above this file is written once for both.
"""

from typing import Any

import numpy as np
from scipy.integrate import DOP853

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.jit import call, jit

from .dense_output import ARRIVED, ESCAPED, PAUSED, STALLED, STIFF, SWITCHED, Steps
from .events import meet_switch
from .problem import SHORTEST_STEP, Problem

# Sixteen stages: twelve for the step, one at its end, three for the interpolant.
_A = np.zeros((16, 16))
_A[:12, :12], _A[12, :12], _A[13:] = DOP853.A, DOP853.B, DOP853.A_EXTRA
_C = np.concatenate([DOP853.C, [1], DOP853.C_EXTRA])
_E3, _E5, _D = (np.array(table) for table in (DOP853.E3, DOP853.E5, DOP853.D))
_SAFETY = 0.8  # On cycles the usual 0.9 has so many steps rejected that it is slower.


class DormandPrince:
    """The explicit method of order 8 in Hairer, Norsett and Wanner's book."""

    batch = 2000
    cost = 1  # of one step, compared with the other engine

    def __init__(self, problem: Problem, t: float, u: Array, end: float) -> None:
        self.problem, self.t, self.u, self.end = problem, float(t), u.copy(), float(end)
        self.h = 0.0

    def advance(self) -> Steps:
        """Take the next batch of steps."""
        job, n = self.problem, len(self.u)
        batch = max(20, min(self.batch, 100_000 // n))
        edges, polynomials = np.empty(batch + 1), np.empty((batch, 8, n))
        count, self.h, status = until_switch(
            job.flow.handle, job.readings, job.switches, job.p, job.limits,
            self.t, self.u, self.h, self.end, edges, polynomials, job.wanted,
        )  # fmt: skip
        self.t = float(edges[count])
        return Steps(edges[: count + 1], polynomials[:count], status, 6)


@jit
def until_switch(
    f: Any, g: Any, switches: int, p: Array, limits: Array, t: float, u: Array, h: float,
    end: float, edges: Array, polynomials: Array, wanted: Array,
) -> tuple[int, float, int]:  # fmt: skip
    """As `dormand_prince`, but stopping where a switch changes position."""
    if not switches:
        return dormand_prince(f, p, limits, t, u, h, end, edges, polynomials, wanted)
    stiff, edges[0] = 0, t
    for k in range(len(polynomials)):
        count, h, status = dormand_prince(
            f, p, limits, edges[k], u, h, end, edges[k:], polynomials[k : k + 1], wanted[:0]
        )
        if count and meet_switch(g, switches, p, limits, edges[k:], polynomials[k], u):
            return k + (edges[k + 1] != edges[k]), h, SWITCHED
        if status != PAUSED and status != STIFF:
            return k + count, h, status
        stiff += status == STIFF
    return len(polynomials), h, STIFF if 2 * stiff > len(polynomials) else PAUSED


@jit
def dormand_prince(
    f: Any, p: Array, limits: Array, t: float, u: Array, h: float, end: float,
    edges: Array, polynomials: Array, wanted: Array,
) -> tuple[int, float, int]:  # fmt: skip
    """Advance `u` in place. Returns the steps taken, the next step size and a status."""
    n = len(u)
    points, slopes = np.empty((16, n)), np.empty((16, n))
    before, new = points[11], points[12]
    call(f, t, u, p, slopes[0])
    if h == 0:
        h = (end - t) * (1e-4 if abs(end - t) > 1e-8 * abs(t) else 1)
    edges[0] = t
    count = stiff = due = 0
    growth = 5.0
    while count < len(polynomials):
        last = abs(h) >= 0.99 * abs(end - t)
        if last:
            h = end - t
        elif abs(h) <= SHORTEST_STEP * abs(t) + 1e-300:
            return count, h, STALLED

        leap = 1
        while leap:  # to the first wanted time after t, in strides that double and halve
            passed = due + leap <= len(wanted) and abs(wanted[due + leap - 1]) <= abs(t)
            due, leap = (due + leap, 2 * leap) if passed else (due, leap // 2)
        read = not len(wanted) or (due < len(wanted) and abs(wanted[due]) < abs(t + h))

        error, escaped = 0.0, False
        for stage in range(1, 16):
            # The time goes in waiting for the newest slope, so that is added last, on its own.
            newest = np.uint64(stage - 1)
            weight = h * _A[stage, newest]
            for i in range(n):
                total = 0.0
                for j in range(stage - 1):
                    total += _A[stage, j] * slopes[j, i]
                points[stage, i] = (u[i] + h * total) + weight * slopes[newest, i]
            call(f, t + _C[stage] * h, points[stage], p, slopes[stage])
            if stage == 12:
                error = abs(h) * _error(slopes, u, new, limits)
                for i in range(n):
                    escaped |= not limits[2, i] <= new[i] <= limits[3, i]
                read |= escaped
                if not (error <= 1 and read):
                    break
        for i in range(n if error <= 1 else 0):
            extra = slopes[13, i] + slopes[14, i] + slopes[15, i] if read else 0.0
            if not np.isfinite(new[i] + extra):
                error = np.inf
        if not error <= 1:
            h *= max(0.2, _SAFETY * error**-0.125) if error < np.inf else 0.2
            growth = 1.0
            continue

        pull, shift = 0.0, 0.0
        for i in range(n):
            change = new[i] - u[i]
            polynomials[count, 0, i] = u[i]
            polynomials[count, 1, i] = change
            polynomials[count, 2, i] = h * slopes[0, i] - change
            polynomials[count, 3, i] = 2 * change - h * (slopes[0, i] + slopes[12, i])
            for row in range(4):
                total = 0.0
                for j in range(16 if read else 0):
                    total += _D[row, j] * slopes[j, i]
                polynomials[count, 4 + row, i] = h * total
            pull += (slopes[12, i] - slopes[11, i]) ** 2
            shift += (new[i] - before[i]) ** 2
            u[i], slopes[0, i] = new[i], slopes[12, i]
        # Two stages at the same time estimate the fastest rate. A step of several of its
        # time constants is held back by stability, not by accuracy.
        stiff += h * h * pull >= 4 * shift
        t = end if last else t + h
        count += 1
        edges[count] = t
        if escaped or last:
            return count, h, ESCAPED if escaped else ARRIVED
        h *= min(growth, _SAFETY / np.sqrt(np.sqrt(np.sqrt(error + 1e-30))))
        growth = 5.0
    return count, h, STIFF if 2 * stiff > count else PAUSED


@jit
def _error(slopes: Array, u: Array, new: Array, limits: Array) -> float:
    """The estimated error per unit time, as a multiple of the tolerance."""
    fifth = third = 0.0
    for i in range(len(u)):
        a = b = 0.0
        for j in range(13):
            a += _E5[j] * slopes[j, i]
            b += _E3[j] * slopes[j, i]
        allowed = limits[0, i] + limits[1, i] * max(abs(u[i]), abs(new[i]))
        fifth += (a / allowed) ** 2
        third += (b / allowed) ** 2
    return 0.0 if fifth == 0 else fifth / np.sqrt(fifth + 0.01 * third)
