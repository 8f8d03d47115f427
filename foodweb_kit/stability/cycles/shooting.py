"""Find a cycle by cutting it into segments and making their ends meet.

Segment i starts at the node u_i, in logarithms, and lasts a time T_i. With phi for the flow, solve

    phi(u_i, T_i) = u_(i+1)   for every i, where the last segment leads back to the first node.

A node could slide along the orbit and change nothing, so each also has a phase condition. This is
multiple shooting, as given in Kuznetsov, Elements of Applied Bifurcation Theory, chapter 10. The
slopes of phi come from the variational equations dM/dt = J M, solved along with the orbit.
Segments are split until none magnifies an error much, which keeps unstable cycles, relaxation
cycles and very long ones well conditioned.

The limit: the first guess must be near the cycle, and the cycle must not cross a switch.
"""

from functools import lru_cache

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.calculus import derivative
from foodweb_kit.compiler.graph import Node, in_rows
from foodweb_kit.equations.smooth_pieces import leeway
from foodweb_kit.equations.system import System
from foodweb_kit.solvers.segments import transport
from foodweb_kit.stability.branch_ends import Stop
from foodweb_kit.stability.continuation import Curve, CurvePoint, Margin
from foodweb_kit.stability.parameter_range import ParameterRange
from foodweb_kit.stability.subcommunity import Subcommunity

from .periodic_orbit import PeriodicOrbit, ShotOrbit, with_absent

# The solver's error in one step. That of the orbit limits the answer. Errors in the slopes only
# slow Newton's method and blur the multipliers, so a looser and cheaper tolerance does for them.
ORBIT_TOLERANCE = 1e-11
SLOPE_TOLERANCE = 1e-8
# Keeps a wild Newton iterate from overflowing. The solver refuses such a duration anyway.
MAX_LOG_DURATION = 300

# A segment's gain is the factor by which it magnifies an error. It is split if its gain or its
# share of a turn is above the first pair of numbers, and two are joined if together they are below
# the second. The sizes are choices: more segments cost time, and fewer make Newton's method fail.
# The pairs are well apart, so that what is joined is not split again at the next step.
SPLIT_GAIN = 12
SPLIT_SHARE = 0.3
JOIN_GAIN = 4
JOIN_SHARE = 0.15
# Splitting stops here, to bound the Jacobian, whose storage grows as the square of the count.
MAX_SEGMENTS = 240
# The Jacobian is mostly zeros, but a sparse solver repays its overhead only for a large one. This
# number of rows is a choice that affects speed alone.
SPARSE_ROWS = 150
# That solver keeps a diagonal pivot down to this share of the largest in its column, a customary
# compromise between keeping the zeros and keeping accuracy.
PIVOT_SHARE = 0.1

# The longest step, and its largest part in the parameter, both scaled. They are choices: with the
# parameter's scale halved, as it is here, a branch has at least 50 points across its range.
MAX_STEP = 0.25
MAX_PARAMETER_STEP = 0.04
# Stands in for the parameter's part of the tangent where that is 0, at a fold.
LEAST_DRIFT = 1e-9
# An equilibrium, or a shorter cycle run twice, solves the same equations with a gap of 0. A step
# that leaves less than this share of the gap has fallen on to one; proper steps leave about 0.4.
MIN_GAP_KEPT = 0.1
# States in each solver step that are tested against a switch. A peak between two is missed by an
# amount that goes as the spacing squared, here 1/1600 of that for a whole step.
SWITCH_SAMPLES = 40

# `work` is counted in solver steps. These are rough prices for starting a segment and for a solve
# that fails, so that a branch which keeps failing also uses up its budget.
WORK_PER_SEGMENT = 5
WORK_PER_FAILURE = 5000
# A step carries about m^2 slopes for m species. Beyond this many species it is priced accordingly,
# so that a large model's branch takes no longer than a small one's.
ORDINARY_SPECIES = 3


