"""Linearisation: eigenvalues, and the name of the picture that they imply."""

import numpy as np

from foodweb_kit.arrays import Array, Complex
from foodweb_kit.compiler.calculus import derivative, jacobian, magnitude
from foodweb_kit.compiler.graph import Node
from foodweb_kit.equations.system import System

_MAX_WRITTEN_OUT = 12


def slopes_and_sizes(system: System) -> list[Node]:
    """For `System.formulas`: the Jacobian, and the magnitudes of its entries."""
    entries = jacobian(system.rates, system.densities)
    return entries + magnitude(entries)


def _along(system: System) -> list[Node]:
    """The Jacobian times a direction, which follows the state in `u`, and its magnitudes."""
    n = len(system.species)
    entries = derivative(
        system.rates, dict(zip(system.densities, system.graph.states(n, n), strict=True))
    )
    return entries + magnitude(entries)


def linearisation(system: System, p: Array, state: Array) -> Array:
    """The Jacobian and the magnitudes of its entries. A large one is built a column at a time."""
    n = len(state)
    if n <= _MAX_WRITTEN_OUT:
        return system.formulas(slopes_and_sizes)(state, p).reshape(2, n, n)
    columns = system.formulas(_along)(np.hstack([np.tile(state, (n, 1)), np.eye(n)]), p)
    return columns.T.reshape(2, n, n)


def on_surfaces(matrix: Array, sliding: int) -> tuple[Array, Array, bool]:
    """From the Jacobian of a regime whose last `sliding` unknowns are shares of time.

    Returns the Jacobian of the sliding flow, axes that lie in the surfaces, and whether the
    surfaces attract.
    """
    own, by_share, of_gap = (
        matrix[:-sliding, :-sliding],
        matrix[:-sliding, -sliding:],
        matrix[-sliding:, :-sliding],
    )
    pull = of_gap @ by_share
    held = own - by_share @ np.linalg.lstsq(pull, of_gap @ own, rcond=None)[0]
    return held, np.linalg.svd(of_gap)[2][sliding:].T, bool((pull.diagonal() < 0).all())


def spectrum(system: System, p: Array, state: Array, uncertainty: float) -> tuple[Array, Complex]:
    """The Jacobian and its eigenvalues, largest real part first, with rounding noise set to 0."""
    matrix, sizes = linearisation(system, p, state)
    return matrix, eigenvalues_of(matrix, sizes, uncertainty)


def eigenvalues_of(matrix: Array, sizes: Array, uncertainty: float) -> Complex:
    """Each is judged against the terms that it is made of, so a slow rate is not taken for zero."""
    n = len(matrix)
    if not np.isfinite(matrix).all():
        return np.full(n, np.nan, dtype=complex)
    sizes = np.where(np.isfinite(sizes), sizes, np.abs(matrix))
    values, right = np.linalg.eig(matrix)
    noise = np.full(n, 1e-7 * np.abs(np.linalg.eigvals(sizes)).max(initial=0))
    with np.errstate(all="ignore"):
        if np.linalg.slogdet(right)[0] != 0:
            reach = (np.abs(np.linalg.inv(right)) @ sizes * np.abs(right).T).sum(axis=1)
            noise = np.fmin(10 * noise, max(uncertainty, 1e-12) * reach)
    real = np.where(np.abs(values.real) <= noise, 0, values.real)
    imaginary = np.where(np.abs(values.imag) <= noise + 1e-7 * np.abs(real), 0, values.imag)
    return np.asarray(real + 1j * imaginary)[np.lexsort((-imaginary, -real))]


def kind(eigenvalues: Complex) -> str:
    """What the linearisation says about an equilibrium."""
    real = eigenvalues.real
    if np.isnan(real).any():
        return "not linearisable"
    if not real.any() and eigenvalues.imag.all():
        return "centre by linearisation (non-hyperbolic)"
    if not real.all():
        return "non-hyperbolic"
    if real.min() < 0 < real.max():
        return "saddle"
    return (
        f"{'stable' if real[0] < 0 else 'unstable'} {'focus' if eigenvalues.imag.any() else 'node'}"
    )
