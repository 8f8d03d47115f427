"""Maps of regimes and of basins, with their regions named in place."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.stability.sweeps.regimes import Map

from . import style

_FONT = 8.5
_DEPTH = {"steady": 0.22, "cycling": 0.5, "chaotic": 0.85}
_UNSETTLED = {"blow-up": "#B9B9B9", "unsettled": "#E4E4E4", "failed": "#555555"}
_CURVES = {"transcritical": "-", "pitchfork": "-.", "fold": (0, (1, 1.2)), "hopf": (0, (4, 1.5))}


def draw_map(result: Map, ax: Axes) -> None:
    """Hue says who survives, and depth of colour how."""
    model, names = result.model, [str(name) for name in np.unique(result.outcome)]
    extent = [x[k] + (k + 0.5) * (x[0] - x[1]) for x in (result.x, result.y) for k in (0, -1)]
    picture, entries = np.ones((*result.outcome.shape, 3)), []
    clear = _clear_of_curves(result)
    for name, shade in zip(names, _shades(result, names), strict=True):
        picture[result.outcome == name] = shade
        if not _name_in_place(result, ax, name, shade, clear):
            entries.append(
                (name, {"color": tuple(shade.round(3)), "lw": 7, "solid_capstyle": "butt"})
            )
    ax.imshow(picture, extent=(*extent,), origin="lower", aspect="auto", interpolation="none")  # type: ignore[arg-type]

    for kind in _CURVES:
        look: dict[str, Any] = {"color": style.INK, "lw": 1.3, "ls": _CURVES[kind]}
        shown = [curve for curve in result.curves if curve.kind == kind and curve.stable.any()]
        for curve in shown:
            style.line(ax, np.where(curve.stable, curve.x, np.nan), curve.y, label=kind, **look)
        entries += [(kind.replace("hopf", "Hopf"), look)] if shown else []
    style.key(ax, entries[-12:])
    start = " at start" if result.names[0] in model.species else ""
    across, up = (style.plain(style.title(model, name) + start) for name in result.names)
    ax.set(xlim=extent[:2], ylim=extent[2:], xlabel=across, ylabel=up)
    ax.set_label(f"Map over {' and '.join(result.names)}, with regions of: {'; '.join(names)}.")


def _shades(result: Map, names: list[str]) -> list[Array]:
    """One species alone has its own colour. Other communities take the colours left over."""
    species, shades = result.model.species, []
    hues: dict[Any, str] = {(name,): style.colour(result.model, name) for name in species}
    for name in names:
        cell = tuple(np.argwhere(result.outcome == name)[0])
        who: Any = tuple(x for x in species if result.survives[x][cell])
        depth = _DEPTH.get(result.behaviour[cell], 0)
        if not depth or not who:
            shades.append(np.array(to_rgb(_UNSETTLED.get(name, "#F7F7F7"))))
            continue
        who = name if "=" in name or name.startswith("other") else who
        if who not in hues:
            order = [k for k in (0, 1, 2, 3, 4, 6, 7, 5) if k >= len(species)] or [2, 3, 4]
            others = 1 + sum(len(x) > 1 and x != species for x in hues)
            hues[who] = style.COLOURS[order[0 if who == species else others % len(order)]]
        shades.append(1 - depth * (1 - np.array(to_rgb(hues[who]))))
    return shades


def _clear_of_curves(result: Map) -> Mask:
    """The cells through which no curve is drawn."""
    clear = np.ones(result.outcome.shape, dtype=bool)
    for curve in result.curves:
        steps = np.arange(len(curve.x))
        along = np.linspace(0, steps[-1], 20 * len(steps))
        x, y, shown = (np.interp(along, steps, v) for v in (curve.x, curve.y, curve.stable))
        row, column = (
            np.abs(np.subtract.outer(v[shown == 1], grid)).argmin(axis=1)
            for v, grid in ((y, result.y), (x, result.x))
        )
        clear[row, column] = False
    return clear


def _name_in_place(result: Map, ax: Axes, name: str, shade: Array, clear: Mask) -> bool:
    """Write a region's name at its widest part, if there is room."""
    from scipy.ndimage import distance_transform_edt, minimum_filter

    lines = textwrap.wrap(name, 13, break_long_words=False)
    cell = np.array(ax.bbox.size)[::-1] * 72 / ax.figure.dpi / result.outcome.shape
    font = FontProperties(size=_FONT)
    widths = (text_to_path.get_text_width_height_descent(x, font, False)[0] for x in lines)
    block = np.array([1.2 * _FONT * len(lines), max(widths)]) + 3
    region = (result.outcome == name) & clear
    fits = minimum_filter(region, np.ceil(block / cell).astype(int) | 1, mode="constant")
    if not fits.any():
        return False
    room = fits * distance_transform_edt(np.pad(region, 1), cell / block)[1:-1, 1:-1]
    best = np.argwhere(room >= 0.999 * room.max())
    j, i = best[len(best) // 2]
    look: Any = {
        "ha": "center",
        "va": "center",
        "color": "white" if shade.mean() < 0.4 else style.INK,
    }
    ax.text(result.x[i], result.y[j], style.plain("\n".join(lines)), fontsize=_FONT, **look)
    return True