@lru_cache(maxsize=64)
def _variational(
    system: System, present: tuple[bool, ...], parameter: int | None
) -> tuple[list[Node], int]:
    """The rates of all that is carried along a segment, and the number of coupled invaders.

    In order: the logarithms; their slopes against the start, with a last column for the parameter;
    the integrals of the divergence and of each lone invader's growth; the coupled invaders' matrix.
    """
    community = Subcommunity(system, present)
    graph = system.graph
    m = len(community.flow)
    slopes = in_rows(graph.states(m, m * (m + 1)), m + 1)
    slope_rates = graph.product(community.slopes, slopes)
    if parameter is not None:
        pushes = derivative(community.flow, {system.constants[parameter]: 1})
        for row, push in zip(slope_rates, pushes, strict=True):
            row[-1] += push
    rates = [*community.flow, *(rate for row in slope_rates for rate in row)]
    rates.append(graph.total(community.slopes[i][i] for i in range(m)))
    rates += community.lone

    coupled = len(community.coupled)
    invaders = in_rows(graph.states(len(rates), coupled * coupled), coupled)
    for row in graph.product(community.coupled, invaders):
        rates += row
    return rates, coupled


def _carried_rates(system: System, present: tuple[bool, ...], parameter: int | None) -> list[Node]:
    return list(_variational(system, present, parameter)[0])


