"""Pack recorded frames into scripts that a page can load, even from a disk.

page/chunks.js unpacks them, and nothing is lost on the way. Each layer is cut into pieces, and a
chunk holds each distinct piece once, so its frames share their ticks, letters and backdrops. The
corners of curves and the samples of runs go to number_rows.py. Then the whole is compressed.
"""

import base64
import json
import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .frames import Frame, name_of
from .number_rows import NumberRows

# The bytes aimed at in a chunk. A choice: smaller ones repeat more of what frames share, and larger
# ones keep a slider waiting, for about a second per 200 kB on a poor mobile link.
CHUNK_BYTES = 150_000
_LARGEST_CHUNK = 250_000  # One that turns out larger than this is halved.

# A run of straight steps as svg.py writes them. A choice: under four are not worth a row.
_WHOLE = r"(?:0|-?[1-9]\d{0,7})(?!\d)"
_CURVE = re.compile(rf"((?:[ML]{_WHOLE} {_WHOLE}){{4,}})")
# Other text is cut before each path and each group.
_ELEMENT = re.compile(r"(?=<path|<g )")


@dataclass(frozen=True)
class Chunk:
    """Some consecutive frames.

    Attributes:
        count: How many.
        text: Them, compressed and in base 64.
    """

    count: int
    text: str

    @property
    def name(self) -> str:
        """A name that depends only on the contents."""
        return name_of(self.text)

    @property
    def script(self) -> str:
        """JavaScript that leaves the text where page/chunks.js looks for it."""
        return f'(window.fwChunks ??= {{}})["{self.name}"] = "{self.text}";\n'


def chunked(frames: Sequence[Frame], frame_bytes: float) -> list[Chunk]:
    """The frames in order, given about how many bytes each will take."""
    count = max(1, int(CHUNK_BYTES / frame_bytes))
    groups = [frames[start : start + count] for start in range(0, len(frames), count)]
    return [each for group in groups for each in _small_enough(group)]


def _small_enough(frames: Sequence[Frame]) -> list[Chunk]:
    whole = chunk(frames)
    if len(whole.text) <= _LARGEST_CHUNK or len(frames) == 1:
        return [whole]
    half = len(frames) // 2
    return _small_enough(frames[:half]) + _small_enough(frames[half:])


def chunk(frames: Sequence[Frame]) -> Chunk:
    """These frames as one chunk: a line of JSON, and then the bytes of its rows of numbers."""
    named = []
    layers: dict[str, str] = {}
    for frame in frames:
        packed, fresh = frame.packed(layers)
        named.append(packed)
        layers |= fresh
    positions: dict[str, int] = {}
    recipes = {
        name: [positions.setdefault(piece, len(positions)) for piece in _pieces(layer)]
        for name, layer in layers.items()
    }
    rows = NumberRows()
    contents = {
        "frames": _without_samples(named, rows),
        "layers": recipes,
        "pieces": [_without_corners(piece, rows) for piece in positions],
        "rows": rows.index,
    }
    line = json.dumps(contents, separators=(",", ":")) + "\n"
    return Chunk(len(frames), base64.b64encode(_compressed(line.encode(), *rows.planes())).decode())


def _pieces(layer: str) -> list[str]:
    return [piece for part in _CURVE.split(layer) for piece in _ELEMENT.split(part) if piece]


def _without_corners(piece: str, rows: NumberRows) -> Any:
    """A curve as its letters and the positions of its rows of x and y. Other text is left alone."""
    if not _CURVE.fullmatch(piece):
        return piece
    corners = np.array(re.sub("[ML]", " ", piece).split(), dtype=int)
    return [re.sub("[^ML]+", "", piece), rows.add(corners[0::2]), rows.add(corners[1::2])]


def _without_samples(data: Any, rows: NumberRows) -> Any:
    """A copy in which each run that samples.py has packed has the position of a row instead."""
    if isinstance(data, list):
        return [_without_samples(item, rows) for item in data]
    if not isinstance(data, dict):
        return data
    if isinstance(data.get("steps"), str):
        steps = np.frombuffer(base64.b64decode(data["steps"]), dtype="<u2")
        return data | {"steps": rows.add(steps)}
    return {key: _without_samples(value, rows) for key, value in data.items()}


def _compressed(*parts: bytes) -> bytes:
    """One zlib stream. Each part starts a new block, with a code that suits its own bytes."""
    compressor = zlib.compressobj()
    blocks = [compressor.compress(part) + compressor.flush(zlib.Z_SYNC_FLUSH) for part in parts]
    return b"".join(blocks) + compressor.flush()
