"""Singular orbits: the cycles of Bockelman and co-authors when the time scales are far apart.

A point is (x, y, z), with the predator last. On a slow leg the prey rest on a branch of their
nullclines. A collapsed prey runs up a debt, the integral of its growth rate per head, and
returns when that debt is back to zero.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from foodweb_kit.arguments import unknown
from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model
from foodweb_kit.errors import ModelError
from foodweb_kit.notebook_repr import Tabular, rounded

from .bockelman import disjoint_prey, simultaneous_prey, slow_fast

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


@dataclass(frozen=True, eq=False, repr=False)
class SingularOrbit(Tabular):
    """A closed chain of legs that starts at the summit. `orbit["x"]` is one coordinate of it."""

    species: tuple[str, ...]
    legs: tuple[Leg, ...]
    _model: Model

    def __getitem__(self, name: str) -> Array:
        if name not in self.species:
            raise unknown(name, "a species of this model", self.species)
        return np.concatenate([leg.points[:, self.species.index(name)] for leg in self.legs])

    @property
    def top(self) -> float:
        """The highest density of the predator."""
        return float(self[self.species[-1]].max())

    @property
    def bottom(self) -> float:
        """The lowest density of the predator."""
        return float(self[self.species[-1]].min())

    @property
    def period(self) -> float:
        """The period in slow time: t for two species, and epsilon*t for three."""
        return sum(leg.duration for leg in self.legs)

    def _table(self) -> tuple[Sequence[Sequence[str]], Sequence[str]]:
        rows = [["speed", "what happens", *(f"to {name}" for name in self.species), "slow time"]]
        for leg in self.legs:
            numbers = (rounded(value, 4) for value in (*leg.points[-1], leg.duration))
            rows.append([leg.speed, leg.description, *numbers])
        return rows, [f"The period is {rounded(self.period, 4)} in slow time."]


class _Path:
    """An orbit under construction. `growth(x, y, z)` gives the three rates per head."""

    def __init__(self, growth: Callable[..., Any], summit: Sequence[float]) -> None:
        if growth(*summit)[2] <= 0:
            raise ModelError(_RESTS)
        self.growth, self.here, self.debts = growth, np.array(summit), np.zeros(2)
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

        def rates(_: float, state: Array) -> Any:
            z = np.exp(min(state[2], 30))
            return self.growth(*branch(z), z)

        events: list[Any] = [lambda _, state: state[2] - np.log(summit)]
        events += [lambda _, state, k=k: state[k] for k in map("xy".index, awaited)]
        for event in events:
            event.terminal, event.direction = True, 1
        start = [*self.debts, np.log(self.here[2])]
        leg = solve_ivp(rates, (0, 2000), start, "LSODA", events=events, rtol=1e-9, atol=1e-11)
        if leg.status != 1 and not awaited:
            raise ModelError(_RESTS)
        if awaited and (leg.status != 1 or leg.t_events[0].size):
            reason = "the other prey crashes" if leg.status == 1 else "the predators come to rest"
            raise ModelError(
                f"There is no simple singular cycle: {reason} before {' or '.join(awaited)} "
                "returns, so a prey is lost or the orbit makes extra loops."
            )
        end = np.exp(leg.y[2, -1]) if awaited else summit
        z = end + (self.here[2] - end) * np.linspace(1, 0, 60) ** 2  # Closest at a summit.
        points = np.column_stack(np.broadcast_arrays(*branch(z), z))
        self.legs.append(Leg("slow", description, points, float(leg.t[-1])))
        self.here, self.debts = points[-1], leg.y[:2, -1]


def _stable(beta: Any, load: Any) -> Any:
    """The larger root of (1 - x)(beta + x) = load, held at the summit for a greater load."""
    return (1 - beta + np.sqrt(np.maximum((1 + beta) ** 2 - 4 * load, 0))) / 2


def _relax(
    growth: Callable[..., Any], beta: float, x: Callable[..., Any], name: str, speed: str
) -> _Path:
    """The boom and bust of the second prey, called `name`, while the first follows x(z)."""
    if beta >= 1:
        raise ModelError(
            "There is no singular cycle: with a half-saturation of 1 or more the prey's "
            "nullcline has no summit, so an equilibrium attracts the orbit."
        )
    top = (1 + beta) ** 2 / 4
    path = _Path(growth, (x(top), (1 - beta) / 2, top))
    path.move(speed, f"{name} collapses", x(top), 0)
    path.drift(f"predators decline without {name}", lambda z: (x(z), 0), 1.001 * top, "y")
    path.move(speed, f"{name} returns", path.here[0], _stable(beta, path.here[2]))
    path.drift("predators climb to the summit", lambda z: (x(z), _stable(beta, z)), top)
    return path


def _one_prey(beta: float, delta: float, **_: float) -> list[Leg]:
    def growth(_: float, prey: float, z: float) -> Any:
        return 0, 1 - prey - z / (beta + prey), prey / (beta + prey) - delta

    legs = _relax(growth, beta, lambda z: 0, "x", "fast").legs
    return [replace(leg, points=leg.points[:, 1:]) for leg in legs]


def _disjoint(
    beta_x: float, beta_y: float, delta: float, mu: float, sigma: float, **_: float
) -> list[Leg]:
    def growth(x: float, y: float, z: float) -> Any:
        food = sigma * x / (beta_x + x) + y / (beta_y + y)
        return 1 - x - mu * z / (beta_x + x), 1 - y - z / (beta_y + y), food - delta

    bearable = (1 + beta_x) ** 2 / 4 if beta_x < 1 else beta_x
    if bearable / mu > (1 + beta_y) ** 2 / 4:
        return _relax(growth, beta_y, lambda z: _stable(beta_x, mu * z), "y", "intermediate").legs
    try:
        path = _relax(growth, beta_y, lambda z: 0, "y", "intermediate")
    except ModelError as error:
        raise ModelError(f"x collapses before y does. Without x: {error}") from None
    if path.debts[0] > 0:
        raise ModelError("There is no simple singular cycle: x collapses, but can invade again.")
    return path.legs


def _simultaneous(
    beta: float, delta: float, mu: float, rho: float, sigma: float, **_: float
) -> list[Leg]:
    def growth(x: float, y: Any, z: float) -> Any:
        D = beta + x + sigma * y
        return 1 - x - z / D, 1 - y - mu * z / D, (x + rho * y) / D - delta

    def gamma(z: Any) -> Any:
        u = summit * (1 - np.sqrt(np.maximum(1 - z / top, 0)))
        return 1 - u, 1 - mu * u

    def slide(description: str, to: float) -> None:
        y = np.linspace(path.here[1], to, 30)
        path.move("intermediate", description, _stable(beta + sigma * y, path.here[2]), y)

    def x_alone(z: Any) -> Any:
        return _stable(beta, z), 0

    def y_alone(z: Any) -> Any:
        return 0, _stable(beta / sigma, mu * z / sigma)

    summit = (1 + beta + sigma) / (2 * (1 + mu * sigma))
    top, x_top = summit * (1 + beta + sigma) / 2, (1 + beta) ** 2 / 4 if beta < 1 else beta
    if summit >= min(1, 1 / mu):
        raise ModelError("There is no singular cycle of all three: a prey runs out on the climb.")
    path = _Path(growth, (*gamma(top), top))
    if top < x_top:
        slide("y collapses, and x stays on its sheet", 0)
        path.drift("predators decline on x alone", x_alone, x_top, "y")
    else:
        ridge = (2 * np.sqrt(top) - 1 - beta) / sigma
        if beta + sigma * ridge >= 1:
            raise ModelError("There is no simple singular cycle: x fades without a jump.")
        slide("y falls, and takes x to its ridge", ridge)
        path.move("fast", "x collapses", 0, ridge)
        if growth(0, np.linspace(0, ridge, 200), top)[1].max() >= 0:
            raise ModelError("There is no simple singular cycle: y survives the collapse of x.")
        path.move("intermediate", "y collapses", 0, 0)
        path.drift("predators decline with no prey", lambda z: (0, 0), np.inf, "xy")
        if mu > 1 + 1e-6:
            path.move("fast", "x returns", *x_alone(path.here[2]))
            path.drift("predators live on x alone", x_alone, x_top, "y")
        elif mu < 1 - 1e-6:
            y_top = ((beta + sigma) ** 2 / (4 * sigma) if beta < sigma else beta) / mu
            path.move("intermediate", "y returns", *y_alone(path.here[2]))
            path.drift("predators live on y alone", y_alone, y_top, "x")
            y, z = path.here[1:]
            path.move("fast", "x returns", _stable(beta + sigma * y, z), y)
    x, y = gamma(path.here[2])
    if not path.here[0]:
        path.move("intermediate", "both prey return together (drawn straight)", x, y)
    else:
        slide("y rises to gamma" if path.here[1] else "y returns", y)
    path.drift("predators climb gamma to its summit", gamma, top)
    return path.legs


@cache
def _constructions() -> dict[str, Callable[..., list[Leg]]]:
    return {
        slow_fast().text: _one_prey,
        simultaneous_prey().text: _simultaneous,
        disjoint_prey().text: _disjoint,
    }


def singular_orbit(model: Model) -> SingularOrbit:
    """The cycle that is left as zeta and epsilon tend to 0. Their own values play no part.

    Args:
        model: `slow_fast`, `simultaneous_prey` or `disjoint_prey`, at any positive parameters.
            For the last, the orbit lies either on the stable sheet of x or in the plane x = 0.

    Raises:
        ModelError: If an equilibrium attracts, a prey is lost or the orbit has another shape.

    Example:
        >>> round(singular_orbit(slow_fast()).bottom, 4)
        0.4423
    """
    if not isinstance(model, Model) or model.text not in _constructions():
        raise ModelError("singular_orbit takes slow_fast, simultaneous_prey or disjoint_prey.")
    if min(model.parameters.values()) <= 0:
        raise ModelError("A singular orbit needs every parameter to be positive.")
    legs = _constructions()[model.text](**model.parameters)
    return SingularOrbit(model.species, tuple(legs), model)
