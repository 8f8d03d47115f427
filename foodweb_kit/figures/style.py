"""The look that all figures share: colours, labels, limits and alternative text."""

import base64
import io
import math
import re
import threading
from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import is_color_like, to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from matplotlib.transforms import TransformedPatchPath
from numpy.typing import ArrayLike
from PIL import Image

from foodweb_kit.arguments import shorten
from foodweb_kit.equations.model import Model
from foodweb_kit.errors import ModelError

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#6B4C9A", "#7F7F00")
INK, GREY, PALE = "#222222", "#8A8A8A", "#C4C4C4"
KEY = "key"
_KEY_SIZES = ((9, 3), (8, 3), (7, 4))  # in points, with the most rows at each

# Matplotlib is not thread-safe, and some JupyterLab versions run sliders on their own thread.
drawing = threading.RLock()

# The limits that an explorer's axes had in the last frame. Other axes have no entry.
held_limits: WeakKeyDictionary[Axes, dict[str, tuple[float, float]]] = WeakKeyDictionary()

# The limits that a view was asked to keep to.
fixed_limits: WeakKeyDictionary[Axes, dict[str, tuple[float, float]]] = WeakKeyDictionary()

# What an explorer's axes keep from frame to frame: the thing pictured, and its artists.
backdrops: WeakKeyDictionary[Axes, tuple[Any, list[Any]]] = WeakKeyDictionary()


class DescribedFigure(Figure):
    """A figure whose notebook output carries alternative text."""

    def __repr__(self) -> str:
        parts = [self.get_label()] if self.get_label() else [ax.get_label() for ax in self.axes]
        return " ".join(str(part) for part in parts if part) or "A figure."

    def draw(self, renderer: Any) -> None:
        """Draw, with any title lifted clear of the key."""
        for ax in self.axes:
            legend = ax.get_legend()
            if legend and str(legend.get_label()).startswith(KEY) and ax.get_title():
                lift = legend.get_window_extent(renderer).height * 72 / self.dpi + 7
                font: Any = ax.title.get_fontproperties()
                ax.set_title(ax.get_title(), pad=lift, fontproperties=font)
        super().draw(renderer)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        buffer, smaller = io.BytesIO(), io.BytesIO()
        with drawing:
            self.savefig(
                buffer, format="png", dpi=144, facecolor="white", pil_kwargs={"compress_level": 0}
            )
        picture = Image.open(buffer).convert("RGB")
        picture.quantize(method=Image.Quantize.MAXCOVERAGE).save(smaller, format="png")
        data = {
            "image/png": base64.b64encode(smaller.getvalue()).decode(),
            "text/plain": repr(self),
        }
        return data, {"image/png": {"width": round(picture.width / 1.5), "alt": repr(self)}}


def axes(description: str = "", columns: int = 1, *, projection: str | None = None) -> Any:
    """Empty axes in the course's style, to draw on or to pass as `ax`.

    Args:
        description: What the figure shows, for readers who cannot see it.
        columns: How many axes to put side by side. More than one come back as a list.
        projection: "3d" for three-dimensional axes.
    """
    from matplotlib import pyplot

    if not isinstance(description, str) or columns not in range(1, 7):
        raise ModelError('Give a description and 1 to 6 columns: axes("Two runs.", columns=2).')
    size = (
        (6.2, 4.1 if projection else 3.7) if columns == 1 else (9.2, 3.6 if columns == 2 else 3.1)
    )
    figure = pyplot.figure(figsize=size, layout="constrained", FigureClass=DescribedFigure)
    figure.set_label(description)
    made = [figure.add_subplot(1, columns, i + 1, projection=projection) for i in range(columns)]
    for ax in made:
        dress(ax)
    if projection == "3d":  # The layout engine overlooks the label of the upright axis.
        figure.set_layout_engine("constrained", rect=(0, 0.03, 0.95, 0.97))
    return made[0] if columns == 1 else made


class _Ticks(ScalarFormatter):
    """Puts any power of ten in each label, because the key stands where a shared one would go."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        label = super().__call__(x, pos)
        if not (label and super().get_offset()) or self.get_useOffset():
            return label
        if not re.search("[1-9]", label):
            return "0"
        digits, power = f"{x:.6e}".split("e")
        return self.fix_minus(f"{float(digits):.7g}e{int(power)}")

    def get_offset(self) -> str:
        return super().get_offset() if self.get_useOffset() else ""


def dress(ax: Any) -> None:
    """Give fresh axes the course's style."""
    ax.set_prop_cycle(color=COLOURS)
    ax.tick_params(labelsize=9, color=GREY)
    if ax.name != "3d":
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[["left", "bottom"]].set_color(GREY)
    for axis in (ax.xaxis, ax.yaxis, *([ax.zaxis] if ax.name == "3d" else [])):
        axis.set_major_locator(
            MaxNLocator(4 if ax.name == "3d" else 5, steps=[1, 2, 5, 10], min_n_ticks=3)
        )
        formatter = _Ticks(useOffset=False)
        formatter.set_powerlimits((-3, 5))
        axis.set_major_formatter(formatter)
        axis.isDefault_majloc = axis.isDefault_majfmt = True  # so that words or dates can take over


def colours(model: Model) -> list[str]:
    """The colour of each species, in order, for drawing your own figures to match."""
    return [colour(model, name) for name in model.species]


def colour(model: Model, species: str) -> str:
    """The colour of a species, the same in every figure."""
    names, places = model.species, model._metadata.places
    if places:
        species = places[species][0]
        names = tuple(places[x][0] for x in takewhile(lambda x: places[x][1] == (1,), names))
    shade = dict(model._metadata.colours).get(species, COLOURS[names.index(species) % len(COLOURS)])
    if not is_color_like(shade):
        raise ModelError(
            f'{shorten(repr(shade))} is not a colour. Give `{species}` one such as "green" or '
            '"#009E73".'
        )
    return to_hex(shade).upper()