class ShootingProblem(Curve):
    """The unknowns are each segment's starting logs and log duration, then the parameter.

    A point's `data` is its `ShotOrbit`. Without a `parameter` the last unknown is a dummy.

    Attributes:
        dimension: The number of species present.
        turns: How many turns of the original cycle this one makes: 2 after a period doubling.
        highest: The highest logarithm that each species has reached along the branch.
        step_limit: A limit on the next step, which the caller may set.
        work: The solver steps taken so far, weighted by their cost.
    """

    # The residual comes from a solver, so it is exact at that solver's tolerance, and corrections
    # can be asked to shrink only to that times a margin for the gains of the segments.
    PRECISION = 2e-8
    EXACT_RESIDUAL = ORBIT_TOLERANCE
    # 16 degrees, twice the turn allowed for equilibria, because each step here is far dearer.
    MIN_COSINE = 0.96

    def __init__(
        self,
        system: System,
        p: Array,
        present: Mask,
        parameter: ParameterRange | None = None,
        turns: int = 1,
    ) -> None:
        self.system = system
        self.p = p.copy()
        self.present = present
        self.parameter = parameter
        self.turns = turns
        m = int(present.sum())
        self.dimension = m
        self.highest = np.full(m, -np.inf)
        self.step_limit = np.inf
        self.work = 0

        options = tuple(present.tolist()), parameter.index if parameter else None
        self._rates = system.formulas(_carried_rates, *options)
        self._coupled = _variational(system, *options)[1]
        slopes = np.eye(m, m + 1).ravel()
        invasions = np.eye(self._coupled).ravel()
        integrals = np.zeros(self._rates.size - m - len(slopes) - len(invasions))
        self._carried_at_start = np.r_[np.zeros(m), slopes, integrals, invasions]
        self._cuts = np.cumsum([m, len(slopes), len(integrals)])
        self._tolerance = np.full(self._rates.size, SLOPE_TOLERANCE)
        self._tolerance[:m] = ORBIT_TOLERANCE

    @staticmethod
    def pack(nodes: Array, durations: Array, value: float = 0) -> Array:
        """The unknowns for these segments."""
        return np.append(np.column_stack([nodes, np.log(durations)]), value)

    def unpack(self, z: Array) -> tuple[Array, Array]:
        """The nodes, a row for each segment, and the logarithms of the durations."""
        table = z[:-1].reshape(-1, self.dimension + 1)
        return table[:, :-1], table[:, -1]

    def state(self, logs: Array) -> Array:
        """The densities of all the species, along the last axis."""
        return with_absent(logs, self.present)

    def scale(self, z: Array) -> Array:
        nodes, _ = self.unpack(z)
        # A logarithm deep in a trough may move further, since nothing can be seen of it there.
        depth = np.maximum(self.highest, nodes.max(axis=0)) - nodes
        sizes = np.column_stack([1 + depth / 2, np.ones(len(nodes))])
        # The square root makes a length the same however many segments there are.
        sizes *= np.sqrt(len(nodes))
        return np.append(sizes, self.parameter.scale(z[-1]) / 2 if self.parameter else 1)

    def margins(self, point: CurvePoint) -> list[Margin]:
        if self.parameter is None:
            return []
        margins = self.parameter.margins(point.z[-1])
        if self.system.sides:
            orbit: PeriodicOrbit = point.data
            self.p[self.parameter.index] = point.z[-1]
            states = self.state(orbit.steps(orbit.steps.times(SWITCH_SAMPLES)))
            margins.append(Margin(float(leeway(self.system, states, self.p).min()), Stop.SWITCH))
        return margins

    def longest_step(self, point: CurvePoint, heading: Array) -> float:
        drift = abs(heading[-1]) / self.scale(point.z)[-1]
        return float(min(MAX_STEP, self.step_limit, MAX_PARAMETER_STEP / (drift + LEAST_DRIFT)))

    def same_family(self, a: CurvePoint, b: CurvePoint) -> bool:
        return bool(b.data.gap > MIN_GAP_KEPT * a.data.gap)

    def solve(self, matrix: Array, sides: Array) -> Array:
        if len(matrix) < SPARSE_ROWS:
            return np.asarray(np.linalg.solve(matrix, sides))
        factors = splu(csc_array(matrix), "NATURAL", diag_pivot_thresh=PIVOT_SHARE)
        return np.asarray(factors.solve(sides))

    def linearise(self, z: Array) -> tuple[Array, Array, ShotOrbit] | None:
        nodes, log_durations = self.unpack(z)
        count, m = nodes.shape
        durations = np.exp(np.minimum(log_durations, MAX_LOG_DURATION))
        if self.parameter:
            self.p[self.parameter.index] = z[-1]
        starts = np.tile(self._carried_at_start, (count, 1))
        starts[:, :m] = nodes
        shot = transport(self._rates, self.p, starts, durations, self._tolerance, m)
        if shot is None:
            self.work += WORK_PER_FAILURE
            return None
        carried, steps = shot
        price = max(m / ORDINARY_SPECIES, 1) ** 2
        self.work += int(price * (len(steps.edges) + WORK_PER_SEGMENT * count))

        ends, slopes, integrals, invasions = np.hsplit(carried, self._cuts)
        slopes = slopes.reshape(count, m, m + 1)
        invasions = invasions.reshape(count, self._coupled, self._coupled)
        leaving, arriving = self._rates(np.array([starts, carried]), self.p)[..., :m]
        pulls = self.p[list(self.system.pulls)]
        orbit = ShotOrbit(steps, leaving, slopes[..., :m], integrals, invasions, pulls)

        # Each segment has m matching conditions and a phase condition. That one only restricts
        # the correction, so its residual is 0.
        zeros = np.zeros(count)
        residual = np.column_stack([ends - np.roll(nodes, -1, axis=0), zeros]).ravel()
        by_segments = self._segment_jacobian(z, orbit, arriving, durations)
        by_parameter = np.column_stack([slopes[..., m], zeros]).ravel()
        return residual, np.column_stack([by_segments, by_parameter]), orbit

    def _segment_jacobian(
        self, z: Array, orbit: ShotOrbit, arriving: Array, durations: Array
    ) -> Array:
        """The slopes of the matching and phase conditions against the nodes and log durations."""
        count, m = arriving.shape
        here = np.arange(count)
        following = (here + 1) % count
        previous = here - 1
        # The axes are: segment, its equation, segment, its unknown.
        jacobian = np.zeros((count, m + 1, count, m + 1))
        jacobian[here, :m, here, :m] = orbit.transitions
        jacobian[here, :m, here, m] = arriving * durations[:, None]
        jacobian[here, :m, following, :m] -= np.eye(m)

        # Sliding a node along the flow shortens its own segment and lengthens the one before. The
        # phase condition keeps a correction at right angles to that slide, in scaled terms.
        node_weights, duration_weights = self.unpack(self.scale(z) ** -2)
        stretch = duration_weights / durations
        jacobian[here, m, here, :m] = orbit.velocities * node_weights
        jacobian[here, m, here, m] -= stretch
        jacobian[here, m, previous, m] += stretch[previous]
        return jacobian.reshape(count * (m + 1), -1)

    def remesh(self, point: CurvePoint) -> CurvePoint:
        """Split the segments that magnify errors or are long, and join tame neighbours."""
        orbit: ShotOrbit = point.data
        self.highest = np.maximum(self.highest, orbit.bounds[1])
        split, kept = self._plan_mesh(point)
        if kept.all() and not split.any():
            return point

        old_nodes, log_durations = self.unpack(point.z)
        edges = np.r_[0, np.cumsum(np.exp(log_durations))]
        middles = (edges[:-1] + edges[1:])[split] / 2
        times = np.r_[edges[:-1][kept], middles]
        order = np.argsort(times)
        nodes = np.vstack([old_nodes[kept], orbit.steps(middles)])[order]
        durations = np.diff(times[order], append=edges[-1])
        z = self.pack(nodes, durations, point.z[-1])
        linearised = self.linearise(z)
        if linearised is None:
            return point
        residual, jacobian, new_orbit = linearised

        # The way ahead is kept through what does not depend on the cuts: the parameter, the
        # period, and the motion of the old nodes across the flow.
        scale = self.scale(z)
        unknown_motion = np.zeros((len(middles), self.dimension))
        by_nodes = np.vstack([self._motion_across_flow(point)[kept], unknown_motion])[order]
        lengthening = self.unpack(point.tangent)[1] @ np.diff(edges) / edges[-1] ** 2
        by_segments = np.column_stack([by_nodes, lengthening * durations])
        heading = np.append(by_segments, point.tangent[-1] / scale[-1] ** 2)
        solved = self.newton_step(residual, jacobian, scale, heading * scale)
        if solved is None:
            return point
        return CurvePoint(z, solved[1] * scale, new_orbit)

    def _plan_mesh(self, point: CurvePoint) -> tuple[Mask, Mask]:
        """Which segments to split, and which nodes to keep."""
        orbit: ShotOrbit = point.data
        sizes, _ = self.unpack(self.scale(point.z))
        next_sizes = np.roll(sizes, -1, axis=0)
        scaled = orbit.transitions * sizes[:, None, :] / next_sizes[:, :, None]
        gains = np.maximum(np.abs(scaled).max(axis=(1, 2)), 1)
        shares = np.exp(self.unpack(point.z)[1]) / orbit.period * self.turns

        split = (gains > SPLIT_GAIN) | (shares > SPLIT_SHARE)
        if len(split) >= MAX_SEGMENTS:
            split[:] = False
        joinable = (gains[1:] * gains[:-1] < JOIN_GAIN) & (shares[1:] + shares[:-1] < JOIN_SHARE)
        kept = np.ones(len(split), dtype=bool)
        for k in np.flatnonzero(joinable):
            if kept[k]:
                kept[k + 1] = False
        return split, kept

    def _motion_across_flow(self, point: CurvePoint) -> Array:
        """Each node's part of the tangent, less any slide along the orbit, over scale squared."""
        sizes, _ = self.unpack(self.scale(point.z))
        flow = point.data.velocities / sizes
        motion = self.unpack(point.tangent)[0] / sizes
        slide = (motion * flow).sum(axis=1) / (flow**2).sum(axis=1)
        return (motion - flow * slide[:, None]) / sizes
