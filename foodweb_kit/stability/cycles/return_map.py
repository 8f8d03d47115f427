"""Close a cycle that meets switches, where there are no variational equations to lean on.

The slopes of one whole turn are found by differences of exact runs, so they include what each
crossing or spell of sliding does to a disturbance.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.switches import SLIDING
from foodweb_kit.solvers.coordinates import to_logs
from foodweb_kit.solvers.dense_output import ARRIVED, NODES, Steps, through
from foodweb_kit.solvers.runs import Orbit, make_run
from foodweb_kit.stability.continuation import CurvePoint

from .shooting import PeriodicOrbit

_NUDGE = 1e-5
_TRACE = -140.0  # the logarithm of an invader's first density


@dataclass
class _Measured(PeriodicOrbit):
    steps: Steps
    floquet: Any
    invaders: Any


def close_across_switches(turn: Orbit, present: Mask, invadable: bool) -> CurvePoint | None:
    """The attracting cycle near a finished run of about one period, if there is one."""

    def run(logs: Array, duration: float) -> Array:
        orbit = make_run(turn.model, duration, tolerance=1e-12, logs=logs)
        for _ in orbit:
            pass
        return orbit.logs

    # Start in the middle of the longest spell without a change, and off any surface if possible.
    times = np.r_[[x.time for x in turn.switches], turn.until]
    spells = np.abs(np.diff(times, prepend=0))
    spells[1:] *= [1e-3 if x._position == SLIDING else 1 for x in turn.switches]
    spells[0] *= 1e-3 if turn.first_positions.min() < 0 else 1
    k = int(spells.argmax())
    logs, period = run(turn.logs, (times[k] + np.r_[0, times][k]) / 2), turn.until
    first, m, axes = logs.copy(), int(present.sum()), np.eye(len(logs))

    for corrections in range(8):  # noqa: B007
        end = run(logs, period)[present]
        sides = [
            [run(logs + way * _NUDGE * x, period)[present] for x in axes[present]]
            for way in (1, -1)
        ]
        slopes = np.subtract(sides[0], sides[1]).T / (2 * _NUDGE)
        speed = (run(logs, period * (1 + 1e-7))[present] - end) / (1e-7 * period)
        miss = end - logs[present]
        if np.abs(miss).max() < 1e-9 * (1 + np.abs(end).max()):
            break
        matrix = np.block([[slopes - np.eye(m), speed[:, None]], [speed, np.zeros(1)]])
        step = np.linalg.lstsq(matrix, np.append(-miss, 0), rcond=1e-7)[0]
        logs[present] += step[:-1]
        period += step[-1]
        if (
            np.abs(logs[present] - first[present]).max() > 0.5
            or not 0.8 < period / turn.until < 1.2
        ):
            return None
    else:
        return None

    own = np.linalg.eigvals(slopes).astype(complex)
    own = np.delete(own, np.abs(own - 1).argmin())
    grown = [run(np.where(x > 0, _TRACE, logs), period)[~present] for x in axes[~present]]
    absent = len(grown)
    invaders = np.linalg.eigvals(np.exp(np.reshape(grown, (absent, absent)) - _TRACE)).astype(
        complex
    )
    if corrections and np.abs(np.r_[own, invaders * invadable]).max() > 1 + 1e-4:
        return None
    if period < 0:
        own, invaders = (1 / np.where(x == 0, 1e-300, x) for x in (own, invaders))
    lap = _Measured(_steps(make_run(turn.model, period, logs=logs), present), own, invaders)
    return None if lap.gap < 1e-5 else CurvePoint(logs, logs, lap)


def _steps(orbit: Orbit, present: Mask) -> Steps:
    """The logarithms along an orbit, in forward time from 0."""
    pieces, edges, values = list(orbit), [0.0], []
    for piece in pieces:
        times = piece.steps.edges[:-1, None] + np.diff(piece.steps.edges)[:, None] * NODES
        logs = to_logs(piece.steps(times.ravel()), piece.logged)[:, present]
        values.append(logs.reshape(len(times), 8, -1))
        edges += list(piece.steps.edges[1:])
    way = 1 if orbit.until > 0 else -1
    ordered = np.array(edges[::way])
    return Steps(ordered - ordered[0], through(np.concatenate(values)[::way, ::way]), ARRIVED, 6)
