"""`sensitivity`: how an equilibrium moves when a parameter does."""

from dataclasses import dataclass

import numpy as np

from foodweb_kit.compiler.calculus import derivative
from foodweb_kit.compiler.graph import Node
from foodweb_kit.equations.model import (
    Model,
    parameter_index,
    parameter_vector,
    state_dict,
    system_for,
)
from foodweb_kit.equations.system import System
from foodweb_kit.errors import ModelError
from foodweb_kit.notebook_repr import Tabular, rounded
from foodweb_kit.solvers.simulate import simulate

from .equilibria import MAX_SPECIES, Equilibrium, equilibria, richest
from .linearisation import linearisation
from .time_scale import time_scale


@dataclass(frozen=True, repr=False, eq=False)
class Sensitivity(Tabular):
    """The result of `sensitivity`.

    Attributes:
        parameter: The parameter's name.
        state: The equilibrium.
        derivative: The change in each density for a unit change in the parameter.
        elasticity: The percentage change in each density for 1% in the parameter; NaN for a
            species that is absent.
    """

    parameter: str
    state: dict[str, float]
    derivative: dict[str, float]
    elasticity: dict[str, float]
    _model: Model

    def _table(self) -> tuple[list[list[str]], list[str]]:
        rows = [["species", "density", f"change per unit of {self.parameter}", "elasticity"]]
        for name, density in self.state.items():
            share = rounded(self.elasticity[name], 4) if density else "absent"
            rows.append([name, rounded(density, 4), rounded(self.derivative[name], 4), share])
        return rows, []


def sensitivity(
    model: Model, parameter: str, equilibrium: Equilibrium | None = None
) -> Sensitivity:
    """The derivative and the elasticity of an equilibrium with respect to one parameter.

    Args:
        model: The model.
        parameter: The parameter's name.
        equilibrium: One of `equilibria(model)`. By default the stable one, or of several the
            one that is reached; if none is stable, the one with the most species.

    Example:
        >>> sensitivity(Model("dN/dt = N*(1 - N - F)", {"F": 0.2}), "F")
        species  density  change per unit of F  elasticity
        N        0.8      -1                    -0.25
    """
    system = system_for(model, "sensitivity", autonomous=True)
    index, p = parameter_index(model, parameter), parameter_vector(model)
    point = _usual(model) if equilibrium is None else equilibrium
    fits = isinstance(point, Equilibrium) and tuple(point.state) == model.species
    if fits and (point.sliding or (system.switches and point.kind == "not linearisable")):
        raise ModelError(
            "This equilibrium lies on a switch, where the slopes that `sensitivity` needs jump. "
            "Use `bifurcations` to see how it moves."
        )
    if not fits or not np.allclose(
        linearisation(system, p, point._points[0])[0], point.jacobian, equal_nan=True
    ):
        raise ModelError("`equilibrium` must be one of this model's: fw.equilibria(model)[-1].")
    state = point._points[0]
    push = system.formulas(_by_parameter, index)(state, p)
    moving = (state > 0) | (push != 0).any(where=state == 0)
    matrix = point.jacobian[np.ix_(moving, moving)]
    if len(point._points) > 1 or not np.isfinite(matrix).all() or _singular(point, matrix):
        raise ModelError(
            "This equilibrium has a zero eigenvalue or an infinite slope, so it does not move "
            f"smoothly. Change `{parameter}` a little, or look at `bifurcations`."
        )
    slope = np.zeros(len(state))
    slope[moving] = np.linalg.solve(matrix, -push[moving])
    relative = np.abs(slope) / np.where(state > 0, state, 1)
    slope[relative < 1e-13 * relative.max()] = 0
    with np.errstate(all="ignore"):
        shares = np.where(state > 0, slope * p[index] / state, np.nan) + 0.0
    by_name = state_dict(model, slope), state_dict(model, shares)
    return Sensitivity(str(parameter), point.state, *by_name, model)


def _by_parameter(system: System, index: int) -> list[Node]:
    return derivative(system.rates, {system.constants[index]: 1})


def _singular(point: Equilibrium, matrix: np.ndarray) -> bool:
    """Whether an eigenvalue that is zero belongs to the species that move."""
    smallest = np.abs(np.linalg.eigvals(matrix)).min(initial=np.inf)
    return bool(
        (point.eigenvalues == 0).any()
        and smallest <= 1e-6 * max(np.abs(point.eigenvalues).max(), 1e-1)
    )


def _usual(model: Model) -> Equilibrium:
    points = equilibria(model, reached=len(model.species) > MAX_SPECIES)
    options = [point for point in points if point.stable] or richest(points)
    if len(options) > 1 and options[0].stable and len(model.initial) == len(model.species):
        end = list(simulate(model, 20 * time_scale(model)).final.values())
        return min(options, key=lambda point: float(np.abs(point._points[0] - end).sum()))
    if not options:
        raise ModelError("This model has no equilibrium. Try other parameter values.")
    if len(options) > 1:
        raise ModelError(
            f"There are {len(options)} equilibria to choose from. Say which, as in "
            "equilibrium=fw.equilibria(model)[-1]."
        )
    return options[0]
