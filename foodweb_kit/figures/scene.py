"""One setting of a model, with the run and the equilibria that its pictures share."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from foodweb_kit.equations.model import Model
from foodweb_kit.errors import BlowUpError, ModelError, SolverError
from foodweb_kit.solvers.runs import MAX_STEPS, make_run
from foodweb_kit.solvers.simulate import record
from foodweb_kit.solvers.trajectory import Trajectory
from foodweb_kit.stability.equilibria.equilibria import equilibria, quick
from foodweb_kit.stability.equilibria.equilibrium import Equilibrium
from foodweb_kit.stability.equilibria.time_scale import time_scale

# An explorer's frame needs its own run and those of up to four earlier clicks, and the frame being
# drawn ahead needs one more. Keeping them means that a redraw or a move of the time slider solves
# nothing again.
_RUNS_KEPT = 6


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
    aside: bool = False  # whether it is being drawn for later, and is not the picture on show
    veiled: bool = False  # whether a slow view was not ready for it

    @cached_property
    def run(self) -> Trajectory | None:
        """The run from the model's initial state, as far as it got."""
        return self._follow(self.model)

    @cached_property
    def other_runs(self) -> list[Trajectory]:
        """The runs from the other starts."""
        main_failure = self.failure  # Only the main run's failure is reported.
        runs = [self._follow(self.model.at(start)) for start in self.other_starts]
        self.failure = main_failure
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


@lru_cache(maxsize=_RUNS_KEPT)
def _run(model: Model, until: float, max_steps: int) -> Trajectory:
    return record(make_run(model, until, max_steps=max_steps))


def horizon(model: Model) -> float:
    """A run length that suits the model."""
    return model._metadata.until or time_scale(model)
