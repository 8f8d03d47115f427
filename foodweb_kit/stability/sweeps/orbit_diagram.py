"""`orbit_diagram`: the peaks that a species settles into, against a parameter."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np

from foodweb_kit.arguments import interval, positive, unknown, whole
from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import Model, initial_vector, parameter_index, system_for
from foodweb_kit.notebook_repr import Tabular
from foodweb_kit.solvers.runs import make_runs
from foodweb_kit.stability.equilibria.time_scale import time_scale
from foodweb_kit.workers import checkpoint, share

MAX_POINTS = 10_000
_PEAKS = 200


@dataclass(frozen=True, repr=False, eq=False)
class OrbitDiagram(Tabular):
    """The result of `orbit_diagram`.

    Attributes:
        model: The model.
        parameter: The name of the parameter that varies.
        species: The name of the species that is watched.
        values: The parameter's values.
        peaks: For each value, the heights of up to 200 peaks, in the order in which they came.
            Where there are none, it holds the final density alone.
        failed: Where the run blew up or could not be finished. There `peaks` is empty.
    """

    model: Model
    parameter: str
    species: str
    values: Array
    peaks: tuple[Array, ...]
    failed: Mask
    _again: Callable[[Model], "OrbitDiagram"]

    def _table(self) -> tuple[list[list[str]], list[str]]:
        ends = f"from {self.values[0]:g} to {self.values[-1]:g}"
        notes = [
            f"Peaks of {self.species} at {len(self.values)} values of {self.parameter} {ends}."
        ]
        return [], notes + [f"{self.failed.sum()} of the runs failed."] * bool(self.failed.any())


def orbit_diagram(
    model: Model,
    parameter: str,
    range: tuple[float, float],
    species: str | None = None,
    *,
    points: int = 400,
    until: float | None = None,
    transient: float | None = None,
    executor: Executor | None = None,
) -> OrbitDiagram:
    """Run the model at many values of a parameter, and keep the heights of one species' peaks.

    A cycle gives one height, a doubled cycle two, and chaos a smear. Every run begins at the
    model's initial state.

    Args:
        model: A model with a starting density for every species.
        parameter: The name of the parameter to vary.
        range: Its lowest and highest values.
        species: The species to watch. By default, the last.
        points: How many values to try.
        until: How long to watch for. By default, a time that suits the model.
        transient: How long to run before watching. By default, as long as `until`.
        executor: Any `concurrent.futures` executor, in place of this computer's threads.
    """
    name = system_for(model, "orbit_diagram").parameters[parameter_index(model, parameter)]
    initial_vector(model)
    species = model.species[-1] if species is None else str(species)
    if species not in model.species:
        raise unknown(species, "a species", model.species)
    values = np.linspace(*interval(range, name), whole(points, "points", 2, MAX_POINTS))
    watched = 12 * time_scale(model) if until is None else positive(until, "until")
    skipped = watched if transient is None else transient and positive(transient, "transient")

    job = partial(_peaks, model, name, model.species.index(species), skipped, watched)
    parts = share(job, np.array_split(values, -(-len(values) // 5)), executor, "Orbit diagram")
    peaks = tuple(row for part in parts for row in part)
    options = {"points": points, "until": watched, "transient": skipped}
    again = partial(orbit_diagram, parameter=name, range=range, species=species, **options)  # type: ignore[arg-type]
    failed = np.array([not len(row) for row in peaks])
    return OrbitDiagram(model, name, species, values, peaks, failed, again)


def _peaks(
    model: Model, name: str, watch: int, transient: float, until: float, values: Array
) -> list[Array]:
    checkpoint()
    batch = make_runs(model, {name: values})
    summary = batch.advance(np.arange(len(values)), transient + until, watch, _PEAKS, transient)
    rows = []
    for logs, final, error in zip(summary.peaks, batch.logs, batch.errors, strict=True):
        found = logs[~np.isnan(logs[:, -1]), watch]
        rows.append(np.empty(0) if error else np.exp(found if len(found) else final[[watch]]))
    return rows
