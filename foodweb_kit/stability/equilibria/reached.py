"""The equilibrium that is reached from the initial state, for a model of any size."""

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model, parameter_vector
from foodweb_kit.equations.smooth_pieces import leeway
from foodweb_kit.equations.system import System, rates
from foodweb_kit.errors import SolverError
from foodweb_kit.solvers.long_runs import History
from foodweb_kit.solvers.runs import make_run, make_runs

from .linearisation import linearisation

_ROUNDS = 16
_MAX_PEAKS = 1000


def resting_place(model: Model) -> tuple[System, Array]:
    """The smooth system in force at the end, and its equilibrium."""
    batch = make_runs(model, tolerance=1e-9)
    history, rows = History(batch, 20), np.zeros(1, dtype=int)
    while history.rounds < _ROUNDS and history.peaks[0] < _MAX_PEAKS:
        history.advance(rows)
        if error := batch.errors[0]:
            raise error
        if history.rounds < 3:
            continue
        if history.resting(rows)[0]:
            logs = np.where(history.living(rows)[0], batch.logs[0], -np.inf)
            system = make_run(model, 1, logs=logs).smooth_piece
            return system, _polish(system, parameter_vector(model), np.exp(logs))
        if history.peaks[0] > 30 and history.misses(rows).min() < 1e-6:
            break
    raise SolverError(
        f"No equilibrium is reached from this start: at t = {history.time:g} the densities are "
        "still changing. Look at a run with `simulate`, or try `cycle`."
    )


def _polish(system: System, p: Array, densities: Array) -> Array:
    """Newton's method, in ratios, from a state that is already close."""
    first = np.append(densities, np.full(system.sliding, 0.5))
    state, present = first.copy(), first > 0
    for _ in range(12):
        matrix, sizes = linearisation(system, p, state)[:, present][:, :, present] * state[present]
        scale = sizes.sum(axis=1) + 1e-300
        imbalance = system.formulas(rates)(state, p)[present] / scale
        if not np.abs(imbalance).max(initial=0) > 1e-14 or not np.isfinite(matrix).all():
            break
        step = np.linalg.lstsq(matrix / scale[:, None], -imbalance, rcond=1e-10)[0]
        state[present] *= np.maximum(1 + step, 0.1)
    close = np.allclose(state[: len(densities)], densities, 1e-2, 0)
    return state if close and leeway(system, state, p) > -1e-9 else first
