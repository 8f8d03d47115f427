"""The scripts and styles in `page`, joined for a widget or a saved page. They load nothing else."""

from pathlib import Path

_FOLDER = Path(__file__).with_name("page")

# The scripts that show frames, wherever those come from. They share one scope.
PLAYER_SCRIPTS = (
    "elements.js",
    "chart.js",
    "layers.js",
    "marks.js",
    "curves.js",
    "readings.js",
    "probe.js",
    "turning.js",
    "ghosts.js",
    "clock.js",
    "takeaway.js",
    "tools.js",
    "player.js",
)

# The scripts that fetch frames from a kernel.
LIVE_SCRIPTS = (
    "widget_controls.js",
    "store.js",
    "follow.js",
    "ask_ahead.js",
    "angles.js",
    "handles.js",
    "live.js",
)

# The scripts that take frames from a recording.
REPLAY_SCRIPTS = (
    "angles.js",
    "chunks.js",
    "places.js",
    "replay_controls.js",
    "replay.js",
)


def joined(*names: str) -> str:
    """The text of these files, one after another."""
    return "\n".join((_FOLDER / name).read_text(encoding="utf-8") for name in names)
