"""Arrows for the direction in which the densities change."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model, parameter_vector
from foodweb_kit.equations.system import rates

from . import style

Box = Array  # [[x low, y low], [x high, y high]]

# How many arrows of the flow there are, across and up. A choice by eye, for axes wider than tall.
_ARROWS_ACROSS = 13
_ARROWS_UP = 11

_BARB = 0.42  # half the width of an arrow's head, as a share of its length


def arrows(
    ax: Axes, tips: Array, headings: Array, box: Box, shaft: float, head: float, **look: object
) -> None:
    """Arrows of one size, in points, as a single path. With no shaft they are solid heads."""
    size_in_points = np.array(ax.bbox.size) * style.POINTS_PER_INCH / ax.figure.dpi
    per_point = (box[1] - box[0]) / size_in_points
    with np.errstate(all="ignore"):
        along = headings / per_point
        along = along / np.hypot(*along.T)[:, None]
    known = np.isfinite(along).all(axis=1)
    along = along[known]
    across = np.column_stack([along[:, 1], -along[:, 0]])
    ahead = (shaft or head) / 2
    # One barb, the point and the other barb; then the shaft, from the tail to the point.
    corners = [
        (ahead - head, _BARB * head),
        (ahead, 0),
        (ahead - head, -_BARB * head),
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


def arrowheads(
    ax: Axes, places: Array, headings: Array, box: Box, shade: str, size: float = 7
) -> None:
    """Solid heads that show which way a curve is followed."""
    arrows(ax, places, headings, box, shaft=0, head=size, color=shade, lw=0, zorder=4)


def draw_flow(model: Model, ax: Axes, box: Box, order: list[int]) -> None:
    """Arrows for the direction of change, with the species on the axes in the given order."""
    across = (np.arange(_ARROWS_ACROSS) + 0.5) / _ARROWS_ACROSS
    up = (np.arange(_ARROWS_UP) + 0.5) / _ARROWS_UP
    places = grid(box, across, up).reshape(-1, 2)
    # With two species, the same shuffle leads from the axes to the model's order and back.
    headings = model._system.formulas(rates)(places[:, order], parameter_vector(model))[:, order]
    arrows(ax, places, headings, box, shaft=9, head=3.2, color=style.PALE, lw=0.8, zorder=1)


def grid(box: Box, across: Array, up: Array) -> Array:
    """The points at these fractions of the box's width and height, indexed [row, column, axis]."""
    return box[0] + np.stack(np.meshgrid(across, up), axis=-1) * (box[1] - box[0])
