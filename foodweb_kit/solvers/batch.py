"""Advance many orbits of one model, keeping only a summary of each.

Each orbit solves dN/dt = F(t, N) with its own parameters and start. Most need nothing but plain
stepping, and those are done in one compiled loop, which holds no lock, so threads can share a
sweep. Without Numba they are stepped `side_by_side`.

Any that meets more than that (a long stiff stretch, a species running out, an undefined rate) is
run again through `Orbit`.

Every advance begins at t = 0. So equations that contain `t` can be advanced more than once only if
they are periodic, and then only by whole periods.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.jit import COMPILED, inlined, jit
from foodweb_kit.equations.model import Model, initial_vector, parameter_vector
from foodweb_kit.equations.scales import scales_of
from foodweb_kit.errors import BlowUpError, ModelError, SolverError

from . import breakpoints
from .coordinates import (
    ABSENT,
    LOGGED,
    choose_modes,
    flow_for,
    from_logs,
    limits_for,
    readings,
    to_logs,
)
from .dense_output import ARRIVED, ESCAPED, PAUSED, STALLED, STIFF, SWITCHED, TERMS, value_and_slope
from .dormand_prince import until_switch
from .events import align
from .orbit import MAX_STEPS, Orbit
from .peaks import PEAK_COUNT, Summary, summarise
from .sections import note_crossings
from .side_by_side import FEWEST_ORBITS, SideBySide
from .steppers import LONG_STRETCH
from .stride_records import StrideRecords

# A density above this has blown up. No choice of units puts a real one there, and exponential
# growth gets there three times sooner than it would overflow.
CEILING = 1e100
# Steps also stall on the way to a blow-up at a finite time. That is the cause if a density has
# grown by this many e-folds, 8,000 times, beyond both its start and its typical size.
SOARING = 9.0
# The compiled loop cannot be interrupted, so it hands over an orbit that needs more steps than
# this, which take about a fifth of a second.
QUICK_STEPS = 200_000
# The steps that are taken between summaries: enough to make the pause negligible.
STEPS_AT_A_TIME = 200
# What such a pause, or a change of a switch, counts as in steps.
PAUSE_CHARGE = 5
# What each piece of an `Orbit` counts as, since it goes through Python. It is a low estimate.
PIECE_CHARGE = 50
# In place of a species' position, when no peaks are wanted.
NOBODY = -1


class _Request(NamedTuple):
    """What to record of some orbits. Each array has a row for each."""

    times: Array  # at which to sample the state; the last is when to stop
    watch: Any  # the species whose peaks or crossings are kept
    levels: Array  # the level of its section, or NaN for peaks
    skip: float  # how long to run before keeping anything but samples


class Batch:
    """Orbits that differ in the parameter or initial values called `names`.

    Attributes:
        p: The parameter vector of each.
        starts: Its initial state.
        periods: The period of each one's equations, if they are known to be periodic in `t`.
        logs: The logarithms of the densities that each has reached. They may be changed.
        modes: How each species was last followed. See `coordinates`.
        positions: How the switches stand.
        held: Which species have at some time been held at 0, because they would go negative.
        steps: The work done on each so far, in steps.
        errors: For each, what stopped it, or None.
        known_modes: The modes found so far, which batches of one model may share.
    """

    def __init__(
        self, model: Model, names: tuple[str, ...], values: Array, tolerance: float
    ) -> None:
        self.model = model
        self.system = model._system
        self.tolerance = tolerance
        self.max_steps = MAX_STEPS
        first = model.at(dict(zip(names, values[0], strict=True)))
        settings = np.tile(np.r_[parameter_vector(first), initial_vector(first)], (len(values), 1))
        order = (*self.system.parameters, *model.species)
        settings[:, [order.index(name) for name in names]] = values
        self.p, self.starts = np.hsplit(settings, [len(self.system.parameters)])
        self.periods: Array | None = None
        self.logs = to_logs(self.starts, np.zeros(self.starts.shape, dtype=bool))
        self.modes = np.full(self.starts.shape, float(LOGGED))
        self.positions = np.zeros((len(values), len(self.system.switches)))
        self.held = np.zeros(self.starts.shape, dtype=bool)
        self.steps = np.zeros(len(values))
        self.errors: list[Exception | None] = [None] * len(values)
        self.known_modes: dict[bytes, Array] = {}
        self._known_cuts: dict[bytes, Array] = {}

    @property
    def failed(self) -> Mask:
        """Which orbits have been stopped by an error."""
        return np.array([error is not None for error in self.errors])

    @property
    def gone(self) -> Mask:
        """Which species are at exactly 0, with no way to come back."""
        return np.asarray(self.modes == ABSENT)

    def at(self, row: int) -> Model:
        """The model with one row's parameters."""
        return self.model.at(dict(zip(self.system.parameters, self.p[row], strict=True)))

    def whole_periods(self, rows: Any, duration: ArrayLike) -> Array:
        """For each row, the nearest time to `duration` by which it can be advanced repeatedly."""
        durations = np.broadcast_to(duration, np.shape(rows)).astype(float)
        if self.periods is None:
            return durations
        count = np.maximum(np.round(np.abs(durations) / self.periods[rows]), 1)
        return np.asarray(np.sign(durations) * count * self.periods[rows])

    def advance(
        self, rows: Any, duration: ArrayLike, watch: int = NOBODY, peaks: int = 1, skip: float = 0
    ) -> Summary:
        """Run some rows for `duration`, noting peaks of the species `watch` after time `skip`."""
        rows = np.asarray(rows)
        times = np.broadcast_to(duration, rows.shape).astype(float)[:, None]
        request = _Request(
            times, np.full(len(rows), watch), np.full(len(rows), np.nan), float(skip)
        )
        return self._follow(rows, request, peaks)[0]

    def survey(self, rows: Any, durations: Array, watch: Any, levels: Array, kept: int) -> Summary:
        """Run some rows, keeping their last crossings of a section as the summary's peaks.

        The section is where the species `watch` rises through its level. For periodic equations it
        is the end of each period instead.
        """
        if self.periods is None:
            watch = np.where(np.isfinite(levels), watch, NOBODY)
            return self._follow(rows, _Request(durations[:, None], watch, levels, 0.0), kept)[0]
        periods = np.sign(durations) * self.periods[rows]
        counts = np.round(durations / periods)
        numbers = counts[:, None] + np.arange(1 - kept, 1)
        times = numbers.clip(0) * periods[:, None]
        unwatched = np.full(len(rows), NOBODY), np.full(len(rows), np.nan)
        summary, logs = self._follow(rows, _Request(times, *unwatched, 0.0), kept)
        summary.peaks[:] = np.concatenate([logs, times[..., None]], axis=2)
        summary.peaks[numbers < 0] = np.nan
        summary.memory[:, PEAK_COUNT] = counts + 1
        return summary

    def sample(self, times: Array) -> Array:
        """Each orbit's logarithms at rising times, shared or its own; NaN if it fails."""
        rows = np.arange(len(self.logs))
        times = np.broadcast_to(times, (len(rows), times.shape[-1])).copy()
        if not times.any():
            return np.repeat(self.logs[:, None], times.shape[1], axis=1)
        request = _Request(times, np.full(len(rows), NOBODY), np.full(len(rows), np.nan), np.inf)
        logs = self._follow(rows, request, 1)[1]
        logs[self.failed] = np.nan
        return logs

    def _follow(self, rows: Any, request: _Request, peaks: int) -> tuple[Summary, Array]:
        """Run each row to the last of its times. Returns its logarithms at all of them too."""
        first, n = self.logs[rows], self.logs.shape[1]
        summary = Summary.blank(len(rows), n, peaks)
        sampled = np.zeros((*request.times.shape, n))
        done = np.zeros(len(rows), dtype=bool)
        quick = COMPILED or (len(rows) >= FEWEST_ORBITS and not self.system.switches)
        if quick and len(rows) and (self.system.autonomous or self.periods is not None):
            done = self._run_plainly(rows, request, summary, sampled)
        for k in np.flatnonzero(~done).tolist():
            for part, empty in zip(summary, Summary.blank(1, n, peaks), strict=True):
                part[k] = empty[0]
            try:
                self._run_carefully(rows[k], k, request, summary, sampled)
            except (ModelError, SolverError) as error:
                self.errors[rows[k]] = error.with_traceback(None)
        return summary, np.where((request.times == 0)[..., None], first[:, None], sampled)

    def _run_plainly(self, rows: Any, request: _Request, into: Summary, sampled: Array) -> Mask:
        """Try every row by plain stepping, and say which need nothing more."""
        p, logs, system = self.p[rows], self.logs[rows], self.system
        starts = from_logs(logs)
        cuts = self._cuts(rows, request.times[:, -1])
        modes = self._modes(p, starts, cuts)
        logged = modes == LOGGED
        u = np.where(logged, logs, starts)
        typical = 1.0 if logged.all() else self._typical()
        limits = limits_for(modes, starts, self.tolerance, CEILING, typical)
        switches = len(system.switches)
        inputs = np.column_stack([p, cuts[:, 0], modes, np.zeros((len(rows), switches))])
        flow = flow_for(system, modes).handle
        if COMPILED:
            status, taken = np.zeros((2, len(rows)), dtype=np.int64)
            _run_rows(
                flow, switches and system.formulas(readings).handle,
                switches, inputs, limits, u, logged, cuts, *request, self.max_steps,
                status, taken, sampled, *into,
            )  # fmt: skip
        else:
            records = StrideRecords(*request, logged, into, sampled)
            status, taken = _run_side_by_side(
                flow, inputs, limits, u, cuts, records, self.max_steps
            )
        sampled[:] = to_logs(sampled, logged[:, None])
        self.steps[rows] += taken

        ends = to_logs(u, logged)
        blown = (status == ESCAPED) & (ends.max(axis=1) >= np.log(CEILING))
        if (status == STALLED).any():
            soaring = ends > np.maximum(logs, np.log(self._typical())) + SOARING
            blown |= (status == STALLED) & soaring.any(axis=1)
        for row in rows[blown]:
            self.errors[row] = BlowUpError("A density grows without bound.")
        spent = np.isin(status, (PAUSED, SWITCHED)) & (self.max_steps <= QUICK_STEPS)
        for row in rows[spent]:
            self.errors[row] = SolverError(f"The limit of {self.max_steps:,} steps was reached.")
        arrived = status == ARRIVED
        self.logs[rows[arrived]] = ends[arrived]
        self.modes[rows[arrived]] = modes[arrived]
        self.positions[rows[arrived]] = inputs[arrived, inputs.shape[1] - switches :]
        return np.asarray(blown | spent | arrived)

    def _typical(self) -> Array:
        middle = len(self.p) // 2
        return scales_of(self.system, self.p[middle], self.starts[middle]).densities

    def _cuts(self, rows: Any, ends: Array) -> Array:
        """For each row, the times that no step may cross. The last is when they begin to repeat."""
        if self.periods is None:
            return ends[:, None].copy()
        periods = np.sign(ends) * self.periods[rows]
        found = []
        for p, period in zip(self.p[rows], periods, strict=True):
            key = np.append(p[breakpoints.timing_parameters(self.system)], period).tobytes()
            if key not in self._known_cuts:
                self._known_cuts[key] = breakpoints.stops(self.system, p, period)[1:]
            found.append(self._known_cuts[key])
        cuts = np.repeat(periods[:, None], max(map(len, found)), axis=1)
        for row, times in zip(cuts, found, strict=True):
            row[: len(times)] = times
        return cuts

    def _modes(self, p: Array, starts: Array, cuts: Array) -> Array:
        """The modes, which depend only on which parameters and starting densities are zero."""
        zeros = np.hstack([p, starts]) == 0
        modes = np.empty(starts.shape)
        waiting = np.ones(len(p), dtype=bool)
        while waiting.any():
            k = int(waiting.argmax())
            key = zeros[k].tobytes()
            if key not in self.known_modes:
                times = breakpoints.middles(np.append(0, cuts[k]))
                self.known_modes[key] = choose_modes(self.system, p[k], starts[k], times)
            alike = (zeros == zeros[k]).all(axis=1)
            modes[alike] = self.known_modes[key]
            waiting &= ~alike
        return modes

    def _run_carefully(
        self, row: int, k: int, request: _Request, into: Summary, sampled: Array
    ) -> None:
        """Run one orbit, the k-th of the request, through `Orbit`."""
        times = request.times[k]
        orbit = Orbit(
            self.at(row),
            times[-1],
            logs=self.logs[row],
            ceiling=CEILING,
            tolerance=self.tolerance,
            max_steps=self.max_steps,
        )
        for piece in orbit:
            steps = piece.steps
            self.steps[row] += PIECE_CHARGE
            _record(
                steps.edges, steps.polynomials, piece.logged, request.watch[k], request.levels[k],
                request.skip, into.bounds[k], into.peaks[k], into.memory[k],
            )  # fmt: skip
            due = (abs(steps.edges[0]) < abs(times)) & (abs(times) <= abs(orbit.t))
            if due.any():
                sampled[k, due] = to_logs(steps(times[due]), piece.logged)
        self.logs[row] = orbit.logs
        self.modes[row] = orbit.modes
        self.positions[row] = orbit.positions
        self.held[row] |= [name in orbit.held for name in self.model.species]
        self.steps[row] += orbit.taken


