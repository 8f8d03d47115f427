"""Figures of what linearisation gives: eigenvalues, exponents and elasticities."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from foodweb_kit.equations.model import Model, assignments
from foodweb_kit.stability.equilibria.equilibria import Equilibrium, survivors
from foodweb_kit.stability.equilibria.sensitivity import Sensitivity
from foodweb_kit.stability.lyapunov import Exponents

from . import style

_SHAPES = "osD^v<>ph"


def draw_spectrum(points: Sequence[Equilibrium], ax: Axes, model: Model | None = None) -> None:
    """The eigenvalues of each equilibrium, filled if it is stable, over the stable half-plane.

    The key gives their densities or, if `model` is given, only who is present.
    """
    values = np.concatenate([[0j], *(point.eigenvalues for point in points)])
    values *= 1.08  # room for the marks
    reach = style.highest(np.abs(values)) or 1.0
    sides = (max(style.highest(way * values.real), 0.15 * reach) for way in (-1, 1))
    left, right = style.limits(ax, "x", -next(sides), next(sides))
    height = style.limits(ax, "y", 0, max(style.highest(np.abs(values.imag)), 0.3 * reach))[1]
    ax.set(xlim=(left, right), ylim=(-height, height))
    ax.axvspan(left, 0, color=style.COLOURS[2], alpha=0.09, lw=0)
    style.line(
        ax, [left, right, np.nan, 0, 0], [0, 0, np.nan, -height, height], color=style.GREY, lw=0.8
    )

    entries = []
    for i, point in enumerate(points):
        look = style.mark(point.stable) | {"marker": _SHAPES[i % len(_SHAPES)]}
        who = survivors(point._present, model) if model else assignments(point.state, 3)
        entries.append((who, look))
        style.line(ax, point.eigenvalues.real, point.eigenvalues.imag, **look)
    style.key(ax, entries)
    ax.set(xlabel="real part (growth rate)", ylabel="imaginary part (turning rate)")
    ax.set_label("Eigenvalues in the complex plane; those in the shaded left half mean decay.")


def draw_trace(points: Sequence[Equilibrium], ax: Axes) -> None:
    """Equilibria of two species in the plane of trace and determinant, with its regions named."""
    known = [point for point in points if np.isfinite(point.jacobian).all()]
    traces, determinants = (
        np.array([f(x.jacobian) for x in known]) for f in (np.trace, np.linalg.det)
    )
    reach = style.highest(np.abs(traces), 2 * np.abs(determinants) ** 0.5) or 1.0
    left, right = style.limits(ax, "x", -reach, reach)
    top = max(-left, right) ** 2 / 3
    bottom, top = style.limits(ax, "y", -max(style.highest(-determinants), top / 6), top)
    ax.set(xlim=(left, right), ylim=(bottom, top), xlabel="trace τ", ylabel="determinant Δ")
    ax.fill_between([left, 0], 0, top, color=style.COLOURS[2], alpha=0.09, lw=0)
    tau = np.linspace(left, right, 101)
    style.line(ax, tau, tau**2 / 4, color=style.GREY, lw=0.8)
    style.line(ax, [left, right, 0, 0], [0, 0, 0, top], color=style.GREY, lw=0.8)
    words: Any = {"ha": "center", "va": "center", "fontsize": 9, "color": "#555555"}
    for end, fate in [(left, "stable"), (right, "unstable")]:
        ax.text(0.45 * end, 0.88 * top, f"{fate} focus", **words)
        ax.text(0.8 * end, end**2 / 16, f"{fate}\nnode", **words)
    ax.text(0.6 * right, bottom / 2, "saddle", **words)
    for point, *place in zip(known, traces, determinants, strict=True):
        style.line(ax, place[:1], place[1:], label="equilibrium", **style.mark(point.stable))
    ax.set_label("The trace and determinant of the Jacobian; the shaded quarter is stable.")


def draw_exponents(result: Exponents, ax: Axes) -> None:
    """How each estimate settles as the run lengthens. A very negative one is named, not shown."""
    clear = np.abs(result.exponents) > 3 * result.errors
    shown = result.exponents >= -10 * abs(result.exponents[clear.argmax()])
    ax.axhline(0, color=style.GREY, lw=0.8)
    entries = []
    for k, value in enumerate(result.exponents):
        look: dict[str, Any] = {"color": style.COLOURS[k % len(style.COLOURS)], "lw": 1.8}
        entries.append(
            (f"{round(value, 4) + 0:.3g}" + ("" if shown[k] else " (off the scale)"), look)
        )
        if shown[k]:
            ax.plot(result.t, result.running[:, k], **look)
    style.key(ax, entries)
    ax.set(xlim=(0, result.t[-1]), xlabel="time averaged over", ylabel="Lyapunov exponent")
    ax.set_label("Running estimates of the Lyapunov exponents.")


def draw_elasticities(result: Sensitivity, ax: Axes) -> None:
    """A bar for each species."""
    shades = style.colours(result._model)
    heights = np.nan_to_num(list(result.elasticity.values()))
    ax.bar_label(ax.bar(range(len(shades)), heights, color=shades, width=0.6), fmt="%.3g")
    ax.set_xticks(range(len(shades)), list(result.state))
    ax.axhline(0, color=style.GREY, lw=0.8)
    ax.margins(y=0.15)
    ax.set(xlabel="species", ylabel=f"% change for 1% more {result.parameter}")
    ax.set_label(f"Elasticity of each species' equilibrium density to {result.parameter}.")
