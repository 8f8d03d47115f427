"""Decide whether two results are the same point.

A bifurcation is often met twice, once from each branch through it, with slightly different numbers.
There is one rule: the parameter must agree to a share of its scale, and every density to a share
of itself. A density near 0 has no correct digits, so it may instead agree to a share of that
species' typical density. The rule has two grades, for how well the points are known.

The limit: distinct bifurcations that are closer than this are reported as one.
"""

from dataclasses import dataclass

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.stability.cycles.periodic_orbit import PeriodicOrbit
from foodweb_kit.stability.parameter_range import ParameterRange

from .diagram import Point


@dataclass(frozen=True)
class Tolerance:
    """Shares of the parameter's scale, of a density itself, and of a typical density."""

    value: float
    density: float
    near_zero: float


# For equilibria located as the zero of an eigenvalue. Where two branches cross, the equations have
# a double root, which is good to the square root of rounding error, 1e-8; 1e-7 allows ten times
# that. On a curved branch the state moves as the square root of the parameter, hence 1e-4.
FINE = Tolerance(value=1e-7, density=1e-4, near_zero=1e-7)
# For cycles, which are corrected only to 2e-8 and located through less exact multipliers, and for
# the last point of a branch, which only approaches its limit. 1e-6 is a margin over those errors,
# and 1e-3 is its square root. A branch that loses a species is stopped below exp(-12) = 6e-6 of
# the typical density, which 1e-4 must cover.
COARSE = Tolerance(value=1e-6, density=1e-3, near_zero=1e-4)
# Two cycles at one parameter value are the same if their periods and the logarithms of their
# extremes agree to this. It is a margin: thousands of times the corrector's error, but too little
# to see in a figure.
SAME_CYCLE = 1e-4


def same_value(
    parameter: ParameterRange, value: float, others: Array | float, tolerance: Tolerance = COARSE
) -> np.ndarray:
    """Whether each of `others` is the same value of the parameter as `value`."""
    return np.asarray(np.abs(others - value) < tolerance.value * parameter.scale(value))


def same_point(
    parameter: ParameterRange,
    point: Point,
    other: Point,
    tolerance: Tolerance = COARSE,
    typical_density: Array | float = 0,
) -> bool:
    """Whether two points, both equilibria or both cycles, are in one place, whatever their kind."""
    if not same_value(parameter, point.value, other.value, tolerance):
        return False
    floor = tolerance.near_zero * typical_density
    return np.allclose(_landmarks(other), _landmarks(point), rtol=tolerance.density, atol=floor)


def same_cycle(orbit: PeriodicOrbit, other: PeriodicOrbit) -> bool:
    """Whether two cycles at one value of the parameter are the same."""
    same_extremes = np.allclose(orbit.bounds, other.bounds, rtol=SAME_CYCLE, atol=SAME_CYCLE)
    return same_extremes and abs(orbit.period / other.period - 1) < SAME_CYCLE


def _landmarks(point: Point) -> Array:
    """The state; or for a cycle, whose state may be anywhere on it, its peaks and its period."""
    if point._bounds is None:
        return np.array(list(point.state.values()))
    return np.array([*point._bounds[1], point.period])
