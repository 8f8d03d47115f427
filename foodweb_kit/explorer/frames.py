"""A frame: all that an explorer shows at one set of settings, and nothing of how it got there."""

import hashlib
from collections.abc import Container
from dataclasses import dataclass
from typing import Any

# The bytes in a layer's name. Among a million layers, the chance that two share a name is about
# (10^6)^2 / 2^65, or 3 in 10^8.
_NAME_BYTES = 8

_DEPTHS = ("back", "front")


@dataclass(frozen=True)
class Frame:
    """Plain data, for the page's player.

    Attributes:
        panels: For each, its SVG layers `back` and `front`, its `label` and its `guide`.
        settings: The value on each slider.
        turns: The degrees of tilt and spin by which each panel is turned.
        caption: The settings as a student reads them.
        summary: The state of the model in one line.
        error: A sentence on what went wrong, or None.
        code: The call that gives the model at these settings.
        complete: False while a slow view is veiled. Such a frame must not be stored.
    """

    panels: list[dict[str, Any]]
    settings: dict[str, float]
    turns: list[list[int]]
    caption: str
    summary: str
    error: str | None
    code: str
    complete: bool

    def packed(self, sent: Container[str] = ()) -> tuple[dict[str, Any], dict[str, str]]:
        """The frame as JSON with a name in place of each layer, and the layers not yet sent."""
        layers: dict[str, str] = {}
        panels = []
        for panel in self.panels:
            names = {depth: name_of(panel[depth]) for depth in _DEPTHS}
            layers |= {name: panel[depth] for depth, name in names.items() if name not in sent}
            panels.append(panel | names)
        return vars(self) | {"panels": panels}, layers


def name_of(text: str) -> str:
    """A name that depends only on the text."""
    return hashlib.blake2b(text.encode(), digest_size=_NAME_BYTES).hexdigest()
