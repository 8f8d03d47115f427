"""Advance many orbits of one model in compiled code, keeping only a summary of each.

The compiled loop holds no lock, so threads can share a sweep. Any orbit that needs more than
plain stepping is run again through `Orbit`.
"""

from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.jit import COMPILED, jit
from foodweb_kit.equations.model import Model, initial_vector, parameter_vector
from foodweb_kit.errors import BlowUpError, ModelError, SolverError

from .coordinates import LOGGED, choose_modes, flow_for, from_logs, limits_for, readings, to_logs
from .dense_output import ARRIVED, ESCAPED, PAUSED, STALLED, STIFF, SWITCHED, value_and_slope
from .dormand_prince import until_switch
from .events import align
from .orbit import MAX_STEPS, Orbit
from .peaks import Summary, summarise

_CEILING = 1e100
_QUICK_STEPS = 200_000


class Batch:
    """Orbits that differ in the parameter or initial values called `names`.

    Attributes:
        p: The parameter vector of each.
        logs: The logarithms of the densities that each has reached.
        errors: For each, what stopped it, or None.
    """

    def __init__(
        self, model: Model, names: tuple[str, ...], values: Array, tolerance: float = 1e-8
    ) -> None:
        self.model, self.system, self.tolerance = model, model._system, tolerance
        first = model.at(dict(zip(names, values[0], strict=True)))
        rows = np.tile(np.r_[parameter_vector(first), initial_vector(first)], (len(values), 1))
        rows[:, [(*self.system.parameters, *model.species).index(x) for x in names]] = values
        self.p, starts = np.hsplit(rows, [len(self.system.parameters)])
        self.logs = to_logs(starts, np.zeros(starts.shape, dtype=bool))
        self.errors: list[Exception | None] = [None] * len(values)
        self.max_steps, self.known_modes = MAX_STEPS, dict[bytes, Array]()

    def advance(
        self, rows: Any, duration: float, watch: Any = 0, peaks: int = 1, skip: float = 0
    ) -> Summary:
        """Run some rows for `duration`, noting peaks of the species `watch` after time `skip`."""
        rows = np.asarray(rows)
        times = np.full((len(rows), 1), float(duration))
        return self._follow(rows, times, watch, peaks, float(skip))[0]

    def sample(self, times: Array) -> Array:
        """Each orbit's logarithms at rising times, shared or its own; NaN if it fails."""
        rows, first = np.arange(len(self.logs)), self.logs.copy()
        times = np.broadcast_to(times, (len(rows), times.shape[-1])).copy()
        logs = self._follow(rows, times, 0, 1, np.inf)[1] if times.any() else first[:, None]
        logs = np.where((times == 0)[..., None], first[:, None], logs)
        logs[[error is not None for error in self.errors]] = np.nan
        return logs

    def at(self, row: int) -> Model:
        """The model with one row's parameters."""
        return self.model.at(dict(zip(self.system.parameters, self.p[row], strict=True)))

    def _follow(
        self, rows: Any, times: Array, watch: Any, peaks: int, skip: float
    ) -> tuple[Summary, Array]:
        """Run each row to the last of its times. Returns its logarithms at all of them too."""
        watch, n = np.broadcast_to(watch, rows.shape).astype(np.int64), self.logs.shape[1]
        summary, logs = Summary.blank(len(rows), n, peaks), np.zeros((*times.shape, n))
        done = np.zeros(len(rows), dtype=bool)
        if COMPILED and self.system.autonomous and len(rows):
            done = self._compiled(rows, times, watch, skip, summary, logs)
        for k in np.flatnonzero(~done):
            for part, empty in zip(summary, Summary.blank(1, n, peaks), strict=True):
                part[k] = empty[0]
            try:
                self._careful(rows[k], times[k], watch[k], skip, logs[k], *(x[k] for x in summary))
            except (ModelError, SolverError) as error:
                self.errors[rows[k]] = error.with_traceback(None)
        return summary, logs

    def _compiled(
        self, rows: Any, times: Array, watch: Any, skip: float, into: Summary, sampled: Array
    ) -> Mask:
        p, logs = self.p[rows], self.logs[rows]
        starts = from_logs(logs)
        zeros = np.hstack([p, starts]) == 0
        modes, waiting = np.empty(logs.shape), np.ones(len(rows), dtype=bool)
        while waiting.any():
            k = int(waiting.argmax())
            alike = (zeros == zeros[k]).all(axis=1)
            modes[alike], waiting = (
                self._modes(zeros[k].tobytes(), p[k], starts[k]),
                waiting & ~alike,
            )
        logged = modes == LOGGED
        u, status = np.where(logged, logs, starts), np.zeros(len(rows), dtype=np.int64)
        limits = limits_for(modes, starts, self.tolerance, _CEILING)
        count = len(self.system.switches)
        full = np.column_stack([p, times[:, -1], modes, np.zeros((len(u), count))])
        f, g = flow_for(self.system, modes).handle, count and self.system.formulas(readings).handle
        quick = min(self.max_steps, _QUICK_STEPS)
        _run(
            f, g, count, full, limits, u, logged, times, sampled, watch, skip, quick, status, *into
        )
        sampled[:] = to_logs(sampled, logged[:, None])

        ends = to_logs(u, logged)
        soaring = ends.max(axis=1) > np.where(status == STALLED, logs.max(axis=1) + 9, 230)
        blown = soaring & ((status == STALLED) | (status == ESCAPED))
        for row in rows[blown]:
            self.errors[row] = BlowUpError("A density grows without bound.")
        spent = ((status == PAUSED) | (status == SWITCHED)) & (quick == self.max_steps)
        for row in rows[spent]:
            self.errors[row] = SolverError(f"The limit of {quick:,} steps was reached.")
        self.logs[rows[status == ARRIVED]] = ends[status == ARRIVED]
        return np.asarray(blown | spent | (status == ARRIVED))

    def _modes(self, zeros: bytes, p: Array, start: Array) -> Array:
        """The modes, which depend only on which parameters and starting densities are zero."""
        if zeros not in self.known_modes:
            self.known_modes[zeros] = choose_modes(self.system, p, start, np.zeros(1))
        return self.known_modes[zeros]

    def _careful(
        self, row: int, times: Array, watch: int, skip: float, sampled: Array, *into: Array
    ) -> None:
        options: Any = {"tolerance": self.tolerance, "max_steps": self.max_steps}
        orbit = Orbit(self.at(row), times[-1], logs=self.logs[row], ceiling=_CEILING, **options)
        for piece in orbit:
            steps = piece.steps
            summarise(steps.edges, steps.polynomials, piece.logged, watch, skip, *into)
            if (due := (abs(steps.edges[0]) < abs(times)) & (abs(times) <= abs(orbit.t))).any():
                sampled[due] = to_logs(steps(times[due]), piece.logged)
        self.logs[row] = orbit.logs


