"""Find where eigenvalues cross the imaginary axis along a branch of equilibria.

Only a real part that changes sign is a bifurcation. So a neutral saddle, or a focus that turns
into a node, is never mistaken for one.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.stability.continuation import CurvePoint

from .equilibrium_curve import EquilibriumCurve, blocks, eigenvalues


@dataclass
class Crossing:
    """Where an eigenvalue of the species in `block` crosses: "hopf", "fold" or "branching"."""

    kind: str
    station: CurvePoint
    block: Any
    visible: bool = True


class CrossingScan:
    """A branch, with a station added at each of its crossings."""

    def __init__(self, curve: EquilibriumCurve, stations: list[CurvePoint]) -> None:
        self.curve, self.stations = curve, stations
        self.blocks = blocks(curve.jacobians(stations)[0])
        self.crossings: list[Crossing] = []
        for block in self.blocks:
            self._look_into_dips(block)
            for _ in range(3):  # A new station can uncover a second crossing within one step.
                if not self._locate(block):
                    break
        self._add_turns()
        stable = self.stable()
        for crossing in self.crossings:
            k = self._index(crossing.station)
            crossing.visible = bool(stable[max(k - 1, 0) : k + 2].any())

    def _index(self, station: CurvePoint) -> int:
        return next(k for k, other in enumerate(self.stations) if other is station)

    def _real_parts(self, block: Any) -> Array:
        """At each station, with those that rounding could explain set to 0."""
        matrices, sizes = self.curve.jacobians(self.stations)
        real = eigenvalues(matrices, block).real
        noise = 1e-11 * np.abs(eigenvalues(sizes, block)).max(axis=1, keepdims=True)
        return np.where(np.abs(real) > noise, real, 0)

    def _eigenvalue(self, station: CurvePoint, block: Any, rank: int) -> complex:
        return complex(eigenvalues(self.curve.jacobians([station])[0], block)[0, rank])

    def stable(self) -> Mask:
        """Which stations are stable. A branch's vanishing tail counts as the rest of it does."""
        verdict = np.ones(len(self.stations), dtype=bool)
        for block in self.blocks:
            leading = self._real_parts(block)[:, 0]
            known = np.flatnonzero(leading)
            filled = np.interp(range(len(leading)), known, leading[known]) if len(known) else 0
            verdict &= filled < 0
        verdict[[self._index(crossing.station) for crossing in self.crossings]] = False
        return verdict

    def _add_turns(self) -> None:
        """Folds that the real parts hide: at a corner, or where a pair crosses the other way."""
        curve, stations = self.curve, list(self.stations)
        ways = np.array([x.tangent / curve.scale(x.z) for x in stations])
        slopes = ways[:, -1] / np.linalg.norm(ways, axis=1)
        known = [self._index(x.station) for x in self.crossings if x.kind != "hopf"]
        for i, j in reversed(list(pairwise(np.flatnonzero(np.abs(slopes) > 1e-6)))):
            if slopes[i] * slopes[j] > 0 or any(i - 1 <= k <= j + 1 for k in known):
                continue
            a, b = stations[i], stations[j]
            at = curve.locate(a, b, lambda x: x.tangent[-1])
            at = max(at, a, b, key=lambda x, way=slopes[i]: way * x.z[-1])  # type: ignore[misc]
            self.stations.insert(i + 1, at := CurvePoint(at.z, at.tangent, None))
            self.crossings.append(Crossing("fold", at, np.flatnonzero(curve.present)))

    def _look_into_dips(self, block: Any) -> None:
        """A real part that comes close to zero and turns back may cross twice in one step."""
        real = self._real_parts(block)
        before, here, after = (real[k : len(real) - 2 + k] * np.sign(real[1:-1]) for k in range(3))
        dips = (here < before) & (here <= after) & (here < np.maximum(before, after) - here)
        added = {}
        for k, rank in np.argwhere(dips)[:20]:
            for step in (k, k + 1):
                a, b, sign = *self.stations[step : step + 2], np.sign(real[k + 1, rank])

                def height(s: float, at: Any = (a, b, rank, sign)) -> float:
                    station = self.curve.between(at[0], at[1], s)
                    return float(at[3] * self._eigenvalue(station, block, at[2]).real)

                lowest = minimize_scalar(height, bounds=(0, 1), options={"xatol": 1e-3})
                if lowest.fun < -1e-4 * max(before[k, rank], after[k, rank]):
                    added[step + 1] = self.curve.between(a, b, lowest.x)
        for k in sorted(added, reverse=True):
            self.stations.insert(k, added[k])

    def _locate(self, block: Any) -> bool:
        """Add the crossings between neighbouring stations. Returns whether there were any."""
        real, stations = self._real_parts(block), list(self.stations)
        taken = [self._index(x.station) for x in self.crossings if x.block is block]
        found: dict[int, list[CurvePoint]] = {}
        for rank, parts in enumerate(real.T):
            for i, j in pairwise(np.setdiff1d(np.flatnonzero(parts), taken)):
                same = (parts[i] > 0) == (parts[j] > 0)
                if same or any(i <= k < j for k in [*taken, *found]):
                    continue
                a, b = stations[i], stations[j]

                def test(station: CurvePoint, rank: int = rank) -> float:
                    return self._eigenvalue(station, block, rank).real

                at = self.curve.locate(a, b, test)
                value = self._eigenvalue(at, block, rank)
                # At a kink or a pole an eigenvalue can jump across the axis without touching it.
                if abs(value.real) > 1e-4 * np.abs(parts[[i, j]]).max():
                    continue
                at = CurvePoint(at.z, at.tangent, None)
                sides = self.curve.between(a, at, 0.99), self.curve.between(at, b, 0.01)
                turns = sides[0].tangent[-1] * sides[1].tangent[-1] < 0
                turns &= a.tangent[-1] * b.tangent[-1] < 0
                swings = abs(value.imag) > 1e-6 * np.abs(parts[[i, j]]).max()
                kind = "hopf" if swings else "fold" if turns else "branching"
                self.crossings.append(Crossing(kind, at, block))
                found[i] = [sides[0], at, sides[1]]
                for k in range(i + 1, j):
                    found[k] = []
        # The stations inside a crossing's interval had real parts of zero, and give way to it.
        kept = {id(x.station) for x in self.crossings}
        self.stations[:] = [
            new
            for k, old in enumerate(stations)
            for new in ([old, *found.get(k, [])] if found.get(k, True) or id(old) in kept else [])
        ]
        return bool(found)
