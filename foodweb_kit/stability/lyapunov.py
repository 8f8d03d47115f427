"""`lyapunov`: the rates at which neighbouring orbits part, in every direction.

A small disturbance obeys dv/dt = J(t) v along the orbit, and each exponent is the long-run average
of d ln|v| / dt in one direction. `lyapunov_frame` measures those rates. This file first finds which
species the orbit ends with, and checks that it has exponents at all.

An average over a finite time is an estimate. Its standard error comes from the scatter between
blocks of the run, and cannot allow for a change that is slower than the whole run.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from foodweb_kit.arguments import listed, number, positive
from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import Model, system_for
from foodweb_kit.equations.scales import scales_of
from foodweb_kit.equations.smooth_pieces import smooth_piece
from foodweb_kit.equations.switches import SLIDING
from foodweb_kit.equations.totals import pin
from foodweb_kit.errors import ModelError, SolverError
from foodweb_kit.notebook_repr import Tabular, rounded
from foodweb_kit.solvers import breakpoints
from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.solvers.coordinates import from_logs
from foodweb_kit.solvers.peaks import FLAT, HIGH, LOW
from foodweb_kit.solvers.runs import Batch, make_run, make_runs
from foodweb_kit.workers import progress

from .attractors.chaos import SAME_RANGE
from .linearisation import linearise
from .lyapunov_frame import MAX_STEPS, Frame
from .remarks import floor_notes, names_of
from .subcommunity import require_small

# The frame of n species has n^2 unknowns, and n^3 operations to compile for their rates.
MAX_SPECIES = 12
# The run is cut into this many blocks, which give the standard error to about a tenth.
BLOCKS = 40
# The transient is run in parts, so that the limit on steps applies to each and not to the whole.
TRANSIENT_PARTS = 10
TOLERANCE = 1e-9 * BUDGET.average_slack
# Carrying the frame takes about this many times as long as the orbit alone, for the progress bar.
FRAME_COST = 4

# Trends are judged between this many equal parts of the run. A species has one if its highest level
# moves the same way from each part to the next, by more than this many e-folds.
PARTS = 4
TREND = 1.0
# An exponent counts as positive if it is this many standard errors above 0, and would have parted
# two orbits by TREND in the whole run.
STANDARD_ERRORS = 3
# A table shows no more digits of the largest exponent than this, however small its error.
DIGITS = 6


@dataclass(frozen=True, repr=False, eq=False)
class Exponents(Tabular):
    """The result of `lyapunov`.

    Attributes:
        exponents: The Lyapunov exponents, largest first, per unit of time. The zero that each
            conserved total would add is left out.
        errors: Their standard errors, from 40 blocks of the run.
        t: The time at the end of each block, counted from the end of the transient.
        running: The estimates at those times, a row for each.
        notes: What else to know, such as that a positive exponent here does not mean chaos.
    """

    exponents: Array
    errors: Array
    t: Array
    running: Array
    notes: tuple[str, ...] = ()

    def _table(self) -> tuple[list[list[str]], list[str]]:
        rows = [["exponent", "standard error"]]
        # An exponent that changes nothing within the run is as good as 0.
        unit = max(np.abs(self.exponents).max(initial=0), 1 / self.t[-1])
        for value, error in zip(self.exponents, self.errors, strict=True):
            digits = -int(np.floor(np.log10(max(error, unit * 10.0**-DIGITS))))
            rows.append([rounded(round(value, digits)), rounded(round(error, digits))])
        return rows, list(self.notes)


def lyapunov(
    model: Model, until: float, transient: float | None = None, *, period: float | None = None
) -> Exponents:
    """The Lyapunov spectrum of whatever the model settles on. A positive exponent means chaos.

    Args:
        model: A model with a starting density for every species. It may change with the seasons.
        until: The length of time to average over. With seasons it is rounded, so that each of the
            40 blocks is a whole number of their periods.
        transient: How long to run before that. By default, a tenth of `until`.
        period: The period of the seasons, if it cannot be read from the sines and cosines.

    Example:
        >>> logistic = Model("dN/dt = 2*N*(1 - N)", initial={"N": 0.1})
        >>> lyapunov(logistic, 100, transient=20).exponents.round(6)
        array([-2.])
    """
    require_small(system_for(model, "lyapunov"), "lyapunov", MAX_SPECIES)
    until = positive(until, "until")
    transient = until / 10 if transient is None else number(transient, "transient")
    if transient < 0:
        raise ModelError(f"`transient` is {transient:g}: give a time of 0 or more.")
    batch = make_runs(model, tolerance=TOLERANCE, repeatedly_for="lyapunov", period=period)
    block = float(batch.whole_periods([0], until / BLOCKS)[0])
    pinned = pin(model)
    with progress(BLOCKS + FRAME_COST * (BLOCKS + 1), "Lyapunov exponents") as bar:
        for _ in range(TRANSIENT_PARTS if transient else 0):
            _advance(batch, transient / TRANSIENT_PARTS)
        passed = floor_notes(model, batch.held[0], " in the transient")
        start, bounds = batch.logs[0].copy(), _survey(batch, block, bar)
        present = _lasting(model, batch, bounds)

        piece = smooth_piece(pinned.system, _positions(model, start, BLOCKS * block))
        typical = scales_of(batch.system, batch.p[0], batch.starts[0]).densities
        frame = Frame(piece, pinned.parameters(batch.p[0]), present, start, typical)
        cuts = breakpoints.stops(batch.system, batch.p[0], block)
        rates = []
        for _ in range(BLOCKS + 1):
            rates.append(frame.stretch(cuts))
            bar.update(FRAME_COST)

    blocks = np.array(rates[1:])  # The first lets the frame line up.
    notes = pinned.notes + passed + _cautions(model, blocks, block, bounds, present)
    for place in piece.pulls:
        known = -frame.p[place]
        blocks = np.delete(blocks, np.abs(blocks.mean(axis=0) - known).argmin(), axis=1)
    blocks = blocks[:, np.argsort(-blocks.mean(axis=0))]
    counts = np.arange(1.0, BLOCKS + 1)
    running = blocks.cumsum(axis=0) / counts[:, None]
    return Exponents(running[-1], _errors(blocks), counts * block, running, notes)


def _errors(blocks: Array) -> Array:
    return np.asarray(blocks.std(axis=0, ddof=1) / np.sqrt(BLOCKS))


def _advance(batch: Batch, duration: float) -> Array:
    bounds = batch.advance([0], batch.whole_periods([0], duration)).bounds[0]
    if error := batch.errors[0]:
        raise SolverError(f"There are no exponents, because the orbit cannot be followed. {error}")
    return np.asarray(bounds)


def _survey(batch: Batch, block: float, bar: Any) -> Array:
    """Run the orbit alone, and give its lowest and highest logarithms in each part of the run."""
    batch.held[:] = False
    by_block = []
    for _ in range(BLOCKS):
        by_block.append(_advance(batch, block))
        bar.update()
    if batch.held.any():
        reason = "There are no exponents, because the orbit meets the floor at zero:"
        raise SolverError(" ".join([reason, *floor_notes(batch.model, batch.held[0])]))
    parts = np.reshape(by_block, (PARTS, BLOCKS // PARTS, 2, -1))
    return np.stack([parts[:, :, LOW].min(axis=1), parts[:, :, HIGH].max(axis=1)], axis=1)


def _lasting(model: Model, batch: Batch, bounds: Array) -> Mask:
    """The species that stay. The others are set to 0, so their exponents are rates of decline."""
    with np.errstate(invalid="ignore"):
        falls = -np.diff(bounds[:, HIGH], axis=0)
        dying = (falls > np.maximum(TREND, falls.mean(axis=0) / 2)).all(axis=0)
    present = np.asarray((batch.logs[0] > -np.inf) & ~dying)
    rising = np.asarray((falls < -TREND).all(axis=0))
    if rising.any():
        raise SolverError(
            f"The orbit has not settled: {listed(names_of(model, rising))} is still growing at the "
            "end of the run. Give a longer `transient`, or look at a run with `simulate`."
        )
    end = from_logs(batch.logs[0]) * present
    if not np.isfinite(linearise(batch.system, batch.p[0], end[None])[0]).all():
        raise SolverError(
            f"There are no exponents: the orbit loses {listed(names_of(model, ~present))}, and the "
            "equations have no linearisation at that limit, because a slope is undefined or "
            "infinite there. Use `simulate`, and `run.log10` for the rate of decline."
        )
    return present


def _positions(model: Model, start: Array, until: float) -> tuple[int, ...]:
    """How the switches stand throughout the run."""
    if not model._system.switches:
        return ()
    orbit = make_run(model, until, tolerance=TOLERANCE, max_steps=MAX_STEPS, logs=start)
    for _ in orbit:
        if orbit.switches or SLIDING in orbit.positions:
            raise ModelError(
                "This orbit goes on meeting a switch, where the linearised flow behind `lyapunov` "
                "does not hold. Use `cycle`, `orbit_diagram` or `regimes`, which do allow for it."
            )
    return tuple(orbit.positions.astype(int).tolist())


def _cautions(
    model: Model, blocks: Array, block: float, bounds: Array, present: Mask
) -> tuple[str, ...]:
    """Where the exponents do not mean what they seem to. `blocks` has the residents' first."""
    residents = int(present.sum())
    least = np.maximum(STANDARD_ERRORS * _errors(blocks), TREND / (BLOCKS * block))
    grows = blocks.mean(axis=0) > least
    lows, highs = bounds[:, LOW, present], bounds[:, HIGH, present]
    notes = []
    if grows[residents:].any():
        absent = listed(names_of(model, ~present))
        notes.append(
            f"A positive exponent here is the rate at which an absent species ({absent}) could "
            "invade, and is no sign of chaos."
        )
    if grows[:residents].any() and (highs.max(axis=0) - lows.min(axis=0) < FLAT).all():
        notes.append("The orbit rests on an unstable equilibrium, so this is no sign of chaos.")
    # The widest swing of a settled orbit is about the same in every part of the run.
    widest = (highs - lows).max(axis=1, initial=0)
    deepest = (highs.max(axis=0) - lows).max(axis=1, initial=0)
    deepening = deepest[-1] > max(TREND, SAME_RANGE * deepest[0])
    calming = grows[:residents].any() and widest[0] > max(FLAT, SAME_RANGE * widest[-1])
    if deepening or calming:
        notes.append(
            "The orbit has not settled, for its range is still changing. These are averages over a "
            "transient: give a longer `transient`, and look at a run with `simulate`."
        )
    return tuple(notes)
