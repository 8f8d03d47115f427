"""Singular orbits: the cycles of Bockelman and co-authors when the time scales are far apart.

This is the limit of geometric singular perturbation theory: a relaxation oscillation made of
instant jumps and slow drifts. `slow_fast_legs` follows each leg, and this file puts them in order
for each of the paper's three models. The order is worked out by hand, so no other model is taken,
and an orbit of another shape is refused.

A point is (x, y, z), with the predator last.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from foodweb_kit.arguments import unknown
from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model
from foodweb_kit.errors import ModelError
from foodweb_kit.notebook_repr import Tabular, rounded

from .bockelman import disjoint_prey, simultaneous_prey, slow_fast
from .slow_fast_legs import Leg, OrbitBuilder

# The predators' decline starts at the summit, so the test for a second crash is set this factor
# above it. Otherwise it would be met at the first instant. Any small margin would do.
ABOVE_SUMMIT = 1.001
# With no prey, their debts clear in an order that depends on whether mu is above or below 1.
# Within this margin of 1 they are taken to clear together, since the solver locates each moment
# only to its own tolerance.
EQUAL_VULNERABILITY = 1e-6
# Points that draw a curved leg of intermediate speed, enough for it to look smooth.
SLIDE_POINTS = 30
# Densities of y at which its growth is checked to be negative. That growth has at most one hump,
# so only a very narrow positive stretch could fall between them.
COLLAPSE_SAMPLES = 200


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


def _stable(beta: Any, load: Any) -> Any:
    """The larger root of (1 - x)(beta + x) = load, held at the summit for a greater load."""
    return (1 - beta + np.sqrt(np.maximum((1 + beta) ** 2 - 4 * load, 0))) / 2


def _bearable(beta: float) -> float:
    """The greatest load that a prey can bear: the highest (1 - x)(beta + x) for x from 0 to 1."""
    return (1 + beta) ** 2 / 4 if beta < 1 else beta


def _relax(
    growth: Callable[..., Any], beta: float, x: Callable[..., Any], name: str, speed: str
) -> OrbitBuilder:
    """The boom and bust of the second prey, called `name`, while the first follows x(z)."""
    if beta >= 1:
        raise ModelError(
            "There is no singular cycle: with a half-saturation of 1 or more the prey's "
            "nullcline has no summit, so an equilibrium attracts the orbit."
        )
    top = _bearable(beta)
    path = OrbitBuilder(growth, (x(top), (1 - beta) / 2, top))
    path.move(speed, f"{name} collapses", x(top), 0)
    path.drift(f"predators decline without {name}", lambda z: (x(z), 0), ABOVE_SUMMIT * top, "y")
    path.move(speed, f"{name} returns", path.here[0], _stable(beta, path.here[2]))
    path.drift("predators climb to the summit", lambda z: (x(z), _stable(beta, z)), top)
    return path


def _one_prey(beta: float, delta: float, **_: float) -> list[Leg]:
    """The legs of `slow_fast`. Its prey takes the second place, and the first stays empty."""

    def growth(_: float, prey: float, z: float) -> Any:
        return 0, 1 - prey - z / (beta + prey), prey / (beta + prey) - delta

    legs = _relax(growth, beta, lambda z: 0, "x", "fast").legs
    return [replace(leg, points=leg.points[:, 1:]) for leg in legs]


def _disjoint(
    beta_x: float, beta_y: float, delta: float, mu: float, sigma: float, **_: float
) -> list[Leg]:
    """The legs of `disjoint_prey`: y booms and busts, while x either follows or stays away."""

    def growth(x: float, y: float, z: float) -> Any:
        food = sigma * x / (beta_x + x) + y / (beta_y + y)
        return 1 - x - mu * z / (beta_x + x), 1 - y - z / (beta_y + y), food - delta

    x_outlasts_y = _bearable(beta_x) / mu > (1 + beta_y) ** 2 / 4
    if x_outlasts_y:
        return _relax(growth, beta_y, lambda z: _stable(beta_x, mu * z), "y", "intermediate").legs
    try:
        path = _relax(growth, beta_y, lambda z: 0, "y", "intermediate")
    except ModelError as error:
        raise ModelError(f"x collapses before y does. Without x: {error}") from None
    if path.debts[0] > 0:
        raise ModelError("There is no simple singular cycle: x collapses, but can invade again.")
    return path.legs


@dataclass(frozen=True)
class _SharedHandling:
    """The branches on which the prey of `simultaneous_prey` can rest, as functions of z.

    Both prey rest on the curve that the paper calls gamma. With u = z/D it is x = 1 - u and
    y = 1 - mu*u, so z = u*D = u*(1 + beta + sigma - (1 + mu*sigma)*u), a parabola in u.
    """

    beta: float
    delta: float
    mu: float
    rho: float
    sigma: float

    def growth(self, x: float, y: Any, z: float) -> Any:
        D = self.beta + x + self.sigma * y
        return 1 - x - z / D, 1 - y - self.mu * z / D, (x + self.rho * y) / D - self.delta

    @property
    def summit(self) -> float:
        """u at the top of the parabola."""
        return (1 + self.beta + self.sigma) / (2 * (1 + self.mu * self.sigma))

    @property
    def top(self) -> float:
        """z at the top of the parabola."""
        return self.summit * (1 + self.beta + self.sigma) / 2

    def gamma(self, z: Any) -> Any:
        u = self.summit * (1 - np.sqrt(np.maximum(1 - z / self.top, 0)))
        return 1 - u, 1 - self.mu * u

    def sheet(self, y: Any, z: Any) -> Any:
        """Where the fast prey x rests, whether or not y is at rest."""
        return _stable(self.beta + self.sigma * y, z)

    def x_alone(self, z: Any) -> Any:
        return _stable(self.beta, z), 0

    def y_alone(self, z: Any) -> Any:
        return 0, _stable(self.beta / self.sigma, self.mu * z / self.sigma)


def _simultaneous(
    beta: float, delta: float, mu: float, rho: float, sigma: float, **_: float
) -> list[Leg]:
    """The legs of `simultaneous_prey`, from the summit of gamma and back to it."""
    web = _SharedHandling(beta, delta, mu, rho, sigma)
    if web.summit >= min(1, 1 / mu):
        raise ModelError("There is no singular cycle of all three: a prey runs out on the climb.")
    path = OrbitBuilder(web.growth, (*web.gamma(web.top), web.top))
    if web.top < _bearable(beta):
        _slide(web, path, "y collapses, and x stays on its sheet", 0)
        path.drift("predators decline on x alone", web.x_alone, _bearable(beta), "y")
    else:
        _lose_both_prey(web, path)
        _regain_first_prey(web, path)
    x_now, y_now, z = path.here
    x, y = web.gamma(z)
    if x_now == 0:
        path.move("intermediate", "both prey return together (drawn straight)", x, y)
    else:
        _slide(web, path, "y rises to gamma" if y_now else "y returns", y)
    path.drift("predators climb gamma to its summit", web.gamma, web.top)
    return path.legs


def _slide(web: _SharedHandling, path: OrbitBuilder, description: str, to: float) -> None:
    """Take y to a new density, while the faster x keeps to its sheet."""
    _, y_now, z = path.here
    y = np.linspace(y_now, to, SLIDE_POINTS)
    path.move("intermediate", description, web.sheet(y, z), y)


def _lose_both_prey(web: _SharedHandling, path: OrbitBuilder) -> None:
    # The sheet of x folds over at the y for which (1 + beta + sigma*y)^2/4 = z.
    ridge = (2 * np.sqrt(web.top) - 1 - web.beta) / web.sigma
    if web.beta + web.sigma * ridge >= 1:
        raise ModelError("There is no simple singular cycle: x fades without a jump.")
    _slide(web, path, "y falls, and takes x to its ridge", ridge)
    path.move("fast", "x collapses", 0, ridge)
    _, growth_of_y, _ = web.growth(0, np.linspace(0, ridge, COLLAPSE_SAMPLES), web.top)
    if growth_of_y.max() >= 0:
        raise ModelError("There is no simple singular cycle: y survives the collapse of x.")
    path.move("intermediate", "y collapses", 0, 0)
    path.drift("predators decline with no prey", lambda z: (0, 0), np.inf, "xy")


def _regain_first_prey(web: _SharedHandling, path: OrbitBuilder) -> None:
    """The less vulnerable prey returns first. If they are alike, this adds no leg."""
    if web.mu > 1 + EQUAL_VULNERABILITY:
        path.move("fast", "x returns", *web.x_alone(path.here[2]))
        path.drift("predators live on x alone", web.x_alone, _bearable(web.beta), "y")
    elif web.mu < 1 - EQUAL_VULNERABILITY:
        y_top = web.sigma * _bearable(web.beta / web.sigma) / web.mu
        path.move("intermediate", "y returns", *web.y_alone(path.here[2]))
        path.drift("predators live on y alone", web.y_alone, y_top, "x")
        _, y, z = path.here
        path.move("fast", "x returns", web.sheet(y, z), y)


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
