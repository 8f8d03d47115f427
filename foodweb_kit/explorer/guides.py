"""What the page needs to know about a panel besides its picture. page/chart.js reads it.

Places are in points from the panel's top left corner. On a logarithmic axis, limits and samples
are base-10 logarithms.
"""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from foodweb_kit.arrays import Array
from foodweb_kit.equations.typeset import name_text
from foodweb_kit.figures import matplotlib_private, style
from foodweb_kit.figures.discs import DENSITY_ID, Disc, discs_on
from foodweb_kit.figures.live_axes import is_live
from foodweb_kit.figures.motion import Motion, motions
from foodweb_kit.figures.scene import Scene
from foodweb_kit.figures.symbols import symbol, with_subscripts
from foodweb_kit.solvers.trajectory import Trajectory

from .samples import TOLERANCE, packed, thinned

Cell = tuple[float, float, float, float]  # a panel's left, bottom, width and height, in inches

# The most numbers in one motion, which take 12 kB; but however many discs there are, each may
# have enough samples for a few cycles. Both are choices.
_MOST_NUMBERS = 4500
_ALWAYS_ALLOWED = 120

# A time series of more curves gets a cursor, but no dots or readings. A choice: their list would
# cover the panel.
_MOST_CURVES = 9

# On a logarithmic axis the tolerance is a share of at most this many decades, so that a reading
# is within 10^(2 × 0.004), or 2%, however deep the troughs.
_DECADES = 2

_FORMULA = re.compile(r"(?<!\\)\$(.+?)\$")

_PLACE_DECIMALS = 2  # of a point, far finer than can be seen


def guide(ax: Axes, cell: Cell, scene: Scene) -> dict[str, Any]:
    """Plain data about axes that have just been drawn, in a panel that fills `cell`."""
    if is_live(ax) and ax in discs_on:
        run = scene.run
        found = [_discs(ax, cell, run)] if run is not None and len(run.t) > 1 else []
        return {"now": scene.now, "motions": found}
    parts = _layout(ax, cell)
    if not parts:
        return {}
    moving = [motions[line] for line in ax.get_lines() if line in motions]
    found = [_on_axes(motion, parts["axes"]) for motion in moving if len(motion.t) > 1]
    return parts | {"now": scene.now, "motions": found}


def _layout(ax: Any, cell: Cell) -> dict[str, Any]:
    """Where values lie in the panel. Empty for axes on which the page could misread them."""
    each = matplotlib_private.each_axis(ax)
    scales = {axis.get_scale() for axis in each}
    twinned = ax in ax.get_shared_x_axes() or ax in ax.get_shared_y_axes()
    flat = ax.name == "rectilinear" and ax.axison and scales <= {"linear", "log"}
    in_space = ax.name == "3d" and scales == {"linear"}
    if twinned or not (flat or in_space):
        return {}
    axes = [_axis(axis, letter) for axis, letter in zip(each, "xyz", strict=False)]
    if in_space:
        # Matplotlib's projection gives x, y, depth and a divisor. The page has no use for depth.
        to_panel = _to_panel(cell) @ ax.transData.get_affine().get_matrix()
        return {"axes": axes, "projection": (to_panel @ ax.get_proj()[[0, 1, 3]]).tolist()}
    (left, bottom), (right, top) = _places(ax.bbox.get_points(), cell)
    return {"axes": axes, "box": [left, top, right, bottom]}


def _axis(axis: Any, letter: str) -> dict[str, Any]:
    log = axis.get_scale() == "log"
    ends = axis.get_view_interval()
    name = _words(axis.get_label_text()) or letter
    return {"name": name, "log": log, "ends": (np.log10(ends) if log else ends).tolist()}


def _words(text: str) -> str:
    """Text made for Matplotlib, as plain text."""
    return _FORMULA.sub(_formula_words, with_subscripts(text, "_{}")).replace(r"\$", "$")


def _formula_words(formula: re.Match[str]) -> str:
    return re.sub(r"\\([A-Za-z]+)", lambda command: name_text(command[1]), formula[1])


def _to_panel(cell: Cell) -> Array:
    """The affine map from the figure's points, measured upwards, to places in the panel."""
    left, bottom, _, height = style.POINTS_PER_INCH * np.array(cell)
    return np.array([[1, 0, -left], [0, -1, bottom + height], [0, 0, 1]])


def _places(points: Any, cell: Cell) -> Any:
    matrix = _to_panel(cell)
    return (points @ matrix[:2, :2] + matrix[:2, 2]).round(_PLACE_DECIMALS).tolist()


def _on_axes(motion: Motion, axes: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """A series or an orbit, with each column on the scale of its axis."""
    columns = motion.columns if len(motion.columns) <= _MOST_CURVES else []
    rows = []
    spans = []
    for k, column in enumerate(columns):
        axis = axes[1 if motion.kind == "series" else k]
        low, high = sorted(axis["ends"])
        span = high - low
        with np.errstate(divide="ignore", invalid="ignore"):
            values = np.log10(column) if axis["log"] else column
        # A blow-up would use up all the steps, far out of sight. `fmax` also replaces NaN.
        row = np.fmin(np.fmax(values, low - span), high + span)
        rows.append(row)
        spans.append(min(span, _DECADES if axis["log"] else np.abs(row).max() or span))
    return _sampled(motion, rows, spans)


def _sampled(motion: Motion, rows: Sequence[Array], spans: Sequence[float]) -> dict[str, Any]:
    """`slack` says by what factor the samples fall short of the tolerance."""
    t = motion.t
    values = np.reshape(rows, (len(rows), len(t)))
    end = float(t[-1])
    if end < t[0]:
        t = t[::-1]
        values = values[:, ::-1]
    most = max(_MOST_NUMBERS // (len(rows) + 1), _ALWAYS_ALLOWED)
    chosen, miss = thinned(t, values / np.reshape(spans, (-1, 1)), most)
    return {
        "kind": motion.kind,
        "t": packed(t[chosen]),
        "end": end,
        "shift": float(motion.shift),
        "slack": round(max(miss / TOLERANCE, 1), 1),
        "columns": [packed(row[chosen]) for row in values],
        "names": [_words(name) for name in motion.names[: len(rows)]],
        "colours": list(motion.colours[: len(rows)]),
    }


def _discs(ax: Axes, cell: Cell, run: Trajectory) -> dict[str, Any]:
    discs = discs_on[ax]
    rows = [run[disc.name] for disc in discs]
    names = [symbol(disc.name) for disc in discs]
    motion = Motion("discs", run.t, rows, names, [disc.colour for disc in discs])
    centres = _places(ax.transData.transform([disc.centre for disc in discs]), cell)
    printed = {text.get_gid(): text for text in ax.texts}
    described = [
        {"centre": centre, "radius": float(disc.unit_radius)}
        | _label(ax, disc, printed.get(DENSITY_ID + disc.name))
        for disc, centre in zip(discs, centres, strict=True)
    ]
    return _sampled(motion, rows, [row.max() or 1 for row in rows]) | {"discs": described}


def _label(ax: Axes, disc: Disc, text: Any) -> dict[str, Any]:
    """How a disc's density is printed, if it is: on the disc, or beside it and `drop` lower."""
    if text is None:
        return {}
    label = {"prefix": _words(disc.prefix), "size": float(text.get_size())}
    if text.get_horizontalalignment() == "left":
        _, drop = ax.transData.transform(disc.centre) - text.get_transform().transform(disc.centre)
        label["drop"] = round(float(drop), _PLACE_DECIMALS)
    return {"label": label}