def plain(text: str) -> str:
    """Text that Matplotlib will not read as mathematics."""
    return text.replace("$", r"\$")


def title(model: Model, name: str) -> str:
    """A name with its meaning, as in 'prey N'."""
    words = model.labels.get(name, "").split()
    comma = "," if words and len(words[-1]) == 1 else ""
    return f"{shorten(' '.join(words), 40)}{comma} {name}".strip()


def key(ax: Axes, entries: Sequence[tuple[str, dict[str, Any]]]) -> None:
    """A legend above the axes, where it hides no data. Entries are a label and a line style."""
    legend, identity = ax.get_legend(), f"{KEY} {entries}"
    if legend is not None and legend.get_label() == identity:
        return
    if legend is not None:
        legend.remove()
    if not 0 < len(entries) <= 12:
        return
    room = ax.get_position(original=True).width * ax.figure.bbox.width / ax.figure.dpi
    # Axes in space shrink to a square in the middle of their room.
    loc: Any = "lower center" if ax.name == "3d" else "lower left"
    corner = (0.55 if ax.name == "3d" else 0, 1)
    widths = [0.34 + 0.066 * len(label) for label, _ in entries]
    # Matplotlib fills the columns in turn. Take as many as fit, in smaller type if the rows
    # would overflow the room that an explorer leaves for them.
    for size, rows in _KEY_SIZES:
        fitting = (
            count
            for count in range(len(entries), 0, -1)
            if size / 9 * sum(map(max, np.array_split(widths, count))) <= room + 0.15
        )
        if rows * (columns := next(fitting, 1)) >= len(entries):
            break
    ax.legend(
        [Line2D([], [], **style) for _, style in entries],
        [plain(label) for label, _ in entries],
        loc=loc, bbox_to_anchor=corner, ncols=columns, frameon=False, fontsize=size,
        borderaxespad=0.2, borderpad=0, handlelength=1.3, handletextpad=0.4, columnspacing=0.9,
        labelspacing=0.2,
    ).set_label(identity)  # fmt: skip


def backdrop(ax: Axes, subject: Any, draw: Callable[[], object]) -> None:
    """Draw something that an explorer can leave in place for as long as its subject is the same."""
    old, artists = backdrops.get(ax, (None, []))
    if old is subject:
        return
    for artist in artists:
        artist.remove()
    backdrops.pop(ax, None)
    before = set(ax.get_children())
    draw()
    new = [x for x in ax.get_children() if x not in before and x is not ax.get_legend()]
    backdrops[ax] = subject, new


def line(ax: Axes, x: ArrayLike, y: ArrayLike, **style: Any) -> Line2D:
    """Add a line, at a fraction of the cost of `ax.plot`. An explorer reuses last frame's lines."""
    if ax not in held_limits or "transform" in style:
        return ax.add_line(Line2D(x, y, **style))
    made = vars(ax).setdefault("_fw_lines", {}).setdefault(repr(style), [])
    spare = next((old for old in made if old.axes is None), None)
    if spare is None:
        # With a clip path of its own, a line is spared a new clip box each time it is added.
        made.append(spare := Line2D(x, y, clip_path=TransformedPatchPath(ax.patch), **style))
    else:
        spare.set_data(x, y)
    ax.add_artist(spare)
    return spare


def mark(stable: bool, size: float = 7.5, shade: str = INK) -> dict[str, Any]:
    """The style of an equilibrium: filled if stable, open if not."""
    face = shade if stable else "white"
    return {"ls": "", "marker": "o", "ms": size, "mfc": face, "mec": shade, "mew": 1.3, "zorder": 6}


def limits(ax: Axes, axis: str, low: float, high: float) -> tuple[float, float]:
    """Limits that show `low` to `high`.

    An explorer keeps its limits for as long as the data fit them reasonably well, so that
    what moves under the slider is the picture and not the axes.
    """
    if axis in fixed_limits.get(ax, ()):
        return fixed_limits[ax][axis]
    if not high > low:
        low, high = (low, low + 1) if low == 0 else (low - abs(low) / 2, high + abs(high) / 2)
    span, memory = high - low, held_limits.get(ax)
    if memory is not None and axis in memory:
        old_low, old_high = memory[axis]
        if old_low <= low and high <= old_high and span > 0.3 * (old_high - old_low):
            return memory[axis]
    margin = span * (0.06 if memory is None else 0.4 if axis in memory else 0.15)
    unit = 10 ** math.floor(math.log10(span)) / 10
    chosen = (
        0.0 if low == 0 else math.floor((low - margin) / unit) * unit,
        math.ceil((high + margin) / unit) * unit,
    )
    if memory is not None:
        memory[axis] = chosen
    return chosen


def show_range(ax: Axes, axis: str, ends: Any) -> None:
    """Set the limits of "x", "y" or "z", which is slow, unless they are so already."""
    if getattr(ax, f"get_autoscale{axis}_on")() or getattr(ax, f"get_{axis}lim")() != tuple(ends):
        getattr(ax, f"set_{axis}lim")(*ends)


def padded(low: float, high: float) -> tuple[float, float]:
    """Limits with a sliver of room below zero, so that what lies on an axis can be seen."""
    return (-0.03 * high if low == 0 else low), high


def highest(*groups: ArrayLike) -> float:
    """The largest finite value in any group, or 0."""
    values = np.concatenate([np.ravel(group) for group in groups])
    return float(min(values[np.isfinite(values)].max(initial=0), 1e290))
