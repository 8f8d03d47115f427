"""Solve du/dt = f(t, u) for many orbits at once in NumPy, which is how a sweep runs without Numba.

The method is that of `dormand_prince`, with the same control of the error. Each orbit keeps its own
time and step, and one call of f serves them all, so Python's overhead is shared. The limit: there
are no switches that depend on densities.

Arrays here have the orbits along their last axis.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.workers import checkpoint

from . import dormand_prince as rules
from .dense_output import ARRIVED, ESCAPED, PAUSED, STALLED, STIFF
from .problem import ABSOLUTE, HIGHEST, LOWEST, RELATIVE, SHORTEST_STEP
from .steppers import LONG_STRETCH
from .tableau import END_STAGE, FIFTH_ORDER_ERROR, INTERPOLANT, STAGES, THIRD_ORDER_ERROR, A, C

# Fewer orbits than this are left to LSODA, one at a time. It is a choice: a step here costs about
# the same for one orbit as for dozens, so it pays only when it is shared.
FEWEST_ORBITS = 4
# An orbit is stiff once the steps held back by stability outnumber the others by this many. It is
# a margin, so that a brief stiff spell does not count.
STIFF_LEAD = 50
# A stiff orbit is given up if it needs more than this many further steps for each orbit that still
# shares them. It is a choice of where LSODA, starting again, would be the quicker.
STIFF_STEPS_EACH = 100


class Stride(NamedTuple):
    """One step of each of some orbits."""

    rows: Any
    starts: Array
    ends: Array
    terms: Array  # term, component, orbit


class SideBySide:
    """Orbits that go from t = 0 to their `ends`, changing their rows of `u` in place.

    `next_stop(row, t)` gives the next time that no step may cross, and readies that row of `p`.

    Attributes:
        status: Why each has stopped, or PAUSED.
        taken: The steps that each has taken.
    """

    def __init__(
        self, f: Any, p: Array, limits: Array, u: Array, ends: Array,
        next_stop: Callable[[int, float], float],
    ) -> None:  # fmt: skip
        self.f = f
        self.p = p.T
        self.limits = np.moveaxis(limits, 0, -1)
        self.u = u.T
        self.ends = ends
        self.next_stop = next_stop
        self.t = np.zeros(len(u))
        self.h = np.zeros(len(u))
        self.stops = np.zeros(len(u))
        self.max_growth = np.full(len(u), rules.MAX_GROWTH)
        self.stiff_lead = np.zeros(len(u))
        self.status = np.where(ends == 0, ARRIVED, PAUSED)
        self.taken = np.zeros(len(u), dtype=np.int64)

    def run(self, max_steps: int, record: Callable[[Stride], None]) -> None:
        """Step until every orbit has stopped, and show each stride to `record`."""
        with np.errstate(all="ignore"):
            while True:
                rows = np.flatnonzero((self.status == PAUSED) & (self.taken < max_steps))
                if not len(rows):
                    return
                checkpoint()
                self._pass_stops(rows)
                record(self._attempt(rows))

    def _pass_stops(self, rows: Any) -> None:
        for row in rows[self.t[rows] == self.stops[rows]].tolist():
            self.stops[row] = self.next_stop(row, self.t[row])
            if self.h[row] == 0:
                self.h[row] = rules.FIRST_STEP * self.stops[row]

    def _attempt(self, rows: Any) -> Stride:
        """Try a step of each orbit, and keep those that are accurate enough."""
        t = self.t[rows]
        u = self.u[:, rows]
        left = self.stops[rows] - t
        last = np.abs(self.h[rows]) >= rules.NEARLY_ALL * np.abs(left)
        h = np.where(last, left, self.h[rows])
        stalled = ~last & (np.abs(h) <= SHORTEST_STEP * np.abs(t) + rules.SHORTEST_AT_ZERO)
        self.status[rows[stalled]] = STALLED

        points, slopes = _stages(self.f, self.p[:, rows], t, u, h)
        new = points[END_STAGE]
        limits = self.limits[..., rows]
        terms = _terms(u, new, h, slopes)
        error = np.abs(h) * _error(slopes, u, new, limits)
        error[~np.isfinite(terms).all(axis=(0, 1)) | np.isnan(error)] = np.inf
        good = (error <= 1) & ~stalled

        factor = rules.SAFETY * (error + rules.LEAST_ERROR) ** (-1 / 8)
        factor = np.clip(factor, rules.MAX_SHRINKAGE, self.max_growth[rows])
        # A step that was cut short to meet a stop says nothing against a longer one.
        self.h[rows] = np.where(good & last, self.h[rows], h * factor)
        self.max_growth[rows] = np.where(good, rules.MAX_GROWTH, 1.0)

        moved = rows[good]
        self.t[moved] = np.where(last, self.stops[rows], t + h)[good]
        self.u[:, moved] = new[:, good]
        self.taken[moved] += 1
        self._give_up_stiff(moved, _held_back(h, points, slopes)[good], len(rows))
        self.status[moved[self.t[moved] == self.ends[moved]]] = ARRIVED
        outside = ((new < limits[LOWEST]) | (new > limits[HIGHEST])).any(axis=0)
        self.status[rows[good & outside]] = ESCAPED
        return Stride(moved, t[good], self.t[moved], terms[..., good])

    def _give_up_stiff(self, rows: Any, held_back: Mask, sharing: int) -> None:
        lead = np.maximum(self.stiff_lead[rows] + np.where(held_back, 1, -1), 0)
        self.stiff_lead[rows] = lead
        needed = (self.ends[rows] - self.t[rows]) / self.h[rows]
        too_long = needed > min(STIFF_STEPS_EACH * sharing, LONG_STRETCH)
        self.status[rows[(lead > STIFF_LEAD) & too_long]] = STIFF


def _mix(weights: Array, slopes: Array) -> Array:
    """The sum of the first slopes, each times its weight."""
    count = len(weights)
    return np.dot(weights, slopes[:count].reshape(count, -1)).reshape(slopes.shape[1:])


def _stages(f: Any, p: Array, t: Array, u: Array, h: Array) -> tuple[Array, Array]:
    """The point and the slope of every stage."""
    points = np.empty((STAGES, *u.shape))
    slopes = np.empty((STAGES, *u.shape))
    times = t + C[:, None] * h
    f(t, u, p, slopes[0])
    for stage in range(1, STAGES):
        points[stage] = u + h * _mix(A[stage, :stage], slopes)
        f(times[stage], points[stage], p, slopes[stage])
    return points, slopes


def _error(slopes: Array, u: Array, new: Array, limits: Array) -> Array:
    """Each orbit's estimated error per unit time, as a multiple of the tolerance."""
    allowed = limits[ABSOLUTE] + limits[RELATIVE] * np.maximum(np.abs(u), np.abs(new))
    fifth = ((_mix(FIFTH_ORDER_ERROR, slopes) / allowed) ** 2).sum(axis=0)
    third = ((_mix(THIRD_ORDER_ERROR, slopes) / allowed) ** 2).sum(axis=0)
    return np.where(fifth == 0, 0, fifth / np.sqrt(fifth + rules.THIRD_ORDER_WEIGHT * third))


def _terms(u: Array, new: Array, h: Array, slopes: Array) -> Array:
    """Each step in the form of `dense_output`."""
    change = new - u
    cubic = [u, change, h * slopes[0] - change, 2 * change - h * (slopes[0] + slopes[END_STAGE])]
    return np.array([*cubic, *(h * _mix(weights, slopes) for weights in INTERPOLANT)])


def _held_back(h: Array, points: Array, slopes: Array) -> Mask:
    """Which steps were held back by stability, by the test in `dormand_prince`."""
    slopes_apart = ((slopes[END_STAGE] - slopes[END_STAGE - 1]) ** 2).sum(axis=0)
    points_apart = ((points[END_STAGE] - points[END_STAGE - 1]) ** 2).sum(axis=0)
    return np.asarray(h * h * slopes_apart >= rules.STIFF_STEP**2 * points_apart)
