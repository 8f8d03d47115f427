"""The frame on show: keep the settings, the figure and the page in step."""

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from foodweb_kit.errors import ModelError
from foodweb_kit.figures.described_figure import drawing

from .ahead import IdleWork, cells, kernel_loop
from .easel import Easel
from .frames import Frame
from .page_link import Cause, PageLink, Picture
from .settings import Settings
from .sliders import Control

# The seconds without a move that count as a pause. A choice: over a slow link the moves of a
# drag come a round trip apart, and that must not count.
_PAUSE = 0.4

# Frames that take more seconds than this are not drawn ahead, because a move or a cell might
# have to wait for one. A choice: about the longest delay that goes unnoticed.
_SLOWEST_AHEAD = 0.12


class Stage:
    """Shows frames in a picture.

    Attributes:
        settings: Those on show.
        words: Their frame, which may lack its panels.
    """

    def __init__(
        self,
        easel: Easel,
        picture: Picture,
        controls: Mapping[str, Control],
        changed: Callable[[Cause], None],
    ) -> None:
        self.settings = easel.first
        self.words: Frame
        self._easel = easel
        self._spare: Easel | None = None
        self._controls = controls
        self._changed = changed
        self._link = PageLink(picture, list(controls))
        self._ahead = IdleWork(self._draw_ahead)
        self._drawn: tuple[Settings, Frame] | None = None  # what is on the easel
        self._pause: asyncio.TimerHandle | None = None
        self._cells_seen = cells.finished
        self._open = True

    def frame(self) -> Frame:
        """The frame on show. The page may have had it in store, and then it is drawn only here."""
        with drawing:
            if self._drawn and self._drawn[0] == self.settings:
                return self._drawn[1]
            return self._draw(self.settings, wait=False)

    def spare_easel(self) -> Easel:
        """An easel for frames at any settings, which leaves the picture on show alone."""
        if self._spare is None:
            self._spare = self._easel.twin()
        return self._spare

    def show(self, settings: Settings, wait: bool) -> None:
        """Go to these settings. Unless we `wait`, slow views follow later."""
        with drawing:
            self._notice_cells()
            self._draw(settings, wait)
            self._publish(Cause.COMMAND)

    def follow(self, settings: Settings) -> None:
        """Go to settings that a hand has chosen in the page, which may be showing them already."""
        loop = kernel_loop()
        if loop is None:
            self.show(settings, wait=False)
            return
        with drawing:
            self._notice_cells()
            in_store = self._link.sent(settings)
            if in_store:
                self.settings = settings
                self.words = in_store
                self._link.send(settings, None, Cause.MOVE)
            else:
                self._link.send(settings, self._draw(settings, wait=False), Cause.MOVE)
            self._cancel_pause()
            self._pause = loop.call_later(_PAUSE, self._settle)
            self._changed(Cause.MOVE)

    def hear(self, message: dict[str, Any]) -> None:
        """Act on a message from the page."""
        if "turns" in message:
            self.follow(self._turned(message["turns"]))
        elif "ahead" in message:
            if self._notice_cells():
                self._redraw()
            self._ahead.add(message["ahead"])
        elif "lost" in message:
            self._link.forget()
            self._settle()

    def close(self) -> None:
        """Call off any drawing that is still to come."""
        self._open = False
        self._ahead.clear()
        self._cancel_pause()

    def _turned(self, turns: list[list[int]]) -> Settings:
        return replace(self.settings, turns=tuple((tilt, spin) for tilt, spin in turns))

    def _notice_cells(self) -> bool:
        """Outdate all frames if a cell has run, which may change what a student's view draws."""
        has_own_view = any(view.foreign for view in self._easel.plan.views)
        if not has_own_view or self._cells_seen == cells.finished:
            return False
        self._cells_seen = cells.finished
        self._link.forget(outdated=True)
        return True

    def _draw(self, settings: Settings, wait: bool) -> Frame:
        self._drawn = None  # An interrupt may leave the easel half drawn.
        frame = self._easel.draw(settings, None if wait else self._later())
        self._drawn = settings, frame
        self.settings = settings
        self.words = frame
        self._ahead.give_way()
        return frame

    def _publish(self, cause: Cause) -> None:
        self._cancel_pause()
        frame = self.frame()
        self._changed(cause)  # This may stretch a slider, so it comes before the stops are read.
        stops = [control.stops() for control in self._controls.values()]
        tilts = [panel.tilts for panel in self._easel.panels]
        self._link.set_state(self.settings, frame, cause, stops=stops, tilts=tilts)

    def _cancel_pause(self) -> None:
        if self._pause:
            self._pause.cancel()
        self._pause = None

    def _settle(self) -> None:
        with drawing:
            self._publish(Cause.PAUSE)

    def _redraw(self) -> None:
        with drawing:
            if self._open:
                self._draw(self.settings, wait=False)
                self._publish(Cause.REDRAW)

    def _later(self) -> Callable[[], None]:
        """A way for another thread to ask for a redraw, on the kernel's thread if there is one."""
        loop = kernel_loop()
        if loop is None:
            return self._redraw

        def ask() -> None:
            loop.call_soon_threadsafe(self._redraw)

        return ask

    def _draw_ahead(self, place: dict[str, Any]) -> None:
        """Answer the page's request for one frame, if only to say that it will not come."""
        with drawing:
            try:
                values = dict(zip(self._controls, place["values"], strict=True))
                settings = self._turned(place["turns"]).at(values)
            except ModelError:
                self._link.send(self.settings, None, Cause.AHEAD)
                return
            worthwhile = self._easel.cost < _SLOWEST_AHEAD and self._easel.is_quick(settings)
            if settings == self.settings:  # A move has overtaken the request.
                worthwhile = False
            frame = self.spare_easel().draw(settings) if worthwhile else None
            self._link.send(settings, frame, Cause.AHEAD)
