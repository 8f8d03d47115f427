"""Pseudo-arclength continuation: follow the curve on which k equations in k + 1 unknowns hold."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

from foodweb_kit.arrays import Array
from foodweb_kit.workers import checkpoint

RANGE_END = "reaches the end of the range"
SWITCH = "meets a switch"
CLOSED = "closes on itself"
LOST = "cannot be followed further"


@dataclass
class CurvePoint:
    """A point on a curve, the way ahead, and whatever was worked out there."""

    z: Array
    tangent: Array
    data: Any


@dataclass(frozen=True)
class ParameterRange:
    """The range of a parameter, and its place in the parameter vector."""

    index: int
    low: float
    high: float

    @property
    def width(self) -> float:
        """The length of the range."""
        return self.high - self.low

    def scale(self, value: float) -> float:
        """What counts as a large change here. A range over many decades is covered in ratios."""
        floor = 0.02 * self.width if self.low <= 0 <= self.high else 0
        return min(self.width, 4 * (abs(value) + floor))

    def margins(self, value: float) -> list[tuple[float, str]]:
        """The room left at each end."""
        return [(room / self.width, RANGE_END) for room in (value - self.low, self.high - value)]

    def samples(self, count: int) -> Array:
        """Values across the range, avoiding the round numbers at which bifurcations often sit."""
        shares = np.r_[1.37e-5, (np.arange(count) + 0.4142) / count, 1 - 1.37e-5]
        values = self.low + self.width * shares
        if self.low >= 0 and self.high > 30 * self.low:
            low = self.low or 1e-4 * self.high
            values = np.r_[values, low * (self.high / low) ** shares[1:-1:3]]
        return np.sort(values)


class Curve:
    """The equations of a curve. Subclasses say what they are, and how to measure distance."""

    precision = 1e-10  # a Newton step this small is the last
    exact = 1e-14  # a residual this small needs no step
    singular = 1e-13
    straight = 0.99  # the cosine of the sharpest turn in one step

    def linearise(self, z: Array) -> tuple[Array, Array, Any] | None:
        """The residuals, their slopes and a station's data, or None where they are undefined."""
        raise NotImplementedError

    def scale(self, z: Array) -> Array:
        """What counts as a change of 1 in each unknown."""
        raise NotImplementedError

    def margins(self, station: CurvePoint) -> list[tuple[float, str]]:
        """Numbers that must stay positive, each with what it means if the curve ends there."""
        raise NotImplementedError

    def longest(self, station: CurvePoint, heading: Array) -> float:
        """The longest step to try along `heading`."""
        raise NotImplementedError

    def prepare(self, station: CurvePoint) -> CurvePoint:
        """The same point, described in the best way for the next step."""
        return station

    def continues(self, a: CurvePoint, b: CurvePoint) -> bool:
        """Whether a step has kept to the same family of solutions."""
        return True

    def round_corner(self, station: CurvePoint, heading: Array) -> CurvePoint | None:
        """The next station, if the curve has a corner just ahead and can go on from it."""
        return None

    def solve(self, matrix: Array, sides: Array) -> Array:
        """Least squares, because the matrix is singular where two curves cross."""
        return np.asarray(np.linalg.lstsq(matrix, sides, rcond=self.singular)[0])

    def settle(self, guess: Array, heading: Array) -> CurvePoint | None:
        """The point of the curve that lies from `guess` at right angles to `heading`."""
        z, scale, last = guess, self.scale(guess), np.inf
        for iteration in range(10):
            found = self.linearise(z)
            solved = found and self.newton(found[0], found[1], scale, heading / scale)
            if not found or not solved:
                return None
            step, tangent = solved
            size = np.abs(step).max()
            if size < self.precision:
                return CurvePoint(z + step * scale, tangent * scale, found[2])
            if np.abs(found[0]).max() < self.exact:
                return CurvePoint(z, tangent * scale, found[2])
            if size > 3 or (iteration > 1 and size > 0.8 * last):
                return None
            z, last = z + step * scale, size
        return None

    def newton(
        self, residual: Array, slopes: Array, scale: Array, row: Array
    ) -> tuple[Array, Array] | None:
        """A Newton step that keeps `row` at zero, and the unit tangent, both in scaled terms."""
        with np.errstate(all="ignore"):
            matrix = np.vstack([slopes * scale, row])
            sides = np.zeros((len(matrix), 2))
            sides[:-1, 0], sides[-1, 1] = -residual, 1
            sizes = np.abs(matrix).max(axis=1, keepdims=True) + 1e-300
            if not np.isfinite(sizes.sum() + residual.sum()):
                return None
            try:
                step, tangent = self.solve(matrix / sizes, sides / sizes).T
            except (np.linalg.LinAlgError, RuntimeError):
                return None
            length = np.linalg.norm(tangent)
            return (step, tangent / length) if 0 < length < np.inf else None

    def follow(
        self, start: CurvePoint, step: float = 0.02
    ) -> Iterator[tuple[CurvePoint, CurvePoint, str]]:
        """Each step's two ends. The last comes with the reason that it is the last."""
        a = self.prepare(start)
        while True:
            checkpoint()
            scale = self.scale(a.z)
            heading = a.tangent / np.linalg.norm(a.tangent / scale)
            step = min(step, self.longest(a, heading))
            b = self.settle(a.z + step * heading, heading)
            turn = np.inf
            if b is not None and self.continues(a, b):
                ways = np.array([b.tangent, b.z - a.z]) / scale
                turn = (1 - ways @ (heading / scale) / np.linalg.norm(ways, axis=1)).max()
            if b is None or not turn <= 1 - self.straight:
                step /= 2.5
                if step >= 1e-8:
                    continue
                b, step = self.round_corner(a, heading), 1e-4
                if b is None:
                    room, reason = min(self.margins(a))
                    yield a, a, reason if room < 1e-4 else LOST
                    return
            reason = ""
            for k in range(len(self.margins(b))):
                if self.margins(b)[k][0] < 0:
                    reason = self.margins(b)[k][1]
                    b = self.locate(a, b, lambda x, k=k: self.margins(x)[k][0])  # type: ignore[misc]
            yield a, b, reason
            if reason:
                return
            a = self.prepare(b)
            step *= 1.8 if turn < (1 - self.straight) / 4 else 1

    def guess(self, a: CurvePoint, b: CurvePoint, s: float) -> Array:
        """The cubic through two stations, a fraction `s` of the way along."""
        scale, chord = self.scale(a.z), b.z - a.z
        length = np.linalg.norm(chord / scale)
        first, second = (x.tangent * length / np.linalg.norm(x.tangent / scale) for x in (a, b))
        return a.z + s * chord + s * (1 - s) * ((1 - s) * (first - chord) + s * (chord - second))

    def between(self, a: CurvePoint, b: CurvePoint, s: float) -> CurvePoint:
        """The station a fraction `s` of the way from `a` to `b`."""
        if s in (0, 1) or (a.z == b.z).all():
            return b if s else a
        z = self.guess(a, b, s)
        if station := self.settle(z, b.z - a.z):
            return station
        found = self.linearise(z)  # Newton's method fails just where two curves cross.
        return CurvePoint(z, b.z - a.z, found[2]) if found else b if s > 0.5 else a

    def locate(
        self, a: CurvePoint, b: CurvePoint, test: Callable[[CurvePoint], float]
    ) -> CurvePoint:
        """Where `test` passes through zero between two stations."""
        if not test(a) * test(b) < 0:
            return a if abs(test(a)) < abs(test(b)) else b
        s = brentq(lambda s: test(self.between(a, b, s)), 0, 1, xtol=self.precision, disp=False)
        return self.between(a, b, s)

    def passes(self, stations: list[CurvePoint], z: Array) -> bool:
        """Whether the stretch of curve through `stations` includes the point `z`."""
        scale = self.scale(z)
        places = (np.array([station.z for station in stations]) - z) / scale
        chords = np.diff(places, axis=0)
        squares = (chords**2).sum(axis=1) + 1e-300
        shares = -(places[:-1] * chords).sum(axis=1) / squares
        gaps = np.linalg.norm(places[:-1] + shares.clip(0, 1)[:, None] * chords, axis=1)
        for k in np.flatnonzero(gaps < 0.1 * np.sqrt(squares) + 1e-7):
            offset = (self.guess(stations[k], stations[k + 1], shares[k].clip(0, 1)) - z) / scale
            offset -= chords[k] * (offset @ chords[k]) / squares[k]
            if np.abs(offset).max() < 1e-6:
                return True
            found = self.settle(z + offset * scale, chords[k] * scale)
            if found and np.abs((found.z - z) / scale).max() < 1e-5:
                return True
        return False

    def trace(
        self, seed: CurvePoint, ended: Callable[[list[CurvePoint]], str], limit: int = 2000
    ) -> tuple[list[CurvePoint], tuple[str, str]]:
        """The whole curve through `seed`, and why it stops at each end."""
        halves, reasons = [], []
        for way in (-1, 1):
            stations = [CurvePoint(seed.z, way * seed.tangent, seed.data)]
            for a, b, reason in self.follow(stations[0]):
                if len(stations) > 4 and self.passes([a, b], seed.z):
                    return [*stations, stations[0]], (CLOSED, CLOSED)
                stations += [b] if (a.z != b.z).any() else []
                tired = "reaches the limit on steps" if len(stations) > limit else ""
                if reason := reason or ended(stations) or tired:
                    break
            halves.append(stations)
            reasons.append(reason)
        back = [CurvePoint(x.z, -x.tangent, x.data) for x in halves[0][:0:-1]]
        return back + halves[1], (reasons[0], reasons[1])
