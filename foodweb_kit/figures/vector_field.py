"""The layers of a phase plane that come from the equations alone: flow and nullclines."""

import contourpy
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.graph import Node
from foodweb_kit.equations.model import Model, parameter_vector
from foodweb_kit.equations.smooth_pieces import leeway, smooth_pieces
from foodweb_kit.equations.system import System, growth, rates
from foodweb_kit.solvers.coordinates import closed

from . import style

Box = Array  # [[x low, y low], [x high, y high]]


def arrows(
    ax: Axes, tips: Array, headings: Array, box: Box, shaft: float, head: float, **look: object
) -> None:
    """Arrows of one size, in points, as a single path. With no shaft they are solid heads."""
    per_point = (box[1] - box[0]) / (np.array(ax.bbox.size) * 72 / ax.figure.dpi)
    with np.errstate(all="ignore"):
        along = headings / per_point
        along = along / np.hypot(*along.T)[:, None]
    known = np.isfinite(along).all(axis=1)
    along, across = along[known], along[known, ::-1] * [1, -1]
    ahead = (shaft or head) / 2
    corners = [
        (ahead - head, 0.42 * head),
        (ahead, 0),
        (ahead - head, -0.42 * head),
        (-ahead, 0),
        (ahead, 0),
    ]
    codes = [Path.MOVETO, Path.LINETO, Path.LINETO, Path.MOVETO, Path.LINETO]
    shape = np.stack(
        [tips[known] + (a * along + b * across) * per_point for a, b in corners], axis=1
    )
    if len(shape):
        path = Path(shape.reshape(-1, 2), np.tile(codes, len(shape)))
        ax.add_artist(PathPatch(path, fill=not shaft, **look))  # type: ignore[arg-type]


def draw_flow(model: Model, ax: Axes, box: Box, order: list[int]) -> None:
    """Arrows for the direction of change, with the species on the axes in the given order."""
    states = _grid(box, (np.arange(13) + 0.5) / 13, (np.arange(11) + 0.5) / 11).reshape(-1, 2)
    headings = model._system.formulas(rates)(states[:, order], parameter_vector(model))[:, order]
    arrows(ax, states, headings, box, 9, 3.2, color=style.PALE, lw=0.8, zorder=1)


def nullclines(model: Model, box: Box) -> list[list[Array]]:
    """The nullclines of two species, from each side of any switch."""
    pieces = [x for x in smooth_pieces(model._system, "phase_plane").values() if not x.sliding]
    parts = [_nullclines(piece, parameter_vector(model), box) for piece in pieces]
    return [[curve for part in parts for curve in part[i]] for i in range(2)]


def _gaps(system: System) -> list[Node]:
    return [surface.gap for surface in system.switches]


def switching_curves(model: Model, box: Box) -> list[Array]:
    """Where the switches of two species change."""
    states = _grid(box, *[np.linspace(0, 1, 81)] * 2)
    gaps = model._system.formulas(_gaps)(states, parameter_vector(model))
    tracers = (
        contourpy.contour_generator(states[0, :, 0], states[:, 0, 1], gap.T) for gap in gaps.T
    )
    return [np.asarray(curve) for tracer in tracers for curve in tracer.lines(0)]


def _nullclines(system: System, p: Array, box: Box) -> list[list[Array]]:
    """For each of two species, the curves along which its rate is zero.

    An axis is one of them if the species cannot arise from nothing. The others are traced
    from the rate per head, which does not vanish on that axis, so crossings stay sharp.
    """
    per_head = system.formulas(growth)
    spacing = np.r_[1e-9, 1e-4, 1e-3, np.linspace(0, 1, 101)[1:]]
    states = _grid(box, spacing, spacing)
    values = per_head(states, p)
    alone = closed(system, p, np.zeros(2, dtype=bool))
    result = []
    for i in range(2):
        axis = np.where(np.arange(2) == i, 0, box)
        branches = [axis] if alone[i] and box[0, i] == 0 else []
        heights = values[..., i] if alone[i] else values[..., i] * states[..., i]
        tracer = contourpy.contour_generator(
            states[0, :, 0], states[:, 0, 1], heights, line_type="Separate"
        )
        for curve in map(np.asarray, tracer.lines(0)):
            # A rate also changes sign across a division by zero, but there it jumps one way
            # while sloping the other.
            nudges = np.multiply.outer([1e-7, 0.015], np.diag(box[1] - box[0]))[:, :, None]
            sides = [per_head(np.maximum(curve + x, 1e-300), p)[..., i] for x in (nudges, -nudges)]
            with np.errstate(all="ignore"):
                close, wide = sides[0] - sides[1]
                curve[(close * wide).sum(axis=0) < 0] = np.nan
            curve[leeway(system, curve, p) < 0] = np.nan
            if not np.isnan(curve).all():
                branches.append(curve)
        result.append(branches)
    return result


def surfaces(model: Model, box: Box, order: list[int]) -> list[Array]:
    """For each of three species, a mesh of curves on which its rate per head is zero.

    The columns of `box` and of the result are the species in the given order.
    """
    fine = box[0] + np.linspace(1e-6, 1, 36)[:, None] * (box[1] - box[0])
    meshes: list[list[Array]] = [[np.full((1, 3), np.nan)] for _ in order]
    for fixed in range(3):
        across, up = (k for k in range(3) if k != fixed)
        states = np.empty((8, len(fine), len(fine), 3))
        states[..., fixed] = fine[::5, fixed, None, None]
        states[..., across], states[..., up] = fine[:, across], fine[:, up, None]
        values = model._system.formulas(growth)(
            states[..., np.argsort(order)], parameter_vector(model)
        )
        for level, layer in zip(fine[::5, fixed], values, strict=True):
            for mesh, i in zip(meshes, order, strict=True):
                tracer = contourpy.contour_generator(fine[:, across], fine[:, up], layer[..., i])
                for curve in tracer.lines(0):
                    mesh += [np.insert(np.asarray(curve), fixed, level, axis=1), mesh[0]]
    return [np.concatenate(mesh) for mesh in meshes]


def _grid(box: Box, across: Array, up: Array) -> Array:
    return box[0] + np.stack(np.meshgrid(across, up), axis=-1) * (box[1] - box[0])
