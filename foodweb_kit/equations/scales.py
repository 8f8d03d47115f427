"""The natural units of a model: a typical density of each species, and a typical time.

Terms that are added together have the same units, and a model does what is interesting where they
are of about the same size. In N*(1 - N/K) that is where N is near K. So we ask that every term of
every sum be as large as the others, that each argument of `exp`, `log` or `sin` be near 1, and that
each rate be near its density divided by one common time. In logarithms these wishes are linear
equations for the densities. They cannot all be met, and least squares gives the best compromise.

This is nondimensionalisation, done by machine. Count a species in grams instead of tonnes, and its
scale grows by exactly a million, so whatever is measured against the scales is free of units. The
scales are only a guide to size: a model's equilibria can lie several decades from them.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array, eye_array
from scipy.sparse.linalg import splu

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.calculus import magnitude
from foodweb_kit.compiler.graph import Node, ordered

from .system import System

# Species may live at very different speeds, so the wish for one common time counts for little.
# It settles only what the sums leave open.
COMMON_TIME_WEIGHT = 0.03
# Some equations, such as dN/dt = r*N, prefer no density at all. A faint pull towards the initial
# state decides those. It is the weakest whose square still stands well clear of rounding error.
INITIAL_WEIGHT = 1e-5
# Scales stay within exp(+-200), so that the product of three densities cannot overflow.
LARGEST_LOG = 200.0
# Further out than this, some terms of a rate would be lost in the rounding error of others.
MAX_TRIAL_DECADES = 4

# A product of powers, as the exponent of each factor. A factor is a species, `t`, a sum or a
# constant. None stands for a product that is zero.
Monomial = dict[Node, float] | None


@dataclass(frozen=True, eq=False)
class Scales:
    """The natural units of a model at one setting of its parameters.

    Attributes:
        densities: A typical density of each species.
        times: The time that each species needs to change by about its own size.
        clock: The time over which the equations themselves change; 0 if they have no `t`.
        mismatches: By how many decades the terms of the sums still differ at those densities,
            in rising order. Equilibria can be expected about that far from them.
    """

    densities: Array
    times: Array
    clock: float
    mismatches: Array

    @property
    def time(self) -> float:
        """A typical time for the model as a whole: the geometric mean over the species."""
        return float(np.exp(np.log(self.times).mean()))


def scales_of(system: System, p: Array, start: Array | None = None) -> Scales:
    """The scales for the parameter vector `p`. The densities `start` decide what is left open."""
    hint = () if start is None else tuple(start.tolist())
    return _scales(system, tuple(p.tolist()), hint)


def trial_states(scales: Scales, count: int) -> Array:
    """States scattered about the typical densities, one to a row, the same at every call."""
    shape = count, len(scales.densities)
    scatter = np.random.default_rng(0).uniform(-1, 1, shape)
    # Half lie close by. The rest reach out to where the faintest term of any sum takes over.
    decades = np.resize([0.5, 1 + min(scales.mismatches[-1], MAX_TRIAL_DECADES)], count)
    return scales.densities * 10 ** (scatter * decades[:, None])


@lru_cache(maxsize=32)
def _scales(system: System, values: tuple[float, ...], start: tuple[float, ...]) -> Scales:
    n, p = len(system.species), np.array(values, dtype=float)
    constants = system.formulas(_constants)(np.zeros(n), p)
    usable = np.isfinite(constants) & (constants != 0)
    exponents = np.nan_to_num(constants[: len(_exponents(system))])
    wishes = _wishes(system, usable.tobytes(), tuple(exponents.tolist()))

    preferred = np.zeros(wishes.unknown.shape[1])
    preferred[: len(start)] = np.log([density or 1 for density in start])
    known = wishes.known @ np.log(np.abs(np.where(usable, constants, 1)))
    logs = wishes.solve(INITIAL_WEIGHT**2 * preferred - wishes.unknown.T @ known)
    # Two terms that each miss their sum's size by the same amount differ by twice that.
    mismatches = 2 * np.abs(wishes.unknown @ logs + known) / np.log(10)

    densities = np.exp(logs[:n].clip(-LARGEST_LOG, LARGEST_LOG))
    clock = 0.0 if system.autonomous else float(np.exp(min(logs[n], LARGEST_LOG)))
    speeds = system.formulas(_gross_rates)(densities, p, clock) / densities
    moving = np.isfinite(speeds) & (speeds > 0)
    usual_speed = np.exp(np.log(speeds[moving]).mean()) if moving.any() else 1 / (clock or 1)
    times = 1 / np.where(moving, speeds, usual_speed)
    return Scales(densities, times, clock, np.unique(np.round(np.append(mismatches, 0))))


def _gross_rates(system: System) -> list[Node]:
    """Gains plus losses, which give a species' speed even where the two cancel."""
    return magnitude(system.rates)


@lru_cache(maxsize=32)
def _varying(system: System) -> dict[Node, None]:
    """The nodes that depend on a density or on time, each after its arguments."""
    found: dict[Node, None] = {}
    for node in ordered(system.rates):
        if node.op in ("u", "t") or any(arg in found for arg in node.args):
            found[node] = None
    return found


