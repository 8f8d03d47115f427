"""Maps of regimes and of basins, with their regions named in place."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.stability.sweeps.outcome_map import Map

from . import style
from .colours import colour
from .key import MAX_ENTRIES, Entry, key
from .live_axes import line
from .symbols import symbols_in

# A region's name, in points and characters.
_FONT = 8.5
_LINE_SPACING = 1.2  # Matplotlib's, as a multiple of the size of type
_CLEARANCE = 3
_LINE_LENGTH = 13

# On a colour with less than this mean of red, green and blue, a name is written in white.
_DARK = 0.4

# Places with this share of the most room tie for a name, and the middle one gets it. Without the
# tie, the name of a long strip would stand at one end.
_ROOMIEST = 0.999

# A curve is sampled this many times in each step to find the cells that it crosses. A margin: a
# cell could be missed only if one step crossed about as many.
_SAMPLES_PER_STEP = 20

# The palette's places in the order that communities take them. Sky blue comes last, because it
# is so like a pale shade of the first species' blue.
_HUE_ORDER = (0, 1, 2, 3, 4, 6, 7, 5)
_HUES_IF_NONE_SPARE = (2, 3, 4)

_EMPTY = "#F7F7F7"
# How much of the full colour each behaviour gets, the rest being white.
_DEPTH = {"steady": 0.22, "cycling": 0.5, "chaotic": 0.85}
_UNSETTLED = {"blow-up": "#B9B9B9", "unsettled": "#E4E4E4", "failed": "#555555"}
_CURVES = {"transcritical": "-", "pitchfork": "-.", "fold": (0, (1, 1.2)), "hopf": (0, (4, 1.5))}


def draw_map(result: Map, ax: Axes) -> None:
    """Hue says who survives, and depth of colour how."""
    model = result.model
    names = [str(name) for name in np.unique(result.outcome)]
    extent = (*_edges(result.x), *_edges(result.y))
    picture = np.ones((*result.outcome.shape, 3))
    clear = _clear_of_curves(result)
    entries = []
    for name, shade in zip(names, _shades(result, names), strict=True):
        picture[result.outcome == name] = shade
        if not _name_in_place(result, ax, name, shade, clear):
            entries.append(
                (symbols_in(style.plain(name), model.species), style.swatch(tuple(shade.round(3))))
            )
    ax.imshow(picture, extent=extent, origin="lower", aspect="auto", interpolation="none")
    entries += _draw_curves(result, ax)
    key(ax, entries[-MAX_ENTRIES:])
    start = " at start" if result.names[0] in model.species else ""
    across, up = (style.caption(model, name) + start for name in result.names)
    ax.set(xlim=extent[:2], ylim=extent[2:], xlabel=across, ylabel=up)
    ax.set_label(f"Map over {' and '.join(result.names)}, with regions of: {'; '.join(names)}.")


def _edges(centres: Array) -> tuple[float, float]:
    """The outer edges of a row of equal cells."""
    half_cell = (centres[1] - centres[0]) / 2
    return centres[0] - half_cell, centres[-1] + half_cell


def _draw_curves(result: Map, ax: Axes) -> list[Entry]:
    """The bifurcation curves, where a stable state takes part. Returns the key's entries."""
    entries = []
    for kind, dashes in _CURVES.items():
        look: style.Look = {"color": style.INK, "lw": 1.3, "ls": dashes}
        shown = [curve for curve in result.curves if curve.kind == kind and curve.stable.any()]
        for curve in shown:
            line(ax, np.where(curve.stable, curve.x, np.nan), curve.y, label=kind, **look)
        if shown:
            entries.append((kind.replace("hopf", "Hopf"), look))
    return entries


def _shades(result: Map, names: list[str]) -> list[Array]:
    """One species alone has its own colour. Other communities take the colours left over."""
    species = result.model.species
    hues: dict[Any, str] = {(name,): colour(result.model, name) for name in species}
    spare = [place for place in _HUE_ORDER if place >= len(species)] or list(_HUES_IF_NONE_SPARE)
    shades = []
    for name in names:
        cell = tuple(np.argwhere(result.outcome == name)[0])
        who: Any = tuple(x for x in species if result.survives[x][cell])
        depth = _DEPTH.get(result.behaviour[cell], 0)
        if not depth or not who:
            shades.append(np.array(to_rgb(_UNSETTLED.get(name, _EMPTY))))
            continue
        if name in result._apart:
            who = name
        if who not in hues:
            # The first spare colour is kept for the whole community.
            taken = sum(len(other) > 1 and other != species for other in hues)
            turn = 0 if who == species else (1 + taken) % len(spare)
            hues[who] = style.COLOURS[spare[turn]]
        shades.append(1 - depth * (1 - np.array(to_rgb(hues[who]))))
    return shades


def _clear_of_curves(result: Map) -> Mask:
    """The cells through which no curve is drawn."""
    clear = np.ones(result.outcome.shape, dtype=bool)
    for curve in result.curves:
        steps = np.arange(len(curve.x))
        along = np.linspace(0, steps[-1], _SAMPLES_PER_STEP * len(steps))
        drawn = along[np.interp(along, steps, curve.stable) == 1]
        rows = _nearest(result.y, np.interp(drawn, steps, curve.y))
        columns = _nearest(result.x, np.interp(drawn, steps, curve.x))
        clear[rows, columns] = False
    return clear


def _nearest(centres: Array, values: Array) -> Any:
    """The index of the centre nearest to each value."""
    return np.abs(np.subtract.outer(values, centres)).argmin(axis=1)


def _name_in_place(result: Map, ax: Axes, name: str, shade: Array, clear: Mask) -> bool:
    """Write a region's name at its widest part, if there is room."""
    from scipy.ndimage import distance_transform_edt, minimum_filter

    lines = textwrap.wrap(name, _LINE_LENGTH, break_long_words=False)
    font = FontProperties(size=_FONT)
    widths = (text_to_path.get_text_width_height_descent(x, font, False)[0] for x in lines)
    # These sizes are a height and a width, in points.
    block = np.array([_LINE_SPACING * _FONT * len(lines), max(widths)]) + _CLEARANCE
    whole = np.array([ax.bbox.height, ax.bbox.width]) * style.POINTS_PER_INCH / ax.figure.dpi
    cell = whole / result.outcome.shape

    region = (result.outcome == name) & clear
    cells_needed = np.ceil(block / cell).astype(int)
    cells_needed[cells_needed % 2 == 0] += 1  # so that the block has a middle cell
    fits = minimum_filter(region, cells_needed, mode="constant")
    if not fits.any():
        return False
    # The padding makes the border of the map count as an edge of the region.
    distance_to_edge = distance_transform_edt(np.pad(region, 1), cell / block)[1:-1, 1:-1]
    room = np.where(fits, distance_to_edge, 0)
    best = np.argwhere(room >= _ROOMIEST * room.max())
    row, column = best[len(best) // 2]
    ax.text(
        result.x[column],
        result.y[row],
        symbols_in(style.plain("\n".join(lines)), result.model.species),
        fontsize=_FONT,
        ha="center",
        va="center",
        color="white" if shade.mean() < _DARK else style.INK,
    )
    return True
