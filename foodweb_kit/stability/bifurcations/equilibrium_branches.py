"""Every branch of equilibria over the range of one parameter, and where they bifurcate."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.jit import COMPILED
from foodweb_kit.equations.model import Model, parameter_vector, state_dict
from foodweb_kit.equations.smooth_pieces import leeway
from foodweb_kit.equations.system import System
from foodweb_kit.stability.continuation import CurvePoint, ParameterRange
from foodweb_kit.stability.equilibria.roots import search
from foodweb_kit.workers import checkpoint

from .diagram import Branch, Point
from .eigenvalue_crossings import Crossing, CrossingScan
from .equilibrium_curve import EquilibriumCurve, eigenvalues
from .hopf import critical_pair, first_coefficient

MAX_BRANCHES = 300
_NUDGE = 1e-3
_RANKS = {"hopf": 0, "fold": 0, "transcritical": 1, "pitchfork": 2}


@dataclass
class BifurcationSeed:
    """A bifurcation, with what is needed to continue from it."""

    point: Point
    curve: EquilibriumCurve
    crossing: Crossing


class EquilibriumBranches:
    """Branches are started from a search at many values, and from every branching point.

    `system` is the model's own, or one of its smooth regimes.
    """

    def __init__(
        self, model: Model, system: System, span: ParameterRange, thorough: bool = True
    ) -> None:
        self.model, self.system, self.span = model, system, span
        self.p, n = parameter_vector(model), len(system.species)
        self.thorough = thorough
        self.surveys: list[CrossingScan] = []
        self.branches: list[Branch] = []
        self.found: list[BifurcationSeed] = []
        self.notes: list[str] = []

        count = {1: 80, 2: 60, 3: 40, 4: 24}.get(n, 6) if thorough and COMPILED else 5
        seeds = self._search(span.samples(count))
        states = np.array([state for state, _ in seeds]).reshape(-1, n)
        self.typical_density = np.array([np.median(x[x > 0]) if x.any() else 1.0 for x in states.T])
        # Seeds near the middle come first, since models are often singular at a range's ends.
        seeds.sort(key=lambda seed: abs(seed[1] - span.low - span.width / 2))
        self.waiting = seeds[::-1]
        while self.waiting and len(self.surveys) < MAX_BRANCHES:
            self._grow(*self.waiting.pop())
        if self.waiting:
            self.notes.append(f"Only the first {MAX_BRANCHES} branches were followed.")
        self.found = [self._seen_from_ends(found) for found in self.found]
        self.branches.sort(key=lambda branch: (len(branch._present), branch._present))

    def _seen_from_ends(self, found: BifurcationSeed) -> BifurcationSeed:
        """A point matters if a stable branch ends there, whichever branch it was found on."""
        point = found.point
        for branch, k in product(self.branches, (0, -1)):
            state = [densities[k] for densities in branch.max.values()]
            near = abs(branch.values[k] - point.value) < 1e-6 * self.span.scale(point.value)
            if (
                near
                and branch.stable[k]
                and np.allclose(
                    state, [*point.state.values()], 1e-3, 1e-4 * self.typical_density[: len(state)]
                )
            ):
                return replace(found, point=replace(point, _visible=True))
        return found

    def _search(self, values: Array) -> list[tuple[Array, float]]:
        seeds, p = [], self.p.copy()
        for value in values:
            checkpoint()
            p[self.span.index] = value
            roots = search(self.system, p)
            seeds += [(root.state, value) for root in roots if root.others is None]
            if any(root.others is not None for root in roots):
                self.notes = ["The model has a continuum of equilibria, which is not followed."]
        return seeds

    def _curve(self, state: Array) -> EquilibriumCurve:
        curve = EquilibriumCurve(self.system, self.p, [self.span], state > 0, self.typical_density)
        curve.stride = 1 if self.thorough else 3
        return curve

    def _grow(self, state: Array, value: float) -> None:
        """Follow the branch through an equilibrium, unless it is already known."""
        for survey in self.surveys:
            curve = survey.curve
            if (curve.present == (state > 0)).all() and curve.passes(
                survey.stations, curve.pack(state, value)
            ):
                return
        curve = self._curve(state)
        if leeway(self.system, *curve.unpack(curve.pack(state, value))) < 0:
            return
        z = curve.pack(state, value)
        slopes = curve.linearise(z)
        if slopes is None or not self.span.low <= value <= self.span.high:
            return
        scale = curve.scale(z)
        matrix = slopes[1] * scale
        _, sizes, ways = np.linalg.svd(
            matrix / (np.abs(matrix).max(axis=1, initial=0)[:, None] + 1e-300)
        )
        if len(sizes) and sizes[-1] < 1e-9:
            return  # The equations fix no curve here: huge terms have drowned the rest.
        heading = ways[-1] * scale
        seed = curve.settle(z, heading if heading[-1] > 0 else -heading)
        if seed is None or abs(seed.tangent[-1] / scale[-1]) < 1e-9:
            return
        stations, ends = curve.trace(seed, curve.ended)
        if len(stations) > 1:
            self.surveys.append(survey := CrossingScan(curve, stations))
            self.branches.append(self._branch(survey, ends))
            for crossing in survey.crossings:
                self._add(curve, crossing)

    def _branch(self, survey: CrossingScan, ends: tuple[str, str]) -> Branch:
        curve, stations = survey.curve, survey.stations
        states = np.array([curve.unpack(station.z)[0] for station in stations])
        values = np.clip([station.z[-1] for station in stations], self.span.low, self.span.high)
        densities = dict(zip(self.model.species, states.T, strict=False))
        spectra = eigenvalues(curve.jacobians(stations)[0], np.arange(len(densities)))
        if sliding := self.system.sliding:
            slow = np.sort(np.argsort(np.abs(spectra))[:, :-sliding])
            spectra = np.take_along_axis(spectra, slow, axis=1)
        return Branch("equilibrium", values, densities, densities, survey.stable(), ends, spectra)

    def _add(self, curve: EquilibriumCurve, crossing: Crossing) -> None:
        state, p = curve.unpack(crossing.station.z)
        value, kind, more = float(p[self.span.index]), crossing.kind, dict[str, Any]()
        if min(self.span.margins(value))[0] < 1e-9:
            return
        matrix = curve.jacobians([crossing.station])[0][0]
        if kind == "hopf":
            if not curve.present[crossing.block].all():
                return  # The swings would take an absent species below zero.
            more["period"] = 2 * np.pi / critical_pair(matrix[np.ix_(state > 0, state > 0)])[0]
        if kind == "hopf" and not self.system.sliding:
            more["coefficient"], more["criticality"] = first_coefficient(
                self.system, p, state, matrix
            )
        elif kind == "branching":
            kind = self._branch_off(curve, crossing, curve.slopes([crossing.station])[0][0])
        state = state[: len(self.model.species)]
        point = Point(kind, value, state_dict(self.model, state), _visible=crossing.visible, **more)
        for k, other in enumerate(self.found):
            near = abs(other.point.value - value) < 1e-7 * self.span.scale(value)
            same = np.allclose(
                list(other.point.state.values()),
                state,
                1e-4,
                1e-7 * self.typical_density[: len(state)],
            )
            if near and same and (kind == "hopf") == (other.point.kind == "hopf"):
                # Seen from its curved branch, a pitchfork passes for something simpler.
                found = BifurcationSeed(point, curve, crossing)
                best = max(other, found, key=lambda x: (_RANKS[x.point.kind], x.point._visible))
                visible = point._visible or other.point._visible
                self.found[k] = replace(best, point=replace(best.point, _visible=visible))
                return
        self.found.append(BifurcationSeed(point, curve, crossing))

    def _branch_off(self, curve: EquilibriumCurve, crossing: Crossing, matrix: Array) -> str:
        """Seed the other branch at a branching point, and name the point from its shape.

        Along the other branch the parameter changes in proportion to the distance at a
        transcritical point, and to its square at a pitchfork.
        """
        at = crossing.station
        state, value = curve.unpack(at.z)[0], at.z[-1]
        size = np.where(curve.present, state, self.typical_density)
        null = np.linalg.svd(matrix * size / size[:, None])[2][-1]
        entering = ~curve.present & (np.abs(null) > 1e-9)
        if not curve.present[crossing.block].all() and not entering[crossing.block].any():
            return "transcritical"
        null *= np.sign(null[entering].sum()) or 1
        if (null[entering] < 0).any():
            return "transcritical"
        offsets = []
        for nudge in _NUDGE * np.array([1, 2] if entering.any() else [1, 2, -1]):
            if entering.any():
                near = np.where(curve.present | entering, state + nudge * null * size, 0)
                other = self._curve(near)
                heading = np.r_[entering[other.present], 0.0]
                station = other.settle(other.pack(near, value), heading)
            else:
                other, scale = curve, curve.scale(at.z)
                known = at.tangent / scale / np.linalg.norm(at.tangent / scale)
                heading = np.r_[null[curve.present], 0]
                heading = (heading - known * (heading @ known)) * scale
                station = curve.settle(at.z + nudge * heading, heading)
            if station is None:
                return "transcritical"
            offsets.append(station.z[-1] - value)
            self._seed(other, station)
        square, linear = (offsets[1] - 2 * offsets[0]) / 2, (4 * offsets[0] - offsets[1]) / 2
        curved = abs(square) > max(20 * abs(linear), 1e-11 * self.span.scale(value))
        return "pitchfork" if curved else "transcritical"

    def _seed(self, curve: EquilibriumCurve, station: CurvePoint) -> None:
        self.waiting.insert(0, (curve.unpack(station.z)[0], station.z[-1]))
