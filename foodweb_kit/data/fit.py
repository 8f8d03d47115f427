"""`fit`: estimate a model's values from a time series.

This is non-linear least squares. It gives the values of greatest likelihood if the model is exact
and the observations have independent normal errors of one size, by default in their logarithms.
Noise in the populations themselves is not allowed for. `fit_problem` states the problem,
`multistart` searches it, and `uncertainty` gives the intervals.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model, as_dict, initial_vector, system_for
from foodweb_kit.errors import ModelError
from foodweb_kit.notebook_repr import Tabular, rounded
from foodweb_kit.solvers.simulate import simulate
from foodweb_kit.solvers.trajectory import Trajectory

from .fit_problem import FitProblem
from .multistart import best_unknowns, search_budget
from .observations import Observations
from .uncertainty import uncertainty

# Each step of a descent makes a run for every free value, and samples it at every row. These
# limits are choices, which turn a very long wait into a message.
MAX_FREE = 40
MAX_ROWS = 20_000
# An exact fit has a variance of 0, and the AIC needs its logarithm. This is near the smallest
# normal float, so it changes no other fit.
SMALLEST_VARIANCE = 1e-300


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Tabular):
    """The result of `fit`.

    Attributes:
        model: The model at the estimates. Its t = 0 is the first time in the data.
        estimates: The value found for each free name.
        intervals: Approximate 95% intervals, which take the residuals to be independent.
        times: The times of the observations, in order.
        residuals: For each observed species, observed less fitted at those times, with NaN for
            a gap. They are differences of natural logarithms unless `log` was False.
        rms: The root mean square of the residuals.
        aic: Akaike's information criterion. Of two fits to the same data, the lower is better.
        run: The fitted model's run through the data.
        notes: What was done about gaps and zeros, any warnings, and whether the search was
            reduced.
    """

    model: Model
    estimates: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    times: Array
    residuals: dict[str, Array]
    rms: float
    aic: float
    run: Trajectory
    notes: tuple[str, ...]
    _data: Observations

    def _table(self) -> tuple[list[list[str]], list[str]]:
        rows = [["", "estimate", "95% interval"]]
        for name, value in self.estimates.items():
            low, high = self.intervals[name]
            span = f"{rounded(low, 3)} to {rounded(high, 3)}" if high < np.inf else "not determined"
            label = f"{name} at start" if name in self.model.species else name
            rows.append([label, rounded(value, 3), span])
        scale = "logarithms" if self._data.log else "densities"
        summary = f"{self._data.seen.sum()} observations; RMS residual {self.rms:.3g} in {scale}; "
        summary += f"AIC {self.aic:.1f}."
        return rows if self.estimates else [], [summary, *self.notes]


def fit(
    model: Model,
    table: Any,
    free: Iterable[str] | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    time: str | None = None,
    log: bool = True,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    search: bool = True,
) -> Fit:
    """Fit a model to a time series by least squares, starting it at the first time.

    Args:
        model: The model, at a first guess. A species with no starting density is guessed from
            its first observation.
        table: From `read_table`, or a DataFrame, or a dict of columns.
        free: The parameters, and the species' starting densities, to estimate. By default, all.
        columns: The column of each species, such as `{"N": "hare"}`, where their names differ.
        time: The column of times, if it is not recognised.
        log: Whether to measure residuals in logarithms, so that errors count in proportion.
        bounds: Limits on free values. By default a positive guess stays positive.
        search: Whether to look beyond the local minimum nearest to the guess.

    Example:
        >>> counts = {"day": [0, 1, 2], "N": [3, 6, 12]}
        >>> round(fit(Model("dN/dt = r*N", {"r": 1}), counts, ["r"]).estimates["r"], 4)
        0.6931
    """
    system_for(model, "fit")
    data = Observations(model, table, columns, time, log)
    names = _free_names(model, free)
    _check_size(data, names)
    model = started(model, data, names)
    problem = FitProblem(model, data, names, _limits(bounds, names, model))
    if not names:
        return _result(problem, problem.guess, [])
    if not search:
        return _result(problem, best_unknowns(problem, starts=0), [])
    budget = search_budget(problem)
    best = best_unknowns(problem, budget.fit_starts)
    notes = [_reduced_note(model, budget.fit_starts)] if budget.reduced else []
    return _result(problem, best, notes)


def _free_names(model: Model, free: Iterable[str] | None) -> list[str]:
    """The names to estimate, each once."""
    used = model._system.parameters
    if free is None:
        free = [*(name for name in model.parameters if name in used), *model.species]
    elif isinstance(free, str):
        free = [free]
    names = list(dict.fromkeys(map(str, free)))
    model.at(dict.fromkeys(names, 1))  # This explains any name that the model lacks.
    for name in names:
        if name not in used and name not in model.species:
            raise ModelError(f"`{name}` is in none of the equations, so it cannot be estimated.")
    return names


def _check_size(data: Observations, names: list[str]) -> None:
    if len(names) > MAX_FREE or len(data.times) > MAX_ROWS:
        raise ModelError(
            f"`fit` takes up to {MAX_FREE} free values and {MAX_ROWS:,} rows. Use fewer."
        )
    count = int(data.seen.sum())
    if count < len(names):
        raise ModelError(
            f"{count} observations cannot fix {len(names)} values. Free fewer of them."
        )


def _reduced_note(model: Model, starts: int) -> str:
    cause = "Numba is not in use" if model._system.autonomous else "the equations contain `t`"
    return (
        f"The search was reduced to {starts} starts besides the guess, because {cause}. "
        "Another guess may lead to a better fit."
    )


def _result(problem: FitProblem, best: Array, search_notes: list[str]) -> Fit:
    """The fit whose unknowns are `best`."""
    data = problem.data
    estimates = dict(zip(problem.free, problem.values(best).tolist(), strict=True))
    model = problem.model.at(estimates)
    until = data.elapsed[-1]
    misses = data.residuals(simulate(model, until, data.elapsed)._logs)
    variance = max(float(np.mean(misses[data.seen] ** 2)), SMALLEST_VARIANCE)
    squares = int(data.seen.sum()) * variance / problem.size**2
    intervals, warnings = uncertainty(problem, best, squares)
    residuals = {name: misses[:, k] for k, name in enumerate(model.species) if name in data.columns}
    return Fit(
        model=model,
        estimates=estimates,
        intervals=intervals,
        times=data.times,
        residuals=residuals,
        rms=variance**0.5,
        aic=_aic(data, variance, len(estimates)),
        run=simulate(model, until),
        notes=(*data.notes, *warnings, *search_notes),
        _data=data,
    )


def _aic(data: Observations, variance: float, free: int) -> float:
    """-2*log(likelihood) + 2*(number of estimates), of which the variance is one."""
    deviance = int(data.seen.sum()) * (np.log(2 * np.pi * variance) + 1)
    if data.log:
        # The likelihood is that of the densities, so fits in logs and in densities can be compared.
        deviance += 2 * np.log(data.filled[data.seen]).sum()
    return float(deviance + 2 * (free + 1))


def started(model: Model, data: Observations, free: Iterable[str] = ()) -> Model:
    """The model with a starting density for every species, taken from the data where need be."""
    first = {}
    for k, name in enumerate(model.species):
        is_free = name in free
        if name in data.columns:
            row = data.seen[:, k].argmax()  # its first observation
            if is_free:  # It will be estimated in logarithms, so it must not start at 0.
                first[name] = data.filled[row, k]
            elif name not in model.initial:
                first[name] = data.values[row, k]
        elif is_free and not model.initial.get(name):
            first[name] = float(np.nanmedian(data.filled))
    model = model.at(first)
    initial_vector(model)  # This names any species that still has no density.
    return model


def _limits(bounds: Any, names: list[str], model: Model) -> dict[str, tuple[float, float]]:
    limits = {}
    for name, ends in as_dict(bounds, "bounds").items():
        try:
            low, high = map(float, ends)
        except (TypeError, ValueError):
            low = high = np.nan
        if name not in names or not low < high:
            raise ModelError(
                f"`bounds` takes (low, high) for free names. Check the entry for `{name}`."
            )
        if name in model.species:
            low = max(low, 0)
        limits[name] = (low, high)
    return limits
