"""Branches of cycles: from Hopf points, through folds and doublings, to their ends."""

from collections import deque
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np

from foodweb_kit.arguments import listed
from foodweb_kit.arrays import Array
from foodweb_kit.compiler.jit import COMPILED
from foodweb_kit.equations.model import parameter_vector, state_dict
from foodweb_kit.stability.continuation import CLOSED, LOST, RANGE_END, CurvePoint
from foodweb_kit.stability.cycles.shooting import ShootingProblem, ShotOrbit
from foodweb_kit.stability.equilibria.linearisation import spectrum
from foodweb_kit.stability.equilibria.roots import search

from .diagram import Branch, Point
from .equilibrium_branches import BifurcationSeed, EquilibriumBranches
from .hopf import critical_pair

MAX_BRANCHES = 24
MAX_LAPS = 8  # Doubled branches are followed up to this multiple of the first period.
MAX_STEPS = 500
_MAX_WORK = 1_500_000 if COMPILED else 300_000  # solver steps for one branch


def _signs(lap: ShotOrbit) -> dict[str, float]:
    """Numbers that pass through zero when a multiplier crosses the unit circle."""
    own = lap.floquet
    with np.errstate(all="ignore"):
        pairs = np.nan_to_num([a * b for a, b in combinations(own, 2)], posinf=1e300, neginf=-1e300)
        tests = {"cycle_fold": (own, 1), "period_doubling": (own, -1), "torus": (pairs, 1)}
        signs = {name: np.prod((x - at) / (1 + np.abs(x))).real for name, (x, at) in tests.items()}
    return signs | {"invasion": np.tanh(np.abs(lap.invaders).max(initial=0) - 1)}


@dataclass
class CycleBranch:
    """The cycles met so far along one branch."""

    loop: ShootingProblem
    values: list[float] = field(default_factory=list)
    laps: list[ShotOrbit] = field(default_factory=list)
    critical: list[int] = field(default_factory=list)
    doubled: bool = False

    def add(self, station: CurvePoint) -> None:
        """Note one more cycle."""
        self.values.append(float(station.z[-1]))
        self.laps.append(station.data)

    def drift(self, stretch: float) -> float:
        """How far the parameter has moved while the period last grew by the factor `stretch`.

        It is infinite if the cycle is still swelling, since it is then closing on no loop.
        """
        last = self.laps[-1]
        for k in range(len(self.laps) - 2, -1, -1):
            if self.laps[k].period * stretch <= last.period:
                allowed = min(0.05, 0.02 * np.ptp(last.bounds, axis=0).max())
                swelling = (last.bounds[1] - self.laps[k].bounds[1]).max() > allowed
                return np.inf if swelling else float(np.ptp(self.values[k:]))
        return np.inf


