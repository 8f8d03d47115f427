"""`fit`: estimate a model's values from a time series."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import stdtrit

from foodweb_kit.arguments import listed
from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model, as_dict, initial_vector, system_for
from foodweb_kit.errors import ModelError
from foodweb_kit.notebook_repr import Tabular, rounded
from foodweb_kit.solvers.simulate import simulate
from foodweb_kit.solvers.trajectory import Trajectory

from .multistart import Search
from .observations import Observations

MAX_FREE = 40
MAX_ROWS = 20_000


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
        notes: What was done about gaps and zeros, and any warnings.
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
            rows.append(
                [name + " at start" * (name in self.model.species), rounded(value, 3), span]
            )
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
    system = system_for(model, "fit")
    data = Observations(model, table, columns, time, log)
    asked = (
        (*(x for x in model.parameters if x in system.parameters), *model.species)
        if free is None
        else free
    )
    names = list(dict.fromkeys(map(str, [asked] if isinstance(asked, str) else asked)))
    model.at(dict.fromkeys(names, 1))
    if idle := [x for x in names if x not in (*system.parameters, *model.species)]:
        raise ModelError(f"`{idle[0]}` is in none of the equations, so it cannot be estimated.")
    if len(names) > MAX_FREE or len(data.times) > MAX_ROWS:
        raise ModelError(
            f"`fit` takes up to {MAX_FREE} free values and {MAX_ROWS:,} rows. Use fewer."
        )
    if (count := int(data.seen.sum())) < len(names):
        raise ModelError(
            f"{count} observations cannot fix {len(names)} values. Free fewer of them."
        )
    model = started(model, data, names)
    problem = Search(model, data, names, _limits(bounds, names, model))

    best = problem.best(search) if names else problem.guess
    estimates = dict(zip(names, problem.values(best).tolist(), strict=True))
    model = model.at(estimates)
    at_times = simulate(model, data.elapsed[-1], data.elapsed)
    misses = data.residuals(at_times._logs)
    variance = max(float(np.mean(misses[data.seen] ** 2)), 1e-300)
    # The likelihood is that of the densities, so fits in logs and in densities can be compared.
    stretch = 2 * np.log(data.filled[data.seen]).sum() if log else 0
    aic = count * (np.log(2 * np.pi * variance) + 1) + stretch + 2 * (len(names) + 1)
    intervals, warnings = _uncertainty(problem, best, count * variance / problem.size**2)
    residuals = {x: misses[:, k] for k, x in enumerate(model.species) if x in data.columns}
    run, notes = simulate(model, data.elapsed[-1]), (*data.notes, *warnings)
    return Fit(
        model,
        estimates,
        intervals,
        data.times,
        residuals,
        variance**0.5,
        float(aic),
        run,
        notes,
        data,
    )


def started(model: Model, data: Observations, free: Iterable[str] = ()) -> Model:
    """The model with a starting density for every species, taken from the data where need be."""
    first = {}
    for k, name in enumerate(model.species):
        unset = name not in model.initial or (name in free and not model.initial[name])
        if name in data.columns and (unset or name in free):
            row = data.seen[:, k].argmax()
            first[name] = (data.filled if name in free else data.values)[row, k]
        elif unset and name in free:
            first[name] = float(np.nanmedian(data.filled))
    initial_vector(model := model.at(first))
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
        limits[name] = max(low, 0) if name in model.species else low, high
    return limits


def _uncertainty(problem: Search, best: Array, squares: float) -> tuple[dict[str, Any], list[str]]:
    """Intervals from the curvature of the sum of squares, and what it says cannot be known."""
    if not len(best):
        return {}, []
    slopes = problem.slopes(lambda rows: problem.whole(rows, None, 1e-11), best, central=True)
    _, strengths, ways = np.linalg.svd(slopes, full_matrices=False)
    spare, names, warnings = len(slopes) - len(best), np.array(problem.free), []
    blind = strengths < 1e-5 * max(strengths[0], 1)
    lost = np.linalg.norm(ways[blind], axis=0) > 0.02
    deviation = np.sqrt(squares / spare) * stdtrit(spare, 0.975) if spare else np.inf
    reach = np.linalg.norm(ways[~blind] / strengths[~blind, None], axis=0)
    widths = np.where(lost, np.inf, deviation * (reach + 1e-300))
    idle = np.linalg.norm(slopes, axis=0) < 1e-4
    if (tied := lost & ~idle).any():
        warnings.append(
            f"Warning: the data cannot tell {listed(names[tied])} apart. Other combinations of "
            "them fit just as well, so fix one by leaving it out of `free`."
        )
    if (lost & idle).any():
        warnings.append(
            f"Warning: at these values {listed(names[lost & idle])} makes no difference to the "
            "fit. "
            "It has probably run off towards 0 or infinity, so try the model without it."
        )
    if (vague := ~lost & problem.logged & (widths > np.log(10))).any():
        warnings.append(
            f"Warning: the data leave {listed(names[vague])} uncertain by over a factor of ten. "
            "Fix a value that you know from elsewhere, or try a simpler model."
        )
    if (stuck := ~lost & (np.abs(problem.ends - best) < 1e-4).any(axis=0)).any():
        warnings.append(
            f"Warning: {listed(names[stuck])} stopped at a limit, so its interval is unreliable."
        )
    if problem.aliased(best):
        warnings.append(
            "Warning: the fitted model cycles faster than the observations were made, so the "
            "match may be a coincidence. Try a guess with slower rates."
        )
    low, high = (problem.values(best + way * widths).tolist() for way in (-1, 1))
    return dict(zip(problem.free, zip(low, high, strict=True), strict=True)), warnings
