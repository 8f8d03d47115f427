"""Do the drawing that the page asks for ahead of time, in the kernel's idle moments.

One frame is drawn at a time, and the kernel reads its messages in between. So a move or a cell
can wait for the rest of one frame at most, and views too slow for that are not drawn ahead.
"""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Iterable
from typing import Any

from IPython import get_ipython

# The seconds between frames, for the kernel to notice a waiting message. Its event loop needs
# several turns to hand one on, so a gap of 0 would let several frames go first.
_GAP = 0.002

# The seconds of rest after real work, which often has more behind it: the next move of a drag, or
# the next cell. A choice: longer than a message takes to come from a page on the same computer.
_REST = 0.03

_MOST_WAITING = 64  # A margin: the page asks for a dozen or so at a time.


class _Cells:
    """Counts the notebook's cells as they finish. Sliders may have a thread of their own."""

    def __init__(self) -> None:
        self.running = False
        self.finished = 0
        self.last_end = 0.0
        shell = get_ipython()
        if shell is not None:
            shell.events.register("pre_run_cell", self._begin)
            shell.events.register("post_run_cell", self._end)

    def _begin(self, _: object) -> None:
        self.running = True

    def _end(self, _: object) -> None:
        self.running = False
        self.finished += 1
        self.last_end = time.monotonic()


cells = _Cells()


def kernel_loop() -> asyncio.AbstractEventLoop | None:
    """The event loop that is handling this cell or message. A script has none."""
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


class IdleWork:
    """A queue of requests, each of which is passed to `serve` when there is nothing else to do."""

    # All explorers share the kernel, so they share this time before which none may draw. Otherwise
    # one would draw in the gaps that another leaves for messages.
    _resume_at = 0.0

    def __init__(self, serve: Callable[[Any], None]) -> None:
        self._serve = serve
        self._waiting: deque[Any] = deque(maxlen=_MOST_WAITING)
        self._timer: asyncio.TimerHandle | None = None

    def add(self, requests: Iterable[Any]) -> None:
        """Put these at the back of the queue."""
        self._waiting.extend(requests)
        self._schedule(_GAP)

    def give_way(self) -> None:
        """Note that there has just been real work."""
        self._hold_all(_REST)

    def _hold_all(self, seconds: float) -> None:
        IdleWork._resume_at = max(IdleWork._resume_at, time.monotonic() + seconds)

    def clear(self) -> None:
        """Drop every request."""
        self._waiting.clear()

    def _schedule(self, delay: float) -> None:
        loop = kernel_loop()
        if loop and self._waiting and self._timer is None:
            self._timer = loop.call_later(delay, self._step)

    def _step(self) -> None:
        self._timer = None
        rest_left = max(IdleWork._resume_at, cells.last_end + _REST) - time.monotonic()
        if cells.running or rest_left > 0:
            self._schedule(_REST if cells.running else rest_left)
        elif self._waiting:
            try:
                self._serve(self._waiting.popleft())
            finally:
                self._hold_all(_GAP)
                self._schedule(_GAP)
