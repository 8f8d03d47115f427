"""The branches of cycles over the range of one parameter, and where they bifurcate.

A branch is a curve of solutions of x(T) = x(0), with the period T among the unknowns. It is
followed by pseudo-arclength continuation of the equations of multiple shooting. Branches are
started at every Hopf point, then at the period doublings met on the way, as given in AUTO's manual,
and last from any other cycle that a trial orbit finds.

The limit: tori, cycles with an invader added, and branches that cross the one followed are noted
but not followed, and a cascade of doublings is followed only to `cycle_ends.MAX_TURNS`.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import state_dict
from foodweb_kit.stability.branch_ends import End, Stop
from foodweb_kit.stability.continuation import CurvePoint
from foodweb_kit.stability.cycles.shooting import ShootingProblem
from foodweb_kit.stability.spectrum import FloquetSpectrum

from .cycle_ends import MAX_TURNS, Ending, ending, return_to_start
from .cycle_path import CyclePath, joined
from .cycle_seeds import CycleSeed, seed_at_doubling, seed_at_hopf
from .diagram import Branch, Point
from .diagram_notes import places
from .equilibrium_branches import EquilibriumDiagram
from .homoclinic import SUGGESTIVE, homoclinic_end
from .multiplier_crossings import CycleCrossing, cautious_step, crossings_in_step
from .same_point import same_point
from .trial_orbits import new_cycle, probe_values, trial_starts

# A bound on the time taken. It allows six cascades, each of a cycle and its three doublings.
MAX_BRANCHES = 24
# Half the first step for equilibria, since a branch of cycles starts beside a singular point. It
# is a choice that affects only the cost.
FIRST_STEP = 0.01
# At a bifurcation one multiplier is on the unit circle, and must not be taken for an unstable one.
# The margin is wide, since a multiplier that changes fast is located poorly.
CRITICAL_MULTIPLIER_ERROR = 1e-3

# A crossing becomes either a point of the diagram or a note.
_POINT_KINDS = {CycleCrossing.FOLD: "cycle_fold", CycleCrossing.PERIOD_DOUBLING: "period_doubling"}
_REMARKS = {
    CycleCrossing.TORUS: "a second rhythm appears on a cycle (a torus bifurcation)",
    CycleCrossing.INVASION: "an absent species becomes able, or unable, to invade a cycle",
    CycleCrossing.BRANCH_POINT: "another branch of cycles crosses the one followed",
}


@dataclass
class CycleDiagram:
    """The branches of cycles that belong with some `equilibria`, and their own bifurcations."""

    equilibria: EquilibriumDiagram
    report: Callable[[float], None]  # is told the share of the work that is done
    branches: list[Branch] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Births whose branch is still to be followed, and those whose branch is known.
    waiting: deque[CycleSeed] = field(default_factory=deque)
    explored: list[Point] = field(default_factory=list)


def cycle_branches(equilibria: EquilibriumDiagram, report: Callable[[float], None]) -> CycleDiagram:
    """Follow the cycles from the Hopf points, and then any others that trial orbits lead to."""
    diagram = CycleDiagram(equilibria, report)
    for bifurcation in equilibria.bifurcations:
        if bifurcation.point.kind == "hopf":
            diagram.waiting.append(seed_at_hopf(bifurcation))
    _follow_waiting_seeds(diagram)
    # A trial orbit obeys the whole model, and would not keep to one side of its switches.
    if not equilibria.system.sides:
        values = probe_values(equilibria.parameter, equilibria.points + diagram.points)
        for done, value in enumerate(values):
            report((1 + done / len(values)) / 2)
            _probe(diagram, value)
    if diagram.waiting:
        diagram.notes.append(f"Only the first {MAX_BRANCHES} branches of cycles were followed.")
    return diagram


def _follow_waiting_seeds(diagram: CycleDiagram) -> None:
    while diagram.waiting and len(diagram.branches) < MAX_BRANCHES:
        seed = diagram.waiting.popleft()
        if seed.origin in diagram.explored:
            continue
        diagram.explored.append(seed.origin)
        start = seed.first_cycle()
        if start is None:
            place = f"{diagram.equilibria.parameter_name} = {seed.origin.value:.6g}"
            diagram.notes.append(f"The cycles born at {place} could not be followed.")
        else:
            diagram.branches.append(_follow(diagram, seed.problem, start, seed.origin))


def _probe(diagram: CycleDiagram, value: float) -> None:
    """Pick up cycles at this value that were born outside the range, or not at a Hopf point."""
    for start in trial_starts(diagram.equilibria, value):
        if len(diagram.branches) >= MAX_BRANCHES:
            return
        found = new_cycle(diagram.equilibria, diagram.branches, value, start)
        if found is not None and found.z is not None:
            diagram.branches += _follow_both_ways(diagram, found.present, found.z, value)
            _follow_waiting_seeds(diagram)


def _follow_both_ways(
    diagram: CycleDiagram, present: Mask, unknowns: Array, value: float
) -> list[Branch]:
    """The one branch through a cycle, or none if the corrector fails on it."""
    equilibria = diagram.equilibria
    parameter = equilibria.parameter
    z = np.append(unknowns[:-1], value)
    halves = []
    for way, range_end in ((-1, parameter.low), (1, parameter.high)):
        if value == range_end:
            continue
        problem = ShootingProblem(equilibria.system, equilibria.p, present, parameter)
        heading = np.zeros(len(z))
        heading[-1] = way
        start = problem.settle(z, heading)
        if start is None:
            continue
        half = _follow(diagram, problem, start, origin=None)
        halves.append(half)
        if half._ends[1].stop is Stop.CLOSED:
            break
    return [joined(*halves)] if len(halves) == 2 else halves


def _follow(
    diagram: CycleDiagram, problem: ShootingProblem, start: CurvePoint, origin: Point | None
) -> Branch:
    """The branch from `start` onward. Its bifurcations are added to the diagram."""
    equilibria = diagram.equilibria
    path = CyclePath(problem, equilibria.parameter, origin)
    end, birth, homoclinic = _continue_to_end(diagram, path, start)
    if end.stop.gave_up:
        homoclinic = homoclinic_end(equilibria, path, SUGGESTIVE)
        if homoclinic:
            diagram.notes.append(
                f"The homoclinic point at {places(equilibria.parameter_name, [homoclinic.value])} "
                "is an estimate, from the longest cycle that could be followed."
            )
    if homoclinic:
        end = End(Stop.HOMOCLINIC)
        _record(diagram, homoclinic)
    if birth:
        diagram.explored.append(birth)
    return path.as_branch(equilibria.model.species, end, birth)


def _continue_to_end(diagram: CycleDiagram, path: CyclePath, start: CurvePoint) -> Ending:
    problem = path.problem
    path.add(start)
    problem.step_limit = start.data.gap
    steps = enumerate(problem.follow(start, FIRST_STEP))
    while True:
        count, (a, b, end) = next(steps)
        diagram.report(len(diagram.branches) / MAX_BRANCHES / 2)
        if a is not b:
            again = None if path.origin else return_to_start(problem, start, a, b)
            if again:
                b = again
                end = End(Stop.CLOSED)
            for kind, at in crossings_in_step(problem, a, b):
                _add_crossing(diagram, path, kind, at)
            path.add(b)
            problem.step_limit = cautious_step(problem, a, b)
        if end:
            return Ending(end)
        known_points = diagram.equilibria.points + diagram.points
        found = ending(diagram.equilibria, known_points, path, a.data, count)
        if found:
            return found


def _add_crossing(
    diagram: CycleDiagram, path: CyclePath, kind: CycleCrossing, at: CurvePoint
) -> None:
    path.add(at, critical=True)
    value = float(at.z[-1])
    if kind in _REMARKS:
        name = diagram.equilibria.parameter_name
        diagram.notes.append(f"At {name} = {value:.6g} {_REMARKS[kind]}.")
        return
    problem = path.problem
    orbit = at.data
    nodes, _ = problem.unpack(at.z)
    point = Point(
        _POINT_KINDS[kind],
        value,
        state_dict(diagram.equilibria.model, problem.state(nodes[0])),
        orbit.period,
        _bounds=problem.state(orbit.bounds),
        _visible=not FloquetSpectrum(orbit.nontrivial, CRITICAL_MULTIPLIER_ERROR).unstable,
    )
    is_new = _record(diagram, point)
    unstable_anyway = FloquetSpectrum(orbit.floquet, CRITICAL_MULTIPLIER_ERROR).unstable
    if is_new and kind is CycleCrossing.PERIOD_DOUBLING and not unstable_anyway:
        # Doubled branches double again and again; only their first cascade is followed.
        in_first_cascade = problem.turns == 1 or not path.has_doubled
        if in_first_cascade and problem.turns < MAX_TURNS:
            diagram.waiting.append(seed_at_doubling(point, problem, at))
        path.has_doubled = True


def _record(diagram: CycleDiagram, point: Point) -> bool:
    """Add a point unless another branch has led to it already. Returns whether it is new."""
    for other in diagram.points:
        if other.kind == point.kind and same_point(diagram.equilibria.parameter, point, other):
            return False
    diagram.points.append(point)
    return True