@lru_cache(maxsize=32)
def _exponents(system: System) -> list[Node]:
    varying = _varying(system)
    powers = [node for node in varying if node.op == "power"]
    return list(dict.fromkeys(node.args[1] for node in powers if node.args[1] not in varying))


def _constants(system: System) -> list[Node]:
    """The largest parts of the rates that depend on parameters alone, exponents first."""
    varying = _varying(system)
    parts = [*_exponents(system), *system.rates, *(arg for node in varying for arg in node.args)]
    return [node for node in dict.fromkeys(parts) if node not in varying]


class _Wishes:
    """The linear equations `unknown @ log(sizes) + known @ log(constants) = 0`, factorised.

    The unknowns are the densities, the clock, the common time, and then the size of each sum.
    """

    def __init__(self, unknown: csr_array, known: csr_array) -> None:
        self.unknown = unknown
        self.known = known
        normal = unknown.T @ unknown + INITIAL_WEIGHT**2 * eye_array(unknown.shape[1])
        self.solve = splu(normal.tocsc()).solve


@lru_cache(maxsize=32)
def _wishes(system: System, usable: bytes, exponents: tuple[float, ...]) -> _Wishes:
    """The equations, which depend only on the exponents and on which constants are not zero."""
    constants = _constants(system)
    reader = _Reader(dict(zip(_exponents(system), exponents, strict=True)))
    for node, is_usable in zip(constants, usable, strict=True):
        reader.sizes[node] = {node: 1.0} if is_usable else None
    reader.read(system)

    common_time = Node(system.graph, "common time", (), 0)
    for density, rate in zip(system.densities, system.rates, strict=True):
        ratio = _product((reader.size(rate), 1), ({density: 1.0}, -1), ({common_time: 1.0}, 1))
        reader.wish_near_one(_product((ratio, COMMON_TIME_WEIGHT)))
    unknowns = [*system.densities, system.time, common_time, *reader.sums]
    return _Wishes(_matrix(reader.wishes, unknowns), _matrix(reader.wishes, constants))


def _matrix(wishes: list[dict[Node, float]], factors: list[Node]) -> csr_array:
    """The exponent of each of these factors (across) in each wish (down)."""
    column_of = {node: k for k, node in enumerate(factors)}
    rows, columns, entries = [], [], []
    for row, wish in enumerate(wishes):
        for node in wish.keys() & column_of.keys():
            rows.append(row)
            columns.append(column_of[node])
            entries.append(wish[node])
    return csr_array((entries, (rows, columns)), shape=(len(wishes), len(factors)), dtype=float)


def _product(*factors: tuple[Monomial, float]) -> Monomial:
    """The product of monomials, each raised to a power."""
    result: dict[Node, float] = defaultdict(float)
    for monomial, power in factors:
        if monomial is None:
            return None
        for node, exponent in monomial.items():
            result[node] += power * exponent
    return result


class _Reader:
    """Walks the rates, finding the size of each part and collecting what should be near 1."""

    def __init__(self, exponents: dict[Node, float]) -> None:
        self.exponents = exponents
        self.sizes: dict[Node, Monomial] = {}
        self.sums: list[Node] = []
        self.wishes: list[dict[Node, float]] = []

    def read(self, system: System) -> None:
        """Size every node but the partial sums, which have no meaning of their own."""
        for node in _varying(system):
            if node.op not in ("add", "negative"):
                self.sizes[node] = self._size_of_operation(node)

    def size(self, node: Node) -> Monomial:
        """The size of a node whose terms have been read."""
        if node not in self.sizes:
            self.sizes[node] = self._size_of_sum(node, [node])
        return self.sizes[node]

    def wish_near_one(self, monomial: Monomial) -> None:
        """Ask that a product be near 1."""
        if monomial:
            self.wishes.append(monomial)

    def _size_of_operation(self, node: Node) -> Monomial:
        if not node.args:
            return {node: 1.0}
        first, last = node.args[0], node.args[-1]
        match node.op:
            case "multiply":
                return _product((self.size(first), 1), (self.size(last), 1))
            case "divide":
                return _product((self.size(first), 1), (self.size(last), -1))
            case "absolute":
                return self.size(first)
            case "sqrt":
                return _product((self.size(first), 0.5))
            case "power" if last in self.exponents:
                return _product((self.size(first), self.exponents[last]))
            case "select":
                return self._size_of_sum(node, list(node.args[1:]))
            case "less":
                self._size_of_sum(node, [first, last])
                return {}
        for argument in node.args:
            self.wish_near_one(self.size(argument))
        return {}

    def _size_of_sum(self, node: Node, waiting: list[Node]) -> Monomial:
        """A new unknown for the size of a sum, with the wish that each of its terms match it."""
        terms = []
        while waiting:
            part = waiting.pop()
            if part not in self.sizes:
                waiting += part.args
            elif self.sizes[part] is not None:
                terms.append(self.sizes[part])
        if len(terms) < 2:
            return terms[0] if terms else None
        self.sums.append(node)
        for term in terms:
            self.wish_near_one(_product((term, 1), ({node: 1.0}, -1)))
        return {node: 1.0}
