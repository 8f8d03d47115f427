"""Decide whether a Hopf point is supercritical or subcritical.

At a Hopf point the Jacobian A has a pair of eigenvalues +iw and -iw. There the radius r of a small
oscillation obeys dr/dt = w l1 r^3, where l1 is the first Lyapunov coefficient. If l1 < 0 the
newborn cycle attracts within the plane of the oscillation (supercritical); if l1 > 0 it repels
(subcritical). By the projection method, as given in Kuznetsov, Elements of Applied Bifurcation
Theory, chapter 5,

    l1 = Re <p, C(q, q, q*) - 2 B(q, h11) + B(q*, h20)> / (2 w),
    A h11 = B(q, q*),    (2iw I - A) h20 = B(q, q).

B and C are the second and third derivatives of the rates, found exactly from the equations, and *
is the complex conjugate. A q = iw q with |q| = 1, and p is the adjoint eigenvector with <p, q> = 1.

`eigenvalue_crossings` locates the point and decides that it is a Hopf point. The verdict on it is
made in `first_lyapunov_coefficient`, and rests on the two tolerances below.

The limit: if l1 = 0 the fifth derivatives decide, and they are not computed. That case is noticed
when the terms cancel, but not when each is 0 by itself, as for dr/dt = a r - r^5: the sign is then
that of the error in the point. The formula also needs every other eigenvalue to be off the
imaginary axis, and units that are not too unequal (see SINGULAR).
"""

from functools import partial
from itertools import product
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Complex
from foodweb_kit.compiler.calculus import derivative
from foodweb_kit.compiler.graph import Node
from foodweb_kit.equations.system import System

# l1 is a sum of terms that may cancel, and is called "degenerate" if less than this share of their
# total size is left. The point is located to about 1e-10 (`Curve.PRECISION`), so each term may be
# wrong by about that share; the factor of 100 on top is a margin. Much smaller, and a centre such
# as Lotka and Volterra's, where l1 is exactly 0, could get a sign from that error. Much larger,
# and a weak but real Hopf point would get none.
DEGENERATE = 1e-8
# In solving for h11 and h20, singular values below this share of the largest count as 0. It is
# about 50 rounding errors (2.2e-16 each), so a matrix that is truly singular, as where a fold meets
# the Hopf point, gives a finite answer instead of one divided by noise. It is no larger because
# the matrix is not scaled: two species whose units differ by a factor k spread its singular values
# by about k^2. So beyond k = 1e7 a real direction is dropped, and the sign cannot be trusted.
SINGULAR = 1e-14


def first_lyapunov_coefficient(
    system: System, parameters: Array, state: Array, jacobian: Array
) -> tuple[float, str]:
    """l1 among the species present, and "supercritical", "subcritical" or "degenerate"."""
    present = state > 0
    matrix = jacobian[np.ix_(present, present)]
    omega, q = critical_pair(matrix)
    # This is the conjugate of p, so that <p, v> is the sum of adjoint * v.
    _, adjoint = critical_pair(matrix.T)
    adjoint = adjoint / (adjoint @ q)

    form = partial(_multilinear_form, system, parameters, state)  # B of two vectors, C of three
    # The quadratic terms shift the centre of the oscillation (h11) and add an overtone (h20).
    h11 = _solve(matrix, form(q, q.conj()))
    h20 = _solve(2j * omega * np.eye(len(q)) - matrix, form(q, q))
    terms = np.array([form(q, q, q.conj()), -2 * form(q, h11), form(q.conj(), h20)]) * adjoint

    total = float(terms.sum().real)
    has_a_sign = abs(total) > DEGENERATE * np.abs(terms).sum()
    if not has_a_sign:
        return 0.0, "degenerate"
    coefficient = total / (2 * omega)
    return coefficient, "supercritical" if coefficient < 0 else "subcritical"


def critical_pair(matrix: Array) -> tuple[float, Complex]:
    """The frequency and unit eigenvector of the complex pair nearest the imaginary axis."""
    values, vectors = np.linalg.eig(matrix)
    distance_from_axis = np.where(values.imag > 0, np.abs(values.real), np.inf)
    nearest = np.argmin(distance_from_axis)
    return float(values[nearest].imag), vectors[:, nearest].astype(complex)


def _solve(matrix: Any, right_side: Complex) -> Complex:
    return np.asarray(np.linalg.lstsq(matrix, right_side, rcond=SINGULAR)[0])


def _multilinear_form(
    system: System, parameters: Array, state: Array, *vectors: Complex
) -> Complex:
    """B of two complex vectors, or C of three, among the species present.

    The compiled formulas take real vectors. A form is linear in each argument, so it is a sum over
    every choice of real or imaginary parts, with a factor i for each imaginary one.
    """
    present = state > 0
    formulas = system.formulas(_second_and_third_derivatives)
    total = np.zeros(present.sum(), dtype=complex)
    for imaginary in product((False, True), repeat=len(vectors)):
        directions = np.zeros((3, len(state)))
        for k, vector in enumerate(vectors):
            directions[k, present] = vector.imag if imaginary[k] else vector.real
        second, third = formulas(np.append(state, directions), parameters).reshape(2, -1)
        wanted = second if len(vectors) == 2 else third
        total += 1j ** sum(imaginary) * wanted[present]
    return total


def _second_and_third_derivatives(system: System) -> list[Node]:
    """For `System.formulas`: B(a, b) and C(a, b, c), where a, b and c follow the state in `u`."""
    n = len(system.species)

    def direction(k: int) -> dict[Node, Any]:
        return dict(zip(system.densities, system.graph.states(k * n, n), strict=True))

    first = derivative(system.rates, direction(1))
    second = derivative(first, direction(2))
    third = derivative(second, direction(3))
    return second + third
