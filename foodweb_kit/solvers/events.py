"""Find where an orbit meets a switch, and decide whether it crosses or slides.

Both engines call this after every step. `g` is the handle of the switches' readings, five numbers
for each; their positions are the last entries of `p`.
"""

from typing import Any

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.jit import call, jit
from foodweb_kit.equations.switches import OFF, ON, SLIDING

from .dense_output import shorten, value_and_slope

GAP, RATE, IF_OFF, IF_ON, HOLDS = range(5)
_NEAR = 1e-6  # a gap this small is on the surface
_PAST = 1e-5  # a switch this far out of place is put right at once


@jit
def _room(position: float, seen: Array, k: int) -> float:
    """A number that is positive for as long as switch `k` may keep its position."""
    if position == SLIDING:
        return min(seen[5 * k + IF_OFF], -seen[5 * k + IF_ON])
    return seen[5 * k + GAP] if position == ON else -seen[5 * k + GAP]


@jit
def _next(position: float, seen: Array, k: int) -> int:
    """The position that follows. An orbit slides if the far side would send it back."""
    if_off, if_on, near = seen[5 * k + IF_OFF], seen[5 * k + IF_ON], abs(seen[5 * k + GAP]) < _NEAR
    if position == SLIDING:
        return OFF if if_off < -if_on else ON
    if near and if_off > 0 > if_on:
        return SLIDING
    return OFF if position == ON else ON


@jit
def align(g: Any, switches: int, p: Array, t: float, u: Array, fresh: bool) -> None:
    """Put right any switch that is out of place, or if `fresh` set them all from the state."""
    positions, seen = p[len(p) - switches :], np.empty(5 * switches)
    if fresh:
        call(g, t, u, p, seen)
        for k in range(switches):
            positions[k] = ON if seen[5 * k + HOLDS] else OFF
        call(g, t, u, p, seen)
        for k in range(switches):
            if abs(seen[5 * k + GAP]) < 1e-9 and seen[5 * k + IF_OFF] > 0 > seen[5 * k + IF_ON]:
                positions[k] = SLIDING
            elif abs(seen[5 * k + GAP]) < 1e-14 and seen[5 * k + IF_OFF] * seen[5 * k + IF_ON] > 0:
                positions[k] = ON if seen[5 * k + IF_ON] > 0 else OFF
    for _ in range(switches + 2):
        call(g, t, u, p, seen)
        moved = False
        for k in range(switches):
            if _room(positions[k], seen, k) < -_PAST:
                positions[k], moved = _next(positions[k], seen, k), True
        if not moved:
            return


@jit
def _read(g: Any, p: Array, edges: Array, terms: Array, s: float, u: Array, seen: Array) -> None:
    for i in range(len(u)):
        u[i] = value_and_slope(terms, i, s)[0]
    call(g, edges[0] + s * (edges[1] - edges[0]), u, p, seen)


@jit
def meet_switch(
    g: Any, switches: int, p: Array, limits: Array, edges: Array, terms: Array, end: Array
) -> bool:
    """Look along one step. If a switch changes in it, cut the step there and move the switch.

    The step's last edge, its polynomial `terms` and its `end` state are all changed in place.
    """
    positions, length = p[len(p) - switches :], abs(edges[1] - edges[0])
    u, seen, rooms = np.empty(len(end)), np.empty(5 * switches), np.empty((2, switches))
    # Just after a change the room is zero, give or take the solver's error, which must not count.
    _read(g, p, edges, terms, 0.0, u, seen)
    slack = 10 * max(limits[1].max(), min(limits[0].max(), 1e3 * limits[1].max()))
    for k in range(switches):
        rooms[0, k] = max(min(_room(positions[k], seen, k), 0.0) - slack, -_PAST)

    # Look more closely wherever a gap could close soon, so that no brief spell is missed.
    inside, s, stride, looks, overdue = 0.0, 0.0, 0.125, 0, False
    while not overdue:
        if s == 1:
            return False
        stride, looks, clear = min(2 * stride, 0.25), looks + 1, True
        for k in range(switches):
            room = _room(positions[k], seen, k)
            clear &= room > 0
            if positions[k] != SLIDING:
                reach = (abs(room) + 1e-9) / (abs(seen[5 * k + RATE]) * length + 1e-300)
                stride = min(stride, max(1.5 * reach, 1e-6 if looks < 200 else 0.01))
        inside = s if clear else inside
        s = min(s + stride, 1.0)
        _read(g, p, edges, terms, s, u, seen)
        for k in range(switches):
            rooms[1, k] = _room(positions[k], seen, k)
            overdue |= rooms[1, k] < rooms[0, k]
        for i in range(len(u)):
            if not overdue and not limits[2, i] <= u[i] <= limits[3, i]:
                return False  # Something else happens first.

    # Close in on the first zero among the overdue switches, by false position and halving.
    outside, at_inside, at_outside = s, 0.0, 0.0
    for attempt in range(200):
        if attempt < 2:
            s = outside if attempt else inside
        elif attempt % 3 and at_inside > 0 > at_outside:
            s = inside + (outside - inside) * at_inside / (at_inside - at_outside)
        else:
            s = (inside + outside) / 2
        _read(g, p, edges, terms, s, u, seen)
        least = np.inf
        for k in range(switches):
            if rooms[1, k] < rooms[0, k]:
                least = min(least, _room(positions[k], seen, k))
        if attempt > 1 and (abs(least) < 1e-15 or outside - inside < 1e-15):
            break
        if least > 0 or attempt == 0:
            inside, at_inside = s, least
        else:
            outside, at_outside = s, least

    # Twins reach their surfaces within rounding error of each other, and change together.
    for k in range(switches):
        room = _room(positions[k], seen, k)
        if (rooms[1, k] < min(room, 0.0) and room <= max(least, 0.0) + 1e-11) or room == least:
            positions[k] = _next(positions[k], seen, k)
    edges[1] = edges[1] if s == 1 else edges[0] + s * (edges[1] - edges[0])
    shorten(terms, s)
    for i in range(len(u)):
        end[i] = u[i]
    align(g, switches, p, edges[1], end, False)
    return True
