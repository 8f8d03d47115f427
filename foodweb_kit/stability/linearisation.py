"""Linearisation: the Jacobian J of the rates at a state, and its eigenvalues.

The slopes are exact derivatives of the formulas. Before any linear algebra the matrix is balanced,
J -> D^-1 J D with the densities on the diagonal of D, so that it relates percentage changes to
percentage changes. That leaves the eigenvalues alone and takes the units out.

Where a density is 0 the formula for a slope can come to 0 times infinity, as that of x*sqrt(x)
does. The slope is then its limit as the density shrinks. Where there is no limit, there is no
linearisation, and the eigenvalues are NaN.

Every function here takes a stack of states, one to a row, and one parameter vector or one for each.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from foodweb_kit.arrays import Array, Complex, Mask
from foodweb_kit.compiler.calculus import derivative, jacobian, magnitude
from foodweb_kit.compiler.graph import Node
from foodweb_kit.equations.scales import scales_of
from foodweb_kit.equations.system import System

from .spectrum import Spectrum

# Up to this many species the whole Jacobian is compiled. It has n^2 entries, so beyond that it is
# quicker to compile one column and run it n times.
MAX_WRITTEN_OUT = 12

# To find a limit, absent species are given these shares of their typical densities. At NEAR_ZERO
# even x^0.1 is down to 1e-6, and at NEARER_ZERO the product of two densities does not underflow.
NEAR_ZERO = 1e-60
NEARER_ZERO = 1e-140
# One species at a time is made far rarer than the rest, to expose a ratio such as y/sqrt(x).
NEAREST_ZERO = 1e-240
# Slopes that agree to this share of a typical rate, over all those decades, have a limit.
LIMIT_AGREEMENT = 1e-3
# That is not enough for x^0.000001, which creeps through the decades at an even pace. A slope that
# is settling moves less in the second half of them than in the first: by at most this share, a
# choice that is well clear of the 1 of an even pace.
SETTLING = 0.5

# Each entry of J is good to about this share of the terms that it is made of: rounding error, with
# room for a few thousand operations and for the error of the state.
ENTRY_ERROR = 1e-12
# A double eigenvalue moves by the square root of an error in the entries, which for rounding error
# is 1e-8. With a margin, this is the most that any eigenvalue can be off, beside the largest.
DOUBLE_EIGENVALUE_ERROR = 1e-7
# A state at a double root is itself uncertain, which can shift even a simple eigenvalue further
# than rounding can. The estimate of its error may exceed that limit by this factor, a margin.
UNCERTAIN_STATE_MARGIN = 10


def slopes_and_sizes(system: System) -> list[Node]:
    """For `System.formulas`: the Jacobian, and the magnitudes of its entries."""
    entries = jacobian(system.rates, system.densities)
    return entries + magnitude(entries)


def _column(system: System) -> list[Node]:
    """The Jacobian times a direction, which follows the state in `u`, and its magnitudes."""
    n = len(system.species)
    direction = dict(zip(system.densities, system.graph.states(n, n), strict=True))
    entries = derivative(system.rates, direction)
    return entries + magnitude(entries)


def _evaluate(system: System, p: Array, states: Array) -> Array:
    """The Jacobians and their magnitudes as the formulas give them: (2, state, row, column)."""
    count, n = states.shape
    if n <= MAX_WRITTEN_OUT:
        values = system.formulas(slopes_and_sizes)(states, p)
        return values.reshape(count, 2, n, n).swapaxes(0, 1)
    inputs = np.hstack([np.repeat(states, n, axis=0), np.tile(np.eye(n), (count, 1))])
    values = system.formulas(_column)(inputs, np.repeat(p, n, axis=0) if p.ndim == 2 else p)
    return values.reshape(count, n, 2, n).transpose(2, 0, 3, 1)


def linearise(system: System, p: Array, states: Array) -> tuple[Array, Array]:
    """The Jacobian at each state, and what its entries would be if no terms cancelled."""
    both = _evaluate(system, p, states)
    troubled = ~np.isfinite(both).all(axis=(0, 2, 3)) & (states == 0).any(axis=1)
    if troubled.any():
        limits = _limits(system, p[troubled] if p.ndim == 2 else p, states[troubled])
        found = both[:, troubled]
        both[:, troubled] = np.where(np.isfinite(found), found, limits)
    return both[0], both[1]


def _limits(system: System, p: Array, states: Array) -> Array:
    """What `_evaluate` tends to as the absent species vanish, or NaN where it does not settle."""
    scales = scales_of(system, np.atleast_2d(p)[0])
    absent = states == 0

    def at(shares: float | Array) -> Array:
        return _evaluate(system, p, np.where(absent, shares * scales.densities, states))

    near, limit = at(NEAR_ZERO), at(NEARER_ZERO)
    rarest = np.flatnonzero(absent.any(axis=0))[:MAX_WRITTEN_OUT]
    lopsided = np.where(np.eye(states.shape[1])[rarest], NEAREST_ZERO, NEAR_ZERO)
    typical = np.outer(scales.densities / scales.times, 1 / scales.densities)
    with np.errstate(invalid="ignore"):
        allowed = LIMIT_AGREEMENT * (np.abs(limit) + typical)
        settled = np.isfinite(limit)
        for other in [near, *map(at, lopsided)]:
            settled &= np.abs(other - limit) <= allowed
        halfway = at(np.sqrt(NEAR_ZERO * NEARER_ZERO))
        rounding = ENTRY_ERROR * (np.abs(limit) + typical)
        settled &= np.abs(limit - halfway) <= SETTLING * np.abs(halfway - near) + rounding
        vanishing = np.abs(limit) < LIMIT_AGREEMENT * np.abs(near)
    return np.where(settled, np.where(vanishing, 0, limit), np.nan)


def sizes_of(system: System, p: Array, states: Array) -> Array:
    """What to measure each density against: itself, or its typical size if it is absent."""
    if states.all():
        return states
    return np.where(states > 0, states, scales_of(system, np.atleast_2d(p)[0]).densities)


def balance(matrices: Array, sizes: Array) -> Array:
    """Matrices that relate densities, rewritten for densities measured against `sizes`."""
    return matrices * (sizes[..., None, :] / sizes[..., :, None])


def spectra(
    system: System,
    p: Array,
    states: Array,
    uncertainty: float = 0.0,
    free: Mask | None = None,
) -> Spectrum:
    """The eigenvalues at each of a stack of equilibria.

    Args:
        system: Smooth equations. The eigenvalues of pinned totals are left out, and on a sliding
            switch they are those of the motion along it.
        p: The parameters.
        states: The equilibria.
        uncertainty: The relative error of the states, if it is more than rounding error.
        free: Which species may be disturbed. By default all.
    """
    both = balance(np.array(linearise(system, p, states)), sizes_of(system, p, states))
    if free is not None:
        both = both[..., free, :][..., free]
    matrices, magnitudes = _without_one_way_infinities(*both)
    repelled = np.zeros(len(states), dtype=bool)
    if system.sliding:
        matrices, magnitudes, repelled = _along_surfaces(matrices, magnitudes, system.sliding)
    values = eigenvalues_of(matrices, magnitudes, uncertainty)
    for place in system.pulls:
        values = without_nearest(values, -p[..., place, None])
    return Spectrum(values, repelled)


def spectrum_at(system: System, p: Array, state: Array, uncertainty: float = 0.0) -> Spectrum:
    """The eigenvalues at one equilibrium."""
    return spectra(system, p, state[None], uncertainty)[0]


def without_nearest(values: Array | Complex, known: float | Array) -> Complex:
    """Values, along the last axis, less the one that is nearest to a `known` one."""
    nearest = np.abs(values - known).argmin(axis=-1)
    kept = np.arange(values.shape[-1]) != nearest[..., None]
    return np.asarray(values[kept].reshape(*values.shape[:-1], values.shape[-1] - 1))


def _without_one_way_infinities(matrices: Array, magnitudes: Array) -> tuple[Array, Array]:
    """Set to 0 any infinite slope by which one species affects another that cannot affect it.

    The matrix is then block triangular, and such an entry has no part in its eigenvalues.
    """
    for matrix in matrices if not np.isfinite(matrices).all() else ():
        _, block = connected_components(matrix != 0, connection="strong")
        matrix[~np.isfinite(matrix) & (block[:, None] != block)] = 0
    return matrices, np.where(np.isfinite(magnitudes), magnitudes, np.abs(matrices))


def on_surfaces(matrix: Array, sliding: int) -> tuple[Array, Array, bool]:
    """From the Jacobian of a smooth piece whose last `sliding` unknowns are shares of time.

    A disturbance must keep each gap at zero, and the shares adjust to make it so. Returns the
    Jacobian of that sliding flow, axes that lie in the surfaces, and whether the surfaces attract.
    """
    own, by_share = matrix[:-sliding, :-sliding], matrix[:-sliding, -sliding:]
    normals = matrix[-sliding:, :-sliding]
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    normals = normals / np.where(lengths > 0, lengths, 1)
    pull = normals @ by_share
    held = own - by_share @ np.linalg.lstsq(pull, normals @ own, rcond=None)[0]
    axes = np.linalg.svd(normals)[2][sliding:].T
    return held, axes, bool((pull.diagonal() < 0).all())


def _along_surfaces(matrices: Array, magnitudes: Array, sliding: int) -> tuple[Array, Array, Mask]:
    """The Jacobians of the motion along the surfaces, their magnitudes, and which repel."""
    n = matrices.shape[-1] - sliding
    along = np.full((2, len(matrices), max(n - sliding, 0), max(n - sliding, 0)), np.nan)
    repelled = np.zeros(len(matrices), dtype=bool)
    for k in np.flatnonzero(np.isfinite(matrices).all(axis=(1, 2))):
        held, axes, attracts = on_surfaces(matrices[k], sliding)
        along[0, k] = axes.T @ held @ axes
        along[1, k] = np.abs(axes.T) @ (magnitudes[k, :n, :n] + np.abs(held)) @ np.abs(axes)
        repelled[k] = not attracts
    return along[0], along[1], repelled


def eigenvalues_of(matrices: Array, magnitudes: Array, uncertainty: float = 0.0) -> Complex:
    """The eigenvalues of a stack of matrices, with any part that error could explain set to 0.

    An error E in a matrix moves an eigenvalue by about l E r, where l and r are its left and right
    eigenvectors. So each is judged against its own terms, and a slow rate is not taken for zero.
    """
    values = np.full(matrices.shape[:-1], np.nan, dtype=complex)
    defined = np.isfinite(matrices).all(axis=(1, 2))
    if not values.size or not defined.any():
        return values
    found, right = np.linalg.eig(matrices[defined])
    magnitudes = magnitudes[defined]
    largest = np.abs(np.linalg.eigvals(magnitudes)).max(axis=1, keepdims=True)
    noise = np.tile(DOUBLE_EIGENVALUE_ERROR * largest, found.shape[1])
    with np.errstate(all="ignore"):
        simple = np.linalg.slogdet(right)[0] != 0
        left = np.abs(np.linalg.inv(right[simple]))
        terms = (left @ magnitudes[simple] * np.abs(right[simple]).swapaxes(1, 2)).sum(axis=2)
        # The eigenvalue routine has an error of its own, which shows in how far J r is from v r.
        misfit = np.abs(matrices[defined] @ right - right * found[:, None])[simple]
        own_error = (left * misfit.swapaxes(1, 2)).sum(axis=2)
        estimate = max(uncertainty, ENTRY_ERROR) * terms + own_error
        noise[simple] = np.fmin(UNCERTAIN_STATE_MARGIN * noise[simple], estimate)
    real = np.where(np.abs(found.real) <= noise, 0, found.real)
    spurious = np.abs(found.imag) <= noise + DOUBLE_EIGENVALUE_ERROR * np.abs(real)
    values[defined] = np.sort(real + 1j * np.where(spurious, 0, found.imag))[:, ::-1]
    return values
