"""A run in few enough numbers to travel with every frame.

The page joins samples by straight lines. They are chosen by adaptive bisection: any stretch that
such a line misses by too much is halved. A long, wiggly run may reach the limit on samples first.
"""

import base64
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array

# How far the lines may miss, as a share of each quantity's range: about a pixel of a panel.
TOLERANCE = 0.004

# The samples that bisection starts from. A choice: with fewer it needs more passes, and with more
# a run that soon settles wastes them.
_FIRST_SAMPLES = 25

# Only this many of the quantities, evenly spread, are checked. A choice: the patches of a large
# landscape move at much the same pace, and to check them all would slow each frame.
_MOST_CHECKED = 12

_PACKED_TOP = 2**16 - 1


def thinned(t: Array, scaled: Array, most: int) -> tuple[Any, float]:
    """The indices of up to `most` samples, and the furthest that lines between them miss.

    The times rise, and `scaled` has a row for each quantity, in units of its range.
    """
    kept = np.zeros(len(t), dtype=bool)
    kept[np.linspace(0, len(t) - 1, _FIRST_SAMPLES).astype(int)] = True
    checked = scaled[:: 1 + len(scaled) // (_MOST_CHECKED + 1)]
    while True:
        (chosen,) = kept.nonzero()
        miss = np.zeros(len(t))
        for row in checked:
            miss = np.maximum(miss, np.abs(np.interp(t, t[chosen], row[chosen]) - row))
        worst = np.maximum.reduceat(miss, chosen[:-1])
        (coarse,) = ((worst > TOLERANCE) & (np.diff(chosen) > 1)).nonzero()
        room = most - len(chosen)
        if not len(coarse) or room <= 0:
            return chosen, float(worst.max())
        if len(coarse) > room:
            coarse = coarse[np.argsort(-worst[coarse])[:room]]
        kept[(chosen[coarse] + chosen[coarse + 1]) // 2] = True


def packed(values: Array) -> dict[str, Any]:
    """Values as 16-bit steps from the lowest to the highest, in base 64."""
    low = float(values.min())
    high = float(values.max())
    steps = np.rint((values - low) / (high - low or 1) * _PACKED_TOP).astype("<u2")
    return {"low": low, "high": high, "steps": base64.b64encode(steps.tobytes()).decode()}
