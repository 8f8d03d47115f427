"""Write the kit's own lines, marks and arrows as SVG, several times sooner than Matplotlib does.

The geometry and the style are still read off the Matplotlib artists.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox

DETAIL = 0.25  # points; anything finer cannot be seen, and only slows the browser
_UNIT = 20  # Whole numbers are the quickest to write, so lengths are in twentieths of a point.
_COMMANDS = np.full(Path.CLOSEPOLY + 1, "%.0s%.0s", dtype=object)
_COMMANDS[[Path.MOVETO, Path.LINETO, Path.CLOSEPOLY]] = "M%d %d", "L%d %d", "Z%.0s%.0s"


def strokes(artists: Sequence[Any], box: Bbox, height: float) -> str | None:
    """The artists within `box`, on a figure of that height; None if any is of another kind."""
    if not all(type(artist) in (Line2D, PathPatch) for artist in artists):
        return None
    place = Affine2D().scale(_UNIT, -_UNIT).translate(0, _UNIT * height)
    (left, bottom), (right, top) = place.transform(box.get_points())
    near = (left - 300, top - 300, right + 300, bottom + 300)
    parts = []
    for artist in artists:
        if isinstance(artist, PathPatch):
            path = artist.get_transform().transform_path(artist.get_path())
            edge, face = artist.get_edgecolor(), artist.get_facecolor()
            look = _look(edge, face, artist.get_linewidth())
            parts.append(f'<path d="{_outline(path, place)}" {look}/>')
        else:
            parts += _line(artist, place, near)
    size = f"{right - left:.0f} {bottom - top:.0f}"
    return (
        f'<svg x="{box.x0:g}" y="{height - box.y1:g}" width="{box.width:g}" '
        f'height="{box.height:g}" viewBox="{left:.0f} {top:.0f} {size}" '
        f'stroke-linejoin="round">{"".join(parts)}</svg>'
    )


def _line(line: Any, place: Affine2D, near: tuple[float, ...]) -> list[str]:
    points = line.get_transform().transform(np.column_stack(line.get_data()).astype(float))
    parts, alpha = [], line.get_alpha()
    if line.get_linestyle() != "None" and len(points) > 1:
        path = Path(points)
        path.simplify_threshold = DETAIL * _UNIT
        look = _look(to_rgba(line.get_color(), alpha), (0,) * 4, line.get_linewidth())
        dashes = " ".join(f"{_UNIT * x:.0f}" for x in line._dash_pattern[1] or ())
        ends = f'stroke-dasharray="{dashes}"' if dashes else 'stroke-linecap="square"'
        parts.append(f'<path d="{_outline(path, place, near)}" {look} {ends}/>')
    if line.get_marker() != "None":
        x, y = place.transform(points).T
        seen = (near[0] < x) & (x < near[2]) & (near[1] < y) & (y < near[3])
        shape = _shape(line.get_marker(), line.get_markersize())
        marks = "".join(f"M{a:.0f} {b:.0f}{shape}" for a, b in zip(x[seen], y[seen], strict=True))
        edge, face = line.get_markeredgecolor(), line.get_markerfacecolor()
        look = _look(to_rgba(edge, alpha), to_rgba(face, alpha), line.get_markeredgewidth())
        parts.append(f'<path d="{marks}" {look}/>')
    return parts


def _outline(path: Path, place: Affine2D, near: Any = None) -> str:
    """A path's commands. With `near`, it is cut to that box and simplified."""
    clean: Any = path.cleaned(place, remove_nans=True, clip=near, simplify=near is not None)
    numbers = clean.vertices.clip(-1e8, 1e8).round().astype(int).ravel().tolist()
    return str("".join(_COMMANDS[clean.codes]) % tuple(numbers))


@lru_cache(maxsize=64)
def _shape(name: str, size: float) -> str:
    """A marker's outline, in steps from its centre."""
    marker, commands, here = MarkerStyle(name), [], np.zeros(2)
    grow = marker.get_transform() + Affine2D().scale(_UNIT * size, -_UNIT * size)
    first = here
    for numbers, code in marker.get_path().iter_segments(grow, simplify=False, curves=True):
        if code == Path.CLOSEPOLY:
            commands.append("z")
            here = first
            continue
        corners = np.reshape(numbers, (-1, 2)).round()
        letter = "m" if code == Path.MOVETO else "lqc"[len(corners) - 1]
        commands.append(letter + " ".join(f"{x:.0f}" for x in (corners - here).ravel()))
        here = corners[-1]
        first = here if code == Path.MOVETO else first
    return "".join(commands)


@lru_cache(maxsize=256)
def _look(edge: tuple[float, ...], face: tuple[float, ...], width: float) -> str:
    stroke, fill = ("#" + "".join(f"{round(255 * x):02x}" for x in rgba) for rgba in (edge, face))
    return f'stroke="{stroke}" fill="{fill}" stroke-width="{_UNIT * width:g}"'
