"""`equilibria`: the states at which nothing changes.

`roots` solves f(x) = 0 in each smooth piece of the model, and `equilibrium` classifies what it
finds. With `reached=True`, `reached` follows one orbit instead.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from foodweb_kit.arguments import listed
from foodweb_kit.equations.model import Model, initial_vector, parameter_vector, system_for
from foodweb_kit.equations.smooth_pieces import smooth_pieces
from foodweb_kit.equations.system import rates
from foodweb_kit.equations.totals import Pinned, pin
from foodweb_kit.errors import ModelError
from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.solvers.coordinates import can_go_negative
from foodweb_kit.stability.remarks import names_of

from .equilibrium import Equilibria, Equilibrium, classify
from .reached import reached_equilibrium
from .roots import SAME_ROOT_DIGITS, Root, search

# The search tries every set of survivors, and 8 species have 255 sets, which take seconds.
MAX_SPECIES = 8
# With this many species and switches it takes a few milliseconds, and can keep up with a slider.
MAX_QUICK_SPECIES = 4


def equilibria(model: Model, *, reached: bool = False) -> Equilibria:
    """Find and classify the equilibria at which no density is negative.

    Each set of surviving species is searched by Newton's method from hundreds of starts,
    spread over many decades of density. Such a search cannot prove that it found everything.
    Points at which the equations are undefined are left out. If the equations conserve a total,
    such as S + I, the equilibria are those at the total that `initial` sets.

    Args:
        model: The model.
        reached: Give only the equilibrium that is reached from the initial state. This works
            for models of any size.

    Raises:
        SolverError: With `reached`, the orbit does not come to rest.

    Example:
        >>> equilibria(Model("dN/dt = N*(1 - N/10)"))
        N   eigenvalues  kind
        0   1            unstable node
        10  -1           stable node
    """
    system = system_for(model, "equilibria", autonomous=True)
    if reached:
        point = reached_equilibrium(model)
        return Equilibria(model, (point,), point._notes)
    if len(system.species) > MAX_SPECIES:
        raise ModelError(
            f"`equilibria` finds all the equilibria of up to {MAX_SPECIES} species, and this model "
            f"has {len(system.species)}. For the one that is reached from the initial state, use "
            "equilibria(model, reached=True)."
        )
    return replace(_equilibria(model), model=model)  # Equal models may differ in their labels.


def quick(model: Model) -> bool:
    """Whether the search for equilibria applies, and is fast enough to repeat for each picture."""
    system = model._system
    return system.autonomous and len(system.species) + len(system.switches) <= MAX_QUICK_SPECIES


@lru_cache(maxsize=32)
def _equilibria(model: Model) -> Equilibria:
    pinned = pin(model)
    p = pinned.parameters(parameter_vector(model))
    found: list[Equilibrium] = []
    for positions, piece in smooth_pieces(pinned.system, "equilibria").items():
        earlier = [point._points[0] for point in found]
        for root in search(piece, p):
            point = classify(model, pinned, positions, root, notes=pinned.notes)
            # One that lies exactly on a surface belongs to the pieces on both sides.
            if not any(np.allclose(point._points, x, 10.0**-SAME_ROOT_DIGITS, 0) for x in earlier):
                found.append(point)
    found = _origin_of_empty_totals(model, pinned) + found
    if model._system.switches:
        found.sort(key=lambda x: (len(x._present), *(x._points[0] > 0)[::-1], *x._points[0]))
    return Equilibria(model, tuple(found), pinned.notes + _notes(model, pinned, found))


def _origin_of_empty_totals(model: Model, pinned: Pinned) -> list[Equilibrium]:
    """The origin, where pinned equations are undefined, if it is at rest and has the right totals.

    That happens when each total is a difference, such as x - y, that starts at 0.
    """
    system, origin = model._system, np.zeros(len(model.species))
    if not len(pinned.weights) or system.switches or len(model.initial) < len(origin):
        return []
    totals = pinned.weights @ initial_vector(model)
    sizes = np.abs(pinned.weights) @ initial_vector(model)
    at_rest = not system.formulas(rates)(origin, parameter_vector(model)).any()
    if not at_rest or (np.abs(totals) > 10.0**-SAME_ROOT_DIGITS * sizes).any():
        return []
    return [classify(model, replace(pinned, system=system, extra=origin[:0]), (), Root(origin, 0))]


def _notes(model: Model, pinned: Pinned, found: list[Equilibrium]) -> tuple[str, ...]:
    """What the list leaves out, and where its kinds may mislead."""
    system, p, notes = model._system, parameter_vector(model), []
    origin = np.zeros(len(model.species))
    if not len(pinned.weights) and not np.isfinite(system.formulas(rates)(origin, p)).all():
        notes.append(
            "The equations are undefined at the origin, so it is not listed. Orbits may still "
            "approach it: try `simulate`."
        )
    at_zero = np.any([point._points[0] == 0 for point in found], axis=0)
    if at_zero.any():
        names = names_of(model, at_zero & can_go_negative(system, p))
        if names:
            notes.append(
                f"Near 0, {listed(names)} would go negative. A run holds a density at 0 instead, "
                "so it does not follow the eigenvalues there."
            )
    if BUDGET.reduced:
        notes.append("Without Numba the search was reduced, so it is likelier to miss something.")
    return tuple(notes)
