"""One setting of a model, with the run and the equilibria that its pictures share."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import starmap

import numpy as np

from foodweb_kit.arguments import listed
from foodweb_kit.equations.model import Model, assignments
from foodweb_kit.errors import BlowUpError, ModelError, SolverError
from foodweb_kit.solvers.runs import MAX_STEPS, make_run
from foodweb_kit.solvers.simulate import record
from foodweb_kit.solvers.trajectory import Trajectory
from foodweb_kit.stability.equilibria.equilibria import (
    Equilibrium,
    equilibria,
    quick,
    richest,
    survivors,
)
from foodweb_kit.stability.equilibria.time_scale import time_scale

from . import style


@dataclass
class Scene:
    """Computes each result on first use. A failed run is kept in `failure`, not raised."""

    model: Model
    until: float
    other_starts: list[dict[str, float]] = field(default_factory=list)
    max_steps: int = MAX_STEPS
    # Given if slow views should not hold up this picture; they call it when they are ready.
    redraw: Callable[[], None] | None = None
    now: float | None = None  # the time on a slider for `t`
    failure: Exception | None = None

    @cached_property
    def run(self) -> Trajectory | None:
        """The run from the model's initial state, as far as it got."""
        return self._follow(self.model)

    @cached_property
    def other_runs(self) -> list[Trajectory]:
        """The runs from the other starts."""
        main = self.failure
        runs = [self._follow(self.model.at(start)) for start in self.other_starts]
        self.failure = main
        return [run for run in runs if run is not None]

    def _follow(self, model: Model) -> Trajectory | None:
        try:
            # Equal models may differ in their labels.
            return replace(_run(model, self.until, self.max_steps), model=model)
        except (ModelError, SolverError) as error:
            self.failure = error
            return error.trajectory if isinstance(error, BlowUpError) else None

    @property
    def has_start(self) -> bool:
        """Whether the model has an initial state to run from."""
        return len(self.model.initial) == len(self.model.species)

    @property
    def equilibria(self) -> list[Equilibrium]:
        """The equilibria, or none if the model changes with time or is too large."""
        return list(equilibria(self.model)) if quick(self.model) else []

    def reading(self) -> str:
        """The state of the model in one line, such as 'coexistence: stable focus'."""
        run = self.run if self.has_start else None
        notes = run._notes() if run else []
        if not quick(self.model):
            end = [self._state(run)] if run else []
            return "; ".join(end + notes)
        points = self.equilibria
        stable = [point for point in points if point.stable]
        marginal = [x for x in points if "hyperbolic" in x.kind and x.eigenvalues.real.max() <= 0]
        shown = stable or marginal or richest(points)
        kinds: dict[str, Counter[str]] = {}
        for point in shown[:4]:
            kinds.setdefault(self._who(point), Counter())[point.kind] += 1
        parts = [f"{who}: {listed(starmap(_counted, x.items()))}" for who, x in kinds.items()]
        if len(stable) > 1:
            parts.append(f"{len(stable)} stable states, so the start decides")
        elif stable and run and not self.failure:
            parts += self._short_of(run, stable[0])
        elif not stable and not marginal:
            parts.append("no stable equilibrium" if points else "no equilibrium")
        return "; ".join(parts + notes)

    def _state(self, run: Trajectory) -> str:
        """The densities at the time slider, or at the end."""
        time, places = run.t[-1] if self.now is None else self.now, self.model._metadata.places
        patches: dict[str, list[float]] = {}
        for name in self.model.species:
            base, place = places.get(name, (name, (1,)))
            if len(place) == 1:
                patches.setdefault(base, []).append(run._at(name, time))
        parts = [f"{name} {_by_patch(x)}" for name, x in list(patches.items())[:9]]
        where = ""
        if places:
            alike = all(len({f"{x:.3g}" for x in row}) == 1 for row in patches.values())
            where = ", in every patch" if alike else ", patch by patch"
        return f"at t = {time:g}{where}: {'; '.join(parts + ['...'] * (len(patches) > 9))}"

    def _swinging(self, run: Trajectory) -> bool:
        """Whether the last two quarters of a run rise and fall by the same large amount."""
        quarter = (4 * run.t / run.t[-1]).astype(int).clip(0, 3)
        for name in self.model.species:
            third, last = (run[name][quarter == k] for k in (2, 3))
            alike = np.allclose(
                [third.min(), third.max()], [last.min(), last.max()], 0, 0.02 * np.ptp(last)
            )
            if alike and np.ptp(last) > 0.3 * last.max():
                return True
        return False

    def _short_of(self, run: Trajectory, point: Equilibrium) -> list[str]:
        """A remark if the last tenth of a run is nowhere near the only stable equilibrium."""
        if missing := [name for name in point._present if not run[name].any()]:
            return [f"this run has no {listed(missing)}, so it cannot get there"]
        if self._swinging(run):
            return ["this run is still swinging"]
        late = run.t / run.t[-1] >= 0.9
        far = any(
            np.abs(run[name][late] - level).max() > 0.3 * max(run[name].max(), level)
            for name, level in point.state.items()
        )
        return ["this run has not reached it"] if far else []

    def _who(self, point: Equilibrium) -> str:
        if len(point.state) == 1 and len(point._points) == 1:
            return assignments(point.state, 4).replace("=", " = ")
        if len(point._present) == 1 < len(point.state) and not self.model._metadata.places:
            return f"{style.title(self.model, *point._present)} alone"
        return survivors(point._present, self.model)


def _counted(kind: str, count: int) -> str:
    plural = re.sub("(node|saddle|centre)", r"\1s", kind).replace("focus", "foci")
    return kind if count == 1 else f"{count} {plural}"


def _by_patch(densities: list[float]) -> str:
    """One density if all agree, each of a few, or the range of many."""
    shown = [f"{x:.3g}" for x in densities]
    if len(set(shown)) == 1:
        return f"= {shown[0]}"
    if len(shown) <= 4:
        return f"= {', '.join(shown)}"
    return f"from {min(densities):.3g} to {max(densities):.3g}"


@lru_cache(maxsize=6)
def _run(model: Model, until: float, max_steps: int) -> Trajectory:
    return record(make_run(model, until, max_steps=max_steps))


def horizon(model: Model) -> float:
    """A run length that suits the model."""
    return model._metadata.until or time_scale(model)