def _run_side_by_side(
    f: Any, p: Array, limits: Array, u: Array, cuts: Array, records: StrideRecords, max_steps: int
) -> tuple[Any, Any]:
    """What `_run_rows` does, in NumPy. Returns each row's status and the steps that it took."""
    ends = records.times[:, -1]
    clock = p.shape[1] - u.shape[1] - 1
    intervals = [0] * len(u)

    def next_stop(row: int, t: float) -> float:
        stop, intervals[row] = _next_stop(cuts[row], intervals[row], t, ends[row])
        p[row, clock] = (t + stop) / 2
        return stop

    orbits = SideBySide(f, p, limits, u, ends, next_stop)
    orbits.run(min(max_steps, QUICK_STEPS), records.add)
    return orbits.status, orbits.taken


@jit
def _record(
    edges: Array, polynomials: Array, logged: Mask, watch: int, level: float, skip: float,
    bounds: Array, peaks: Array, memory: Array,
) -> None:  # fmt: skip
    """Add some steps to one row of a summary, with the peaks of a species or its crossings."""
    on_section = np.isfinite(level)
    summarise(
        edges, polynomials, logged, NOBODY if on_section else watch, skip, bounds, peaks, memory
    )
    if on_section:
        note_crossings(edges, polynomials, logged, watch, level, peaks, memory)


