"""The first Lyapunov coefficient, whose sign says whether a newborn cycle is stable.

The formula is the projection form in Kuznetsov's Elements of Applied Bifurcation Theory.
"""

from itertools import product
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Complex
from foodweb_kit.compiler.calculus import derivative
from foodweb_kit.compiler.graph import Node
from foodweb_kit.equations.system import System


def _forms(system: System) -> list[Node]:
    """The second and third derivatives along three directions, which follow the state in `u`."""
    n, orders = len(system.species), [system.rates]
    for k in (1, 2, 3):
        direction = dict(zip(system.densities, system.graph.states(k * n, n), strict=True))
        orders.append(derivative(orders[-1], direction))
    return orders[2] + orders[3]


def critical_pair(matrix: Array) -> tuple[float, Complex]:
    """The frequency and unit eigenvector of the complex pair nearest the imaginary axis."""
    values, vectors = np.linalg.eig(matrix)
    k = np.argmin(np.where(values.imag > 0, np.abs(values.real), np.inf))
    return float(values[k].imag), vectors[:, k].astype(complex)


def first_coefficient(system: System, p: Array, state: Array, jacobian: Array) -> tuple[float, str]:
    """The coefficient at a Hopf point among the species present, and the name for its sign."""
    present, n = state > 0, len(state)
    matrix = jacobian[np.ix_(present, present)]
    omega, q = critical_pair(matrix)
    adjoint = critical_pair(matrix.T)[1]
    adjoint = adjoint / (adjoint @ q)

    def form(*vectors: Complex) -> Complex:
        """The derivative along complex directions, from their real and imaginary parts."""
        total = np.zeros(len(q), dtype=complex)
        for parts in product((0, 1), repeat=len(vectors)):
            u = np.zeros((4, n))
            u[0] = state
            for k, (vector, part) in enumerate(zip(vectors, parts, strict=True)):
                u[k + 1, present] = vector.imag if part else vector.real
            values = system.formulas(_forms)(u.ravel(), p).reshape(2, n)
            total += 1j ** sum(parts) * values[len(vectors) - 2, present]
        return total

    def solve(left: Any, right: Complex) -> Complex:
        return np.asarray(np.linalg.lstsq(left, right, rcond=1e-14)[0])

    shift = solve(matrix, form(q, q.conj()))
    overtone = solve(2j * omega * np.eye(len(q)) - matrix, form(q, q))
    terms = (
        np.array([form(q, q, q.conj()), -2 * form(q, shift), form(q.conj(), overtone)]) * adjoint
    )
    total = float(terms.sum().real)
    if not abs(total) > 1e-8 * np.abs(terms).sum():
        return 0.0, "degenerate"
    return total / (2 * omega), "supercritical" if total < 0 else "subcritical"
