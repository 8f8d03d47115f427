"""Cycles that no Hopf point in the range leads to, found by running trial orbits."""

from dataclasses import replace
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.jit import COMPILED
from foodweb_kit.equations.model import state_dict
from foodweb_kit.errors import ModelError, SolverError
from foodweb_kit.stability.continuation import CLOSED
from foodweb_kit.stability.cycles.cycle import find_cycle
from foodweb_kit.stability.cycles.shooting import ShotOrbit

from .cycle_branches import MAX_BRANCHES, Cycles
from .diagram import Branch
from .equilibrium_branches import EquilibriumBranches


class AllCycles(Cycles):
    """The cycles from Hopf points, and then any others that orbits lead to."""

    def __init__(self, atlas: EquilibriumBranches) -> None:
        super().__init__(atlas)
        for value in [] if atlas.system.sides else self._probes():
            self._from_orbits(value)
        if self.waiting:
            atlas.notes.append(f"Only the first {MAX_BRANCHES} branches of cycles were followed.")

    def _probes(self) -> list[float]:
        """The ends of the range, and values in each stretch between the known bifurcations."""
        span = self.span
        edges = np.unique([span.low, span.high, *(point.value for point in self.points)])
        middles = (edges[:-1] + 0.4142 * np.diff(edges))[np.diff(edges) > 1e-6 * span.width]
        spread = span.low + span.width * np.array([0.17, 0.53, 0.83])
        return [span.low, span.high, *([*middles[:8], *spread] if COMPILED else [])]

    def _starts(self, value: float) -> list[tuple[Array, int]]:
        """States from which an orbit may find a cycle, each with the direction of time."""
        initial, starts, states = self.model.initial, [], [self.atlas.typical_density]
        if len(initial) == len(self.model.species):
            starts.append((np.array([initial[name] for name in self.model.species]), 1))
        for branch in self.atlas.branches:
            for k in self._meetings(branch, value):
                states.append(state := np.array([x[k] for x in branch.max.values()]))
                near, values = (
                    state * (1 + 0.05 * np.cos(np.arange(len(state)))),
                    branch.eigenvalues[k],
                )
                if (state > 0).sum() > 1 and (values.real > 0).sum() > 1:
                    starts.append((near, 1))
                elif len(state) == 2 and state.all() and values.imag.any():
                    starts.append((near, -1))
        # An orbit from beyond every equilibrium meets the outermost cycle first.
        return [*starts, (np.max(states, axis=0) * (2 + np.cos(np.arange(len(states[0]))) / 2), 1)]

    def _meetings(self, branch: Branch, value: float) -> list[int]:
        """The nearest entry, for each time that a branch passes a value."""
        gaps = branch.values - value
        gaps[np.abs(gaps) < 1e-6 * self.span.scale(value)] = 0
        steps = np.flatnonzero((gaps[:-1] * gaps[1:] <= 0) & (gaps[:-1] != gaps[1:]))
        return [int(k + (abs(gaps[k + 1]) < abs(gaps[k]))) for k in steps]

    def _known(self, value: float, present: Any, way: int) -> bool:
        """Whether a cycle already followed accounts for what an orbit would find here."""
        names = list(np.array(self.model.species)[present])
        for branch in (x for x in self.branches if x._present == names):
            for k in self._meetings(branch, value):
                # A cycle that only divides two basins says nothing of what lies beyond it.
                around = branch.multipliers[max(k - 1, 0) : k + 2, 0]
                divides = (around.real > 1 + 1e-6) & (around.imag == 0)
                if (divides if way < 0 else ~divides).any():
                    return True
        return False

    def _from_orbits(self, value: float) -> None:
        """Pick up cycles that were born outside the range, or not at a Hopf point."""
        for state, way in self._starts(value):
            if self._known(value, state > 0, way) or len(self.branches) >= MAX_BRANCHES:
                continue
            try:
                model = self.model.at({self.name: value} | state_dict(self.model, state))
                present, found = find_cycle(model, 0, way, patient=False)
            except (ModelError, SolverError):
                continue
            neutral = np.abs(found.data.floquet - 1).min() < 1e-5
            if neutral or self._known(value, present, way) or self._met(value, found.data):
                continue
            halves: list[Branch] = []
            for side in (
                x for x, end in ((-1, self.span.low), (1, self.span.high)) if value != end
            ):
                loop, heading = self._loop(present), np.append(0 * found.z[1:], side)
                start = loop.settle(np.append(found.z[:-1], value), heading)
                if start and not (halves and halves[0].ends[1] == CLOSED):
                    halves.append(self._follow(loop, start, None))
            self.branches += [_joined(*halves)] if len(halves) == 2 else halves
            self._drain()

    def _met(self, value: float, lap: ShotOrbit) -> bool:
        """Whether a cycle is on a known branch, to judge by its period and its highest levels."""
        marks = np.r_[np.log(lap.period), lap.bounds[1]]
        for branch in (x for x in self.branches if len(x._present) == len(marks) - 1):
            table = np.log([branch.period, *(branch.max[name] for name in branch._present)])
            for k in self._meetings(branch, value):
                around = table[:, max(k - 1, 0) : k + 2]
                if (np.abs(marks - table[:, k]) <= np.ptp(around, axis=1) + 1e-3).all():
                    return True
        return False


def _joined(back: Branch, on: Branch) -> Branch:
    """One branch from two that leave the same cycle in opposite directions."""

    def join(first: Any, second: Any) -> Any:
        if isinstance(first, dict):
            return {name: join(first[name], second[name]) for name in first}
        return np.concatenate([first[:0:-1], second])

    names = "values", "min", "max", "stable", "period", "multipliers"
    parts = {name: join(getattr(back, name), getattr(on, name)) for name in names}
    return replace(on, ends=(back.ends[1], on.ends[1]), **parts)
