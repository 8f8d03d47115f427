"""Figures of what linearisation gives: eigenvalues, exponents and elasticities."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from foodweb_kit.equations.model import Model, assignments
from foodweb_kit.stability.equilibria.equilibrium import Equilibrium
from foodweb_kit.stability.equilibria.sensitivity import Sensitivity
from foodweb_kit.stability.lyapunov import Exponents
from foodweb_kit.stability.remarks import survivors

from . import style
from .axis_limits import highest, limits
from .colours import colours
from .key import key
from .live_axes import line
from .symbols import symbol

_SHAPES = "osD^v<>ph"  # Matplotlib's markers, one for each equilibrium in turn
_STABLE_REGION: style.Look = {"color": style.GREEN, "alpha": 0.09, "lw": 0}
_GUIDE: style.Look = {"color": style.GREY, "lw": 0.8}

_MARK_ROOM = 1.08  # times an eigenvalue, so that its mark is not cut by the edge

# The least room on each side of the imaginary axis and above the real one, as shares of the
# largest eigenvalue. They are choices, so that the plane never collapses to a line or a half.
_LEAST_WIDTH = 0.15
_LEAST_HEIGHT = 0.3

# The top of the trace-determinant plane is τ² over this. Being less than 4, it keeps the whole of
# the parabola Δ = τ²/4 in view.
_TOP_DIVISOR = 3
# The saddles get at least the top over this, which is room for their name.
_SADDLE_DIVISOR = 6

# An exponent is clearly not zero beyond this many times its error, the customary margin.
_CLEAR_OF_ZERO = 3
# An exponent this many times further below zero than the first clear one is not drawn. A choice:
# it would press the others into a tenth of the axis.
_OFF_THE_SCALE = 10


def draw_spectrum(points: Sequence[Equilibrium], ax: Axes, model: Model | None = None) -> None:
    """The eigenvalues of each equilibrium, filled if it is stable, over the stable half-plane.

    The key gives their densities or, if `model` is given, only who is present.
    """
    values = np.concatenate([[0j], *(point.eigenvalues for point in points)])
    values *= _MARK_ROOM
    reach = highest(np.abs(values)) or 1.0
    decay = max(highest(-values.real), _LEAST_WIDTH * reach)
    growth = max(highest(values.real), _LEAST_WIDTH * reach)
    turning = max(highest(np.abs(values.imag)), _LEAST_HEIGHT * reach)
    left, right = limits(ax, "x", -decay, growth)
    _, height = limits(ax, "y", 0, turning)
    ax.set(xlim=(left, right), ylim=(-height, height))
    ax.axvspan(left, 0, **_STABLE_REGION)
    line(ax, [left, right, np.nan, 0, 0], [0, 0, np.nan, -height, height], **_GUIDE)

    entries = []
    for i, point in enumerate(points):
        look = style.mark(point.stable) | {"marker": _SHAPES[i % len(_SHAPES)]}
        who = survivors(point._present, model) if model else assignments(point.state, 3)
        if len(point._points) > 1:  # The eigenvalues differ along a continuum.
            who += " (one of many)"
        entries.append((who, look))
        line(ax, point.eigenvalues.real, point.eigenvalues.imag, **look)
    key(ax, entries)
    ax.set(xlabel="real part (growth rate)", ylabel="imaginary part (turning rate)")
    ax.set_label("Eigenvalues in the complex plane; those in the shaded left half mean decay.")


def draw_trace(points: Sequence[Equilibrium], ax: Axes) -> None:
    """Equilibria of two species in the plane of trace and determinant, with its regions named."""
    known = [point for point in points if np.isfinite(point.jacobian).all()]
    traces = np.array([np.trace(point.jacobian) for point in known])
    determinants = np.array([np.linalg.det(point.jacobian) for point in known])
    # The parabola reaches a determinant Δ at a trace of 2√Δ.
    reach = highest(np.abs(traces), 2 * np.abs(determinants) ** 0.5) or 1.0
    left, right = limits(ax, "x", -reach, reach)
    top = max(-left, right) ** 2 / _TOP_DIVISOR
    depth = max(highest(-determinants), top / _SADDLE_DIVISOR)
    bottom, top = limits(ax, "y", -depth, top)
    ax.set(xlim=(left, right), ylim=(bottom, top), xlabel="trace τ", ylabel="determinant Δ")
    ax.fill_between([left, 0], 0, top, **_STABLE_REGION)
    tau = np.linspace(left, right, 101)
    line(ax, tau, tau**2 / 4, **_GUIDE)
    line(ax, [left, right, 0, 0], [0, 0, 0, top], **_GUIDE)
    words: Any = {"ha": "center", "va": "center", "fontsize": 9, "color": "#555555"}
    for end, fate in [(left, "stable"), (right, "unstable")]:
        ax.text(0.45 * end, 0.88 * top, f"{fate} focus", **words)
        ax.text(0.8 * end, end**2 / 16, f"{fate}\nnode", **words)
    ax.text(0.6 * right, bottom / 2, "saddle", **words)
    for point, trace, determinant in zip(known, traces, determinants, strict=True):
        line(ax, [trace], [determinant], label="equilibrium", **style.mark(point.stable))
    ax.set_label("The trace and determinant of the Jacobian; the shaded quarter is stable.")


def draw_exponents(result: Exponents, ax: Axes) -> None:
    """How each estimate settles as the run lengthens. A very negative one is named, not shown."""
    clear = np.abs(result.exponents) > _CLEAR_OF_ZERO * result.errors
    first_clear = result.exponents[clear.argmax()]  # or the first of all, if none is clear
    shown = result.exponents >= -_OFF_THE_SCALE * abs(first_clear)
    ax.axhline(0, **_GUIDE)
    entries = []
    for k, value in enumerate(result.exponents):
        look: style.Look = {"color": style.nth_colour(k), "lw": 1.8}
        label = f"{round(value, 4) + 0:.3g}"  # Adding 0 turns -0 into 0.
        if shown[k]:
            ax.plot(result.t, result.running[:, k], **look)
        else:
            label += " (off the scale)"
        entries.append((label, look))
    key(ax, entries)
    ax.set(xlim=(0, result.t[-1]), xlabel="time averaged over", ylabel="Lyapunov exponent")
    ax.set_label("Running estimates of the Lyapunov exponents.")


def draw_elasticities(result: Sensitivity, ax: Axes) -> None:
    """A bar for each species."""
    shades = colours(result._model)
    heights = np.nan_to_num(list(result.elasticity.values()))
    bars = ax.bar(range(len(shades)), heights, color=shades, width=0.6)
    ax.bar_label(bars, fmt="%.3g")
    ax.set_xticks(range(len(shades)), [symbol(name) for name in result.state])
    ax.axhline(0, **_GUIDE)
    ax.margins(y=0.15)
    ax.set(xlabel="species", ylabel=f"% change for 1% more {symbol(result.parameter)}")
    ax.set_label(f"Elasticity of each species' equilibrium density to {result.parameter}.")
