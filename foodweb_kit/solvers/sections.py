"""Where an orbit crosses a Poincare section: the states at which one species rises through a level.

An orbit crosses such a section at speed, so the crossing is as accurate as the orbit itself. A peak
would not do as well: on a long plateau its time, and so the other densities, are left to chance.

Only the two ends of a step are compared, so a level that is barely reached may be missed.
"""

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.jit import jit

from .dense_output import value_and_slope
from .peaks import PEAK_COUNT

# A crossing is found to this share of a step, which is far below the solver's own error.
CROSSING_TOLERANCE = 1e-13
# Enough for bisection alone to get there. Newton's method usually needs four.
MAX_ATTEMPTS = 45


@jit
def note_crossings(
    edges: Array, polynomials: Array, logged: Mask, watch: int, level: float,
    crossings: Array, memory: Array,
) -> None:  # fmt: skip
    """Add to one row of a `Summary`, as its peaks, each rise of a logarithm through `level`."""
    target = level if logged[watch] else np.exp(level)
    for step in range(len(polynomials)):
        terms = polynomials[step]
        if not terms[0, watch] < target <= terms[0, watch] + terms[1, watch]:
            continue
        share = _crossing(terms, watch, target)
        for older in range(len(crossings) - 1):
            for j in range(crossings.shape[1]):
                crossings[older, j] = crossings[older + 1, j]
        for j in range(len(logged)):
            value = value_and_slope(terms, j, share)[0]
            crossings[-1, j] = value if logged[j] else np.log(max(value, 0.0))
        crossings[-1, -1] = edges[step] + share * (edges[step + 1] - edges[step])
        memory[PEAK_COUNT] += 1


@jit
def _crossing(terms: Array, i: int, target: float) -> float:
    """How far through a step component `i` reaches `target`: Newton's method, kept in a bracket."""
    below, above = 0.0, 1.0
    share = (target - terms[0, i]) / terms[1, i]
    for _ in range(MAX_ATTEMPTS):
        value, slope = value_and_slope(terms, i, share)
        if value < target:
            below = share
        else:
            above = share
        better = share - (value - target) / slope
        if not below <= better <= above:
            better = (below + above) / 2
        if abs(better - share) < CROSSING_TOLERANCE:
            return better
        share = better
    return share
