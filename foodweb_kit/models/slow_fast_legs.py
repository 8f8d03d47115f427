"""The legs of a singular orbit: jumps of the prey, and slow drifts of the predator.

On a slow leg the prey rest on a branch (x(z), y(z)) of their nullclines, and

    d(log z)/dt = the predator's growth rate per head on that branch.

A collapsed prey runs up a debt, the integral of its own growth rate per head, and returns when
that debt is back to zero. This is the entry-exit relation, or Pontryagin's delayed loss of
stability. It is exact only in the limit of infinitely fast prey.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from foodweb_kit.arrays import Array
from foodweb_kit.errors import ModelError

# A leg that has not ended after this much slow time is taken to have come to rest. A choice: the
# models are scaled so that their rates are near 1, and only a leg that creeps past an equilibrium
# lasts anything like as long.
LONGEST_LEG = 2000
# Five digits more than the four that a table shows. The debts start at 0, where only the absolute
# tolerance has any effect.
RELATIVE_TOLERANCE = 1e-9
ABSOLUTE_TOLERANCE = 1e-11
# Keeps exp from overflowing in a trial step. A real z is near 1, and exp(30) is 1e13.
HIGHEST_LOG_Z = 30
# Points that draw a slow leg, enough for it to look smooth.
DRIFT_POINTS = 60
STOPPED_BY_EVENT = 1  # as `solve_ivp` reports it

_RESTS = (
    "There is no singular cycle: the predators stop growing before the summit of the prey's "
    "nullcline, so an equilibrium attracts the orbit. Try a smaller delta."
)


@dataclass(frozen=True, eq=False)
class Leg:
    """A stretch at one speed: "fast", "intermediate" or "slow". Only slow legs take time."""

    speed: str
    description: str
    points: Array  # A row for each point, and a column for each species.
    duration: float = 0.0

    def __post_init__(self) -> None:
        self.points.flags.writeable = False


class OrbitBuilder:
    """An orbit under construction. `growth(x, y, z)` gives the three rates per head."""

    def __init__(self, growth: Callable[..., Any], summit: Sequence[float]) -> None:
        if growth(*summit)[2] <= 0:
            raise ModelError(_RESTS)
        self.growth = growth
        self.here = np.array(summit)
        self.debts = np.zeros(2)
        self.legs: list[Leg] = []

    def move(self, speed: str, description: str, x: Any, y: Any) -> None:
        """Take the prey to new densities, or through arrays of them, while z stands still."""
        points = np.vstack([self.here, np.column_stack(np.broadcast_arrays(x, y, self.here[2]))])
        self.legs.append(Leg(speed, description, points))
        self.here = points[-1]

    def drift(
        self, description: str, branch: Callable[..., Any], summit: float, awaited: str = ""
    ) -> None:
        """Follow (x, y) = branch(z) until an awaited prey returns, or else to the summit."""
        leg = self._integrate(branch, summit, awaited)
        stopped = leg.status == STOPPED_BY_EVENT
        reached_summit = leg.t_events[0].size > 0
        if not stopped and not awaited:
            raise ModelError(_RESTS)
        if awaited and (not stopped or reached_summit):
            reason = "the other prey crashes" if stopped else "the predators come to rest"
            raise ModelError(
                f"There is no simple singular cycle: {reason} before {' or '.join(awaited)} "
                "returns, so a prey is lost or the orbit makes extra loops."
            )
        end = np.exp(leg.y[2, -1]) if awaited else summit
        # Near a summit the prey change as the square root of z, so the points crowd together there.
        z = end + (self.here[2] - end) * np.linspace(1, 0, DRIFT_POINTS) ** 2
        points = np.column_stack(np.broadcast_arrays(*branch(z), z))
        self.legs.append(Leg("slow", description, points, float(leg.t[-1])))
        self.here = points[-1]
        self.debts = leg.y[:2, -1]

    def _integrate(self, branch: Callable[..., Any], summit: float, awaited: str) -> Any:
        """Follow the two debts and log z. The first event is the summit, and the rest are debts."""

        def rates(_: float, state: Array) -> Any:
            z = np.exp(min(state[2], HIGHEST_LOG_Z))
            return self.growth(*branch(z), z)

        events = [_rising_through(2, np.log(summit))]
        events += [_rising_through("xy".index(prey), 0) for prey in awaited]
        start = [*self.debts, np.log(self.here[2])]
        return solve_ivp(
            rates,
            (0, LONGEST_LEG),
            start,
            "LSODA",
            events=events,
            rtol=RELATIVE_TOLERANCE,
            atol=ABSOLUTE_TOLERANCE,
        )


def _rising_through(index: int, level: float) -> Any:
    """An event that stops `solve_ivp` when one entry of the state rises through a level."""

    def height(_: float, state: Array) -> float:
        return state[index] - level

    event: Any = height
    event.terminal = True
    event.direction = 1
    return event
