"""Curves of equilibria on which the same species are present."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from foodweb_kit.arguments import listed
from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.calculus import derivative, magnitude
from foodweb_kit.compiler.graph import Node
from foodweb_kit.equations.smooth_pieces import leeway
from foodweb_kit.equations.system import System
from foodweb_kit.stability.continuation import SWITCH, Curve, CurvePoint, ParameterRange
from foodweb_kit.stability.equilibria.linearisation import on_surfaces, slopes_and_sizes


def _balance(system: System, indices: tuple[int, ...]) -> list[Node]:
    """Rates per head, their magnitudes, and their slopes in each log density and parameter."""
    ways: list[Any] = [{u: u} for u in system.densities]
    ways += [{system.constants[index]: 1} for index in indices]
    columns = [derivative(system.growth, way) for way in ways]
    return [*system.growth, *magnitude(system.growth), *(x for column in columns for x in column)]


class EquilibriumCurve(Curve):
    """The unknowns are the logarithms of the densities `present`, then the parameters in `spans`.

    In logarithms a branch never crosses into negative densities: it runs off towards minus
    infinity while the parameter comes to a halt. `usual` is a typical density of each species.
    """

    stride = 1.0  # how much longer the steps may be than a smooth drawing needs

    def __init__(
        self,
        system: System,
        p: Array,
        spans: Sequence[ParameterRange],
        present: Mask,
        typical_density: Array,
    ) -> None:
        self.system, self.spans, self.present, self.typical_density = (
            system,
            spans,
            present,
            typical_density,
        )
        self.p, self.indices, self.count = p, [span.index for span in spans], int(present.sum())
        self.formulas = system.formulas(_balance, tuple(self.indices))
        self.rows = np.r_[True, True, present, [True] * len(spans)]

    def pack(self, state: Array, *values: float) -> Array:
        """The unknowns for a state and parameter values."""
        return np.r_[np.log(state[self.present]), values]

    def unpack(self, z: Array) -> tuple[Array, Array]:
        """The state and the whole parameter vector."""
        state, p = np.zeros(len(self.present)), self.p.copy()
        state[self.present] = np.exp(np.minimum(z[: self.count], 700))
        p[self.indices] = z[self.count :]
        return state, p

    def linearise(self, z: Array) -> tuple[Array, Array, Any] | None:
        values = self.formulas.once(*self.unpack(z)).reshape(len(self.rows), -1)
        values = values[self.rows][:, self.present]
        with np.errstate(all="ignore"):
            values = values / (values[1] + 1e-300)
        return (values[0], values[2:].T, None) if np.isfinite(values).all() else None

    def scale(self, z: Array) -> Array:
        values = zip(self.spans, z[self.count :], strict=True)
        return np.array([1.0] * self.count + [span.scale(value) / 3 for span, value in values])

    def margins(self, station: CurvePoint) -> list[tuple[float, str]]:
        values = zip(self.spans, station.z[self.count :], strict=True)
        margins = [margin for span, value in values for margin in span.margins(value)]
        if self.system.sides:
            margins.append((float(leeway(self.system, *self.unpack(station.z))), SWITCH))
        return margins

    def longest(self, station: CurvePoint, heading: Array) -> float:
        # A density may change by a large factor only where it is too small or too large to see.
        away = np.abs(station.z[: self.count] - np.log(self.typical_density[self.present]))
        allowed = 0.04 * self.scale(station.z)
        allowed[: self.count] = np.minimum(0.05 + 0.04 * away**2, 2)
        return float(self.stride / np.abs(heading / allowed).max())

    def round_corner(self, station: CurvePoint, heading: Array) -> CurvePoint | None:
        # Beyond a kink in `min`, `max` or `abs` the slopes give a new line, but not which way.
        scale, beyond = self.scale(station.z), self.linearise(station.z + 1e-6 * heading)
        if beyond is None:
            return None
        line = np.linalg.svd(beyond[1] * scale)[2][-1]
        for way in (line, -line):
            found = self.settle(station.z + 1e-5 * way * scale, way * scale)
            if found is None:
                continue
            new, old = np.abs(np.array([way, heading / scale]) @ (found.tangent / scale))
            if 1 - new < 0.01 * (1 - old) - 1e-9:
                return found
        return None

    def ended(self, stations: list[CurvePoint]) -> str:
        """Why the curve should stop at the latest station, if it should."""
        last, m = stations[-1], self.count
        heading = last.tangent / self.scale(last.z)
        away = last.z[:m] - np.log(self.typical_density[self.present])
        outward = heading[:m] * np.sign(away) > 0.05
        halted = np.abs(heading[m:]).max() < 1e-9
        if not (outward & (np.abs(away) > (12 if halted else 70))).any():
            return ""
        names = np.array(self.system.species)[self.present]
        if (rising := outward & (away > 6)).any():
            return f"runs off to infinite {listed(names[rising])}"
        return f"loses {listed(names[outward & (away < -6)])}"

    def jacobians(self, stations: Sequence[CurvePoint]) -> tuple[Array, Array]:
        """The matrices whose eigenvalues decide stability, and the magnitudes of their entries."""
        matrices, sizes = self.slopes(stations)
        if k := self.system.sliding:
            # Motion towards a surface takes a finite time. It stands here as a fast eigenvalue.
            for matrix, size in zip(matrices, sizes, strict=True):
                held, axes, attracts = on_surfaces(matrix, k)
                along, fast = axes @ axes.T, (1 - 2 * attracts) * (np.abs(held).sum() + 1e-6)
                matrix[:] = fast * np.eye(len(matrix))
                matrix[:-k, :-k] += along @ held @ along - fast * along
                size[:] = np.abs(matrix)
        return matrices, sizes

    def slopes(self, stations: Sequence[CurvePoint]) -> tuple[Array, Array]:
        """The Jacobian of all the unknowns at each station, and the magnitudes of its entries."""
        states, p = zip(*(self.unpack(station.z) for station in stations), strict=True)
        n = len(self.present)
        values = self.system.formulas(slopes_and_sizes)(np.array(states), np.array(p))
        values = np.nan_to_num(values, posinf=1e100, neginf=-1e100).reshape(-1, 2, n, n)
        return values[:, 0], values[:, 1]


def blocks(matrices: Array) -> list[Any]:
    """The groups of species that affect each other both ways. Each has its own eigenvalues."""
    count, labels = connected_components((matrices != 0).any(axis=0), connection="strong")
    return [np.flatnonzero(labels == label) for label in range(count)]


def eigenvalues(matrices: Array, block: Any) -> Any:
    """Those of one block of each matrix, largest real part first."""
    return np.sort(np.linalg.eigvals(matrices[:, block][:, :, block]).astype(complex))[:, ::-1]
