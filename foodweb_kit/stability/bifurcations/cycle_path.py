"""The cycles met so far along one branch, and the `Branch` that is made of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from foodweb_kit.arrays import Array, Complex
from foodweb_kit.stability.branch_ends import End, Stop
from foodweb_kit.stability.continuation import CurvePoint
from foodweb_kit.stability.cycles.periodic_orbit import ShotOrbit
from foodweb_kit.stability.cycles.shooting import ShootingProblem
from foodweb_kit.stability.parameter_range import ParameterRange
from foodweb_kit.stability.spectrum import FloquetSpectrum

from .diagram import Branch, Point

# A newborn cycle of amplitude s has a multiplier only about s^2 from 1, and s starts at 0.003 or
# less. So along a branch stability is judged ten times more finely than for a single cycle, or a
# weakly supercritical branch would begin as unstable. It is still ten times the solver's tolerance.
BRANCH_MULTIPLIER_ERROR = 1e-7

# The bifurcations at which a branch of cycles is born, and what that end of it is called.
BIRTHS = {"hopf": Stop.HOPF, "period_doubling": Stop.PERIOD_DOUBLING}


def newborn_period(birth: Point) -> float:
    """The period of the cycle that is born at a Hopf point or a period doubling."""
    period = birth.period or 0
    return 2 * period if birth.kind == "period_doubling" else period


class _Row(NamedTuple):
    value: float
    bounds: Array
    period: float
    multipliers: Complex
    stable: bool


@dataclass
class CyclePath:
    """A branch of cycles while it is being followed.

    Attributes:
        origin: The bifurcation at which it was born, or None if a trial orbit found it.
        values: The parameter at each of the `orbits`.
        critical: The places among them at which a multiplier is on the unit circle.
        has_doubled: Whether a stable cycle has doubled its period on this branch.
    """

    problem: ShootingProblem
    parameter: ParameterRange
    origin: Point | None
    values: list[float] = field(default_factory=list)
    orbits: list[ShotOrbit] = field(default_factory=list)
    critical: set[int] = field(default_factory=set)
    has_doubled: bool = False

    def add(self, point: CurvePoint, critical: bool = False) -> None:
        """Note one more cycle."""
        if critical:
            self.critical.add(len(self.values))
        self.values.append(float(point.z[-1]))
        self.orbits.append(point.data)

    def as_branch(self, species: Sequence[str], end: End, destination: Point | None) -> Branch:
        """The result, drawn right up to its origin and to any birth at which it ends."""
        rows = [self._row(k) for k in range(len(self.values))]
        if self.origin:
            rows.insert(0, _row_at_birth(self.origin, rows[0]))
        if destination:
            rows.append(_row_at_birth(destination, rows[-1]))

        if self.origin:
            beginning = End(BIRTHS[self.origin.kind])
        elif end.stop is Stop.CLOSED:
            beginning = end
        else:
            # A path that starts inside the range gets its true beginning from `joined`.
            beginning = End(Stop.RANGE_END)
        lowest, highest = np.array([row.bounds for row in rows]).transpose(1, 2, 0)
        return Branch(
            "cycle",
            np.clip([row.value for row in rows], self.parameter.low, self.parameter.high),
            dict(zip(species, lowest, strict=True)),
            dict(zip(species, highest, strict=True)),
            np.array([row.stable for row in rows]),
            (beginning, end),
            period=np.array([row.period for row in rows]),
            multipliers=np.array([row.multipliers for row in rows]),
        )

    def _row(self, k: int) -> _Row:
        orbit = self.orbits[k]
        spectrum = FloquetSpectrum(orbit.nontrivial, BRANCH_MULTIPLIER_ERROR)
        stable = spectrum.stable and k not in self.critical
        bounds = self.problem.state(orbit.bounds)
        return _Row(self.values[k], bounds, orbit.period, orbit.multipliers, stable)


def _row_at_birth(birth: Point, neighbour: _Row) -> _Row:
    """The limit of the branch at a bifurcation. It borrows the multipliers of the nearest cycle."""
    bounds = birth._bounds
    if bounds is None:
        state = list(birth.state.values())
        bounds = np.array([state, state])
    return _Row(birth.value, bounds, newborn_period(birth), neighbour.multipliers, stable=False)


def joined(backward: Branch, forward: Branch) -> Branch:
    """One branch from two that leave the same cycle in opposite directions."""

    def join(first: Any, second: Any) -> Any:
        return np.concatenate([first[1:][::-1], second])

    return replace(
        forward,
        values=join(backward.values, forward.values),
        min={name: join(backward.min[name], forward.min[name]) for name in forward.min},
        max={name: join(backward.max[name], forward.max[name]) for name in forward.max},
        stable=join(backward.stable, forward.stable),
        _ends=(backward._ends[1], forward._ends[1]),
        period=join(backward.period, forward.period),
        multipliers=join(backward.multipliers, forward.multipliers),
    )