@jit
def _run_rows(
    f: Any, g: Any, switches: int, p: Array, limits: Array, u: Array, logged: Mask, cuts: Array,
    times: Array, watch: Any, levels: Array, skip: float, max_steps: int,
    status: Any, taken: Any, sampled: Array, bounds: Array, peaks: Array, memory: Array,
) -> None:  # fmt: skip
    """Advance each row of `u` in place, until it arrives or needs `Orbit`."""
    edges = np.empty(STEPS_AT_A_TIME + 1)
    polynomials = np.empty((STEPS_AT_A_TIME, TERMS, u.shape[1]))
    clock = p.shape[1] - switches - u.shape[1] - 1
    for k in range(len(u)):
        t, h, end = 0.0, 0.0, times[k, -1]
        # If only samples are wanted, the steps between them need not be readable.
        wanted = times[k, : times.shape[1] if skip == np.inf else 0]
        stop, interval, due = 0.0, 0, 0
        status[k] = PAUSED
        while taken[k] < min(max_steps, QUICK_STEPS) and status[k] in (PAUSED, SWITCHED):
            if t == stop:
                stop, interval = _next_stop(cuts[k], interval, t, end)
                p[k, clock] = (t + stop) / 2
                if switches:
                    align(g, switches, p[k], t, u[k], t == 0)
            count, h, status[k] = until_switch(
                f, g, switches, p[k], limits[k], t, u[k], h, stop, edges, polynomials, wanted
            )
            steps = polynomials[:count]
            _record(
                edges, steps, logged[k], watch[k], levels[k], skip, bounds[k], peaks[k], memory[k]
            )
            due = _take_samples(edges, steps, times[k], due, sampled[k])
            t = edges[count]
            taken[k] += count + PAUSE_CHARGE
            # A short stiff stretch is not worth handing over, nor one on a tight budget.
            plod = abs(end - t) < LONG_STRETCH * abs(h) or max_steps < QUICK_STEPS
            if t == end and status[k] == SWITCHED:
                status[k] = ARRIVED
            elif (status[k] == STIFF and plod) or (status[k] == ARRIVED and t != end):
                status[k] = PAUSED


@inlined
def _next_stop(cuts: Array, interval: int, t: float, end: float) -> tuple[float, int]:
    """The first of the repeating `cuts` beyond t, or `end`, and the number of the one after it."""
    while True:
        stop = interval // len(cuts) * cuts[-1] + cuts[interval % len(cuts)]
        interval += 1
        if abs(stop) >= abs(end) * (1 - breakpoints.SAME_TIME):
            return end, interval
        if abs(stop) > abs(t) * (1 + breakpoints.SAME_TIME):
            return stop, interval


@inlined
def _take_samples(edges: Array, steps: Array, times: Array, due: int, sampled: Array) -> int:
    """Fill in the states at those times, from number `due` on, that lie within these steps."""
    for step in range(len(steps)):
        while due < len(times) and abs(times[due]) <= abs(edges[step + 1]):
            share = (times[due] - edges[step]) / (edges[step + 1] - edges[step])
            for i in range(sampled.shape[1]):
                sampled[due, i] = value_and_slope(steps[step], i, share)[0]
            due += 1
    return due
