"""Shaded, translucent surfaces on three-dimensional axes."""

from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from mpl_toolkits.mplot3d import proj3d
from scipy.spatial.distance import cdist

from foodweb_kit.arrays import Array

from . import style
from .matplotlib_private import InSpace
from .surface_nets import Surface
from .tags import Tag, halo_effects
from .vector_field import Box

# These are choices by eye. Three surfaces, one behind another, must leave an orbit easy to see.
OPACITY = 0.36
_LIGHT = np.array([0.48, -0.36, 0.8])  # a unit vector, from over the first viewer's shoulder
_DARKEST = 0.7  # times the species' colour, for a facet edge-on to the light
_PALEST = 0.4  # of the way to white, for a facet that faces it

# Facets of like shade are drawn as one shape, which is far quicker than one by one. With this
# many shades the steps between them hardly show.
_SHADES = 12

# A name may stand this many times closer to a wall than to another surface. A choice by eye.
_WALL_WEIGHT = 4


def flattened(ax: Any, points: Array) -> Array:
    """Where points in space fall on the page, in the coordinates of `ax.transData`."""
    matrix = ax.get_proj() if ax.M is None else ax.M
    x, y, _depth = proj3d.proj_transform(*points.reshape(-1, 3).T, matrix)
    return np.column_stack([x, y]).reshape(*points.shape[:-1], 2)


class Facets(InSpace, PathPatch):
    """Quadrilaterals in space, filled with one colour."""

    def __init__(self, corners: Array, **look: Any) -> None:
        super().__init__(Path(np.empty((0, 2))), **look)
        self.corners = corners
        self.flat = np.empty((0, 4, 2))

    def flatten(self) -> None:
        """Make the outline that the facets have on the page."""
        flat = flattened(self.axes, self.corners)
        # Overlapping outlines that run opposite ways would cancel, and leave a hole.
        one, other = flat[:, 2] - flat[:, 0], flat[:, 3] - flat[:, 1]
        clockwise = one[:, 0] * other[:, 1] < one[:, 1] * other[:, 0]
        flat[clockwise] = flat[clockwise, ::-1]
        self.flat = flat
        self.set_path(Path.make_compound_path_from_polys(flat))


class TagInSpace(InSpace, Tag):
    """A tag that keeps to a point in space as the axes turn."""

    point: Array

    def flatten(self) -> None:
        """Move to where the point falls on the page."""
        x, y = flattened(self.axes, self.point)
        self.set_position((x, y))

    def draw(self, renderer: Any) -> None:
        """Matplotlib flattens patches before it draws them, but not text."""
        self.flatten()
        super().draw(renderer)


def draw_surface(ax: Any, surface: Surface, box: Box, shade: str, label: str) -> None:
    """A surface, and a line where it meets the walls, both beneath any orbit."""
    if not len(surface.facets):
        return
    ax.computed_zorder = False  # Matplotlib would put patches over lines.
    low, size = box[0], box[1] - box[0]
    levels = np.round(_brightness(surface.facets) * (_SHADES - 1))
    dark = _DARKEST * np.array(to_rgb(shade))
    pale = _PALEST + (1 - _PALEST) * np.array(to_rgb(shade))
    for level in np.unique(levels):
        fill = (*(dark + (pale - dark) * level / (_SHADES - 1)), OPACITY)
        corners = low + size * surface.facets[levels == level]
        ax.add_artist(Facets(corners, fc=fill, lw=0, zorder=2, snap=False))

    pen_up = np.full((len(surface.rim), 1, 3), np.nan)
    rim = np.concatenate([surface.rim, pen_up], axis=1).reshape(-1, 3)
    ax.plot(*(low + size * rim).T, color=shade, lw=1.3, zorder=2.5, label=label)


def name_surfaces(ax: Any, surfaces: dict[str, Surface], box: Box) -> None:
    """Write each name on its surface, where that is furthest from the others."""
    middles = {name: x.facets.mean(axis=1) for name, x in surfaces.items() if len(x.facets)}
    for name, points in middles.items():
        others = [x for other, x in middles.items() if other != name]
        room = cdist(points, np.concatenate(others)).min(axis=1) if others else np.inf
        # A name also keeps away from the walls, where the ticks are.
        to_wall = np.minimum(points, 1 - points).min(axis=1)
        best = points[np.minimum(room, _WALL_WEIGHT * to_wall).argmax()]
        words = TagInSpace(text=name, size=11, color=style.INK, ha="center", va="center_baseline")
        words.set(path_effects=halo_effects(), zorder=2.8, in_layout=False)
        words.point = box[0] + (box[1] - box[0]) * best
        ax.add_artist(words)


def _brightness(facets: Array) -> Array:
    """From 0 to 1, by Lambert's cosine law, whichever side the light falls on."""
    normals = np.cross(facets[:, 2] - facets[:, 0], facets[:, 3] - facets[:, 1])
    lengths = np.linalg.norm(normals, axis=1)
    return np.abs(normals @ _LIGHT) / np.where(lengths > 0, lengths, 1)
