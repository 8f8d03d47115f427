"""Pack recorded frames into scripts that a page can load, even from a disk.

page/chunks.js unpacks them, and nothing is lost on the way. Each layer is cut into pieces, and a
chunk holds each distinct piece once, so its frames share their ticks, letters and backdrops. The
corners of a curve are stored as differences, which are short. Then the whole is compressed.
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

# The bytes aimed at in a chunk. A choice: smaller ones repeat more of what frames share, and larger
# ones keep a slider waiting, for about a second per 200 kB on a poor mobile link.
CHUNK_BYTES = 150_000
_LARGEST_CHUNK = 250_000  # One that turns out larger than this is halved.

# A run of straight steps as svg.py writes them. A choice: under four are not worth a list.
_WHOLE = r"(?:0|-?[1-9]\d{0,8})(?!\d)"
_CURVE = re.compile(rf"((?:L{_WHOLE} {_WHOLE}){{4,}})")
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
    """These frames as one chunk."""
    named = []
    layers: dict[str, str] = {}
    for frame in frames:
        packed, fresh = frame.packed(layers)
        named.append(packed)
        layers |= fresh
    numbers: dict[str, int] = {}
    recipes = {
        name: [numbers.setdefault(piece, len(numbers)) for piece in _pieces(layer)]
        for name, layer in layers.items()
    }
    # Like is kept with like, because the compressor looks back only 32 kB.
    texts = [None if _CURVE.fullmatch(piece) else piece for piece in numbers]
    curves = [_differences(piece) for piece in numbers if _CURVE.fullmatch(piece)]
    contents = {"frames": named, "layers": recipes, "texts": texts, "curves": curves}
    squeezed = zlib.compress(json.dumps(contents, separators=(",", ":")).encode())
    return Chunk(len(frames), base64.b64encode(squeezed).decode())


def _pieces(layer: str) -> list[str]:
    return [piece for part in _CURVE.split(layer) for piece in _ELEMENT.split(part) if piece]


def _differences(curve: str) -> Any:
    """For x and for y, how much each step along a curve differs from the step before."""
    corners = np.array(curve.replace("L", " ").split(), dtype=np.int64).reshape(-1, 2).T
    return np.diff(np.diff(corners, prepend=0), prepend=0).tolist()
