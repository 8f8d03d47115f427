"""Solve dN/dt = f(t, N) by the textbook methods, with a fixed step h and in plain densities.

They are Euler's method, the midpoint method and the classical Runge-Kutta method, whose errors
over a run go as h, h^2 and h^4. Chapter 5 introduces them. Nothing protects them: a step that is
too long gives negative densities or overflow, and a switch or pulse within a step goes unnoticed.
"""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from foodweb_kit.arguments import positive
from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import Model, initial_vector, parameter_vector, state_dict
from foodweb_kit.equations.system import rates
from foodweb_kit.errors import BlowUpError, ModelError

from .orbit import MAX_STEPS
from .trajectory import Trajectory, require_room

# The number of steps is lowered by this share before it is rounded up. Otherwise a quotient such
# as 2.1 / 0.3 = 7.000000000000001 would add a sliver of a step. It is a margin over rounding error.
ROUNDING = 1e-12

Slope = Callable[[float, Array], Array]


def euler(f: Slope, t: float, u: Array, h: float) -> Array:
    """Follow the slope at the start of the step."""
    return u + h * f(t, u)


def midpoint(f: Slope, t: float, u: Array, h: float) -> Array:
    """Follow the slope found half a step ahead."""
    return u + h * f(t + h / 2, u + h / 2 * f(t, u))


def rk4(f: Slope, t: float, u: Array, h: float) -> Array:
    """Follow a weighted mean of four slopes."""
    k1 = f(t, u)
    k2 = f(t + h / 2, u + h / 2 * k1)
    k3 = f(t + h / 2, u + h / 2 * k2)
    k4 = f(t + h, u + h * k3)
    return u + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)


METHODS = {"euler": euler, "midpoint": midpoint, "rk4": rk4}


def march(
    model: Model, until: float, wanted: Array | None, method: str, step: float | None
) -> Trajectory:
    """Repeat one method's step. The last is shortened to end at `until`."""
    if step is None:
        raise ModelError(f'The method "{method}" needs a step, such as step=0.1.')
    count = abs(until) / positive(step, "step") * (1 - ROUNDING)
    if count > MAX_STEPS:
        raise ModelError(
            f"That is {count:.3g} steps, and the limit is {MAX_STEPS:,}. "
            "Take a longer step or a shorter run."
        )
    times = np.append(math.copysign(step, until) * np.arange(math.ceil(count)), until)
    formulas = model._system.formulas(rates)
    p = parameter_vector(model)

    def slope(t: float, u: Array) -> Array:
        return formulas.once(u, p, t)

    if wanted is None:
        require_room(len(times), len(model.species), until)
    kept = _needed(times, wanted)
    u = initial_vector(model)
    states = np.empty((np.count_nonzero(kept), len(u)))
    states[0] = u
    filled = 1
    with np.errstate(all="ignore"):
        for (t, later), keep in zip(pairwise(map(float, times)), kept[1:], strict=True):
            h = later - t
            u = METHODS[method](slope, t, u, h)
            if not math.isfinite(u @ u):
                raise BlowUpError(
                    f'The method "{method}" overflows or leaves the equations undefined at '
                    f"t = {t + h:.6g}. Try a shorter step, or leave `method` out to see whether "
                    "the model itself blows up.",
                    t + h,
                    _trajectory(model, times[kept][:filled], states[:filled], None),
                )
            if keep:
                states[filled] = u
                filled += 1
    return _trajectory(model, times[kept], states, wanted)


def _needed(times: Array, wanted: Array | None) -> Mask:
    """Which steps to keep: all, or the first, the last and those either side of a wanted time."""
    if wanted is None:
        return np.ones(len(times), dtype=bool)
    after = np.searchsorted(np.abs(times), np.abs(wanted)).clip(1, len(times) - 1)
    needed = np.zeros(len(times), dtype=bool)
    needed[np.r_[0, after - 1, after, -1]] = True
    return needed


def _trajectory(model: Model, times: Array, states: Array, wanted: Array | None) -> Trajectory:
    """The run at its own steps, or at the `wanted` times by cubic interpolation."""
    final = state_dict(model, states[-1])
    if wanted is not None:
        from scipy.interpolate import CubicHermiteSpline

        slopes = model._system.formulas(rates)(states, parameter_vector(model), times)
        way = np.sign(times[-1])
        curve = CubicHermiteSpline(way * times, states, way * np.nan_to_num(slopes))
        times = wanted
        states = curve(way * wanted)
    with np.errstate(all="ignore"):
        return Trajectory(model, times, states, np.log(states), final)
