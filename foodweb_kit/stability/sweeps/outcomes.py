"""Set up the runs of a sweep, and put their fates into words."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import Model, initial_vector, parameter_vector
from foodweb_kit.equations.scales import scales_of
from foodweb_kit.equations.totals import Pinned, pin
from foodweb_kit.solvers.runs import Batch, make_runs
from foodweb_kit.stability.attractors.fates import UNSETTLED, Fate, Fates, Patience, Settling
from foodweb_kit.stability.remarks import floor_notes, names_of, survivors

_ATTRACTORS = {Fate.STEADY: "steady", Fate.CYCLING: "cycling", Fate.CHAOTIC: "chaotic"}
_BEHAVIOURS = {
    **_ATTRACTORS,
    Fate.BLOW_UP: "blow-up",
    Fate.FAILED: "failed",
    **dict.fromkeys(UNSETTLED, "unsettled"),
}


@dataclass(frozen=True)
class Sweep:
    """Runs that differ in the values called `names`. It can be sent to another process.

    The model at the `middle` of the sweep sets the scales for them all, so a run's fate does not
    depend on which others it is computed with.
    """

    middle: Model
    names: tuple[str, ...]
    verb: str
    period: float | None

    @property
    def pinned(self) -> Pinned:
        """The equations with any totals pinned that hold throughout the sweep."""
        parameters = self.middle._system.parameters
        return pin(self.middle, [k for k, name in enumerate(parameters) if name in self.names])

    def runs(self, values: Array) -> Batch:
        """A run for each row of values."""
        varied = dict(zip(self.names, values.T, strict=True))
        return make_runs(self.middle, varied, repeatedly_for=self.verb, period=self.period)

    def settling(self, runs: Batch, patience: Patience) -> Settling:
        """Those runs, ready to be followed to their fates."""
        model = self.middle
        scales = scales_of(model._system, parameter_vector(model), initial_vector(model))
        return Settling(runs, self.pinned, scales, patience)


def sweep_over(model: Model, axes: dict[str, Array], verb: str, period: float | None) -> Sweep:
    """The sweep in which each name takes the values along its axis."""
    middle = model.at({name: axis[len(axis) // 2] for name, axis in axes.items()})
    initial_vector(middle)  # This asks for any starting density that is missing.
    return Sweep(middle, tuple(axes), verb, period)


def behaviours(found: Fates) -> Any:
    """The public name of each run's fate."""
    return np.array([_BEHAVIOURS[fate] for fate in found.fate.tolist()], dtype="U9")


def describe(model: Model, found: Fates) -> list[str]:
    """Who survives in each run, and how: "coexistence, cycling"."""

    @cache
    def words(fate: Fate, living: Any) -> str:
        if fate not in _ATTRACTORS:
            return _BEHAVIOURS[fate]
        who = survivors(names_of(model, living), model)
        return f"{who}, {_ATTRACTORS[fate]}" if any(living) else who

    return list(map(words, found.fate.tolist(), map(tuple, found.living.tolist())))


def notes_on(model: Model, fates: Any, held: Mask) -> tuple[str, ...]:
    """What the runs that have no attractor were doing and what to try, and who met the floor."""

    def where(chosen: Mask) -> str:
        return f"{np.count_nonzero(chosen):,} of the {len(fates):,} runs"

    notes = [
        f"Unsettled: in {where(fates == fate)} the orbit {advice}"
        for fate, advice in UNSETTLED.items()
        if (fates == fate).any()
    ]
    if (fates == Fate.CHAOTIC).any():
        notes.append(
            "Chaos is judged over some hundreds of swings, and may yet give way to a cycle. At any "
            "one point, `cycle` waits far longer."
        )
    if (fates == Fate.FAILED).any():
        notes.append(
            f"Failed: {where(fates == Fate.FAILED)} could not be followed. Try one of them with "
            "`simulate`, which says why."
        )
    species, runs = np.asarray(held.any(axis=0)), np.asarray(held.any(axis=1))
    return (*notes, *floor_notes(model, species, f" in {where(runs)}"))
