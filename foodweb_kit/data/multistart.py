"""Find the values that bring a model closest to some observations, past any local minima.

A cycle of the wrong period drifts out of step with the data, which makes a landscape of many
valleys. Two easier problems lead into the right one: predicting each observation from the one
before, and fitting the first few observations before the rest.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.jit import COMPILED
from foodweb_kit.equations.model import Model, current
from foodweb_kit.errors import SolverError
from foodweb_kit.solvers.runs import Batch, make_runs
from foodweb_kit.workers import progress

from .observations import Observations

_REACH = 16  # e-folds either side of the guess
_NUDGE = 1e-5

Misses = Callable[[Array], Array]  # from rows of unknowns to rows of residuals


class Search:
    """The unknowns are the free values, in logarithms where they are positive."""

    def __init__(
        self,
        model: Model,
        data: Observations,
        free: list[str],
        bounds: Mapping[str, tuple[float, float]],
    ) -> None:
        self.model, self.data, self.free = model, data, tuple(free)
        values = current(model)
        ends = np.array(
            [bounds.get(x, (0 if values[x] > 0 else -np.inf, np.inf)) for x in free]
        ).reshape(-1, 2)
        guess = np.clip([values[name] for name in free], *ends.T)
        self.logged = (guess > 0) & (ends[:, 0] >= 0)
        self.unit = np.where(guess == 0, 1, np.abs(guess))
        with np.errstate(all="ignore"):
            self.guess, low, high = (
                np.where(self.logged, np.log(x), x / self.unit) for x in (guess, *ends.T)
            )
        reach = np.where(self.logged, _REACH, np.inf)
        self.ends = np.array(
            [np.maximum(low, self.guess - reach), np.minimum(high, self.guess + reach)]
        )
        self.size = 1.0 if data.log else float(np.nanmax(data.filled))
        self.max_steps, self.known_modes = 3000 + 100 * len(data.times), dict[bytes, Array]()

    def values(self, unknowns: Array) -> Array:
        """Unknowns as the model's own values."""
        with np.errstate(over="ignore"):
            return np.where(self.logged, np.exp(unknowns), unknowns * self.unit)

    def _batch(self, unknowns: Array, tolerance: float = 1e-8) -> Batch:
        varied = dict(zip(self.free, self.values(unknowns).T, strict=True))
        batch = make_runs(self.model, varied, tolerance)
        batch.max_steps, batch.known_modes = self.max_steps, self.known_modes
        return batch

    def whole(self, unknowns: Array, count: int | None = None, tolerance: float = 1e-8) -> Array:
        """The residuals of one run through the first `count` rows, for each row of unknowns."""
        rows = slice(count)
        logs = self._batch(unknowns, tolerance).sample(self.data.elapsed[rows])
        return self.data.residuals(logs, rows)[:, self.data.seen[rows]] / self.size

    def stepwise(self, unknowns: Array) -> Array:
        """The residuals of predicting each complete row from the one before, in logarithms."""
        data, complete = self.data, self._complete()
        first, second = complete[:-1], complete[1:]
        batch = self._batch(np.repeat(unknowns, len(first), axis=0), 1e-7)
        batch.logs[:] = np.tile(np.log(data.filled[first]), (len(unknowns), 1))
        gaps = np.tile(data.times[second] - data.times[first], len(unknowns))
        logs = batch.sample(gaps[:, None]).reshape(len(unknowns), len(first), -1)
        return (np.log(data.filled[second]) - np.maximum(logs, -50)).reshape(len(unknowns), -1)

    def _complete(self) -> Any:
        rows = np.flatnonzero(self.data.seen.all(axis=1))
        return rows[np.unique(self.data.times[rows], return_index=True)[1]][:60]

    def slopes(self, misses: Misses, at: Array, central: bool = False) -> Array:
        """The Jacobian of the residuals, by differences."""
        nudges = np.eye(len(at)) * _NUDGE * (10 if central else 1)
        rows = misses(np.vstack([at + nudges, at - nudges if central else at]))
        return np.nan_to_num(
            (rows[: len(at)] - rows[len(at) :]).T / (_NUDGE * (20 if central else 1))
        )

    def descend(
        self, misses: Misses, start: Array, patience: int, exact: bool = False
    ) -> tuple[float, Array]:
        """The bottom of the valley in which `start` lies, and its sum of squares."""
        start = np.clip(start, *self.ends)
        if not np.isfinite(misses(start[None])).all():
            return np.inf, start
        tolerance = 1e-12 if exact else 1e-4
        with np.errstate(all="ignore"):
            # Steps are measured from the start, so that the first is of modest size.
            found = least_squares(
                lambda step: misses((start + step)[None])[0],
                np.zeros(len(start)),
                lambda step: self.slopes(misses, start + step, exact),
                bounds=self.ends - start,
                ftol=tolerance,
                xtol=tolerance,
                gtol=1e-12,
                max_nfev=patience,
            )
        return 2 * found.cost, start + found.x

    def _lengthening(self, start: Array) -> Array:
        """Fit the beginning of the series, then more and more of it."""
        counts = np.cumsum(self.data.seen.sum(axis=1))
        count = max(3, int(np.searchsorted(counts, len(start) + 1)) + 1)
        while count < len(counts):
            # A weak pull towards the start keeps values that so few rows cannot fix from straying.
            def misses(rows: Array, count: int = count, anchor: Array = start) -> Array:
                return np.hstack([self.whole(rows, count), 0.03 * (rows - anchor)])

            start, count = self.descend(misses, start, 12)[1], count * 2
        return start

    def aliased(self, unknowns: Array) -> bool:
        """Whether the model cycles faster than the observations could show."""
        watch = int(self.data.seen.sum(axis=0).argmax())
        peaks = self._batch(unknowns[None]).advance([0], self.data.elapsed[-1], watch).counts[0]
        return bool(peaks > len(np.unique(self.data.times)) / 2 + 1)

    def _merit(self, found: tuple[float, Array]) -> float:
        """A fast cycle can pass through the same points as a slow one, so it must do far better."""
        return found[0] * (3 if found[0] < np.inf and self.aliased(found[1]) else 1)

    def best(self, thorough: bool) -> Array:
        """The lowest valley reached from the guess and, if `thorough`, from starts around it."""
        found = [self.descend(self.whole, self.guess, 40)]
        spread = np.where([name in self.data.columns for name in self.free], 0.1, 1.5)
        slower = 1.5 * (self.logged & [name in self.model.parameters for name in self.free])
        random = np.random.default_rng(0)
        stepwise = len(self._complete()) > 2 and self.model._system.autonomous
        # Only runs without `t` stay in compiled code throughout. Others cost far more.
        starts = 12 if COMPILED and self.model._system.autonomous else 2
        with progress(starts, "Fitting") as bar:
            for k in range(starts if thorough else 0):
                if min(cost for cost, _ in found) < 1e-12:
                    break
                start = self.guess - (slower * (k // 4) if k % 4 == 0 else 0)
                if k > 1 and k % 4:
                    trials = np.clip(
                        self.guess + random.normal(0, spread * (1 + k % 3) / 2, (20, len(spread))),
                        *self.ends,
                    )
                    costs = (self.whole(trials, max(4, len(self.data.times) // 3)) ** 2).sum(axis=1)
                    start = trials[np.nan_to_num(costs, nan=np.inf).argmin()]
                if stepwise and k % 4 == 0:
                    start = self.descend(self.stepwise, start, 40)[1]
                    found.append(self.descend(self.whole, start, 20))
                found.append(self.descend(self.whole, self._lengthening(start), 20))
                bar.update()
        found.sort(key=self._merit)
        if found[0][0] == np.inf:
            raise SolverError(
                "The model could not be run through the data from the guess, or from any start "
                "near it. Bring it closer by hand first: fw.explore(model, views=[table])."
            )
        leaders = [self.descend(self.whole, start, 60) for _, start in found[:3]]
        start = min(leaders, key=self._merit)[1]
        return self.descend(lambda rows: self.whole(rows, None, 1e-11), start, 60, exact=True)[1]
