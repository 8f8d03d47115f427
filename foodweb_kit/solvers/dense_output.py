"""A solver's steps, each stored as a polynomial, so that the state is known at any time.

This is called dense output. A share s of the way through a step, with terms c0 to c7,

    u(s) = c0 + s (c1 + (1 - s) (c2 + s (c3 + (1 - s) (c4 + ...)))).

So c0 is the state at the start, and c0 + c1 the state at the end. The form is that of DOP853 (see
`dormand_prince`). It holds only for s from 0 to 1, and is of order 7, one less than the step.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.jit import COMPILED, jit

# The status of a batch of steps: why it ended. Plain integers pass freely through compiled code.
PAUSED = 0  # The batch is full, and there is further to go.
ARRIVED = 1  # It reached the end that was asked for.
ESCAPED = 2  # Its last step left the box of `Problem.limits`.
STALLED = 3  # The steps became too short to move the clock.
STIFF = 4  # As PAUSED, but most steps were held back by stability.
SWITCHED = 5  # Its last step was cut where a switch changed position.

DEGREE = 7
TERMS = DEGREE + 1

# A crossing is found to this share of a step, which is a few rounding errors.
CROSSING_TOLERANCE = 1e-15


def _basis(s: Array) -> Array:
    """The polynomials 1, s, s(1-s), s^2(1-s), ... in which a step is stored."""
    columns = [np.ones_like(s)]
    for degree in range(DEGREE):
        columns.append(columns[-1] * (1 - s if degree % 2 else s))
    return np.stack(columns, axis=-1)


# Chebyshev points. They crowd towards the ends, so a polynomial through them does not swing.
NODES = (1 - np.cos(np.linspace(0, np.pi, TERMS))) / 2
_FIT = np.linalg.inv(_basis(NODES))


def through(values: Array) -> Array:
    """The polynomials that take these values (step, node, component) at the `NODES` of steps."""
    polynomials = _FIT @ (values - values[:, :1])
    polynomials[:, 0] = values[:, 0]
    return polynomials


@jit
def value_and_slope(terms: Array, i: int, s: float) -> tuple[float, float]:
    """Component `i` of one step's polynomial, a fraction `s` of the way through the step."""
    value = terms[DEGREE, i]
    slope = 0.0
    # Horner's rule from the innermost bracket outwards, with the product rule for the slope.
    for degree in range(DEGREE - 1, -1, -1):
        if degree % 2:
            slope = (1 - s) * slope - value
            value = terms[degree, i] + (1 - s) * value
        else:
            slope = s * slope + value
            value = terms[degree, i] + s * value
    return value, slope


@jit
def _values(polynomials: Array, steps: Any, shares: Array, states: Array) -> None:
    for k in range(len(steps)):
        for i in range(states.shape[1]):
            states[k, i] = value_and_slope(polynomials[steps[k]], i, shares[k])[0]


@jit
def shorten(terms: Array, share: float) -> None:
    """Make one step's polynomial stand for only the first part of the step."""
    changes = np.empty(TERMS)
    for i in range(terms.shape[1]):
        for node in range(TERMS):
            changes[node] = value_and_slope(terms, i, share * NODES[node])[0] - terms[0, i]
        for term in range(1, TERMS):
            terms[term, i] = 0.0
            for node in range(TERMS):
                terms[term, i] += _FIT[term, node] * changes[node]


@dataclass
class Steps:
    """Consecutive steps: their edges in time, and a polynomial for each."""

    edges: Array
    polynomials: Array  # step, term, component
    status: int  # why they ended
    smooth: int  # how many points to a step make a smooth curve

    def __call__(self, times: Array) -> Array:
        """The state at each time, one to a row."""
        direction = np.sign(self.edges[-1] - self.edges[0])
        step = np.searchsorted(direction * self.edges[1:-1], direction * times, side="right")
        start = self.edges[step]
        shares = (times - start) / (self.edges[step + 1] - start)
        if not COMPILED:
            return np.einsum("tk,tkn->tn", _basis(shares), self.polynomials[step])
        states = np.empty((len(times), self.polynomials.shape[2]))
        _values(self.polynomials, step, shares, states)
        return states

    def times(self, per_step: int) -> Array:
        """Times that cut every step into equal parts."""
        parts = np.arange(per_step) / per_step
        return np.append(
            self.edges[:-1, None] + np.diff(self.edges)[:, None] * parts, self.edges[-1]
        )

    def cut(self, end: float) -> None:
        """Shorten the last step so that it stops at `end`, dropping it if nothing is left."""
        start = self.edges[-2]
        if end == start:
            self.edges = self.edges[:-1]
            self.polynomials = self.polynomials[:-1]
            return
        share = (end - start) / (self.edges[-1] - start)
        shorten(self.polynomials[-1], float(share))
        self.edges[-1] = end

    def crossing(self, component: int, level: float) -> float:
        """When a component passes `level` during the last step, or else that step's start."""

        def gap(s: float) -> float:
            return float(_basis(np.array(s)) @ self.polynomials[-1, :, component]) - level

        s = 0.0
        if np.sign(gap(0)) != np.sign(gap(1)):
            s = brentq(gap, 0, 1, xtol=CROSSING_TOLERANCE)
        return float(self.edges[-2] + s * (self.edges[-1] - self.edges[-2]))
