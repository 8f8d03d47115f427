"""Newton's method from many starting states at once, with steps measured in ratios."""

from functools import reduce
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.calculus import derivative, magnitude
from foodweb_kit.compiler.graph import Node
from foodweb_kit.compiler.jit import call, jit
from foodweb_kit.equations.system import System

# A residual is an imbalance of gains and losses, as a fraction of their sum.
BALANCED = 1e-13


def _balance(system: System) -> list[Node]:
    """What must vanish at an equilibrium, its magnitude, and its slope in each log density.

    A species that is present needs a zero rate per head, which keeps the search away from the
    trivial root at zero density. One that is absent needs a zero rate.
    """
    triples = zip(system.densities, system.growth, system.rates, strict=True)
    rows = [(density > 0).where(growth, rate) for density, growth, rate in triples]
    columns = [derivative(rows, {density: density}) for density in system.densities]
    return [*rows, *magnitude(rows), *(entry for column in columns for entry in column)]


def residuals(system: System, p: Array, states: Array) -> tuple[Array, Array]:
    """Each state's worst residual, and the slopes of its residuals (state, density, row)."""
    n = states.shape[1]
    values = system.formulas(_balance)(states, p)
    size = values[:, n : 2 * n] + 1e-300
    with np.errstate(all="ignore"):
        slopes = values[:, 2 * n :].reshape(-1, n, n) / size[:, None, :]
        return np.abs(values[:, :n] / size).max(axis=1), np.where(np.isfinite(slopes), slopes, 0)


def _terms(system: System) -> list[Node]:
    """The magnitude of each rate, and then of its smallest term that is not zero."""

    def smallest(node: Node) -> Node:
        terms, waiting = [], [node]
        while waiting:
            part = waiting.pop()
            if part.op in ("add", "negative"):
                waiting += part.args
            else:
                terms.append(part)
        sizes = [size.where(size, np.inf) for size in magnitude(terms)]
        return reduce(lambda a, b: (a < b).where(a, b), sizes)

    return [*magnitude(system.rates), *map(smallest, system.rates)]


def drowned(system: System, p: Array, states: Array) -> Mask:
    """Where some term of a rate is lost in the rounding error of the others."""
    whole, least = np.hsplit(system.formulas(_terms)(states, p), 2)
    return np.asarray((least < 1e-11 * whole).any(axis=1))


def solve(system: System, p: Array, starts: Array) -> tuple[Array, Array]:
    """The best state reached from each start, and its residual. Zero densities stay zero."""
    states, errors = np.array(starts, dtype=float, order="C"), np.full(len(starts), np.inf)
    _solve(system.formulas(_balance).handle, p, states, errors)
    return states, errors


@jit
def _solve(f: Any, p: Array, states: Array, errors: Array) -> None:
    n = states.shape[1]
    x, step, out = np.empty(n), np.empty(n), np.empty(n * (n + 2))
    columns = np.empty((n + 1, 2 * n))
    for start in range(len(states)):
        for i in range(n):
            x[i] = states[start, i]
        for iteration in range(80):
            call(f, 0.0, x, p, out)
            error = 0.0
            for i in range(n):
                size, steepness = out[n + i] + 1e-300, 1.0
                for j in range(n):
                    slope = out[(2 + j) * n + i] / size
                    columns[j, i] = slope if x[j] > 0 and abs(slope) < np.inf else 0.0
                    steepness = max(steepness, 0.01 * abs(columns[j, i]))
                columns[n, i] = -out[i] / size
                if not abs(columns[n, i]) / steepness <= error and error == error:
                    error = abs(columns[n, i]) / steepness
            if error < errors[start]:
                errors[start] = error
                for i in range(n):
                    states[start, i] = x[i]
            elif error != error or errors[start] <= BALANCED:
                break
            _least_squares(columns, step)
            if error == 0 or not _move(x, step, start % 3, 1.2 + 0.45 * (iteration % 5)):
                break


@jit
def _move(x: Array, step: Array, style: int, limit: float) -> bool:
    """Take a step in one of three ways, since each reaches roots that the others miss."""
    longest = 0.0
    for change in step:
        longest = max(longest, abs(change))
    for i in range(len(x)):
        if x[i] > 0:
            if style == 0:
                x[i] *= min(max(1 + step[i], np.exp(-limit)), np.exp(2 * limit))
            elif style == 1:
                x[i] *= np.exp(min(max(step[i], -limit), limit))
            else:
                x[i] *= np.exp(step[i] * limit / max(limit, longest))
            if not 1e-35 < x[i] < 1e35:
                return False
    return longest > 1e-16


@jit
def _least_squares(columns: Array, step: Array) -> None:
    """Combine the first n columns to match the last, by Gram-Schmidt with a trace of damping."""
    n = len(step)
    for j in range(n + 1):
        length = 0.0
        for i in range(n):
            length += abs(columns[j, i])
            columns[j, n + i] = 0.0
        if j < n:
            step[j] = columns[j, n + j] = 1e-11 * length + 1e-100
    for j in range(n):
        square = 0.0
        for i in range(n + j + 1):
            square += columns[j, i] ** 2
        for k in range(j + 1, n + 1):
            overlap = 0.0
            for i in range(n + j + 1):
                overlap += columns[j, i] * columns[k, i]
            for i in range(n + j + 1):
                columns[k, i] -= overlap / square * columns[j, i]
    # The damping rows have recorded how much of each column was subtracted from the last.
    for j in range(n):
        step[j] = -columns[n, n + j] / step[j]
