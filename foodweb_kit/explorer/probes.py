"""Find how far a panel's data spread as the sliders move, so that its axes can hold still.

A few settings across the ranges are tried, each differing from the first in one value. A peak
between them, or one that needs two sliders, is missed; `axis_limits` then takes a round step.
"""

import contextlib

from foodweb_kit.figures.axis_limits import shared_spread
from foodweb_kit.figures.live_axes import Limits
from foodweb_kit.figures.scene import Scene

from .background import Ranges
from .panels import Panel, View
from .plain_values import PlainValues
from .settings import Settings
from .slow_views import Overview

# Each probe is a run that the first picture waits for. These two choices keep that wait to a
# few frames' time. With more species one run can take seconds, so only the first is used.
_MAX_PROBES = 8
_MAX_SPECIES = 12

# The places along a slider to try, as shares of its range, the most telling first.
_PLACES = (1, 0, 1 / 2, 1 / 4, 3 / 4)

# Every axis of the first picture is at least this full. They are choices by eye. In space the
# share applies three times over and the box is smaller, so it must be larger.
_FIRST_FILLS = 0.2
_FIRST_FILLS_IN_SPACE = 0.4
# On a logarithmic axis a species that dies out at one setting asks for decades without end, and
# so would take all the room that it is allowed.
_FIRST_FILLS_IF_LOG = 0.3


def probes(first: Settings, ranges: Ranges) -> list[Settings]:
    """The first settings, and then those to try."""
    if isinstance(first.model, PlainValues):  # Their views all set their own limits.
        return [first]
    if len(first.model.species) > _MAX_SPECIES:
        return [first]
    moves = [
        {name: (1 - place) * low + place * high}
        for place in _PLACES
        for name, (low, high) in ranges.items()
        if name != "t"
    ]
    return [first, *(first.at(move) for move in moves[:_MAX_PROBES])]


def survey(panel: Panel, scenes: list[Scene]) -> Limits:
    """The spread of data to leave room for on each axis. The first scene must stay readable."""
    if panel.view.foreign or isinstance(panel.view.draw, Overview):
        return {}
    least = _first_fills(panel.view)
    spreads: Limits = {}
    # One axis at a time, since what a view needs up the page can depend on its limits across.
    for axis in "xyz" if panel.view.projection else "xy":
        panel.hold(spreads)
        first = _need(panel, scenes[0], axis)
        if first:
            needs = [_need(panel, scene, axis) for scene in scenes[1:]]
            spreads[axis] = shared_spread(first, [need for need in needs if need], least)
    return spreads


def _first_fills(view: View) -> float:
    if view.projection:
        return _FIRST_FILLS_IN_SPACE
    return _FIRST_FILLS_IF_LOG if view.log else _FIRST_FILLS


def _need(panel: Panel, scene: Scene, axis: str) -> tuple[float, float] | None:
    with contextlib.suppress(Exception):  # The frame at these settings will report it.
        need = panel.need(scene, axis)
        if not scene.failure:
            return need
    return None
