"""Write each species' name on its curve, so that curves can be told apart without colour."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from foodweb_kit.arrays import Array

from . import style
from .key import MAX_ENTRIES
from .symbols import width_in_letters
from .tags import LETTER_WIDTH, tag

Pixels = NDArray[np.complex128]  # places on the page, as x + iy

_SIZE = 9  # points, like the key

# A name goes at the first of these shares of its curve's length that is `_CLEAR` points from the
# other curves and names, or else at the clearest. So it stays near the end unless it must move.
_PLACES = np.linspace(0.95, 0.05, 13)
_CLEAR = 9  # the height of the type

# Each curve is judged by this many points: about one to every two points across a panel.
_SAMPLES = 160


def name_curves(ax: Axes, curves: Sequence[tuple[str, Array]]) -> None:
    """Name curves, each given as its points. The limits of the axes must be settled."""
    if not 1 < len(curves) <= MAX_ENTRIES:
        return
    ax.get_xlim()  # Has Matplotlib bring automatic limits up to date.
    point = ax.figure.dpi / style.POINTS_PER_INCH
    widest = LETTER_WIDTH * _SIZE * point * max(width_in_letters(name) for name, _ in curves)
    samples = [_evenly_along(ax, points, widest / 2) for _, points in curves]
    taken: list[complex] = []
    for k, (name, _) in enumerate(curves):
        if not len(samples[k]):
            continue
        places = samples[k][(_PLACES * len(samples[k])).astype(int)]
        others = np.concatenate([*samples[:k], *samples[k + 1 :]])
        room = np.minimum(_distance(places, others), _CLEAR * point)
        # On curves that coincide, names must at least miss one another.
        room -= np.maximum(widest + _CLEAR * point - _distance(places, np.array(taken)), 0)
        best = places[room.argmax()]
        taken.append(best)
        x, y = ax.transData.inverted().transform([[best.real, best.imag]])[0]
        tag(ax, (x, y), name, _SIZE, clip_on=True)


def _evenly_along(ax: Axes, points: Array, edge: float) -> Pixels:
    """Points at equal steps along the part of a curve in view, and `edge` from the sides."""
    with np.errstate(all="ignore"):
        x, y = ax.transData.transform(points).T
    left, bottom, right, top = ax.bbox.extents
    seen = (left - 1 <= x) & (x <= right + 1) & (bottom - 1 <= y) & (y <= top + 1)
    pixels = np.where(seen, x, 0) + 1j * np.where(seen, y, 0)
    steps = np.where(seen[1:] & seen[:-1], np.abs(np.diff(pixels)), 0)
    if not steps.any():
        return pixels[:0]
    travelled = np.append(0, np.cumsum(steps))
    wanted = travelled[-1] * (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    even = np.interp(wanted, travelled, pixels)
    return even[(left + edge < even.real) & (even.real < right - edge)]


def _distance(places: Pixels, others: Pixels) -> Array:
    """From each place to the nearest of the others."""
    return np.abs(places[:, None] - others).min(axis=1, initial=np.inf)
