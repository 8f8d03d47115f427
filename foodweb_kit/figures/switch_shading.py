"""Show on a time series when each switch is on."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from foodweb_kit.arguments import shorten
from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model
from foodweb_kit.equations.switches import ON, POSITIONS, SLIDING
from foodweb_kit.solvers.trajectory import Trajectory

from . import style
from .key import Entry
from .symbols import symbols_in

# The axes show through these colours. A thin strip needs a deeper one than a full band does.
_BANDS = {ON: "#00000010", SLIDING: "#F4AF0059"}
_STRIPS = {ON: "#00000038", SLIDING: "#F4AF00B0"}

_ROW_HEIGHT = 0.028  # of the axes, for each strip and the gap below it
_STRIP_SHARE = 0.75  # of its row

# Beyond these counts nothing is drawn. They are choices: more strips would reach far down among
# the curves, and more lines would merge into a grey wash.
_MAX_STRIPS = 4
_MAX_LINES = 40

_LONGEST_CONDITION = 24  # characters; a choice, to leave room in the key for the species


def shade_switches(run: Trajectory, ax: Axes, names: Sequence[str]) -> list[Entry]:
    """A line at each switch in time, and shading while another is on. Returns the key's entries."""
    timed = [switch for switch in run.switches if not switch.condition]
    if len(timed) <= _MAX_LINES:
        for switch in timed:
            ax.axvline(switch.time, color=style.PALE, lw=0.8, zorder=1)

    shown = _switches_shown(run, names)
    if len(shown) > _MAX_STRIPS:
        return []
    # Stacked bands of full depth would look like levels of density, so several get a strip each.
    in_strips = len(shown) > 1
    shades = _STRIPS if in_strips else _BANDS
    entries = {}
    for row, number in enumerate(shown):
        starts, positions = run._spells[number]
        ends = np.append(starts[1:], run.t[-1])
        top = 1 - _ROW_HEIGHT * row
        bottom = 1 - _ROW_HEIGHT * (row + _STRIP_SHARE) if in_strips else 0.0
        for position, shade in shades.items():
            held = positions == position
            if not held.any():
                continue
            outline = _rectangles(starts[held], ends[held], bottom, top)
            band = PathPatch(outline, lw=0, color=shade, zorder=0)
            band.set(transform=ax.get_xaxis_transform(), label=POSITIONS[position])
            ax.add_artist(band)
            words = _condition(run.model, shown) if position == ON else "sliding"
            entries[position] = (words, style.swatch(shade))
    return list(entries.values())


def _switches_shown(run: Trajectory, names: Sequence[str]) -> list[int]:
    """A lone switch, or of several, those in the equations of the species on show."""
    if len(run._spells) <= 1:
        return list(range(len(run._spells)))
    system = run.model._system
    rates = (system.rates[system.species.index(name)] for name in names)
    return sorted({number for rate in rates for number in system.switches.within(rate)})


def _rectangles(lefts: Array, rights: Array, bottom: float, top: float) -> Path:
    """Many rectangles as one path, which is quicker to draw than a patch for each."""
    across = np.column_stack([lefts, lefts, rights, rights, lefts])
    up = np.broadcast_to([top, bottom, bottom, top, top], across.shape)
    return Path.make_compound_path_from_polys(np.stack([across, up], axis=-1))


def _condition(model: Model, switches: Iterable[int]) -> str:
    """The key's words for some switches. Copies of one in several patches count as one."""
    texts = [model._system.switches[k].text for k in switches]
    if model._metadata.places and len(texts) > 1:
        texts = list(dict.fromkeys(re.sub(r"_\d+\b", "", text) for text in texts))
    words = texts[0].replace("<=", "≤").replace(">=", "≥")
    if len(texts) > 1:
        words += ", ..."
    return symbols_in(style.plain(shorten(words, _LONGEST_CONDITION)))
