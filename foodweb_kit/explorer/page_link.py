"""The kernel's end of the line to the page, whose end is page/live.js.

The widget's state holds a whole frame, so that any page can show it with no help. While a hand
moves a slider or turns a panel, frames go as messages instead, less whatever the page has had
already, and the state catches up at the next pause. The page also asks for frames ahead.
"""

import json
import zlib
from dataclasses import replace
from enum import StrEnum
from typing import Any

import traitlets

from .frames import Frame, name_of
from .settings import Settings
from .widgets_private import PictureInBrowser

# How many of the frames and layers last sent we count on the page to have. Frames: a few sliders'
# stops. Layers: well under what page/store.js keeps. A page that lacks one says so.
_FRAMES_NOTED = 500
_LAYERS_NOTED = 48

_EFFORT = 3  # zlib's level. A choice between the kernel's time and the link's.


class Cause(StrEnum):
    """Why a frame is sent."""

    COMMAND = "command"  # Python, a button or a click chose it, which overrules the hand.
    MOVE = "move"  # It answers a move of the hand, which may have gone on since.
    PAUSE = "pause"  # The hand has paused, and the state catches up.
    REDRAW = "redraw"  # The settings are as before, but a view has something new to show.
    AHEAD = "ahead"  # It is for the page's store.


class Picture(PictureInBrowser):
    """The widget that holds the panels."""

    arrangement = traitlets.Dict().tag(sync=True)
    frame = traitlets.Dict().tag(sync=True)


class PageLink:
    """Sends frames to a picture, and notes what has gone."""

    def __init__(self, picture: Picture, sliders: list[str]) -> None:
        self._picture = picture
        self._sliders = sliders
        self._frames: dict[Settings, Frame] = {}  # without their panels, the oldest first
        self._layers: dict[str, None] = {}  # names, the longest unused first
        self._edition = 0
        self._states = 0

    def sent(self, settings: Settings) -> Frame | None:
        """The words of the frame for these settings, if the page has that frame."""
        return self._frames.get(settings)

    def forget(self, outdated: bool = False) -> None:
        """Count on the page for nothing. If its frames are `outdated` it must not use them."""
        self._frames.clear()
        self._layers.clear()
        if outdated:
            self._edition += 1

    def set_state(self, settings: Settings, frame: Frame, cause: Cause, **more: Any) -> None:
        """Put a whole frame in the widget's state."""
        self._states += 1  # An unchanged state would not be sent.
        parcel = self._parcel(settings, frame, {}, more)
        self._picture.frame = self._label(settings, cause) | {
            "parcel": parcel,
            "count": self._states,
        }

    def send(self, settings: Settings, frame: Frame | None, cause: Cause) -> None:
        """Send a frame as a message. With None, only say which settings are meant."""
        parcels = [self._parcel(settings, frame, self._layers, {})] if frame else []
        self._picture.send(self._label(settings, cause), parcels)

    def _label(self, settings: Settings, cause: Cause) -> dict[str, Any]:
        """The place of a frame in the page's store: what a hand can change, and all the rest."""
        values = settings.values()
        on_sliders = [values.pop(name) for name in self._sliders]
        rest = name_of(repr((values, settings.until, settings.trails, self._edition)))
        place = {"values": on_sliders, "turns": settings.turns, "rest": rest}
        return {"cause": cause.value, "place": place}

    def _parcel(
        self, settings: Settings, frame: Frame, had: dict[str, None], more: dict[str, Any]
    ) -> bytes:
        named, layers = frame.packed(had)
        for panel in named["panels"]:
            for name in (panel["back"], panel["front"]):
                _note(self._layers, name, None, _LAYERS_NOTED)
        if frame.complete:
            _note(self._frames, settings, replace(frame, panels=[]), _FRAMES_NOTED)
        text = json.dumps({"frame": named, "layers": layers} | more, separators=(",", ":"))
        return zlib.compress(text.encode(), _EFFORT)


def _note(notes: dict[Any, Any], key: Any, value: Any, most: int) -> None:
    """Make this the newest of at most so many notes."""
    notes.pop(key, None)
    notes[key] = value
    if len(notes) > most:
        del notes[next(iter(notes))]
