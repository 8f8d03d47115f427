"""Nullclines: the curves on which one species' rate f_i(x) is zero.

The rate is worked out on a grid and its zero contour is traced by marching squares, which
interpolates along the sides of each cell. So a loop smaller than a cell can be missed, and so is
a curve on which the rate touches zero without changing sign.
"""

import contourpy
import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.graph import Node
from foodweb_kit.equations.model import Model, parameter_vector
from foodweb_kit.equations.smooth_pieces import leeway, smooth_pieces
from foodweb_kit.equations.system import System, growth
from foodweb_kit.solvers.coordinates import closed

from .vector_field import Box, grid

# Where the grid's lines lie, as fractions of the box. A hundred cells make a curve look smooth.
# The first line is just off the axis, where a rate per head may be 0/0, and two more crowd in
# beside it to follow a curve that bends sharply there.
_NULLCLINE_GRID = np.r_[1e-9, 1e-4, 1e-3, np.linspace(0, 1, 101)[1:]]

# Switches are usually straight lines, so a coarser grid serves.
_SWITCH_GRID = np.linspace(0, 1, 81)

# Two steps, as fractions of the box, that tell a zero from a pole. The short one gives the slope
# on the spot. The long one is a cell and a half, so it straddles whatever changed the sign.
_SHORT_STEP = 1e-7
_LONG_STEP = 0.015

# A step that would cross an axis stops here: near the smallest float, but safe to divide by.
_JUST_POSITIVE = 1e-300


def nullclines(model: Model, box: Box) -> list[list[Array]]:
    """For each of two species, its nullclines from each side of any switch."""
    curves: list[list[Array]] = [[], []]
    for piece in smooth_pieces(model._system, "phase_plane").values():
        if not piece.sliding:
            for i, branches in enumerate(_nullclines(piece, parameter_vector(model), box)):
                curves[i] += branches
    return curves


def _gaps(system: System) -> list[Node]:
    return [surface.gap for surface in system.switches]


def switching_curves(model: Model, box: Box) -> list[Array]:
    """Where the switches of two species change."""
    states = grid(box, _SWITCH_GRID, _SWITCH_GRID)
    gaps = model._system.formulas(_gaps)(states, parameter_vector(model))
    across = states[0, :, 0]
    up = states[:, 0, 1]
    return [curve for gap in gaps.T for curve in _zero_contours(across, up, gap.T)]


def _nullclines(system: System, p: Array, box: Box) -> list[list[Array]]:
    """For each of two species, the curves along which its rate is zero.

    An axis is one of them if the species cannot arise from nothing. The others are traced
    from the rate per head, which does not vanish on that axis, so crossings stay sharp.
    """
    states = grid(box, _NULLCLINE_GRID, _NULLCLINE_GRID)
    per_head = system.formulas(growth)(states, p)
    stays_absent = closed(system, p, np.zeros(2, dtype=bool))
    result = []
    for i in range(2):
        branches = []
        if stays_absent[i] and box[0, i] == 0:
            axis = box.copy()
            axis[:, i] = 0
            branches.append(axis)
        heights = per_head[..., i] if stays_absent[i] else per_head[..., i] * states[..., i]
        for curve in _zero_contours(states[0, :, 0], states[:, 0, 1], heights):
            curve[_at_a_pole(system, p, box, curve, i)] = np.nan
            curve[leeway(system, curve, p) < 0] = np.nan  # on the other side of a switch
            if not np.isnan(curve).all():
                branches.append(curve)
        result.append(branches)
    return result


def _at_a_pole(system: System, p: Array, box: Box, curve: Array, species: int) -> Mask:
    """Which points of a contour lie on a division by zero.

    A rate also changes sign across a pole, but there it jumps one way while sloping the other.
    """
    per_head = system.formulas(growth)
    sides = np.diag(box[1] - box[0])
    steps = np.multiply.outer([_SHORT_STEP, _LONG_STEP], sides)  # [length, direction, axis]
    steps = steps[:, :, None]  # the same for every point of the curve
    ahead = per_head(np.maximum(curve + steps, _JUST_POSITIVE), p)[..., species]
    behind = per_head(np.maximum(curve - steps, _JUST_POSITIVE), p)[..., species]
    with np.errstate(all="ignore"):
        slope, jump = ahead - behind
        return (slope * jump).sum(axis=0) < 0


def _zero_contours(across: Array, up: Array, heights: Array) -> list[Array]:
    tracer = contourpy.contour_generator(across, up, heights, line_type="Separate")
    return [np.asarray(curve) for curve in tracer.lines(0)]
