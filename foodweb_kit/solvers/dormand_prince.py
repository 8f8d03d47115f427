"""Solve du/dt = f(t, u) by Dormand and Prince's Runge-Kutta method of order 8, known as DOP853.

Each step is compared with cheaper ones of orders 5 and 3, made from the same slopes. The
differences estimate its error, which decides whether it stands and how long the next will be. The
method is in Hairer, Norsett and Wanner, "Solving Ordinary Differential Equations I", as given in
SciPy's `DOP853`. Its coefficients are in `tableau`.

The method is explicit, so on a stiff problem its steps stay as short as the fastest time scale,
however smooth the solution. It reports that as STIFF, and `lsoda` can then take over.
"""

from typing import Any

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.jit import call, inlined, jit

from .dense_output import ARRIVED, ESCAPED, PAUSED, STALLED, STIFF, SWITCHED, TERMS, Steps
from .events import meet_switch
from .problem import ABSOLUTE, RELATIVE, SHORTEST_STEP, Problem, outside_box
from .tableau import END_STAGE, FIFTH_ORDER_ERROR, INTERPOLANT, STAGES, THIRD_ORDER_ERROR, A, C

# The first step, as a share of the whole span. It is only a guess: a bad one costs a few steps.
FIRST_STEP = 1e-4
# A span shorter than this share of t is tried in one step, which keeps a first step well clear of
# SHORTEST_STEP.
TINY_SPAN = 1e-8
# A step that covers this much of what is left is stretched to the end, so as to leave no sliver.
NEARLY_ALL = 0.99
# Stands in for SHORTEST_STEP at t = 0, where any share of t is 0. Floats lose digits below 1e-308.
SHORTEST_AT_ZERO = 1e-300

# The next step is this share of the longest that the error seems to allow. On cycles the usual
# 0.9 has so many steps rejected that it is slower.
SAFETY = 0.8
# The most by which one step may differ from the last. A factor of 5 is a choice: the error says
# little about a step of a very different length, and a smaller factor is slow to adapt.
MAX_GROWTH = 5.0
MAX_SHRINKAGE = 0.2
# Keeps an error of exactly 0 out of a division. It is too small to matter beside MAX_GROWTH.
LEAST_ERROR = 1e-30
# The weight of the third-order estimate in DOP853's formula for the error.
THIRD_ORDER_WEIGHT = 0.01

# A step this many time constants long is held back by stability: to follow so fast a decay
# accurately it would be shorter. The method turns unstable near 6, so 2 leaves a margin.
STIFF_STEP = 2

# Straight lines through this many points of each step look like a curve. It is a choice: more
# would be smoother, and make every trajectory longer.
POINTS_PER_STEP = 6
# A large model takes fewer steps to a batch, so that the polynomials of one (TERMS floats of
# 8 bytes for each step and coordinate) fill 6.4 MB, but enough to judge stiffness from.
BATCH_STEPS_TIMES_SIZE = 100_000
SMALLEST_BATCH = 20


