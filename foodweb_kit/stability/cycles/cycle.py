"""`cycle`: the periodic orbit that a model settles on.

A cycle is a solution with x(T) = x(0). `cycle_search` finds it, and this file measures it.
"""

from dataclasses import dataclass

import numpy as np

from foodweb_kit.arguments import number
from foodweb_kit.arrays import Array, Complex, Mask
from foodweb_kit.equations.model import Model, state_dict, system_for
from foodweb_kit.notebook_repr import Tabular, rounded
from foodweb_kit.solvers.dense_output import TERMS
from foodweb_kit.solvers.simulate import simulate
from foodweb_kit.solvers.trajectory import Trajectory
from foodweb_kit.stability.remarks import eigenvalue_text
from foodweb_kit.stability.spectrum import MULTIPLIER_ERROR, FloquetSpectrum
from foodweb_kit.stability.subcommunity import require_small

from .cycle_search import find_cycle
from .periodic_orbit import PeriodicOrbit, with_absent

# Points in each of the solver's steps, for a smooth picture of the cycle.
POINTS_PER_STEP = 8


@dataclass(frozen=True, repr=False, eq=False)
class Cycle(Tabular):
    """The result of `cycle`. A species that dies out on the way to it has density 0.

    Attributes:
        period: The time for one turn. With seasons it is a whole number of their periods.
        min: Each species' lowest density.
        max: Each species' highest density.
        mean: Each species' average over time.
        multipliers: The Floquet multipliers, largest first: the factors by which small
            disturbances grow in one turn. One is 1, for a push along the cycle, unless seasons set
            the timing. The 1 that each conserved total would add is left out.
        stable: Whether all the others are smaller than 1 in size.
        run: One turn, as a run. With seasons it begins where they do, at t = 0.
        notes: What else to know, such as the period of the seasons.
    """

    period: float
    min: dict[str, float]
    max: dict[str, float]
    mean: dict[str, float]
    multipliers: Complex
    stable: bool
    run: Trajectory
    notes: tuple[str, ...] = ()

    def _table(self) -> tuple[list[list[str]], list[str]]:
        rows = [["species", "lowest", "mean", "highest"]]
        for name in self.min:
            rows.append([name, *(rounded(x[name], 4) for x in (self.min, self.mean, self.max))])
        kind = "An unstable" if FloquetSpectrum(self.multipliers).unstable else "A neutral"
        kind = "A stable" if self.stable else kind
        resolved = np.abs(self.multipliers) >= MULTIPLIER_ERROR
        shown = eigenvalue_text(np.where(resolved, self.multipliers, 0))
        summary = f"{kind} cycle of period {self.period:.6g}, with multipliers {shown}."
        return rows, [summary, *self.notes]


def cycle(model: Model, after: float | None = None, *, period: float | None = None) -> Cycle:
    """Find the cycle that is reached from the initial state, and measure it exactly.

    Args:
        model: A model with a starting density for every species. It may change with the seasons.
        after: How long to run before starting to look. A negative time runs the model backward,
            which finds an unstable cycle of two species.
        period: The period of the seasons, if it cannot be read from the sines and cosines.

    Raises:
        SolverError: The orbit comes to rest, blows up or never repeats.

    Example:
        >>> from foodweb_kit import models
        >>> round(cycle(models.rosenzweig_macarthur("cycle")).period, 2)
        17.44
    """
    require_small(system_for(model, "cycle"), "cycle")
    wait = 0.0 if after is None else number(after, "after")
    found = find_cycle(model, wait, -1 if wait < 0 else 1, period=period)
    orbit, present = found.orbit, found.present
    lowest, highest = with_absent(orbit.bounds, present)
    return Cycle(
        period=orbit.period,
        min=state_dict(model, lowest),
        max=state_dict(model, highest),
        mean=state_dict(model, _mean(orbit, present)),
        multipliers=orbit.multipliers,
        stable=FloquetSpectrum(orbit.nontrivial).stable,
        run=_one_turn(model, orbit, present, from_peak=found.z is not None),
        notes=found.notes,
    )


def _mean(orbit: PeriodicOrbit, present: Mask) -> Array:
    """The average of each density over a turn, by Gauss's quadrature within each step."""
    nodes, weights = np.polynomial.legendre.leggauss(TERMS)
    widths = np.diff(orbit.steps.edges)[:, None]
    times = orbit.steps.edges[:-1, None] + widths * (nodes + 1) / 2
    densities = with_absent(orbit.steps(times.ravel()), present)
    return np.asarray((widths * weights).ravel() @ densities / (2 * orbit.period))


def _one_turn(model: Model, orbit: PeriodicOrbit, present: Mask, from_peak: bool) -> Trajectory:
    """The cycle as a run, which may begin at the top of the species that swings most."""
    times = phases = orbit.steps.times(POINTS_PER_STEP)
    if from_peak:
        widest = np.ptp(orbit.bounds, axis=0).argmax()
        top = orbit.steps(times[:-1])[:, widest].argmax()
        phases = np.concatenate([times[top:-1], times[: top + 1]])
        times = np.concatenate([times[top:-1], times[: top + 1] + orbit.period]) - times[top]
    logs = np.full((len(times), len(present)), -np.inf)
    logs[:, present] = orbit.steps(phases)
    start = state_dict(model, np.exp(logs[0]))
    if model._system.switches:  # Only a real run records when the switches change.
        return simulate(model.at(start), orbit.period)
    return Trajectory(model.at(start), times, np.exp(logs), logs, start)