@jit
def _run(
    f: Any, g: Any, switches: int, p: Array, limits: Array, u: Array, logged: Mask, times: Array,
    sampled: Array, watch: Any, skip: float, max_steps: int, status: Any,
    bounds: Array, peaks: Array, memory: Array,
) -> None:  # fmt: skip
    edges, polynomials = np.empty(201), np.empty((200, 8, u.shape[1]))
    for k in range(len(u)):
        t, h, taken, due, end, status[k] = 0.0, 0.0, 0, 0, times[k, -1], PAUSED
        wanted = times[k, : times.shape[1] if skip == np.inf else 0]
        if switches:
            align(g, switches, p[k], t, u[k], True)
        while taken < max_steps and status[k] in (PAUSED, SWITCHED):
            count, h, status[k] = until_switch(
                f, g, switches, p[k], limits[k], t, u[k], h, end, edges, polynomials, wanted
            )
            steps = polynomials[:count]
            summarise(edges, steps, logged[k], watch[k], skip, bounds[k], peaks[k], memory[k])
            for step in range(count):
                while due < times.shape[1] and abs(times[k, due]) <= abs(edges[step + 1]):
                    s = (times[k, due] - edges[step]) / (edges[step + 1] - edges[step])
                    for i in range(u.shape[1]):
                        sampled[k, due, i] = value_and_slope(steps[step], i, s)[0]
                    due += 1
            t, taken = edges[count], taken + count + 5
            if status[k] == STIFF and (abs(end - t) < 1e5 * abs(h) or max_steps < _QUICK_STEPS):
                status[k] = PAUSED