class DormandPrince:
    """The compiled stepper. `steppers` describes the interface."""

    batch = 2000  # steps; enough for the return to Python to cost little beside them
    cost = 1  # of one step: the unit in which steppers are compared

    def __init__(self, problem: Problem, t: float, u: Array, end: float) -> None:
        self.problem = problem
        self.t = float(t)
        self.u = u.copy()
        self.end = float(end)
        self.h = 0.0

    def advance(self) -> Steps:
        """Take the next batch of steps."""
        problem = self.problem
        n = len(self.u)
        batch = max(SMALLEST_BATCH, min(self.batch, BATCH_STEPS_TIMES_SIZE // n))
        edges = np.empty(batch + 1)
        polynomials = np.empty((batch, TERMS, n))
        count, self.h, status = until_switch(
            problem.flow.handle, problem.readings, problem.switches, problem.p, problem.limits,
            self.t, self.u, self.h, self.end, edges, polynomials, problem.wanted,
        )  # fmt: skip
        self.t = float(edges[count])
        return Steps(edges[: count + 1], polynomials[:count], status, POINTS_PER_STEP)


@jit
def until_switch(
    f: Any, g: Any, switches: int, p: Array, limits: Array, t: float, u: Array, h: float,
    end: float, edges: Array, polynomials: Array, wanted: Array,
) -> tuple[int, float, int]:  # fmt: skip
    """As `dormand_prince`, but stopping where a switch changes position."""
    if not switches:
        return dormand_prince(f, p, limits, t, u, h, end, edges, polynomials, wanted)
    everywhere = wanted[:0]  # A switch may lie anywhere in a step, so all must be readable.
    stiff_steps = 0
    edges[0] = t
    for k in range(len(polynomials)):
        count, h, status = dormand_prince(
            f, p, limits, edges[k], u, h, end, edges[k:], polynomials[k : k + 1], everywhere
        )
        if count and meet_switch(g, switches, p, limits, edges[k:], polynomials[k], u):
            cut_to_nothing = edges[k + 1] == edges[k]
            return (k if cut_to_nothing else k + 1), h, SWITCHED
        if status == STIFF:
            stiff_steps += 1
        elif status != PAUSED:
            return k + count, h, status
    return len(polynomials), h, _full_batch_status(stiff_steps, len(polynomials))


@jit
def dormand_prince(
    f: Any, p: Array, limits: Array, t: float, u: Array, h: float, end: float,
    edges: Array, polynomials: Array, wanted: Array,
) -> tuple[int, float, int]:  # fmt: skip
    """Advance `u` in place towards `end`, until `edges` and `polynomials` are full.

    `h` is the step to try first, or 0 if none is known. Returns the number of steps taken, the
    step to try next, and a status.
    """
    points = np.empty((STAGES, len(u)))
    slopes = np.empty((STAGES, len(u)))
    new = points[END_STAGE]
    call(f, t, u, p, slopes[0])
    if h == 0:
        h = _first_step(t, end)
    edges[0] = t
    count = stiff_steps = due = 0
    max_growth = MAX_GROWTH
    while count < len(polynomials):
        last = abs(h) >= NEARLY_ALL * abs(end - t)
        if last:
            h = end - t
        elif abs(h) <= SHORTEST_STEP * abs(t) + SHORTEST_AT_ZERO:
            return count, h, STALLED

        _take_stages(f, p, t, u, h, points, slopes, 1, END_STAGE + 1)
        error = abs(h) * _error(slopes, u, new, limits)
        escaped = outside_box(limits, new)
        due = _first_after(wanted, due, t)
        holds_wanted = due < len(wanted) and abs(wanted[due]) < abs(t + h)
        readable = escaped or holds_wanted or len(wanted) == 0
        if error <= 1 and readable:
            _take_stages(f, p, t, u, h, points, slopes, END_STAGE + 1, STAGES)
        if error <= 1 and not _all_finite(new, slopes, readable):
            error = np.inf
        if not error <= 1:  # which also rejects an error that is not a number
            h *= _shrinkage(error)
            max_growth = 1.0  # The step after a rejection may not grow straight back.
            continue

        _store_polynomial(polynomials, count, u, new, h, slopes, readable)
        if _held_back_by_stability(h, points, slopes):
            stiff_steps += 1
        for i in range(len(u)):
            u[i] = new[i]
            slopes[0, i] = slopes[END_STAGE, i]
        t = end if last else t + h
        count += 1
        edges[count] = t
        if escaped or last:
            return count, h, ESCAPED if escaped else ARRIVED
        h *= min(max_growth, _growth(error))
        max_growth = MAX_GROWTH
    return count, h, _full_batch_status(stiff_steps, count)


@inlined
def _first_step(t: float, end: float) -> float:
    span = end - t
    return span * FIRST_STEP if abs(span) > TINY_SPAN * abs(t) else span


@inlined
def _first_after(times: Array, index: int, t: float) -> int:
    """Move `index` on to the first of the `times` beyond `t`, in leaps that double and halve."""
    leap = 1
    while leap:
        if index + leap <= len(times) and abs(times[index + leap - 1]) <= abs(t):
            index += leap
            leap *= 2
        else:
            leap //= 2
    return index


@inlined
def _take_stages(
    f: Any, p: Array, t: float, u: Array, h: float, points: Array, slopes: Array,
    first: int, stop: int,
) -> None:  # fmt: skip
    """Fill in the point and the slope of each stage from `first` up to, but not with, `stop`."""
    for stage in range(first, stop):
        # The time goes in waiting for the newest slope, so that is added last, on its own. An
        # unsigned index spares Numba the test for counting from the end.
        newest = np.uint64(stage - 1)
        weight = h * A[stage, newest]
        for i in range(len(u)):
            total = 0.0
            for j in range(stage - 1):
                total += A[stage, j] * slopes[j, i]
            points[stage, i] = (u[i] + h * total) + weight * slopes[newest, i]
        call(f, t + C[stage] * h, points[stage], p, slopes[stage])


@inlined
def _error(slopes: Array, u: Array, new: Array, limits: Array) -> float:
    """The estimated error per unit time, as a multiple of the tolerance."""
    fifth_squared = third_squared = 0.0
    for i in range(len(u)):
        fifth = third = 0.0
        for j in range(END_STAGE + 1):
            fifth += FIFTH_ORDER_ERROR[j] * slopes[j, i]
            third += THIRD_ORDER_ERROR[j] * slopes[j, i]
        allowed = limits[ABSOLUTE, i] + limits[RELATIVE, i] * max(abs(u[i]), abs(new[i]))
        fifth_squared += (fifth / allowed) ** 2
        third_squared += (third / allowed) ** 2
    if fifth_squared == 0:
        return 0.0
    return fifth_squared / np.sqrt(fifth_squared + THIRD_ORDER_WEIGHT * third_squared)


@inlined
def _all_finite(new: Array, slopes: Array, readable: bool) -> bool:
    """Whether the parts of a step that `_error` does not vouch for are all numbers."""
    finite = True
    for i in range(len(new)):
        extra = 0.0
        if readable:
            for stage in range(END_STAGE + 1, STAGES):
                extra += slopes[stage, i]
        if not np.isfinite(new[i] + extra):
            finite = False
    return finite


@inlined
def _growth(error: float) -> float:
    """The factor for h after a good step. The error goes as h^8, so it is an eighth root."""
    return SAFETY / np.sqrt(np.sqrt(np.sqrt(error + LEAST_ERROR)))


@inlined
def _shrinkage(error: float) -> float:
    """The factor for h after a rejected step, whose error may not even be a number."""
    if error < np.inf:
        return max(MAX_SHRINKAGE, SAFETY * error ** (-1 / 8))
    return MAX_SHRINKAGE


@inlined
def _store_polynomial(
    polynomials: Array, step: int, u: Array, new: Array, h: float, slopes: Array, readable: bool
) -> None:
    """Write a step in the form of `dense_output`.

    The first four terms are the cubic with the right values and slopes at both ends. The other
    four raise its order to 7, and are 0 in a step that will not be read.
    """
    for i in range(len(u)):
        change = new[i] - u[i]
        polynomials[step, 0, i] = u[i]
        polynomials[step, 1, i] = change
        polynomials[step, 2, i] = h * slopes[0, i] - change
        polynomials[step, 3, i] = 2 * change - h * (slopes[0, i] + slopes[END_STAGE, i])
        for row in range(4):
            total = 0.0
            if readable:
                for j in range(STAGES):
                    total += INTERPOLANT[row, j] * slopes[j, i]
            polynomials[step, 4 + row, i] = h * total


@inlined
def _held_back_by_stability(h: float, points: Array, slopes: Array) -> bool:
    """Whether h times the fastest rate reaches `STIFF_STEP`.

    Two stages lie at the end of the step. The distance between their slopes, divided by that
    between their points, estimates the largest eigenvalue of the Jacobian.
    """
    slopes_apart = points_apart = 0.0  # both squared
    for i in range(points.shape[1]):
        slopes_apart += (slopes[END_STAGE, i] - slopes[END_STAGE - 1, i]) ** 2
        points_apart += (points[END_STAGE, i] - points[END_STAGE - 1, i]) ** 2
    return h * h * slopes_apart >= STIFF_STEP**2 * points_apart


@inlined
def _full_batch_status(stiff_steps: int, steps: int) -> int:
    """A batch is stiff if most of its steps were."""
    return STIFF if 2 * stiff_steps > steps else PAUSED
