"""Rows of whole numbers as bytes that compress well. page/chunks.js reads them back.

This is delta coding. Each number gives way to its difference from an earlier one, once or twice
over, which leaves small numbers if the row is smooth. It gains nothing on noise.
"""

from typing import Any

import numpy as np

# The ways to try, each a list of how far back its differences reach. One step suits a curve. Five
# suit a field of arrows, each of which has five corners.
_WAYS = ((1,), (1, 1), (5,), (5, 5))


class NumberRows:
    """Collects rows of numbers below 10^8 in size, whose differences then fit in four bytes.

    Attributes:
        index: The length of each row, and the way in which it is stored.
    """

    def __init__(self) -> None:
        self.index: list[tuple[int, tuple[int, ...]]] = []
        self._stored: list[Any] = []

    def add(self, row: Any) -> int:
        """Store a row in the way that needs fewest bits, and give its position among the rows."""
        tried = {way: _differences(row, way) for way in _WAYS}
        best = min(tried, key=lambda way: np.log2(1 + np.abs(tried[way])).sum())
        self.index.append((len(row), best))
        self._stored.append(tried[best])
        return len(self.index) - 1

    def planes(self) -> list[bytes]:
        """The lowest byte of every number, then the next, and so on. The last are nearly all 0."""
        signed = np.concatenate([np.zeros(0, dtype=int), *self._stored])
        unsigned = np.where(signed < 0, -2 * signed - 1, 2 * signed)  # 0, -1, 1... as 0, 1, 2...
        return [plane.tobytes() for plane in unsigned.astype("<u4")[:, None].view("u1").T]


def _differences(row: Any, way: tuple[int, ...]) -> Any:
    numbers = np.array(row, dtype=np.int64)
    for reach in way:
        numbers[reach:] = numbers[reach:] - numbers[:-reach]
    return numbers
