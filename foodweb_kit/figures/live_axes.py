"""What an explorer's axes keep from frame to frame. None of it depends on the frames before."""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import TransformedPatchPath
from numpy.typing import ArrayLike

from .axes import dress

Limits = dict[str, tuple[float, float]]  # the ends of "x", "y" or "z"

# The spread of data that an explorer's axes leave room for. Other axes have no entry.
held_spreads: WeakKeyDictionary[Axes, Limits] = WeakKeyDictionary()

# The limits that a view was asked to keep to.
fixed_limits: WeakKeyDictionary[Axes, Limits] = WeakKeyDictionary()

# What stays in place behind the moving parts: the thing pictured, and its artists.
_backdrops: WeakKeyDictionary[Axes, tuple[Any, list[Artist]]] = WeakKeyDictionary()


def make_live(ax: Axes, fixed: Limits) -> None:
    """Have these axes hold their limits and reuse their lines."""
    held_spreads[ax] = {}
    fixed_limits[ax] = fixed


def is_live(ax: Axes) -> bool:
    """Whether these axes are redrawn frame after frame."""
    return ax in held_spreads


def wipe(ax: Axes) -> None:
    """Make axes as they were when new."""
    _backdrops.pop(ax, None)
    vars(ax).pop("_fw_lines", None)
    ax.clear()
    ax.set_label("")
    dress(ax)


def backdrop(ax: Axes, subject: Any, draw: Callable[[], object]) -> None:
    """Draw something that an explorer can leave in place for as long as its subject is the same."""
    old_subject, _artists = _backdrops.get(ax, (None, []))
    if old_subject is subject:
        return
    wipe(ax)
    before = set(ax.get_children())
    draw()
    new = [x for x in ax.get_children() if x not in before and x is not ax.get_legend()]
    _backdrops[ax] = subject, new


def backdrop_artists(ax: Axes) -> list[Artist]:
    """The artists that `backdrop` has left in place."""
    _subject, artists = _backdrops.get(ax, (None, []))
    return artists


def line(ax: Axes, x: ArrayLike, y: ArrayLike, **look: Any) -> Line2D:
    """Add a line, at a fraction of the cost of `ax.plot`. An explorer reuses last frame's lines."""
    if not is_live(ax) or "transform" in look:
        return ax.add_line(Line2D(x, y, **look))
    # The lines are kept on the axes: they refer to them, so in a weak dictionary they would keep
    # their own key alive.
    by_look = vars(ax).setdefault("_fw_lines", {})
    alike = by_look.setdefault(repr(look), [])
    spare = next((old for old in alike if old.axes is None), None)
    if spare is None:
        # With a clip path of its own, a line is spared a new clip box each time it is added.
        spare = Line2D(x, y, clip_path=TransformedPatchPath(ax.patch), **look)
        alike.append(spare)
    else:
        spare.set_data(x, y)
    ax.add_artist(spare)
    return spare
