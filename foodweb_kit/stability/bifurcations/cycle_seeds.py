"""The first cycle of a branch that is born at a Hopf point or a period doubling.

At a Hopf point x0 with eigenvalue iw and eigenvector q, the newborn cycle is nearly

    x(t) = x0 + s Re(q exp(iwt))

for a small amplitude s. At a period doubling it is the old cycle run twice, plus s times the
disturbance whose multiplier is -1, which changes sign from the first turn to the second. Either
serves as the predictor, and the corrector holds s fixed and finds the parameter. This is branch
switching for cycles, as given in AUTO's manual.

The limit: the predictor is right only to first order in s, and the corrector can fail where the
cycle grows explosively.
"""

from dataclasses import dataclass

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.stability.continuation import CurvePoint
from foodweb_kit.stability.cycles.shooting import ShootingProblem

from .diagram import Point
from .equilibrium_branches import BifurcationSeed
from .hopf import among_present, critical_pair

# With eight, each segment has an eighth of the turn: short enough that shooting splits none of
# them for its length, and long enough that it joins none (SPLIT_SHARE and JOIN_SHARE there).
HOPF_SEGMENTS = 8
# The amplitudes s to try, in logarithms. The largest comes first, because the parameter moves only
# as s^2 and the equations are singular at s = 0. Smaller ones are for when the predictor is poor;
# the last has s^2 = 2.5e-9, still above the 1e-11 to which an orbit is solved.
AMPLITUDES = (3e-3, 5e-4, 5e-5)


@dataclass
class CycleSeed:
    """The unknowns `z` at the bifurcation `origin`, and the `shape` in which a cycle leaves it."""

    origin: Point
    problem: ShootingProblem
    z: Array
    shape: Array

    def first_cycle(self) -> CurvePoint | None:
        """A cycle just beside the bifurcation, if the corrector finds one."""
        for amplitude in AMPLITUDES:
            found = self.problem.settle(self.z + amplitude * self.shape, self.shape)
            if found is not None:
                return found
        return None


def seed_at_hopf(hopf: BifurcationSeed) -> CycleSeed:
    """A cycle of no size, and the ellipse into which it grows."""
    curve = hopf.curve
    at = hopf.crossing.at
    logs = at.z[:-1]
    frequency, in_logs = critical_pair(among_present(curve, at))
    phases = np.exp(2j * np.pi * np.arange(HOPF_SEGMENTS) / HOPF_SEGMENTS)
    ellipse = np.outer(phases, in_logs / np.abs(in_logs).max()).real

    problem = ShootingProblem(curve.system, curve.p, curve.present, curve.parameters[0])
    nodes = np.tile(logs, (HOPF_SEGMENTS, 1))
    durations = np.full(HOPF_SEGMENTS, 2 * np.pi / HOPF_SEGMENTS / frequency)
    z = problem.pack(nodes, durations, at.z[-1])
    return CycleSeed(hopf.point, problem, z, _moving_nodes_only(ellipse))


def seed_at_doubling(doubling: Point, parent: ShootingProblem, at: CurvePoint) -> CycleSeed:
    """The cycle run twice, and the shape in which its two turns part."""
    axes, transitions = at.data.sections
    monodromy = np.linalg.multi_dot([*transitions[::-1], np.eye(axes.shape[2])])
    multipliers, vectors = np.linalg.eig(monodromy)
    disturbance = vectors[:, np.argmin(np.abs(multipliers + 1))].real
    first_turn = []
    for section_axes, transition in zip(axes, transitions, strict=True):
        first_turn.append(section_axes @ disturbance)
        disturbance = transition @ disturbance
    both_turns = np.vstack([first_turn, np.negative(first_turn)]) / np.abs(first_turn).max()

    problem = ShootingProblem(
        parent.system, parent.p, parent.present, parent.parameter, turns=2 * parent.turns
    )
    segments = at.z[:-1]
    z = np.r_[segments, segments, at.z[-1]]
    return CycleSeed(doubling, problem, z, _moving_nodes_only(both_turns))


def _moving_nodes_only(motion: Array) -> Array:
    """A direction among the unknowns that leaves the durations and the parameter as they are."""
    return ShootingProblem.pack(motion, np.ones(len(motion)))
