"""Every branch of equilibria over the range of one parameter, and where they bifurcate.

The branches are the curves f(x, a) = 0. Equilibria are searched for at many values of a, and each
that is on no known branch seeds a new one, which is followed by pseudo-arclength continuation and
scanned for bifurcations. Every branch point seeds the other branch through it. Apart from the
search, this is the procedure given in AUTO's manual.

The limit: a branch that meets no other and lies wholly between two of those values is missed.
"""

from collections import deque
from dataclasses import dataclass, field, replace

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model, parameter_vector, state_dict
from foodweb_kit.equations.smooth_pieces import leeway
from foodweb_kit.equations.system import System
from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.stability.branch_ends import End
from foodweb_kit.stability.continuation import TINY, CurvePoint, ParameterRange
from foodweb_kit.stability.equilibria.roots import search
from foodweb_kit.workers import checkpoint

from .branch_switching import switch_branches
from .diagram import Branch, Point
from .eigenvalue_crossings import Crossing, CrossingKind, ScannedBranch, scan_for_crossings
from .equilibrium_curve import EquilibriumCurve, eigenvalues
from .hopf import critical_pair, first_lyapunov_coefficient
from .same_point import COARSE, FINE, same_point

# A bound on the time taken. It allows a branch for each of the 256 subsets of eight species.
MAX_BRANCHES = 300
# A rough search only finds starts for `two_parameters`, which makes eight such searches and draws
# none. So it looks at few values and takes longer steps. Both numbers are choices for speed.
ROUGH_SAMPLES = 5
ROUGH_STEP_FACTOR = 3
# The next three are ten times the corrector's precision, below which a number cannot be told from
# 0. With a singular value this small the equations fix no curve: huge terms have drowned the rest.
LEAST_SINGULAR_VALUE = 1e-9
# With so little of the tangent in the parameter, a seed is on a continuum at a single value.
LEAST_DRIFT = 1e-9
# A crossing within this share of the range from its end has only one side, and is left out.
AT_RANGE_END = 1e-9

# Which name wins when one point is met from two branches. Seen from its curved branch, a pitchfork
# passes for something simpler.
_PRECEDENCE = {"hopf": 0, "fold": 0, "transcritical": 1, "pitchfork": 2}

_Seed = tuple[Array, float]  # an equilibrium, and the parameter's value there


@dataclass
class BifurcationSeed:
    """A bifurcation, with what is needed to continue from it."""

    point: Point
    curve: EquilibriumCurve
    crossing: Crossing


@dataclass
class EquilibriumDiagram:
    """The equilibria of one smooth `system`: the model's own, or one side of its switches.

    Attributes:
        p: The parameter vector.
        typical_density: Each species' median over the equilibria at which it is present.
    """

    model: Model
    system: System
    parameter: ParameterRange
    p: Array
    typical_density: Array
    branches: list[Branch] = field(default_factory=list)
    bifurcations: list[BifurcationSeed] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def parameter_name(self) -> str:
        """The name of the parameter that varies."""
        return self.system.parameters[self.parameter.index]

    @property
    def points(self) -> list[Point]:
        """The bifurcations, as the user sees them."""
        return [bifurcation.point for bifurcation in self.bifurcations]


def equilibrium_branches(
    model: Model, system: System, parameter: ParameterRange, rough: bool = False
) -> EquilibriumDiagram:
    """Follow every branch that a search across the range, or a branch point, leads to."""
    p = parameter_vector(model)
    count = ROUGH_SAMPLES if rough else _sample_count(system)
    seeds, has_continuum = _search_range(system, p, parameter, count)
    typical_density = _typical_density(seeds, len(system.species))
    diagram = EquilibriumDiagram(model, system, parameter, p, typical_density)
    if has_continuum:
        diagram.notes.append("The model has a continuum of equilibria, which is not followed.")

    # Seeds near the middle come first, since models are often singular at a range's ends.
    seeds.sort(key=lambda seed: abs(seed[1] - parameter.low - parameter.width / 2))
    waiting = deque(seeds)
    step_factor = ROUGH_STEP_FACTOR if rough else 1
    followed: list[ScannedBranch] = []
    while waiting and len(followed) < MAX_BRANCHES:
        state, value = waiting.popleft()
        if any(_lies_on(branch, state, value) for branch in followed):
            continue
        curve = EquilibriumCurve(system, p, [parameter], state > 0, typical_density, step_factor)
        start = _starting_point(curve, state, value)
        if start is None:
            continue
        points, ends = curve.trace(start, curve.ends_at)
        if len(points) > 1:
            scanned = scan_for_crossings(curve, points)
            followed.append(scanned)
            diagram.branches.append(_as_branch(diagram, scanned, ends))
            waiting += _add_bifurcations(diagram, scanned)
    if waiting:
        diagram.notes.append(f"Only the first {MAX_BRANCHES} branches were followed.")

    for bifurcation in diagram.bifurcations:
        if _ends_a_stable_branch(diagram, bifurcation.point):
            bifurcation.point = replace(bifurcation.point, _visible=True)
    diagram.branches.sort(key=lambda branch: (len(branch._present), branch._present))
    return diagram


def _sample_count(system: System) -> int:
    counts = BUDGET.branch_samples
    return counts[min(len(system.species), len(counts)) - 1]


def _search_range(
    system: System, p: Array, parameter: ParameterRange, count: int
) -> tuple[list[_Seed], bool]:
    """The isolated equilibria at values across the range, and whether any others were met."""
    seeds = []
    has_continuum = False
    p = p.copy()
    for value in parameter.samples(count):
        checkpoint()
        p[parameter.index] = value
        for root in search(system, p):
            if root.others is None:
                seeds.append((root.state, value))
            else:
                has_continuum = True
    return seeds, has_continuum


