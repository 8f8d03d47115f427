"""Every use of a private or undocumented part of Matplotlib.

A new release may drop any of these without warning. tests/figures/test_matplotlib_private.py
says which has gone.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from mpl_toolkits.mplot3d import proj3d
from mpl_toolkits.mplot3d.art3d import Line3D


def each_axis(ax: Any) -> list[Any]:
    """The x axis, the y axis and, in space, the z axis."""
    return list(ax._axis_map.values())


def titles(ax: Any) -> list[Any]:
    """The artists of the centre, left and right titles, which exist even when they are empty."""
    return [ax.title, ax._left_title, ax._right_title]


def dashes(line: Any) -> Sequence[float]:
    """The lengths of a line's dashes and gaps in turn, in points. A solid line has none."""
    _offset, lengths = line._dash_pattern
    return lengths or ()


def treat_ticks_as_default(axis: Any) -> None:
    """Let words or dates replace the ticks that we set, as they would replace Matplotlib's own."""
    axis.isDefault_majloc = True
    axis.isDefault_majfmt = True


class InSpace:
    """Lets an artist of our own stand in space. Its axes call on it to flatten itself."""

    def flatten(self) -> None:
        """Take up the place on the page that the present angle gives."""
        raise NotImplementedError

    def do_3d_projection(self) -> float:
        """What Matplotlib calls. It returns a nominal depth."""
        self.flatten()
        return 0.0


def project(artist: Any) -> None:
    """Flatten an artist in space onto the page, as its axes would before drawing it."""
    if hasattr(artist, "do_3d_projection"):
        artist.do_3d_projection()
    elif isinstance(artist, Line3D):
        points = (np.asarray(values, dtype=float) for values in artist.get_data_3d())
        x, y, _depth = proj3d.proj_transform(*points, artist.axes.M)
        artist.set_data(x, y)
