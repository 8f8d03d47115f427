"""Follow one orbit, piece by piece, through switches, extinctions and stiff stretches."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from foodweb_kit.arguments import listed
from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import (
    Model,
    assignments,
    initial_vector,
    parameter_vector,
    state_dict,
)
from foodweb_kit.equations.smooth_pieces import smooth_piece
from foodweb_kit.equations.switches import POSITIONS
from foodweb_kit.equations.system import System, rates
from foodweb_kit.errors import BlowUpError, ModelError, SolverError

from . import breakpoints
from .coordinates import (
    ABSENT,
    EXHAUSTED,
    LOGGED,
    PLAIN,
    choose_modes,
    flow_for,
    flow_jacobian,
    from_logs,
    limits_for,
    readings,
    to_densities,
    to_logs,
)
from .dense_output import ESCAPED, STALLED, STIFF, SWITCHED, Steps
from .events import align
from .lsoda import Lsoda
from .problem import EVERYWHERE, Problem
from .steppers import choose_stepper
from .trajectory import Switch

TOLERANCE = 1e-10
MAX_STEPS = 1_000_000
CEILING = 1e300
_MAX_IMPLICIT = 200  # species; beyond this LSODA's dense matrices cost more than they save


@dataclass(frozen=True)
class Piece:
    """Part of an orbit, and which of its coordinates are logarithms."""

    steps: Steps
    logged: Mask

    def times(self) -> Array:
        """Times that follow every turn of the orbit closely, both ends included."""
        return self.steps.times(self.steps.smooth)

    def densities(self, times: Array) -> Array:
        """The densities at `times`, one state to a row."""
        return to_densities(self.steps(times), self.logged)


class Orbit:
    """The solution from a model's initial state. Iterating computes it as `Piece`s.

    `logs`, the logarithms of the densities, may stand in for the initial state. With `wanted`,
    the pieces are accurate only at those times and at the ends of their steps.

    Attributes:
        switches: Each change of a switch that depends on densities, so far.
        positions: How those switches stand now; `first_positions` is how they began.
        extinctions: When each species that was driven to 0 first got there.
    """

    def __init__(
        self,
        model: Model,
        until: float,
        *,
        lsoda: bool = False,
        tolerance: float = TOLERANCE,
        max_steps: int = MAX_STEPS,
        ceiling: float | Array = CEILING,
        logs: Array | None = None,
        wanted: Array | None = None,
    ) -> None:
        self.model, self.until, self.system = model, until, model._system
        self.tolerance, self.max_steps, self.ceiling = tolerance, max_steps, ceiling
        self.engine = choose_stepper(lsoda)
        self.wanted = wanted
        self.p = parameter_vector(model)
        start = initial_vector(model) if logs is None else from_logs(logs)
        self.cuts = breakpoints.stops(self.system, self.p, until)
        self.switches: list[Switch] = []
        self.extinctions: dict[str, float] = {}
        middles = (self.cuts[1:] + self.cuts[:-1]) / 2
        self.modes = choose_modes(self.system, self.p, start, middles)
        self.start, self.t, self.taken = start, 0.0, 0
        logs = to_logs(start, np.zeros(len(start), dtype=bool)) if logs is None else logs
        self.u = np.where(self.modes == LOGGED, logs, start)
        self.clock = middles[0]

        undefined = ~np.isfinite(self.system.formulas(rates)(start, self.p))
        if (undefined & (self.modes != ABSENT)).any() or (undefined.any() and not start.any()):
            raise ModelError(
                f"The rate of {self._names(undefined)} is undefined at the start "
                f"({assignments(state_dict(model, start))}). Look for a division by zero, or a "
                "root or logarithm of a negative number, and change the value that causes it."
            )
        self.positions = np.zeros(len(self.system.switches))
        if len(self.positions):
            self.positions = self._problem(fresh=True).positions.copy()
        self.first_positions = self.positions

    @property
    def densities(self) -> Array:
        """The state reached so far."""
        return to_densities(self.u, self.modes == LOGGED)

    @property
    def logs(self) -> Array:
        """The logarithms of the state reached so far."""
        return to_logs(self.u, self.modes == LOGGED)

    @property
    def smooth_piece(self) -> System:
        """The smooth equations in force, with the switches as they stand now."""
        return smooth_piece(self.system, tuple(self.positions.astype(int)))

    def __iter__(self) -> Iterator[Piece]:
        for start, end in pairwise(self.cuts):
            self.clock = (start + end) / 2
            while self.t != end:
                yield from self._until_event(end)

    def _problem(self, fresh: bool = False) -> Problem:
        """The equations as they stand, with any switch that is out of place put right."""
        system, count = self.system, len(self.positions)
        problem = Problem(
            flow_for(system, self.modes),
            lambda: system.formulas(flow_jacobian),
            np.concatenate([self.p, [self.clock], self.modes, self.positions]),
            limits_for(self.modes, self.start, self.tolerance, self.ceiling),
            system.formulas(readings).handle if count else 0,
            count,
            EVERYWHERE if self.wanted is None else self.wanted,
        )
        if count:
            align(problem.readings, count, problem.p, self.t, self.u, fresh)
        return problem

    def _note_switches(self, problem: Problem) -> None:
        for k in np.flatnonzero(problem.positions != self.positions):
            before, after = (POSITIONS[int(x[k])] for x in (self.positions, problem.positions))
            state = state_dict(self.model, self.densities) if len(self.u) <= 100 else {}
            text = self.system.switches[k].text
            self.switches.append(Switch(self.t, text, before, after, state, int(k)))
        self.positions = problem.positions.copy()

    def _until_event(self, end: float) -> Iterator[Piece]:
        """Step towards `end`, stopping early if a species must change mode."""
        problem = self._problem()
        self._note_switches(problem)
        engine = self.engine(problem, self.t, self.u, end)
        rival, patience, waited = 0.0, 1, 0
        while self.t != end:
            steps = engine.advance()
            pace = abs(engine.t - self.t) / max(len(steps.polynomials), 1) / engine.cost
            logged = self.modes == LOGGED
            self.t, self.u = engine.t, engine.u.copy()
            escaped = self._rewind(steps, problem) if steps.status == ESCAPED else None
            if len(steps.polynomials):
                yield Piece(steps, logged)
            self._count(steps, engine.cost)
            if steps.status == SWITCHED:
                self._note_switches(problem)
                continue
            if escaped is not None:
                return self._change_mode(escaped)
            if steps.status == STALLED:
                return self._explain_stall(problem)

            # LSODA takes over a long stiff stretch, for as long as it covers time more cheaply.
            waited += 1
            worthwhile = abs(end - self.t) > 3e4 * pace and len(self.u) <= _MAX_IMPLICIT
            if steps.status == STIFF and waited >= patience and worthwhile:
                engine, rival, patience = Lsoda(problem, self.t, self.u, end), pace, 2 * patience
            elif type(engine) is not self.engine and pace < rival and self.t != end:
                engine, waited = self.engine(problem, self.t, self.u, end), 0
        return None

    def _count(self, steps: Steps, cost: int) -> None:
        self.taken += len(steps.polynomials) * min(cost, 4) + (
            20 if steps.status == SWITCHED else 1
        )
        if self.taken > self.max_steps and self.t != self.until:
            busy = f", after {len(self.switches):,} switches" if len(self.switches) > 1 else ""
            raise SolverError(
                f"The limit of {self.max_steps:,} steps was reached at t = {self.t:.6g}, on the "
                f"way to {self.until:g}{busy}. Ask for a shorter run, or continue one with "
                "model.at(run.final)."
            )

    def _rewind(self, steps: Steps, problem: Problem) -> int:
        """Go back to where the first coordinate left its box, and say which it was."""
        below, high = self.u < problem.limits[2], problem.limits[3]
        times = {
            int(i): steps.crossing(int(i), 0.0 if below[i] else high[i])
            for i in np.flatnonzero(below | (self.u > high))
        }
        first = min(times, key=lambda i: abs(times[i]))
        self.t = times[first]
        self.u = steps(np.array([self.t]))[0]
        steps.cut(self.t)
        if below[first]:
            self.u[first] = 0.0
        return first

    def _change_mode(self, i: int) -> None:
        if self.modes[i] == EXHAUSTED:
            self.modes[i] = PLAIN
        elif self.modes[i] == PLAIN and self.u[i] == 0:
            self._exhaust(i)
        else:
            name = self.model.species[i]
            raise BlowUpError(
                f"`{name}` grows without bound: it passes {self.densities[i]:.0e} at "
                f"t = {self.t:.6g}. Ask for a shorter run, or add a term that limits growth.",
                self.t,
            )

    def _exhaust(self, i: int) -> None:
        self.modes[i] = ABSENT if self.modes[i] == LOGGED else EXHAUSTED
        self.u[i] = 0.0
        self.extinctions.setdefault(self.model.species[i], self.t)

    def _explain_stall(self, problem: Problem) -> None:
        """Steps shrink to nothing where a density races to infinity or to zero."""
        slope = problem.flow(self.u, problem.p, self.t)
        with np.errstate(all="ignore"):
            speed = np.nan_to_num(np.where(self.modes == LOGGED, slope, slope / self.u) * self.t)
        if (rising := (speed > 1e10) | (self.densities > 1e50)).any():
            raise BlowUpError(
                f"The model blows up at t = {self.t:.6g}, where {self._names(rising)} "
                f"{'grow' if rising.sum() > 1 else 'grows'} without bound. "
                "Ask for a shorter run, or add a term that limits growth.",
                self.t,
            )
        falling = np.flatnonzero((speed < -1e10) & (self.modes >= PLAIN))
        if not len(falling):
            state = assignments(state_dict(self.model, self.densities))
            raise SolverError(
                f"The equations cannot be followed past t = {self.t:.6g} ({state}). Look for a "
                "division by zero there, or a root or logarithm of a negative number."
            )
        for i in falling:
            self._exhaust(int(i))

    def _names(self, chosen: Mask) -> str:
        return listed(f"`{self.model.species[i]}`" for i in np.flatnonzero(chosen))
