"""What becomes of an orbit: who survives, and whether they rest, cycle or wander."""

from typing import Any, NamedTuple

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import Model
from foodweb_kit.errors import BlowUpError
from foodweb_kit.solvers.long_runs import History
from foodweb_kit.solvers.runs import make_runs
from foodweb_kit.stability.equilibria.linearisation import spectrum
from foodweb_kit.stability.equilibria.newton import BALANCED, solve

_ROUNDS = 11
_MAX_PEAKS = 600


class Fates(NamedTuple):
    """For each orbit: its behaviour, its survivors, and their lowest and highest densities."""

    behaviour: Any
    living: Mask
    bounds: Array


def fates(model: Model, names: tuple[str, ...], first: float, values: Array) -> Fates:
    """The fate of the orbit for each row of `values`, whose columns are called `names`."""
    batch = make_runs(model, dict(zip(names, values.T, strict=True)))
    history, rows = History(batch, first), np.arange(len(values))
    result = Fates(
        np.full(len(rows), "", dtype="U9"),
        np.zeros(batch.logs.shape, dtype=bool),
        np.full((len(rows), 2, batch.logs.shape[1]), np.nan),
    )

    def decide(chosen: Any, behaviour: str) -> Any:
        living = history.living(chosen)
        result.behaviour[chosen], result.living[chosen] = behaviour, living
        result.bounds[chosen] = np.exp(history.bounds[chosen, -1]) * living[:, None]
        return rows[result.behaviour[rows] == ""]

    while len(rows):
        history.advance(rows)
        for row in (row for row in rows.tolist() if batch.errors[row]):
            blown = isinstance(batch.errors[row], BlowUpError)
            result.behaviour[row] = "blow-up" if blown else "failed"
        rows = rows[result.behaviour[rows] == ""]
        if history.rounds < 3:
            continue
        rows = decide(rows[history.resting(rows)], "steady")
        before, now = (history.swings(rows, window).max(axis=1) for window in (-2, -1))
        misses = history.misses(rows)
        repeating = (misses.min(axis=1) < 1e-4) & (before < 1.1 * now)
        # A slow spiral misses its last peak by a little, and earlier ones by ever more.
        spiralling = np.diff(np.fmin(misses[:, :8], 1e300)).min(axis=1) > 0
        irregular = rows[
            (history.peaks[rows] > 120) & (misses[:, 0] > 2e-3) & ~spiralling & ~repeating
        ]
        rows = decide(rows[repeating], "cycling")
        if len(irregular):
            rows = decide(irregular[history.separation(irregular) > 7], "chaotic")
        for row in rows[(history.peaks[rows] > _MAX_PEAKS) | (history.rounds >= _ROUNDS)]:
            rows = decide([row], "unsettled")
            _extrapolate(history, row, result)
    return result


def _extrapolate(history: History, row: int, result: Fates) -> None:
    """Say where an orbit is heading that is still on its way, as it is near a bifurcation."""
    batch, living = history.batch, result.living[row].copy()
    falls, bounds = history.falls([row])[0], result.bounds[row]
    before, now = (history.swings([row], window)[0].max() for window in (-2, -1))
    swinging = not np.isnan(history.latest[row, -3, -1])
    fading = (falls[0] > 1e-3) & (falls[1] > 0.9 * falls[0])
    if not swinging or now < before:
        for present in (living, living & ~fading):
            centre = np.sqrt(bounds[0]) * np.sqrt(bounds[1]) * present
            (state,), (error,) = solve(batch.system, batch.p[row], centre[None])
            stable = (
                error <= BALANCED and spectrum(batch.system, batch.p[row], state, 0)[1][0].real < 0
            )
            close = np.allclose(state, centre, rtol=0.5, atol=0) or not swinging
            if stable and close and (not swinging or now < 0.98 * before):
                result.behaviour[row], result.living[row] = "steady", present
                result.bounds[row] = state
                return
    if not swinging and ((falls < -0.3).all(axis=0) & (bounds[1] == bounds[1].max())).any():
        result.behaviour[row] = "blow-up"
    elif swinging or (history.swings([row])[0] * ~fading).max() < 0.01:
        result.behaviour[row] = "cycling" if swinging else "steady"
        result.living[row] &= ~(fading & (falls[1] > 0.3))
        result.bounds[row] *= result.living[row]
