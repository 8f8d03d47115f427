"""A solver's steps, each stored as a polynomial, so that the state is known at any time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.jit import COMPILED, jit

# Why a batch of steps ended.
PAUSED, ARRIVED, ESCAPED, STALLED, STIFF, SWITCHED = range(6)


def _basis(s: Array) -> Array:
    """The polynomials 1, s, s(1-s), s^2(1-s), ... in which a step is stored."""
    columns = [np.ones_like(s)]
    for degree in range(7):
        columns.append(columns[-1] * (1 - s if degree % 2 else s))
    return np.stack(columns, axis=-1)


NODES = (1 - np.cos(np.linspace(0, np.pi, 8))) / 2
_FIT = np.linalg.inv(_basis(NODES))


def through(values: Array) -> Array:
    """The polynomials that take these values (step, node, component) at the `NODES` of steps."""
    polynomials = _FIT @ (values - values[:, :1])
    polynomials[:, 0] = values[:, 0]
    return polynomials


@jit
def value_and_slope(terms: Array, i: int, s: float) -> tuple[float, float]:
    """Component `i` of one step's polynomial, a fraction `s` of the way through the step."""
    value, slope = terms[7, i], 0.0
    for degree in range(6, -1, -1):
        factor, sign = (1 - s, -1.0) if degree % 2 else (s, 1.0)
        value, slope = terms[degree, i] + factor * value, sign * value + factor * slope
    return value, slope


@jit
def _values(polynomials: Array, steps: Any, shares: Array, states: Array) -> None:
    for k in range(len(steps)):
        for i in range(states.shape[1]):
            states[k, i] = value_and_slope(polynomials[steps[k]], i, shares[k])[0]


@jit
def shorten(terms: Array, share: float) -> None:
    """Make one step's polynomial stand for only the first part of the step."""
    changes = np.empty(8)
    for i in range(terms.shape[1]):
        for node in range(8):
            changes[node] = value_and_slope(terms, i, share * NODES[node])[0] - terms[0, i]
        for term in range(1, 8):
            terms[term, i] = 0.0
            for node in range(8):
                terms[term, i] += _FIT[term, node] * changes[node]


@dataclass
class Steps:
    """Consecutive steps: their edges in time, and a polynomial for each."""

    edges: Array
    polynomials: Array  # step, term, component
    status: int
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
            self.edges, self.polynomials = self.edges[:-1], self.polynomials[:-1]
            return
        share = (end - start) / (self.edges[-1] - start)
        shorten(self.polynomials[-1], float(share))
        self.edges[-1] = end

    def crossing(self, component: int, level: float) -> float:
        """When a component passes `level` during the last step."""

        def gap(s: float) -> float:
            return float(_basis(np.array(s)) @ self.polynomials[-1, :, component]) - level

        s = brentq(gap, 0, 1, xtol=1e-15) if np.sign(gap(0)) != np.sign(gap(1)) else 0
        return float(self.edges[-2] + s * (self.edges[-1] - self.edges[-2]))