def _typical_density(seeds: list[_Seed], species_count: int) -> Array:
    typical = np.ones(species_count)
    for i in range(species_count):
        densities = [state[i] for state, _ in seeds if state[i] > 0]
        if densities:
            typical[i] = np.median(densities)
    return typical


def _lies_on(branch: ScannedBranch, state: Array, value: float) -> bool:
    curve = branch.curve
    same_species = bool((curve.present == (state > 0)).all())
    return same_species and curve.passes(branch.points, curve.pack(state, value))


def _starting_point(curve: EquilibriumCurve, state: Array, value: float) -> CurvePoint | None:
    """A seed with its tangent, towards higher values, or None if no branch can start there."""
    (parameter,) = curve.parameters
    z = curve.pack(state, value)
    if not parameter.low <= value <= parameter.high or leeway(curve.system, *curve.unpack(z)) < 0:
        return None
    linearised = curve.linearise(z)
    if linearised is None:
        return None
    scale = curve.scale(z)
    jacobian = linearised[1] * scale
    row_sizes = np.abs(jacobian).max(axis=1, initial=0, keepdims=True) + TINY
    _, singular_values, directions = np.linalg.svd(jacobian / row_sizes)
    if (singular_values < LEAST_SINGULAR_VALUE).any():
        return None
    tangent = directions[-1] * scale
    start = curve.settle(z, tangent if tangent[-1] > 0 else -tangent)
    if start is None or abs(start.tangent[-1] / scale[-1]) < LEAST_DRIFT:
        return None
    return start


def _as_branch(
    diagram: EquilibriumDiagram, scanned: ScannedBranch, ends: tuple[End, End]
) -> Branch:
    curve = scanned.curve
    states = np.array([curve.unpack(point.z)[0] for point in scanned.points])
    values = np.array([point.z[-1] for point in scanned.points])
    values = values.clip(diagram.parameter.low, diagram.parameter.high)
    # A sliding system has further unknowns after the species, which are not reported.
    densities = dict(zip(diagram.model.species, states.T, strict=False))
    matrices, _ = curve.stability_matrices(scanned.points)
    spectra = eigenvalues(matrices, np.arange(len(densities)))
    sliding = diagram.system.sliding
    if sliding:
        # Nor are the fast eigenvalues that stand for motion towards the surfaces.
        slow = np.sort(np.argsort(np.abs(spectra))[:, :-sliding])
        spectra = np.take_along_axis(spectra, slow, axis=1)
    return Branch("equilibrium", values, densities, densities, scanned.stable, ends, spectra)


def _add_bifurcations(diagram: EquilibriumDiagram, scanned: ScannedBranch) -> list[_Seed]:
    """Name and record each crossing of a branch. Returns seeds on the branches that cross it."""
    curve = scanned.curve
    seeds = []
    for crossing in scanned.crossings:
        value = float(crossing.at.z[-1])
        if any(margin.room < AT_RANGE_END for margin in diagram.parameter.margins(value)):
            continue
        if crossing.kind is CrossingKind.HOPF:
            if not curve.present[crossing.block].all():
                continue  # The swings would take an absent species below zero.
            point = _hopf_point(diagram.model, curve, crossing)
        elif crossing.kind is CrossingKind.FOLD:
            point = _point("fold", diagram.model, curve, crossing)
        else:
            kind, on_other_branch = switch_branches(curve, crossing)
            seeds += on_other_branch
            point = _point(kind, diagram.model, curve, crossing)
        _record(diagram, BifurcationSeed(point, curve, crossing))
    return seeds


def _point(kind: str, model: Model, curve: EquilibriumCurve, crossing: Crossing) -> Point:
    state, _ = curve.unpack(crossing.at.z)
    densities = state_dict(model, state[: len(model.species)])
    return Point(kind, float(crossing.at.z[-1]), densities, _visible=crossing.visible)


def _hopf_point(model: Model, curve: EquilibriumCurve, crossing: Crossing) -> Point:
    state, p = curve.unpack(crossing.at.z)
    matrix = curve.stability_matrices([crossing.at])[0][0]
    frequency, _ = critical_pair(matrix[np.ix_(state > 0, state > 0)])
    point = replace(_point("hopf", model, curve, crossing), period=2 * np.pi / frequency)
    if curve.system.sliding:
        return point  # The coefficient's formula is for a flow that no surface constrains.
    coefficient, criticality = first_lyapunov_coefficient(curve.system, p, state, matrix)
    return replace(point, coefficient=coefficient, criticality=criticality)


def _record(diagram: EquilibriumDiagram, new: BifurcationSeed) -> None:
    """Add a bifurcation, or merge it with the same one as met on another branch."""
    typical = diagram.typical_density[: len(diagram.model.species)]
    for k, old in enumerate(diagram.bifurcations):
        # A Hopf point stays apart from a real crossing that happens to coincide with it.
        if (new.point.kind == "hopf") != (old.point.kind == "hopf"):
            continue
        if same_point(diagram.parameter, new.point, old.point, FINE, typical):
            best = max(old, new, key=lambda x: (_PRECEDENCE[x.point.kind], x.point._visible))
            visible = new.point._visible or old.point._visible
            diagram.bifurcations[k] = replace(best, point=replace(best.point, _visible=visible))
            return
    diagram.bifurcations.append(new)


def _ends_a_stable_branch(diagram: EquilibriumDiagram, point: Point) -> bool:
    """Such a point matters, even if the branch on which it was found is unstable."""
    typical = diagram.typical_density[: len(diagram.model.species)]
    for branch in diagram.branches:
        for k in (0, -1):
            end = branch._point(k, point.kind)
            if branch.stable[k] and same_point(diagram.parameter, point, end, COARSE, typical):
                return True
    return False
