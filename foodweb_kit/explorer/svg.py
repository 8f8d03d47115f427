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
from matplotlib.patches import FancyArrowPatch, Patch, PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from mpl_toolkits.mplot3d.art3d import Line3D

from foodweb_kit.figures import matplotlib_private
from foodweb_kit.figures.space import Facets, TagInSpace
from foodweb_kit.figures.tags import Tag

from .svg_tags import tag_svg

DETAIL = 0.25  # points; anything finer cannot be seen, and only slows the browser
_UNIT = 20  # Whole numbers are the quickest to write, so lengths are in twentieths of a point.
_COARSER = 10  # The many corners of a surface, which has no sharp lines, go to the half point.

# Lines are cut this far outside the axes: 15 points, as far as any mark reaches from its centre,
# so that nothing partly in view is lost.
_BEYOND = 15 * _UNIT

# Coordinates are capped here, far out of sight but within a 32-bit integer.
_FURTHEST = 1e8

# For each of Matplotlib's path codes, a template that takes one x and one y. "%.0s" takes a
# number and prints nothing.
_COMMANDS = np.full(Path.CLOSEPOLY + 1, "%.0s%.0s", dtype=object)
_COMMANDS[Path.MOVETO] = "M%d %d"
_COMMANDS[Path.LINETO] = "L%d %d"
_COMMANDS[Path.CLOSEPOLY] = "Z%.0s%.0s"

# SVG's letter for a step with this many points: a line, a quadratic curve or a cubic one.
_STEP_LETTERS = {1: "l", 2: "q", 3: "c"}

_KINDS = (Line2D, Line3D, PathPatch, FancyArrowPatch, Facets, Tag, TagInSpace)

_NO_FILL = (0, 0, 0, 0)

_STYLES_KEPT = 256  # A margin: far more shapes or colours than one explorer uses.


def strokes(artists: Sequence[Any], box: Bbox, height: float) -> str | None:
    """The artists within `box`, on a figure of that height; None if any is of another kind."""
    if not all(type(artist) in _KINDS for artist in artists):
        return None
    place = Affine2D().scale(_UNIT, -_UNIT).translate(0, _UNIT * height)
    (left, bottom), (right, top) = place.transform(box.get_points())
    near = (left - _BEYOND, top - _BEYOND, right + _BEYOND, bottom + _BEYOND)
    size = f"{right - left:.0f} {bottom - top:.0f}"
    window = (
        f'x="{box.x0:g}" y="{height - box.y1:g}" width="{box.width:g}" '
        f'height="{box.height:g}" viewBox="{left:.0f} {top:.0f} {size}" stroke-linejoin="round"'
    )
    drawn = "".join(_element(x, place, near) for x in artists if not isinstance(x, Tag))
    tags = "".join(_element(x, place, near) for x in artists if isinstance(x, Tag))
    if not tags:
        return f"<svg {window}>{drawn}</svg>"
    # A tag may reach beyond the axes.
    return f'<svg {window}>{drawn}</svg><svg {window} style="overflow:visible">{tags}</svg>'


def _element(artist: Any, place: Affine2D, near: tuple[float, ...]) -> str:
    """One artist, in a group if it has an id, as Matplotlib would write it."""
    if isinstance(artist, Tag):
        text = tag_svg(artist, place, _UNIT)
    elif isinstance(artist, Facets):
        text = _facets(artist, place)
    elif isinstance(artist, Patch):
        path = artist.get_transform().transform_path(artist.get_path())
        look = _look(artist.get_edgecolor(), artist.get_facecolor(), artist.get_linewidth())
        text = f'<path d="{_outline(path, place)}" {look}/>'
    else:
        text = "".join(_line(artist, place, near))
    return f'<g id="{artist.get_gid()}">{text}</g>' if artist.get_gid() else text


def _facets(facets: Facets, place: Affine2D) -> str:
    """Each facet as a corner and three short steps, which takes half the room of four corners."""
    corners = (facets.get_transform() + place).transform(facets.flat.reshape(-1, 2))
    corners = (corners / _COARSER).round().astype(int).reshape(-1, 4, 2)
    steps = np.diff(corners, axis=1, prepend=0)
    outline = "M%d %dl%d %d %d %d %d %dz" * len(steps) % tuple(steps.ravel().tolist())
    fill = _hex(to_rgba(facets.get_facecolor()))
    return f'<path d="{outline.replace(" -", "-")}" fill="{fill}" transform="scale({_COARSER})"/>'


def _line(line: Any, place: Affine2D, near: tuple[float, ...]) -> list[str]:
    points = line.get_transform().transform(np.column_stack(line.get_data()).astype(float))
    alpha = line.get_alpha()
    parts = []
    if line.get_linestyle() != "None" and len(points) > 1:
        path = Path(points)
        path.simplify_threshold = DETAIL * _UNIT
        look = _look(to_rgba(line.get_color(), alpha), _NO_FILL, line.get_linewidth())
        dashes = " ".join(f"{_UNIT * x:.0f}" for x in matplotlib_private.dashes(line))
        ends = f'stroke-dasharray="{dashes}"' if dashes else 'stroke-linecap="square"'
        parts.append(f'<path d="{_outline(path, place, near)}" {look} {ends}/>')
    if line.get_marker() != "None":
        x, y = place.transform(points).T
        seen = (near[0] < x) & (x < near[2]) & (near[1] < y) & (y < near[3])
        shape = _shape(line.get_marker(), line.get_markersize())
        marks = "".join(f"M{a:.0f} {b:.0f}{shape}" for a, b in zip(x[seen], y[seen], strict=True))
        edge = to_rgba(line.get_markeredgecolor(), alpha)
        face = to_rgba(line.get_markerfacecolor(), alpha)
        look = _look(edge, face, line.get_markeredgewidth())
        parts.append(f'<path d="{marks}" {look}/>')
    return parts


def _outline(path: Path, place: Affine2D, near: Any = None) -> str:
    """A path's commands. With `near`, it is cut to that box and simplified."""
    clean: Any = path.cleaned(place, remove_nans=True, clip=near, simplify=near is not None)
    numbers = clean.vertices.clip(-_FURTHEST, _FURTHEST).round().astype(int).ravel().tolist()
    return str("".join(_COMMANDS[clean.codes]) % tuple(numbers))


@lru_cache(maxsize=_STYLES_KEPT)
def _shape(name: str, size: float) -> str:
    """A marker's outline, in steps from its centre."""
    marker = MarkerStyle(name)
    grow = marker.get_transform() + Affine2D().scale(_UNIT * size, -_UNIT * size)
    commands = []
    first = here = np.zeros(2)
    for numbers, code in marker.get_path().iter_segments(grow, simplify=False, curves=True):
        if code == Path.CLOSEPOLY:
            commands.append("z")
            here = first
            continue
        corners = np.reshape(numbers, (-1, 2)).round()
        letter = "m" if code == Path.MOVETO else _STEP_LETTERS[len(corners)]
        commands.append(letter + " ".join(f"{x:.0f}" for x in (corners - here).ravel()))
        here = corners[-1]
        if code == Path.MOVETO:
            first = here
    return "".join(commands)


@lru_cache(maxsize=_STYLES_KEPT)
def _look(edge: tuple[float, ...], face: tuple[float, ...], width: float) -> str:
    return f'stroke="{_hex(edge)}" fill="{_hex(face)}" stroke-width="{_UNIT * width:g}"'


def _hex(rgba: tuple[float, ...]) -> str:
    return "#" + "".join(f"{round(255 * x):02x}" for x in rgba)
