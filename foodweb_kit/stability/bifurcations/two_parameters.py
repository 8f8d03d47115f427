"""Curves in a plane of two parameters along which an equilibrium bifurcates."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import Model
from foodweb_kit.equations.smooth_pieces import smooth_pieces
from foodweb_kit.stability.continuation import CurvePoint, ParameterRange

from .equilibrium_branches import BifurcationSeed, EquilibriumBranches
from .equilibrium_curve import EquilibriumCurve, eigenvalues

_LINES = 4  # of each parameter, along which to look for curves
_MAX_CURVES = 60


@dataclass(frozen=True, repr=False, eq=False)
class Boundary:
    """A curve of bifurcations.

    Attributes:
        kind: "fold", "transcritical", "pitchfork" or "hopf".
        x: The first parameter along the curve.
        y: The second.
        stable: Where the other eigenvalues are negative, so that a stable state changes.
    """

    kind: str
    x: Array
    y: Array
    stable: Mask

    def __repr__(self) -> str:
        ends = (f"({self.x[k]:.4g}, {self.y[k]:.4g})" for k in (0, -1))
        return f"{self.kind} from {' to '.join(ends)}"


class _Critical(EquilibriumCurve):
    """Equilibria with one more equation: an eigenvalue, or the sum of a pair, is zero."""

    precision, singular = 1e-8, 1e-8

    def __init__(self, found: BifurcationSeed, spans: list[ParameterRange]) -> None:
        first = found.curve
        super().__init__(first.system, first.p, spans, first.present, first.typical_density)
        self.kind, self.block = found.point.kind, found.crossing.block
        self.stations: list[CurvePoint] = []
        sizes = first.jacobians([found.crossing.station])[1]
        self.unit = np.abs(eigenvalues(sizes, self.block)).max() + 1e-300

    def linearise(self, z: Array) -> tuple[Array, Array, Any] | None:
        balance = super().linearise(z)
        if balance is None:
            return None
        nudges = 1e-6 * self.scale(z)
        places = [z, *(z + np.diag(nudges)), *(z - np.diag(nudges))]
        matrices = self.jacobians([CurvePoint(place, place, None) for place in places])[0]
        values = eigenvalues(matrices, self.block) / self.unit
        if self.kind == "hopf":
            pairs = np.array(list(combinations(range(values.shape[1]), 2)))
            factors = values[:, pairs].sum(axis=2)
            # Its square frequency, which is negative at a neutral saddle.
            swing = values[0, pairs[np.abs(factors[0]).argmin()]].prod().real
        else:
            factors, swing = values, 1.0
        test = factors.prod(axis=1).real
        slope = (test[1 : len(z) + 1] - test[len(z) + 1 :]) / (2 * nudges)
        size = np.abs(slope * self.scale(z)).max() + 1e-300
        return np.append(balance[0], test[0] / size), np.vstack([balance[1], slope / size]), swing

    def margins(self, station: CurvePoint) -> list[tuple[float, str]]:
        return [*super().margins(station), (station.data, "stops swinging")]

    def boundary(self) -> Boundary:
        """The traced curve as a result."""
        values = np.linalg.eigvals(self.jacobians(self.stations)[0])
        stable = values.real.max(axis=1) < 1e-6 * self.unit
        x, y = np.array([station.z[-2:] for station in self.stations]).T
        return Boundary(self.kind, x, y, stable)


def boundaries(model: Model, spans: list[ParameterRange]) -> tuple[Boundary, ...]:
    """Find bifurcations along a few lines across the plane, and follow each in both parameters."""
    curves: list[_Critical] = []
    for along in (0, 1):
        other = spans[1 - along]
        for level in other.low + other.width * np.linspace(0.013, 0.989, _LINES):
            line = model.at({model._system.parameters[other.index]: level})
            pieces = smooth_pieces(model._system, "regimes").values()
            atlases = (
                EquilibriumBranches(line, piece, spans[along], thorough=False) for piece in pieces
            )
            for found in (found for atlas in atlases for found in atlas.found):
                z = np.insert(found.crossing.station.z, found.curve.count + 1 - along, level)
                known = (
                    (x.kind == "hopf") == (found.point.kind == "hopf")
                    and x.system is found.curve.system
                    and np.array_equal(x.present, found.curve.present)
                    and np.array_equal(x.block, found.crossing.block)
                    and x.passes(x.stations, z)
                    for x in curves
                )
                if any(known) or len(curves) >= _MAX_CURVES:
                    continue
                curve = _Critical(found, spans)
                if seed := curve.settle(z, np.eye(len(z))[-1 - along] * other.width):
                    curve.stations = curve.trace(seed, curve.ended, 400)[0]
                    curves += [curve] if len(curve.stations) > 1 else []
    return tuple(curve.boundary() for curve in curves)
