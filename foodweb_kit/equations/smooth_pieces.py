"""The smooth systems that a switching model is pieced together from."""

from functools import lru_cache
from itertools import product

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.calculus import magnitude
from foodweb_kit.compiler.graph import Node
from foodweb_kit.errors import ModelError

from .switches import OFF, ON, SLIDING, Switches
from .system import System, building

MAX_SWITCHES = 3


class SmoothPiece(System):
    """The equations with every switch held in one position.

    Each sliding switch adds an unknown after the species, the share of the time that it is on,
    with the gap as its "rate". So an equilibrium of the regime lies on those surfaces.
    """

    def __init__(self, whole: System, positions: tuple[int, ...]) -> None:
        vars(self).update(vars(whole), switches=Switches(), _formulas={})
        graph, switches = whole.graph, whole.switches
        held = [k for k, position in enumerate(positions) if position == SLIDING]
        unknowns = dict(zip(held, graph.states(len(whole.species), len(held)), strict=True))
        on = [graph.lift(position == ON) for position in positions]
        shares = [unknowns.get(k, graph.lift(0)) for k in range(len(positions))]
        gaps = [switches.placed(surface.gap, on) for surface in switches]

        def mixed(outputs: list[Node]) -> list[Node]:
            return [switches.mixed(x, on, shares) for x in outputs] + [gaps[k] for k in held]

        self.species = whole.species + tuple(switches[k].text for k in held)
        self.densities = whole.densities + list(unknowns.values())
        self.rates, self.growth, self.sliding = mixed(whole.rates), mixed(whole.growth), len(held)
        self.sides = [x for share in unknowns.values() for x in (share - 1e-9, -share + 1 - 1e-9)]
        for gap, size, position in zip(gaps, magnitude(gaps), positions, strict=True):
            if position != SLIDING:
                self.sides.append((gap if position == ON else -gap) / (size + 1e-300))


@lru_cache(maxsize=128)
def smooth_piece(system: System, positions: tuple[int, ...]) -> System:
    """The smooth system for these positions of the switches."""
    with building:
        return SmoothPiece(system, positions) if positions else system


def smooth_pieces(system: System, verb: str) -> dict[tuple[int, ...], System]:
    """Every smooth piece of a system. One without switches is its own only piece."""
    if len(system.switches) > MAX_SWITCHES:
        raise ModelError(
            f"`{verb}` takes up to {MAX_SWITCHES} switches, and this model has "
            f"{len(system.switches)}. For the equilibrium that is reached from the initial state, "
            "use equilibria(model, reached=True)."
        )
    options = product((ON, OFF, SLIDING), repeat=len(system.switches))
    return {x: smooth_piece(system, x) for x in sorted(options, key=lambda x: x.count(SLIDING))}


def _sides(system: System) -> list[Node]:
    return system.sides


def leeway(system: System, states: Array, p: Array) -> Array:
    """How far inside its regime each state lies; negative if the regime does not hold there."""
    if not system.sides:
        return np.ones(states.shape[:-1])
    return np.asarray(system.formulas(_sides)(states, p).min(axis=-1))
