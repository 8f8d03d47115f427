"""Decide whether a branch of cycles stops at its latest cycle, and why.

A branch can shrink on to an equilibrium at a Hopf point, or on to a cycle of half its period at a
period doubling. It can also lose a species, grow into a homoclinic loop or close on itself. All
but the last are limits that the equations of shooting never reach, so each is recognised from the
way in which the last few cycles approach it.

The limit: these are judgements by the thresholds below, not solutions of an equation for the end.
"""

from typing import NamedTuple

import numpy as np

from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.stability.branch_ends import End, Stop
from foodweb_kit.stability.continuation import CurvePoint
from foodweb_kit.stability.cycles.periodic_orbit import ShotOrbit
from foodweb_kit.stability.cycles.shooting import ShootingProblem
from foodweb_kit.stability.spectrum import FloquetSpectrum

from .cycle_path import BIRTHS, CyclePath, newborn_period
from .diagram import Point
from .equilibrium_branches import EquilibriumDiagram
from .homoclinic import CONVINCING, homoclinic_end
from .same_point import same_cycle

# A cycle is collapsing when its gap is falling, is about that with which a branch is started (see
# `cycle_seeds.AMPLITUDES`), and is under a tenth of its greatest, so that a branch which is small
# throughout is not cut short.
SMALL_GAP = 4e-3
SMALL_SHARE_OF_GAP = 0.1
# It ends at a known birth whose period, and whose value as a share of the parameter's scale, are
# this near. Both differ by only about the gap squared, so these are generous margins.
BIRTH_PERIOD = 0.02
BIRTH_VALUE = 0.01
# With no such birth it is followed to a tenth of SMALL_GAP, in case one comes within those margins.
VANISHED_GAP = 4e-4

# A species is lost when its peak has fallen by exp(16), to 1e-7 of its highest, and the last step
# moved the parameter by less than this share of its scale, about the precision of shooting. The
# value at which it vanishes is then known as well as it can be.
FADED = 16
HALTED = 1e-8

# Doubled branches are followed up to this multiple of the first period. Each doubling doubles the
# cost and, by Feigenbaum's ratio, is 4.7 times narrower, so further ones would hardly show.
MAX_TURNS = 8
# A branch is a neutral family once more than this many cycles all have a second multiplier of 1.
# It is a margin for a weak Hopf point, whose first few cycles look neutral too.
NEUTRAL_CYCLES = 30
# Guards against a branch that never ends: a period this many times the first, or this many steps,
# ten times the 50 that cross the range.
MAX_PERIOD_RATIO = 1e4
MAX_STEPS = 500
# A step that returns to the first value must begin short of it by more than rounding could explain.
# This share of the value is some thousands of rounding errors.
SHORT_OF_START = 1e-12


class Ending(NamedTuple):
    """The end of a branch, with the known `birth` or the new `homoclinic` point that lies there."""

    end: End
    birth: Point | None = None
    homoclinic: Point | None = None


def ending(
    equilibria: EquilibriumDiagram,
    points: list[Point],
    path: CyclePath,
    previous: ShotOrbit,
    steps: int,
) -> Ending | None:
    """Why the path stops, if it does. `points` are the bifurcations known so far."""
    orbit = path.orbits[-1]
    if _is_collapsing(path, previous):
        birth = _birth_nearby(points, path)
        if birth:
            return Ending(End(BIRTHS[birth.kind]), birth=birth)
        if orbit.gap < VANISHED_GAP:
            return Ending(End(Stop.SIMPLER_ORBIT))
    lost = _lost_species(path)
    if lost:
        return Ending(End(Stop.EXTINCTION, lost))
    homoclinic = homoclinic_end(equilibria, path, CONVINCING)
    if homoclinic:
        return Ending(End(Stop.HOMOCLINIC), homoclinic=homoclinic)
    if path.has_doubled and path.problem.turns == MAX_TURNS:
        return Ending(End(Stop.DOUBLING_LIMIT))
    if _is_neutral_family(path):
        return Ending(End(Stop.NEUTRAL_FAMILY))
    if orbit.period > MAX_PERIOD_RATIO * path.orbits[0].period:
        return Ending(End(Stop.PERIOD_LIMIT))
    if steps >= MAX_STEPS or path.problem.work > BUDGET.branch_steps:
        return Ending(End(Stop.STEP_LIMIT))
    return None


def return_to_start(
    problem: ShootingProblem, start: CurvePoint, a: CurvePoint, b: CurvePoint
) -> CurvePoint | None:
    """The cycle `start` once more, if the step from `a` to `b` comes back to it."""
    value = start.z[-1]
    way = np.sign(start.tangent[-1])

    def beyond_start(point: CurvePoint) -> float:
        return float(way * (point.z[-1] - value))

    passes_value = beyond_start(a) < -SHORT_OF_START * abs(value) <= beyond_start(b)
    if a.data is start.data or not passes_value:
        return None
    at = problem.locate(a, b, beyond_start)
    return at if same_cycle(at.data, start.data) else None


def _is_collapsing(path: CyclePath, previous: ShotOrbit) -> bool:
    gap = path.orbits[-1].gap
    if not gap < min(previous.gap, SMALL_GAP):
        return False
    return gap < SMALL_SHARE_OF_GAP * max(orbit.gap for orbit in path.orbits)


def _birth_nearby(points: list[Point], path: CyclePath) -> Point | None:
    """The nearest Hopf point or period doubling that gives birth to a cycle like the latest."""
    value = path.values[-1]
    period = path.orbits[-1].period
    births = [point for point in points if point.kind in BIRTHS]
    for birth in sorted(births, key=lambda point: abs(point.value - value)):
        near = abs(birth.value - value) < BIRTH_VALUE * path.parameter.scale(value)
        if near and abs(newborn_period(birth) / period - 1) < BIRTH_PERIOD:
            return birth
    return None


def _lost_species(path: CyclePath) -> tuple[str, ...]:
    problem = path.problem
    faded = path.orbits[-1].bounds[1] < problem.highest - FADED
    if not faded.any():
        return ()
    previous, value = path.values[-2:]
    if abs(value - previous) >= HALTED * path.parameter.scale(value):
        return ()
    names = np.array(problem.system.species)[problem.present]
    return tuple(names[faded].tolist())


def _is_neutral_family(path: CyclePath) -> bool:
    if len(path.orbits) <= NEUTRAL_CYCLES:
        return False
    return all(FloquetSpectrum(orbit.floquet).has_unit_multiplier for orbit in path.orbits)
