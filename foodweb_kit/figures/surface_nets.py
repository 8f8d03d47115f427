"""Nullcline surfaces: where one of three species' rates per head, g_i(x), is zero.

The method is naive surface nets. The rate is worked out on a grid. Each cell in which it changes
sign gets one vertex, at the mean of the zeros on the cell's edges, and the four cells round each
such edge are joined into a facet. A fold or a bubble smaller than a cell can be missed.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import Model, parameter_vector
from foodweb_kit.equations.system import growth

from .vector_field import Box

# Cells along each side of the box. A choice: the picture's size grows as the square of this, and
# with fewer the facets show.
_CELLS = 14

_OFF_THE_WALL = 1e-6  # of the box; on the wall itself a rate per head may be 0/0

# An edge is halved this often, which places its zero to within a pixel.
_HALVINGS = 6

# The four cells round an edge, in turn, as steps back along the other two axes.
_ROUND_AN_EDGE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


@dataclass(frozen=True)
class Surface:
    """A surface, in fractions of the box.

    Attributes:
        facets: Quadrilaterals, indexed by facet, corner and axis.
        rim: The sides of facets that lie on a wall, indexed by side, end and axis.
    """

    facets: Array
    rim: Array


def surfaces(model: Model, box: Box, order: list[int]) -> list[Surface]:
    """The surface of each of three species. The box's axes are the species in the given order."""
    per_head = model._system.formulas(growth)
    p = parameter_vector(model)

    def rate(species: int, fractions: Array) -> Array:
        states = box[0] + fractions * (box[1] - box[0])
        return per_head(states[..., np.argsort(order)], p)[..., species]

    return [zero_surface(partial(rate, species)) for species in order]


def zero_surface(height: Callable[[Array], Array]) -> Surface:
    """Where a function on the unit cube is zero."""
    # The end planes are doubled. The flat cells between them carry the surface right to the walls.
    ticks = np.pad(np.linspace(_OFF_THE_WALL, 1, _CELLS + 1), 1, mode="edge")
    nodes = np.stack(np.meshgrid(ticks, ticks, ticks, indexing="ij"), axis=-1)
    heights = height(nodes)
    totals = np.zeros((*heights.shape, 3))
    counts = np.zeros(heights.shape)
    rings = []
    for axis, step in enumerate(np.eye(3, dtype=int)):
        starts = np.argwhere(np.diff(heights > 0, axis=axis))
        zeros, found = _zeros_between(height, ticks[starts], ticks[starts + step])
        ring = starts[found, None] - np.insert(_ROUND_AN_EDGE, axis, 0, axis=1)
        exists = ((ring >= 0) & (ring < len(ticks) - 1)).all(axis=-1)
        cells = tuple(ring[exists].T)
        np.add.at(totals, cells, np.repeat(zeros[found], exists.sum(axis=1), axis=0))
        np.add.at(counts, cells, 1)
        rings.append(ring[exists.all(axis=1)])
    corners = np.concatenate(rings)
    cells = tuple(np.moveaxis(corners, -1, 0))
    facets = totals[cells] / counts[cells][..., None]

    following = np.roll(corners, -1, axis=1)
    in_flat_cell = (corners == 0) | (corners == len(ticks) - 2)
    on_a_wall = (in_flat_cell & (corners == following)).any(axis=-1)
    sides = np.stack([facets, np.roll(facets, -1, axis=1)], axis=2)
    return Surface(facets, sides[on_a_wall])


def _zeros_between(
    height: Callable[[Array], Array], first: Array, last: Array
) -> tuple[Array, Mask]:
    """Where the sign changes between pairs of points, by bisection, and which of those are zeros.

    The sign also changes across a pole, but there the jump grows as the points close in.
    """
    if not len(first):
        return first, np.zeros(0, dtype=bool)
    with np.errstate(all="ignore"):
        at_first = height(first)
        jump = np.abs(height(last) - at_first)
        for _ in range(_HALVINGS):
            middle = (first + last) / 2
            beyond = ((height(middle) > 0) == (at_first > 0))[:, None]
            first = np.where(beyond, middle, first)
            last = np.where(beyond, last, middle)
        return (first + last) / 2, np.abs(height(last) - height(first)) < jump