class Cycles:
    """Follows the cycles of an atlas, adding to its branches and notes."""

    def __init__(self, atlas: EquilibriumBranches) -> None:
        self.atlas, self.model, self.span = atlas, atlas.model, atlas.span
        self.name = atlas.system.parameters[self.span.index]
        self.points = [found.point for found in atlas.found]
        self.branches: list[Branch] = []
        self.used: list[Point] = []
        self.waiting: deque[tuple[Point, ShootingProblem, Array, Array]] = deque(
            self._from_hopf(found) for found in atlas.found if found.point.kind == "hopf"
        )
        self._drain()

    def _loop(self, present: Any, laps: int = 1) -> ShootingProblem:
        loop = ShootingProblem(self.atlas.system, self.atlas.p, present, self.span)
        loop.laps = laps
        return loop

    def _from_hopf(self, found: BifurcationSeed) -> tuple[Point, ShootingProblem, Array, Array]:
        """A loop of no size at a Hopf point, and the shape in which it grows."""
        present, at = found.curve.present, found.crossing.station
        omega, vector = critical_pair(found.curve.jacobians([at])[0][0][np.ix_(present, present)])
        vector = vector / np.exp(at.z[:-1])
        shape = np.outer(np.exp(2j * np.pi * np.arange(8) / 8), vector / np.abs(vector).max()).real
        z = ShootingProblem.pack(
            np.tile(at.z[:-1], (8, 1)), np.full(8, np.pi / 4 / omega), at.z[-1]
        )
        return found.point, self._loop(present), z, ShootingProblem.pack(shape, np.ones(8))

    def _from_doubling(self, point: Point, parent: ShootingProblem, at: CurvePoint) -> None:
        """The loop run twice, and the shape in which its two turns part."""
        axes, transitions = at.data.across
        whole = np.linalg.multi_dot([*transitions[::-1], np.eye(axes.shape[2])])
        values, vectors = np.linalg.eig(whole)
        vector, shape = vectors[:, np.argmin(np.abs(values + 1))].real, []
        for basis, transition in zip(axes, transitions, strict=True):
            shape.append(basis @ vector)
            vector = transition @ vector
        both = np.vstack([shape, np.negative(shape)]) / np.abs(shape).max()
        z = np.r_[at.z[:-1], at.z]
        loop = self._loop(parent.present, 2 * parent.laps)
        self.waiting.append((point, loop, z, ShootingProblem.pack(both, np.ones(len(both)))))

    def _drain(self) -> None:
        while self.waiting and len(self.branches) < MAX_BRANCHES:
            origin, loop, z, shape = self.waiting.popleft()
            if origin in self.used:
                continue
            self.used.append(origin)
            for size in (3e-3, 5e-4, 5e-5):
                if start := loop.settle(z + size * shape, shape):
                    self.branches.append(self._follow(loop, start, origin))
                    break
            else:
                self.atlas.notes.append(
                    f"The cycles born at {self.name} = {origin.value:.6g} could not be followed."
                )

    def _follow(self, loop: ShootingProblem, start: CurvePoint, origin: Point | None) -> Branch:
        trail, reason, last = CycleBranch(loop), "", None
        trail.add(start)
        loop.stride = start.data.gap
        for count, (a, b, reason) in enumerate(loop.follow(start, 0.01)):
            if a is not b:
                if origin is None and (again := _returns(loop, start, a, b)):
                    b, reason = again, CLOSED
                self._look_between(trail, a, b)
                trail.add(b)
                loop.stride = _stride(loop, a, b)
            if not reason:
                reason, last = self._ending(trail, a.data, b.data)
            if not reason and (count >= MAX_STEPS or loop.work > _MAX_WORK):
                reason = "reaches the limit on steps"
            if reason:
                break
        if (reason == LOST or "limit" in reason) and (point := self._homoclinic(trail, 1e-3)):
            reason = "ends in a homoclinic loop"
            self._note(point)
        return self._branch(trail, origin, last, reason)

    def _note(self, point: Point) -> bool:
        """Add a point unless another branch has led to it already. Returns whether it is new."""

        def marks(x: Point) -> Array:
            return np.ravel([*x.state.values()] if x._bounds is None else [*x._bounds[1], x.period])

        new = not any(
            other.kind == point.kind
            and abs(other.value - point.value) < 1e-6 * self.span.scale(point.value)
            and np.allclose(marks(other), marks(point), 1e-3, 0)
            for other in self.points
        )
        self.points += [point] * new
        return new

    def _ending(
        self, trail: CycleBranch, before: ShotOrbit, lap: ShotOrbit
    ) -> tuple[str, Point | None]:
        """Why the branch stops at its latest cycle, if it does, and the known point it stops at."""
        value, scale = trail.values[-1], self.span.scale(trail.values[-1])
        if lap.gap < before.gap and lap.gap < min(4e-3, 0.1 * max(x.gap for x in trail.laps)):
            for point in sorted(self.points, key=lambda point: abs(point.value - value)):
                period = {"hopf": 1, "period_doubling": 2}.get(point.kind, 0) * (point.period or 0)
                if abs(period / lap.period - 1) < 0.02 and abs(point.value - value) < 0.01 * scale:
                    self.used.append(point)
                    return _ORIGINS[point.kind], point
            if lap.gap < 4e-4:
                return "merges with a simpler orbit", None
        fading = lap.bounds[1] < trail.loop.top - 16
        if fading.any() and abs(value - trail.values[-2]) < 1e-8 * scale:
            return f"loses {listed(np.array(self.model.species)[trail.loop.present][fading])}", None
        if end := self._homoclinic(trail, 1e-6):
            self._note(end)
            return "ends in a homoclinic loop", None
        if trail.doubled and trail.loop.laps == MAX_LAPS:
            return "reaches the limit on doublings", None
        if len(trail.laps) > 30 and all(np.abs(x.floquet - 1).min() < 1e-6 for x in trail.laps):
            return "goes on as a family of neutral cycles", None
        if lap.period > 1e4 * trail.laps[0].period:
            return "reaches the limit on the period", None
        return "", None

    def _homoclinic(self, trail: CycleBranch, precision: float) -> Point | None:
        """The end point, if the period grows at a fixed parameter as the cycle nears a saddle."""
        value, lap, loop = trail.values[-1], trail.laps[-1], trail.loop
        scale = min(self.span.width, max(abs(value), 1e-3 * self.span.width))
        if trail.drift(1.15) > precision * scale * (1 if precision < 1e-4 else 0.2):
            return None
        states = loop.state(lap.steps(lap.steps.times(3)))
        size = np.ptp(states, axis=0) + 1e-300

        def distance(state: Any) -> float:
            return float((np.abs(states - state) / size).max(axis=1).min())

        visible = lap.largest < 1
        for point in self.points:
            close = point.kind == "fold" and abs(point.value - value) < 10 * precision * scale
            if close and distance(list(point.state.values())) < 0.02:
                return Point("homoclinic", point.value, point.state, _visible=visible)
        p = parameter_vector(self.model.at({self.name: value}))
        saddles = [np.zeros(len(size))]  # The equations may be undefined at the origin.
        for root in search(self.atlas.system, p):
            real = spectrum(self.atlas.system, p, root.state, root.uncertainty)[1].real
            saddles += [root.state] if real[0] > 0 > real[-1] else []
        saddle = min(saddles[::-1], key=distance)
        if distance(saddle) > (1e-3 if precision < 1e-4 else 0.02):
            return None
        return Point("homoclinic", value, state_dict(self.model, saddle), _visible=visible)

    def _look_between(self, trail: CycleBranch, a: CurvePoint, b: CurvePoint) -> None:
        """Locate the multipliers that cross the unit circle in one step."""
        loop, before, after, met = trail.loop, _signs(a.data), _signs(b.data), []
        for kind in before:
            if not before[kind] * after[kind] < 0 or abs(before[kind] - after[kind]) < 1e-6:
                continue
            at = loop.locate(a, b, lambda x, kind=kind: _signs(x.data)[kind])  # type: ignore[misc]
            own = at.data.floquet
            on_circle = own[np.abs(np.abs(own) - 1) < 1e-2]
            if kind == "invasion" or (len(on_circle) and (kind != "torus" or on_circle.imag.any())):
                met.append((np.linalg.norm((at.z - a.z) / loop.scale(a.z)), kind, at))
        for _, kind, at in sorted(met, key=lambda item: item[0]):
            trail.critical.append(len(trail.values))
            trail.add(at)
            value, lap = float(at.z[-1]), at.data
            if kind == "cycle_fold" and loop.m > 2 and a.tangent[-1] * b.tangent[-1] > 0:
                kind = "branching"
            if kind in _REMARKS:
                self.atlas.notes.append(f"At {self.name} = {value:.6g} {_REMARKS[kind]}.")
                continue
            state = state_dict(self.model, loop.state(loop.table(at.z)[0, :-1]))
            bounds, visible = loop.state(lap.bounds), lap.largest < 1.001
            point = Point(kind, value, state, lap.period, _bounds=bounds, _visible=visible)
            if (
                self._note(point)
                and kind == "period_doubling"
                and np.abs(lap.floquet).max() < 1.001
            ):
                # Doubled branches double again and again; only their first cascade is followed.
                if loop.laps < MAX_LAPS and (loop.laps == 1 or not trail.doubled):
                    self._from_doubling(point, loop, at)
                trail.doubled = True

    def _branch(
        self, trail: CycleBranch, origin: Point | None, last: Point | None, reason: str
    ) -> Branch:
        rows = [
            (
                value,
                trail.loop.state(lap.bounds),
                lap.period,
                lap.multipliers,
                lap.largest < 1 - 1e-7,
            )
            for value, lap in zip(trail.values, trail.laps, strict=True)
        ]
        for k in trail.critical:
            rows[k] = (*rows[k][:4], False)
        for point, k in ((origin, 0), (last, -1)):
            if point:
                bounds = (
                    [list(point.state.values())] * 2 if point._bounds is None else point._bounds
                )
                period = (point.period or 0) * (1 if point.kind == "hopf" else 2)
                row = (point.value, np.array(bounds), period, rows[k][3], False)
                rows.insert(len(rows) if k else 0, row)
        values, bounds, periods, multipliers, stable = map(np.array, zip(*rows, strict=True))
        low, high = (
            dict(zip(self.model.species, x, strict=True)) for x in bounds.transpose(1, 2, 0)
        )
        ends = (
            _ORIGINS[origin.kind] if origin else CLOSED if reason == CLOSED else RANGE_END,
            reason,
        )
        values = values.clip(self.span.low, self.span.high)
        return Branch("cycle", values, low, high, stable, ends, None, periods, multipliers)


