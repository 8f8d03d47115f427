"""An explorer as part of a web page, whose sliders replay frames that were drawn beforehand.

    recording = record(explorer, quoted="Drag K past 2.25.")
    fragment = recording.write(Path("site/frames"), "pond", url="frames")

The fragment is a still picture until the page also has `page_script()` and `page_style()`. Its
`data-state` is then "still", "loading", "ready" or "failed".
"""

import base64
import json
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from foodweb_kit.figures.described_figure import drawing, picture_output, pixels

from .chunks import Chunk
from .manifest import manifest
from .page_code import PLAYER_SCRIPTS, REPLAY_SCRIPTS, joined
from .recorded_stops import quoted_values
from .recorder import BOOK, Budget, Recorder, diagrams_kept

if TYPE_CHECKING:
    from .widget import Explorer


def page_script() -> str:
    """The script that wakes every recording in a page. It may come anywhere in the page."""
    return f'(() => {{\n"use strict";\n{joined(*PLAYER_SCRIPTS, *REPLAY_SCRIPTS)}}})();\n'


def page_style() -> str:
    """The style sheet that goes with `page_script`."""
    return joined("player.css", "replay.css")


@dataclass(frozen=True)
class Recording:
    """All that a page needs to replay an explorer.

    Attributes:
        manifest: Its controls, and the place of each frame.
        chunks: The frames.
        still: The opening picture, as a PNG file in base 64.
        alt: That picture in words.
        caption: Its settings and summary.
    """

    manifest: dict[str, Any]
    chunks: list[Chunk]
    still: str
    alt: str
    caption: str

    def write(self, folder: Path, name: str, url: str = ".") -> str:
        """Write files whose names start with `name`, and give one line of HTML that shows them.

        `url` is the address of the folder, relative to the page that will hold the HTML.
        """
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{name}.png").write_bytes(base64.b64decode(self.still))
        for chunk in self.chunks:
            (folder / f"{name}-{chunk.name}.js").write_text(chunk.script, encoding="ascii")
        stem = f"{url.rstrip('/') or '.'}/{quote(name)}"
        return self._fragment(f"{stem}.png", stem)

    def single_page(self, title: str) -> str:
        """A whole page that needs no other file."""
        fragment = self._fragment(f"data:image/png;base64,{self.still}", "")
        frames = "".join(chunk.script for chunk in self.chunks)
        return (
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f'<title>{escape(title)}</title>\n<link rel="icon" href="data:,">\n'
            f"<style>\n{page_style()}{joined('single_page.css')}</style>\n</head>\n"
            f"<body>\n<main>\n<h1>{escape(title)}</h1>\n{fragment}\n</main>\n"
            f"<script>\n{frames}{page_script()}</script>\n</body>\n</html>\n"
        )

    def _fragment(self, still_url: str, stem: str) -> str:
        files = {"stem": stem, "chunks": [[chunk.name, chunk.count] for chunk in self.chunks]}
        # Without a "<", nothing in the data can end its script element.
        data = json.dumps(self.manifest | files, separators=(",", ":")).replace("<", "\\u003c")
        return (
            '<div class="fw-recording tex2jax_ignore mathjax_ignore">'
            f'<img class="fw-opening" src="{escape(still_url)}" alt="{_one_line(self.alt)}" '
            f'loading="lazy"><p class="fw-opening-words">{_one_line(self.caption)}</p>'
            f'<script type="application/json">{data}</script></div>'
        )


def record(
    explorer: "Explorer",
    *,
    quoted: str | Iterable[str | float] = (),
    stops: int | None = None,
    budgets: tuple[Budget, Budget] = BOOK,
) -> Recording:
    """Record an explorer, to open at the settings on show.

    Args:
        explorer: It is left as it was.
        quoted: Prose or numbers. Each number within a slider's range becomes one of its stops.
        stops: The most stops for a slider, even if that leaves out quoted ones.
        budgets: Those that decide the stops otherwise, for one slider and for several.
    """
    with diagrams_kept(explorer._easel.plan.views):
        recorder = Recorder(explorer)
        opening = recorder.frame(explorer._settings)
        with drawing:
            figure = recorder.easel.figure
            settings = f" Settings: {opening.caption}." if opening.caption else ""
            still, _ = picture_output(pixels(figure), repr(figure) + settings)
        for_one, for_several = (budget.less(len(still["image/png"])) for budget in budgets)
        itinerary, chunks = recorder.record(quoted_values(quoted), stops, (for_one, for_several))
    words = [opening.caption, opening.error or opening.summary]
    return Recording(
        manifest=manifest(explorer, itinerary),
        chunks=chunks,
        still=still["image/png"],
        alt=still["text/plain"],
        caption=". ".join(part for part in words if part),
    )


def _one_line(words: str) -> str:
    return escape(" ".join(words.split()))
