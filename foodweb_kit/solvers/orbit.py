"""Follow one orbit, piece by piece, through switches, extinctions and stiff stretches.

This solves the initial value problem dN/dt = F(t, N), with N given at t = 0. The span is cut at
its `breakpoints`, each species is given a coordinate, and a stepper covers each interval in
batches. The status of a batch says what to do next: note a switch, stop a species at 0, report a
blow-up, or change stepper.

The tolerance bounds the error of each step, not of the whole run. On a chaotic orbit errors grow
exponentially, so a long run shows the attractor but not the state at a given time.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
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
from foodweb_kit.equations.scales import scales_of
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
from .dense_output import ESCAPED, STALLED, SWITCHED, Steps
from .events import align
from .problem import EVERYWHERE, HIGHEST, LOWEST, Problem
from .steppers import Handover, choose_stepper, worth_restarting
from .trajectory import Switch

# The relative error allowed in one step. It leaves room for errors to gather over thousands of
# steps and still give six digits. At order 8, each further digit costs a third more steps.
TOLERANCE = 1e-10
# A choice, so that a mistaken `until` ends in a message before the output fills the memory.
MAX_STEPS = 1_000_000
# A density above this has blown up. The largest float is 1.8e308.
CEILING = 1e300

# How work counts towards `max_steps`, so that slow kinds of run are stopped sooner. These are
# choices. A step of LSODA counts for less than its cost, as without Numba it takes every step.
MAX_STEP_CHARGE = 4
SWITCH_CHARGE = 20
BATCH_CHARGE = 1  # so that even batches with no steps reach the limit

# Near a blow-up or an extinction at time T, |d ln N / d ln t| is of the order of t / (T - t). The
# steps stall when T - t is some 1e-14 t, so this leaves a margin of about four decades.
RACING = 1e10
# A density that has passed this at a stall is blamed for it, whatever its speed. It is a choice,
# beyond any real population, for cases where a power of the density overflows first.
ENORMOUS = 1e50

# A `Switch` keeps the densities only up to this many species, as its manual says. A landscape has
# switches in every patch, so the memory needed would grow as the square of its size.
MAX_SPECIES_NOTED = 100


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
        t: The time reached so far.
        switches: Each change of a switch that depends on densities, so far.
        extinctions: When each species that was driven to 0 first got there.
        held: Those of them that would have gone negative.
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
        self.model = model
        self.system = model._system
        self.until = until
        self.stepper = choose_stepper(lsoda)
        self.tolerance = tolerance
        self.max_steps = max_steps
        self.ceiling = ceiling
        self.wanted = wanted
        self.p = parameter_vector(model)
        if logs is None:
            self.start = initial_vector(model)
            self.start_logs = to_logs(self.start, np.zeros(len(self.start), dtype=bool))
        else:
            self.start = from_logs(logs)
            self.start_logs = logs.copy()
        self.t = 0.0
        self.taken = 0
        self.switches: list[Switch] = []
        self.extinctions: dict[str, float] = {}
        self.held: set[str] = set()

    # Each of the next five is worked out for t = 0 when it is first read. Stepping then keeps
    # `modes`, `u` and `positions` up to date.

    @cached_property
    def cuts(self) -> Array:
        """The times that no step may cross, from 0 to `until`."""
        return breakpoints.stops(self.system, self.p, self.until)

    @cached_property
    def modes(self) -> Array:
        """How each species is followed. See `coordinates`."""
        return choose_modes(self.system, self.p, self.start, breakpoints.middles(self.cuts))

    @cached_property
    def u(self) -> Array:
        """The coordinates reached so far."""
        return np.where(self.modes == LOGGED, self.start_logs, self.start)

    @cached_property
    def first_positions(self) -> Array:
        """How the switches that depend on densities stand at the start."""
        self._check_start()
        unset = np.zeros(len(self.system.switches))
        if not len(unset):
            return unset
        clock = breakpoints.middles(self.cuts)[0]
        return self._problem(clock, unset, fresh=True).positions.copy()

    @cached_property
    def positions(self) -> Array:
        """How those switches stand at the time reached."""
        return self.first_positions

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
            while self.t != end:
                yield from self._until_event(end, clock=(start + end) / 2)

    def _check_start(self) -> None:
        """Refuse a start with an undefined rate. An absent species may have one, unless all are."""
        undefined = ~np.isfinite(self.system.formulas(rates)(self.start, self.p))
        matters = undefined & (self.modes != ABSENT) if self.start.any() else undefined
        if matters.any():
            raise ModelError(
                f"The rate of {self._names(undefined)} is undefined at the start "
                f"({assignments(state_dict(self.model, self.start))}). Look for a division by "
                "zero, or a root or logarithm of a negative number, and change the value that "
                "causes it."
            )

    def _problem(self, clock: float, positions: Array, fresh: bool = False) -> Problem:
        """The equations as they stand, with any switch that is out of place put right."""
        system = self.system
        count = len(positions)
        all_logged = np.isin(self.modes, (LOGGED, ABSENT)).all()
        typical = 1.0 if all_logged else scales_of(system, self.p, self.start).densities
        problem = Problem(
            flow=flow_for(system, self.modes),
            jacobian=lambda: system.formulas(flow_jacobian),
            p=np.concatenate([self.p, [clock], self.modes, positions]),
            limits=limits_for(self.modes, self.start, self.tolerance, self.ceiling, typical),
            readings=system.formulas(readings).handle if count else 0,
            switches=count,
            wanted=EVERYWHERE if self.wanted is None else self.wanted,
        )
        if count:
            align(problem.readings, count, problem.p, self.t, self.u, fresh)
        return problem

    def _note_switches(self, problem: Problem) -> None:
        for k in np.flatnonzero(problem.positions != self.positions):
            position = int(problem.positions[k])
            noted = len(self.u) <= MAX_SPECIES_NOTED
            switch = Switch(
                time=self.t,
                condition=self.system.switches[k].text,
                before=POSITIONS[int(self.positions[k])],
                after=POSITIONS[position],
                _species=self.model.species,
                _densities=self.densities if noted else None,
                _surface=int(k),
                _position=position,
            )
            self.switches.append(switch)
        self.positions = problem.positions.copy()

    def _until_event(self, end: float, clock: float) -> Iterator[Piece]:
        """Step towards `end`, stopping early if a species must change mode."""
        problem = self._problem(clock, self.positions)
        self._note_switches(problem)
        stepper = self.stepper(problem, self.t, self.u, end)
        handover = Handover(usual=self.stepper)
        stalled_at = np.inf
        while self.t != end:
            steps = stepper.advance()
            covered = abs(stepper.t - self.t)
            self.t = stepper.t
            self.u = stepper.u.copy()
            escaped = self._rewind(steps, problem) if steps.status == ESCAPED else None
            if len(steps.polynomials):
                yield Piece(steps, self.modes == LOGGED)
            self._count(steps, stepper.cost)
            if escaped is not None:
                self._change_mode(escaped)
                return
            if steps.status == STALLED and worth_restarting(stepper, stalled_at):
                stalled_at = self.t
                stepper = self.stepper(problem, self.t, self.u, end)
                continue
            if steps.status == STALLED:
                self._explain_stall(problem)
                return
            if steps.status == SWITCHED:
                self._note_switches(problem)
            else:
                stepper = handover.next_stepper(stepper, steps, covered)

    def _count(self, steps: Steps, cost: int) -> None:
        """Charge a batch against `max_steps`."""
        self.taken += len(steps.polynomials) * min(cost, MAX_STEP_CHARGE)
        self.taken += SWITCH_CHARGE if steps.status == SWITCHED else BATCH_CHARGE
        if self.taken > self.max_steps and self.t != self.until:
            busy = f", after {len(self.switches):,} switches" if len(self.switches) > 1 else ""
            raise SolverError(
                f"The limit of {self.max_steps:,} steps was reached at t = {self.t:.6g}, on the "
                f"way to {self.until:g}{busy}. Ask for a shorter run, or continue one with "
                "model.at(run.final)."
            )

    def _rewind(self, steps: Steps, problem: Problem) -> int:
        """Go back to where the first coordinate left its box, and say which it was."""
        highest = problem.limits[HIGHEST]
        below = self.u < problem.limits[LOWEST]
        times = {
            int(i): steps.crossing(int(i), 0.0 if below[i] else highest[i])
            for i in np.flatnonzero(below | (self.u > highest))
        }
        first = min(times, key=lambda i: abs(times[i]))
        self.t = times[first]
        self.u = steps(np.array([self.t]))[0]
        steps.cut(self.t)
        if below[first]:
            self.u[first] = 0.0
        return first

    def _change_mode(self, i: int) -> None:
        """Species `i` has left its box: it has recovered, run out, or passed the ceiling."""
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
        rate = self.system.formulas(rates)(self.densities, self.p, self.t)[i]
        if rate * self.until < 0:
            self.held.add(self.model.species[i])

    def _explain_stall(self, problem: Problem) -> None:
        """Steps shrink to nothing where a density races to infinity or to zero."""
        slope = problem.flow(self.u, problem.p, self.t)
        with np.errstate(all="ignore"):
            per_capita = np.where(self.modes == LOGGED, slope, slope / self.u)
            speed = np.nan_to_num(per_capita * self.t)
        rising = (speed > RACING) | (self.densities > ENORMOUS)
        if rising.any():
            raise BlowUpError(
                f"The model blows up at t = {self.t:.6g}, where {self._names(rising)} "
                f"{'grow' if rising.sum() > 1 else 'grows'} without bound. "
                "Ask for a shorter run, or add a term that limits growth.",
                self.t,
            )
        falling = np.flatnonzero((speed < -RACING) & np.isin(self.modes, (PLAIN, LOGGED)))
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
