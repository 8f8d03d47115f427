"""What an orbit did over a stretch of time: each species' range, and one species' peaks."""

from typing import NamedTuple

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.jit import jit

from .dense_output import value_and_slope

# A rise or fall of less than this, in the logarithm, is not told from the solver's own error.
FLAT = 1e-5


class Summary(NamedTuple):
    """A row for each orbit. Densities are natural logarithms.

    Attributes:
        bounds: The lowest and the highest of each species.
        peaks: The state and then the time at the latest peaks, the newest last; NaN for none.
        memory: The number of peaks, whether the species is rising, and the turning point that
            may be under way, as a state and a time.
    """

    bounds: Array
    peaks: Array
    memory: Array

    @classmethod
    def blank(cls, rows: int, species: int, peaks: int) -> "Summary":
        """Room for `peaks` peaks in each of `rows` orbits."""
        bounds = np.full((rows, 2, species), np.inf) * [[1], [-1]]
        memory = np.full((rows, species + 3), np.inf)
        memory[:, :2] = 0
        return cls(bounds, np.full((rows, peaks, species + 1), np.nan), memory)

    @property
    def counts(self) -> Array:
        """How many peaks there were in all."""
        return self.memory[:, 0]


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
                if s < 0:
                    continue
                level = _level(terms, i, s, logged[i])
                bounds[0, i], bounds[1, i] = min(bounds[0, i], level), max(bounds[1, i], level)
                if i == watch and _goes_further(level, watch, peaks, memory):
                    for j in range(len(logged)):
                        memory[2 + j] = _level(terms, j, s, logged[j])
                    memory[-1] = edges[step] + s * (edges[step + 1] - edges[step])


@jit
def _goes_further(level: float, watch: int, peaks: Array, memory: Array) -> bool:
    """Whether this is the furthest point so far. A peak counts once the species has come down."""
    beyond = (level - memory[2 + watch]) * (1 if memory[1] else -1)
    if beyond < -FLAT:
        if memory[1]:
            for j in range(peaks.shape[1]):
                for k in range(len(peaks) - 1):
                    peaks[k, j] = peaks[k + 1, j]
                peaks[-1, j] = memory[2 + j]
            memory[0] += 1
        memory[1] = 1 - memory[1]
    return beyond < -FLAT or beyond > 1e-13


@jit
def _level(terms: Array, i: int, s: float, logged: bool) -> float:
    value = terms[0, i] + terms[1, i] if s == 1 else value_and_slope(terms, i, s)[0]
    return value if logged else np.log(max(value, 0.0))


@jit
def _turning_point(terms: Array, i: int) -> float:
    """Where in a step component `i` turns round, by false position, or -1 if it does not."""
    a, b = 0.0, 1.0
    at_a, at_b = terms[1, i] + terms[2, i], terms[1, i] - terms[2, i] - terms[3, i]
    if not at_a * at_b < 0:
        return -1.0
    for _ in range(30):
        s = b - at_b * (b - a) / (at_b - at_a)
        slope = value_and_slope(terms, i, s)[1]
        if abs(s - b) < 1e-10 or slope == 0:
            break
        a, at_a = (b, at_b) if slope * at_b < 0 else (a, at_a / 2)
        b, at_b = s, slope
    return s
