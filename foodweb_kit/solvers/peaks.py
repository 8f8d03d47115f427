"""What an orbit did over a stretch of time: each species' range, and one species' peaks.

A species turns where du/dt = 0. That is solved on each step's polynomial by the Illinois form of
false position, so a peak is as accurate as the orbit, and no output need be kept.

A turn is looked for only where the slopes at a step's two ends differ in sign. A peak and a trough
within one step are missed, as is any wiggle smaller than `FLAT`.
"""

from typing import NamedTuple

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.jit import inlined, jit

from .dense_output import value_and_slope

# A rise or fall of less than this, in the logarithm, is not told from the solver's own error. It
# is a margin of 1,000 on the tolerance of a sweep, since errors gather over many steps.
FLAT = 1e-5
# A gain of less than this, in the logarithm, may be rounding, so it does not move a turning point.
ROUNDING = 1e-13
# A turn is found to this share of a step. Its height is wrong by only about the square of that.
TURN_TOLERANCE = 1e-10
# A margin: near a simple zero the Illinois method doubles its digits about every two attempts.
MAX_ATTEMPTS = 30
# What `_turning_point` gives for a step with no turn. Any real one lies from 0 to 1.
NO_TURN = -1.0

# The two rows of an orbit's `bounds`.
LOW, HIGH = range(2)

# The slots of an orbit's `memory`. The candidate is the furthest point of the present rise or fall.
PEAK_COUNT = 0
RISING = 1  # 1 while the watched species rises, and 0 while it falls
CANDIDATE = 2  # where the candidate's state begins, with a slot for each species
CANDIDATE_TIME = -1


class Summary(NamedTuple):
    """A row for each orbit. Densities are natural logarithms.

    Attributes:
        bounds: The lowest and the highest of each species.
        peaks: The state and then the time at the latest peaks, the newest last; NaN for none.
        memory: What the search for peaks carries from step to step, in the slots named above.
    """

    bounds: Array
    peaks: Array
    memory: Array

    @classmethod
    def blank(cls, rows: int, species: int, peaks: int) -> "Summary":
        """Room for `peaks` peaks in each of `rows` orbits."""
        bounds = np.empty((rows, 2, species))
        bounds[:, LOW] = np.inf
        bounds[:, HIGH] = -np.inf
        # An orbit begins as if falling from infinity, so that its start is never a peak.
        memory = np.full((rows, CANDIDATE + species + 1), np.inf)
        memory[:, PEAK_COUNT] = 0
        memory[:, RISING] = 0
        return cls(bounds, np.full((rows, peaks, species + 1), np.nan), memory)

    @property
    def counts(self) -> Array:
        """How many peaks there were in all."""
        return self.memory[:, PEAK_COUNT]


@jit
def summarise(
    edges: Array, polynomials: Array, logged: Mask, watch: int, skip: float,
    bounds: Array, peaks: Array, memory: Array,
) -> None:  # fmt: skip
    """Add some steps to one row of a `Summary`, leaving out those that end before `skip`."""
    for step in range(len(polynomials)):
        if abs(edges[step + 1]) <= skip:
            continue
        terms = polynomials[step]
        for i in range(len(logged)):
            turn = _turning_point(terms, i)
            for s in (turn, 1.0):
                if s < 0:  # NO_TURN
                    continue
                level = _level(terms, i, s, logged[i])
                bounds[LOW, i] = min(bounds[LOW, i], level)
                bounds[HIGH, i] = max(bounds[HIGH, i], level)
                if i == watch and _goes_further(level, watch, peaks, memory):
                    for j in range(len(logged)):
                        memory[CANDIDATE + j] = _level(terms, j, s, logged[j])
                    memory[CANDIDATE_TIME] = edges[step] + s * (edges[step + 1] - edges[step])


@inlined
def _goes_further(level: float, watch: int, peaks: Array, memory: Array) -> bool:
    """Whether this is the furthest point so far. A peak counts once the species has come down."""
    rise = level - memory[CANDIDATE + watch]
    beyond = rise if memory[RISING] else -rise
    turned = beyond < -FLAT
    if turned:
        if memory[RISING]:
            _keep_peak(peaks, memory)
        memory[RISING] = 1 - memory[RISING]
    return turned or beyond > ROUNDING


@inlined
def _keep_peak(peaks: Array, memory: Array) -> None:
    """Make the candidate the newest peak, and drop the oldest."""
    for j in range(peaks.shape[1]):
        for k in range(len(peaks) - 1):
            peaks[k, j] = peaks[k + 1, j]
        peaks[-1, j] = memory[CANDIDATE + j]
    memory[PEAK_COUNT] += 1


@inlined
def _level(terms: Array, i: int, s: float, logged: bool) -> float:
    """The logarithm of species `i`, a share `s` of the way through a step."""
    value = terms[0, i] + terms[1, i] if s == 1 else value_and_slope(terms, i, s)[0]
    return value if logged else np.log(max(value, 0.0))


@inlined
def _turning_point(terms: Array, i: int) -> float:
    """Where in a step component `i` turns round, or `NO_TURN`."""
    # The slopes at the two ends, from differentiating the polynomial in `dense_output`.
    a, at_a = 0.0, terms[1, i] + terms[2, i]
    b, at_b = 1.0, terms[1, i] - terms[2, i] - terms[3, i]
    if not at_a * at_b < 0:
        return NO_TURN
    for _ in range(MAX_ATTEMPTS):
        s = b - at_b * (b - a) / (at_b - at_a)
        slope = value_and_slope(terms, i, s)[1]
        if abs(s - b) < TURN_TOLERANCE or slope == 0:
            break
        if slope * at_b < 0:
            a, at_a = b, at_b
        else:
            at_a /= 2  # The Illinois rule: an end that stays put draws the next guess towards it.
        b, at_b = s, slope
    return s
