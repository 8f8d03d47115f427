"""Cycles by multiple shooting: cut the loop into segments, and make their ends meet.

Every segment has its own duration, and segments are split until none magnifies an error
much. That keeps unstable cycles, relaxation cycles and very long ones well conditioned.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from foodweb_kit.arrays import Array, Complex, Mask
from foodweb_kit.compiler.calculus import derivative
from foodweb_kit.compiler.graph import Node, in_rows
from foodweb_kit.equations.smooth_pieces import leeway
from foodweb_kit.equations.system import System
from foodweb_kit.solvers.dense_output import Steps
from foodweb_kit.solvers.peaks import Summary, summarise
from foodweb_kit.solvers.segments import transport
from foodweb_kit.stability.continuation import SWITCH, Curve, CurvePoint, ParameterRange
from foodweb_kit.stability.subcommunity import Subcommunity

MAX_SEGMENTS = 240


@lru_cache(maxsize=64)
def _variational(system: System, present: tuple[bool, ...], index: int | None) -> tuple[Any, int]:
    """Rates of the logs, their slopes against start and parameter, the divergence and invaders.

    Also gives the number of invaders that are coupled.
    """
    face, graph = Subcommunity(system, present), system.graph
    m, c = len(face.flow), len(face.coupled)
    moved = graph.product(face.slopes, in_rows(graph.states(m, m * (m + 1)), m + 1))
    if index is not None:
        for row, push in zip(
            moved, derivative(face.flow, {system.constants[index]: 1}), strict=True
        ):
            row[-1] += push
    nodes: list[Node] = [*face.flow, *(x for row in moved for x in row)]
    nodes += [graph.total(face.slopes[i][i] for i in range(m)), *face.lone]
    invading = graph.product(face.coupled, in_rows(graph.states(len(nodes), c * c), c))
    return nodes + [x for row in invading for x in row], c


def _nodes(system: System, present: tuple[bool, ...], index: int | None) -> list[Node]:
    return list(_variational(system, present, index)[0])


class PeriodicOrbit:
    """One pass round a loop, in the logarithms of the species present."""

    steps: Steps
    floquet: Any  # Floquet multipliers among them, less the trivial one
    invaders: Any  # those of the absent species

    @property
    def period(self) -> float:
        """The time taken."""
        return float(self.steps.edges[-1])

    @cached_property
    def bounds(self) -> Array:
        """The lowest and highest of each logarithm."""
        m = self.steps.polynomials.shape[2]
        parts = [part[0] for part in Summary.blank(1, m, 1)]
        summarise(self.steps.edges, self.steps.polynomials, np.ones(m, dtype=bool), 0, 0.0, *parts)
        return parts[0]

    @cached_property
    def gap(self) -> float:
        """How far the halves of the loop differ: 0 for an equilibrium or a loop run twice."""
        times = self.steps.times(1)
        shifted = (times + self.period / 2) % self.period
        return float(np.abs(self.steps(times) - self.steps(shifted)).max())

    @property
    def multipliers(self) -> Complex:
        """All the multipliers, largest first."""
        values = np.r_[1, self.floquet, self.invaders]
        return values[np.argsort(-np.abs(values), kind="stable")]

    @property
    def largest(self) -> float:
        """The size of the largest multiplier but the trivial one."""
        return float(np.abs(np.r_[self.floquet, self.invaders]).max())


@dataclass
class ShotOrbit(PeriodicOrbit):
    """A turn whose multipliers come from its segments. Each array has a row for each segment."""

    steps: Steps
    velocities: Array  # at the start of the segment
    transitions: Array  # how its end depends on its start
    integrals: Array  # of the divergence, and of each lone invader's growth
    invasions: Array  # how coupled invaders multiply

    @cached_property
    def across(self) -> tuple[Array, Array]:
        """Axes at right angles to the flow at each node, and the transitions between them."""
        axes = np.linalg.qr(self.velocities[:, :, None], mode="complete")[0][:, :, 1:]
        return axes, np.roll(axes, -1, axis=0).transpose(0, 2, 1) @ self.transitions @ axes

    @cached_property
    def floquet(self) -> Complex:
        """The Floquet multipliers among the species present, less the trivial one."""
        volume = self.integrals[:, 0].sum()
        if self.velocities.shape[1] == 2:
            return _grown(np.array([volume]))
        values = _product_eigenvalues(self.across[1])
        if len(values) == 2 and not values.imag.any() and values[0]:
            # The divergence gives the smaller one even when it is far below rounding error.
            values[1:] = np.sign(values[0].real) * _grown(volume - np.log(np.abs(values[:1])))
        return values

    @cached_property
    def invaders(self) -> Complex:
        """The multipliers of the absent species."""
        lone = _grown(self.integrals[:, 1:].sum(axis=0))
        return np.r_[lone, _product_eigenvalues(self.invasions)]


def with_absent(logs: Array, present: Mask) -> Array:
    """The densities of all the species, from the logarithms of those `present`."""
    state = np.zeros((*logs.shape[:-1], len(present)))
    state[..., present] = np.exp(np.minimum(logs, 700))
    return state


def _grown(exponents: Array) -> Complex:
    return np.exp(np.minimum(exponents, 600)).astype(complex)


def _product_eigenvalues(matrices: Array) -> Complex:
    total, exponent = np.eye(matrices.shape[1]), 0.0
    for matrix in matrices if total.size else []:
        total = matrix @ total
        size = np.abs(total).max() + 1e-300
        total, exponent = total / size, exponent + np.log(size)
    values = np.linalg.eigvals(total) * _grown(np.array(exponent))
    return values[np.argsort(-np.abs(values))]


class ShootingProblem(Curve):
    """The unknowns are each segment's starting logs and log duration, then the parameter."""

    precision, exact, straight = 2e-8, 1e-11, 0.96

    def __init__(
        self, system: System, p: Array, present: Mask, span: ParameterRange | None = None
    ) -> None:
        self.p, self.present, self.span, self.m = p.copy(), present, span, int(present.sum())
        self.system = system
        options = tuple(present.tolist()), span.index if span else None
        self.formulas = system.formulas(_nodes, *options)
        c, m = _variational(system, *options)[1], self.m
        self.cuts = np.cumsum([m, m * (m + 1), self.formulas.size - m * (m + 2) - c * c])
        integrals = np.zeros(self.cuts[2] - self.cuts[1])
        self.blank = np.r_[np.zeros(m), np.eye(m, m + 1).ravel(), integrals, np.eye(c).ravel()]
        self.tolerance = np.where(np.arange(len(self.blank)) < m, 1e-11, 1e-8)
        self.top, self.laps, self.coupled = np.full(m, -np.inf), 1, c
        self.stride = np.inf  # a limit on the next step, which the caller may set
        self.work = 0

    @staticmethod
    def pack(nodes: Array, durations: Array, value: float = 0) -> Array:
        """The unknowns for these segments."""
        return np.append(np.column_stack([nodes, np.log(durations)]), value)

    def table(self, z: Array) -> Array:
        """The unknowns but the parameter, a row for each segment."""
        return z[:-1].reshape(-1, self.m + 1)

    def state(self, logs: Array) -> Array:
        """The densities of all the species, along the last axis."""
        return with_absent(logs, self.present)

    def scale(self, z: Array) -> Array:
        table = self.table(z)
        depth = np.maximum(self.top, table[:, :-1].max(axis=0)) - table[:, :-1]
        sizes = np.column_stack([1 + depth / 2, np.ones(len(table))]) * np.sqrt(len(table))
        return np.append(sizes, self.span.scale(z[-1]) / 2 if self.span else 1)

    def margins(self, station: CurvePoint) -> list[tuple[float, str]]:
        margins = self.span.margins(station.z[-1]) if self.span else []
        if self.span and self.system.sides:
            steps, self.p[self.span.index] = station.data.steps, station.z[-1]
            room = leeway(self.system, self.state(steps(steps.times(40))), self.p).min()
            margins.append((float(room), SWITCH))
        return margins

    def longest(self, station: CurvePoint, heading: Array) -> float:
        drift = abs(heading[-1]) / self.scale(station.z)[-1]
        return float(min(0.25, self.stride, 0.04 / (drift + 1e-9)))

    def continues(self, a: CurvePoint, b: CurvePoint) -> bool:
        # An equilibrium, or a shorter loop run twice, solves the same equations.
        return bool(b.data.gap > 0.1 * a.data.gap)

    def solve(self, matrix: Array, sides: Array) -> Array:
        if len(matrix) < 150:
            return np.asarray(np.linalg.solve(matrix, sides))
        return np.asarray(splu(csc_array(matrix), "NATURAL", diag_pivot_thresh=0.1).solve(sides))

    def linearise(self, z: Array) -> tuple[Array, Array, ShotOrbit] | None:
        table, m = self.table(z), self.m
        count, durations = len(table), np.exp(np.minimum(table[:, -1], 300))
        if self.span:
            self.p[self.span.index] = z[-1]
        starts = np.tile(self.blank, (count, 1))
        starts[:, :m] = table[:, :m]
        carried = transport(self.formulas, self.p, starts, durations, self.tolerance, m)
        self.work += len(carried[1].edges) + 5 * count if carried else 5000
        if carried is None:
            return None
        ends, moved, integrals, invasions = np.hsplit(carried[0], self.cuts)
        moved = moved.reshape(count, m, m + 1)
        leaving, arriving = self.formulas(np.array([starts, carried[0]]), self.p)[..., :m]

        here = np.arange(count)
        slopes = np.zeros((count, m + 1, count, m + 1))
        slopes[here, :m, here, :m] = moved[..., :m]
        slopes[here, :m, here, m] = arriving * durations[:, None]
        slopes[here, :m, (here + 1) % count, :m] -= np.eye(m)
        # A node could slide along the orbit and change nothing. These rows rule that out.
        weights = self.table(self.scale(z)) ** -2
        slopes[here, m, here, :m] = leaving * weights[:, :m]
        slopes[here, m, here, m] -= weights[:, m] / durations
        slopes[here, m, here - 1, m] += (weights[:, m] / durations)[here - 1]

        zeros = np.zeros(count)
        residual = np.column_stack([ends - np.roll(table[:, :m], -1, axis=0), zeros]).ravel()
        by_parameter = np.column_stack([moved[..., m], zeros]).ravel()
        invasions = invasions.reshape(count, self.coupled, self.coupled)
        lap = ShotOrbit(carried[1], leaving, moved[..., :m], integrals, invasions)
        return residual, np.column_stack([slopes.reshape(len(residual), -1), by_parameter]), lap

    def prepare(self, station: CurvePoint) -> CurvePoint:
        """Split the segments that magnify errors or are long, and join tame neighbours."""
        table, lap, m = self.table(station.z), station.data, self.m
        self.top = np.maximum(self.top, lap.bounds[1])
        sizes = self.table(self.scale(station.z))[:, :m]
        scaled = lap.transitions * sizes[:, None, :] / np.roll(sizes, -1, axis=0)[:, :, None]
        gains = np.maximum(np.abs(scaled).max(axis=(1, 2)), 1)
        shares = np.exp(table[:, m]) / lap.period * self.laps
        split = ((gains > 12) | (shares > 0.3)) & (len(table) < MAX_SEGMENTS)
        dropped = np.zeros(len(table), dtype=bool)
        for k in np.flatnonzero((gains[1:] * gains[:-1] < 4) & (shares[1:] + shares[:-1] < 0.15)):
            dropped[k + 1] = not dropped[k]
        if not (split.any() or dropped.any()):
            return station

        edges = np.r_[0, np.cumsum(np.exp(table[:, m]))]
        middles = (edges[:-1] + edges[1:])[split] / 2
        times = np.r_[edges[:-1][~dropped], middles]
        order = np.argsort(times)
        nodes = np.vstack([table[~dropped, :m], lap.steps(middles)])[order]
        durations = np.diff(times[order], append=edges[-1])
        z = self.pack(nodes, durations, station.z[-1])

        # The way ahead is kept through what does not depend on the cuts: the parameter, the
        # period, and the motion of the old nodes across the flow.
        old, along = self.table(station.tangent), lap.velocities / sizes
        motion = old[:, :m] / sizes
        motion -= along * ((motion * along).sum(axis=1) / (along**2).sum(axis=1))[:, None]
        rows = np.vstack([(motion / sizes)[~dropped], np.zeros((len(middles), m))])[order]
        lengthening = old[:, m] @ np.diff(edges) / edges[-1] ** 2
        scale, found = self.scale(z), self.linearise(z)
        row = np.append(
            np.column_stack([rows, lengthening * durations]), station.tangent[-1] / scale[-1] ** 2
        )
        solved = found and self.newton(found[0], found[1], scale, row * scale)
        return CurvePoint(z, solved[1] * scale, found[2]) if found and solved else station