def _returns(
    loop: ShootingProblem, start: CurvePoint, a: CurvePoint, b: CurvePoint
) -> CurvePoint | None:
    """The cycle `start`, if the step from `a` to `b` comes back to it."""
    value, way = start.z[-1], np.sign(start.tangent[-1])
    if a.data is start.data or not way * (a.z[-1] - value) < -1e-12 * abs(value) <= way * (
        b.z[-1] - value
    ):
        return None
    at = loop.locate(a, b, lambda x: x.z[-1] - value)
    alike = np.allclose(at.data.bounds, start.data.bounds, 1e-4, 1e-4)
    return at if alike and abs(at.data.period / start.data.period - 1) < 1e-4 else None


def _stride(loop: ShootingProblem, a: CurvePoint, b: CurvePoint) -> float:
    """A step that will not jump through a simpler orbit, or past two close bifurcations."""
    length = np.linalg.norm((b.z - a.z) / loop.scale(a.z))
    change = b.data.gap - a.data.gap
    stride = length * b.data.gap / (abs(change) + 1e-300) * (1.5 if change > 0 else 0.6)
    for before, after in zip(_signs(a.data).values(), _signs(b.data).values(), strict=True):
        if abs(after) < abs(before) - 1e-6 and before * after > 0:
            stride = min(stride, max(0.01, 1.3 * length * after / (before - after)))
    return float(stride)


_ORIGINS = {"hopf": "meets a Hopf point", "period_doubling": "meets a period doubling"}
_REMARKS = {
    "torus": "a second rhythm appears on a cycle (a torus bifurcation)",
    "invasion": "an absent species becomes able, or unable, to invade a cycle",
    "branching": "another branch of cycles crosses the one followed",
}
