"""Which lines of a figure follow a run through time, so that an explorer's page can play them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal
from weakref import WeakKeyDictionary

from matplotlib.artist import Artist

from foodweb_kit.arrays import Array
from foodweb_kit.solvers.trajectory import Trajectory

from . import style

# The id, in SVG, of a mark that shows one moment. The page hides it while showing another.
MOMENT_ID = "fw-moment"


@dataclass(frozen=True)
class Motion:
    """Some quantities through a run.

    Attributes:
        kind: A "series" has a curve against time for each column. An "orbit" has a column for
            each axis, and "discs" a column for each disc.
        columns: The values at the times `t`, as they are drawn.
        names: What each column is called, as written for Matplotlib.
        shift: What a series adds to `t` on its axis, such as the first year of some data.
    """

    kind: Literal["series", "orbit", "discs"]
    t: Array
    columns: Sequence[Array]
    names: Sequence[str]
    colours: Sequence[str] = ()
    shift: float = 0


# Each motion belongs to one of the artists that draw it, and counts while that is on the axes.
motions: WeakKeyDictionary[Artist, Motion] = WeakKeyDictionary()


def follow_orbit(line: Artist, run: Trajectory, names: Sequence[str]) -> None:
    """Note that a line shows a run in the space of these species."""
    titles = [style.caption(run.model, name) for name in names]
    motions[line] = Motion("orbit", run.t, [run[name] for name in names], titles)
