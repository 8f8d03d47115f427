"""Search each set of surviving species for its equilibria."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.graph import ordered
from foodweb_kit.equations.smooth_pieces import leeway
from foodweb_kit.equations.system import System, growth, rates
from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.solvers.coordinates import probe

from .newton import BALANCED, drowned, residuals, solve

_STARTS = BUDGET.newton_starts
_SINGULAR = 1e-6


@dataclass(frozen=True)
class Root:
    """An equilibrium state. `others` holds more points, if it stands for a continuum."""

    state: Array
    uncertainty: float
    others: Array | None = None


def search(system: System, p: Array) -> list[Root]:
    """Every non-negative equilibrium that the search can find, those with fewer species first."""
    n = len(system.species)
    literals = [node.value for node in ordered(system.rates) if node.op == "constant"]
    numbers = np.abs(np.r_[1.0, p, literals])
    decades = np.clip(np.log10(numbers[numbers > 0]), -25, 25)
    decades = np.unique(np.round(np.r_[decades, -decades]))

    roots: list[Root] = []
    origin = np.zeros((1, n))
    if not system.sliding and residuals(system, p, origin)[0][0] <= BALANCED:
        roots.append(Root(origin[0], 0.0))
    for present in _candidates(system, p):
        starts = np.zeros((_STARTS * present.sum(), n))
        starts[:, present] = _starts(int(present.sum()), tuple(decades))
        shares = starts[:, n - system.sliding :]
        shares /= 1 + shares
        states, errors = solve(system, p, starts)
        errors[~(leeway(system, states, p) > -1e-12)] = np.inf
        order = np.argsort(errors)[: np.count_nonzero(errors <= BALANCED)]
        if not len(order):
            continue
        found = _distinct(system, p, states[order], present, 10 ** (decades[-1] + 8))
        if any(root.others is not None for root in found):
            roots = [root for root in roots if not _borders(system, p, root, present)]
        roots += sorted(found, key=lambda root: tuple(root.state))
    return [root for root in roots if leeway(system, root.state, p) > -1e-12]


def _candidates(system: System, p: Array) -> Mask:
    """The sets of species that could be at rest together, one to a row.

    A set is ruled out if it always supplies an absent species, or if one of its own grows or
    shrinks at a fixed rate.
    """
    n = len(system.species)
    sets = np.array(sorted(product([False, True], repeat=n), key=lambda x: (sum(x), x[::-1]))[1:])
    sets = sets[sets[:, n - system.sliding :].all(axis=1)]
    rate, per_head = (probe(system.formulas(build), p, ~sets) for build in (rates, growth))
    fixed = (per_head == per_head[:, :1]).all(axis=1) & (per_head[:, 0] != 0)
    kinked = any(node.op == "less" for node in ordered(system.rates))
    hopeless = np.where(sets, fixed, (rate > 0).all(axis=1)) & (not kinked)
    return np.asarray(sets[~hopeless.any(axis=1)])


def _starts(count: int, decades: tuple[float, ...]) -> Array:
    """Densities near 1, near the sizes of the model's own numbers, and over 24 decades."""
    noise, pick = _noise(count)
    sizes = np.array(decades)[(pick * len(decades)).astype(int)]
    style = (np.arange(len(noise)) // 3 % 5)[:, None]
    options = [1.5 * noise, sizes[:, :1] + 1.5 * noise, sizes + noise, 4 * noise, 12 * noise]
    return 10.0 ** np.choose(style, options)


@cache
def _noise(count: int) -> tuple[Array, Array]:
    random, shape = np.random.default_rng(count), (_STARTS * count, count)
    return random.uniform(-1, 1, shape), random.uniform(0, 1, shape)


def _distinct(system: System, p: Array, states: Array, present: Mask, far: float) -> list[Root]:
    """Boil the results for one set of species down to separate roots and one continuum."""
    rounded = np.round(np.log(states[:, present]), 7)
    states = states[np.sort(np.unique(rounded, axis=0, return_index=True)[1])]
    slopes = residuals(system, p, states)[1][:, present]
    turns, strengths, _ = np.linalg.svd(slopes, full_matrices=False)
    weakest = strengths[:, -1]

    keep: Mask = np.ones(len(states), dtype=bool)
    samples = states[:0]
    if (weakest < 100 * _SINGULAR).any():
        singular: Mask = weakest < _SINGULAR
        remote = np.abs(np.log(states.max(axis=1))) > np.log(far)
        remote |= drowned(system, p, states)
        keep = ~(singular & remote) & ~_fading(system, p, states, slopes, present)
        # Pushed along its weakest direction, a point of a continuum stays where it is put.
        pushed, along = states[keep & singular], np.zeros(len(states), dtype=bool)
        pushed[:, present] *= np.exp(0.05 * turns[keep & singular, :, -1])
        settled, errors = solve(system, p, pushed)
        moved = np.abs(np.log(settled[:, present] / states[keep & singular][:, present])).max(
            axis=1
        )
        along[keep & singular] = (errors <= BALANCED) & (moved > 0.015)
        if along.sum() >= 3:
            samples, keep = states[along], keep & ~singular

    roots = []
    while keep.any():
        first = int(keep.argmax())
        roots.append(Root(states[first], 4e-14 / max(weakest[first], 4e-8)))
        distance = np.abs(np.log(states[:, present] / states[first, present])).max(axis=1)
        between = residuals(system, p, (states + states[first]) / 2)[0]
        keep &= ~((distance < 1e-7) | ((distance < 0.02) & (between <= 2 * BALANCED)))
    if len(samples):
        logs = np.log(samples[:, present])
        central = np.abs(logs - np.median(logs, axis=0)).sum(axis=1).argmin()
        roots.append(Root(samples[central], 1e-9, samples))
    return roots


def _fading(system: System, p: Array, states: Array, slopes: Array, present: Mask) -> Mask:
    """Which states only look balanced because a density has slid towards 0 or infinity."""
    influence = np.abs(slopes).max(axis=2)
    directions = slopes / (influence[:, :, None] + 1e-300)
    degenerate = np.linalg.svd(directions, compute_uv=False)[:, -1] < 1e-4
    faint = (influence > 0) & (influence < np.where(degenerate, 1e-4, 1e-11)[:, None])
    fading = np.zeros(len(states), dtype=bool)
    for column, species in enumerate(np.flatnonzero(present)):
        for factor in (1e-3, 1e3):
            shifted = states.copy()
            shifted[:, species] *= factor
            fading |= faint[:, column] & (residuals(system, p, shifted)[0] < 2e-4)
    return fading


def _borders(system: System, p: Array, root: Root, present: Mask) -> bool:
    """Whether `root` is just the edge of a continuum among the `present` species."""
    if root.state[~present].any():
        return False
    nudged = np.where(present, np.maximum(root.state, 1e-100), 0)
    return bool(residuals(system, p, nudged[None])[0][0] < 1e-9)
