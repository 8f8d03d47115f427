"""Sliders with readable values and sensible ranges."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import ipywidgets

from foodweb_kit.arguments import interval
from foodweb_kit.equations.model import Model, current
from foodweb_kit.errors import ModelError
from foodweb_kit.figures import style

MAX_SLIDERS = 40
_UNASKED = 12


def slider_ranges(model: Model, wanted: Any, until: float) -> dict[str, tuple[float, float]]:
    """The range of each slider, from a dict of ranges, a list of names, or None for all."""
    if wanted is None:
        wanted = list(current(model))[:_UNASKED]
    if not isinstance(wanted, Iterable):
        raise ModelError('`sliders` takes names with their ranges, such as {"K": (0.5, 5)}.')
    if not isinstance(wanted, Mapping):
        wanted = dict.fromkeys([wanted] if isinstance(wanted, str) else wanted)
    if len(wanted) > MAX_SLIDERS:
        raise ModelError(f"An explorer takes up to {MAX_SLIDERS} sliders. Choose fewer.")
    ranges = {}
    for name, ends in ((str(name), ends) for name, ends in wanted.items()):
        if name == "t":
            ranges[name] = interval(ends or sorted([0, until]), name)
            continue
        model.at({name: 0})
        if name not in current(model):
            raise ModelError(f"`{name}` has no starting density to slide. Give one in `initial`.")
        value = current(model)[name]
        usual = model._metadata.ranges.get(name) or sorted([0, 3 * value or 1])
        ranges[name] = interval(usual if ends is None else ends, name)
        if name in model.species and ranges[name][0] < 0:
            raise ModelError(f"`{name}` is a density, so its slider must start at 0 or above.")
    return ranges


def label(model: Model, name: str, runs: bool) -> str:
    """The words beside a slider."""
    if name == "t":
        return "time t"
    return style.title(model, name) + " at start" * (runs and name in model.species)


class Control:
    """A slider for one value, beside a box that shows the value exactly and can be typed in.

    The browser snaps a slider to its nearest step, so the slider alone could not hold a preset
    such as 0.015625. The slider is logarithmic if its range spans three decades.
    """

    def __init__(
        self, label: str, value: float, ends: tuple[float, float], changed: Callable[[float], None]
    ) -> None:
        self.value, self.changed = value, changed
        options = {
            # JupyterLab typesets descriptions, and a full-width sign does not start a formula.
            "description": label.replace("$", "\uff04").replace("\\", "\uff3c"),
            "tooltip": label,
            "continuous_update": True,
            "readout": False,
            "readout_format": ".6g",
            "style": {"description_width": "175px"},
            "layout": {"width": "365px"},
        }
        low, high = ends
        self.logarithmic = low > 0 and self.value > 0 and high >= 1000 * low
        if self.logarithmic:
            powers = {"min": math.log10(low), "max": math.log10(high)}
            self.slider = ipywidgets.FloatLogSlider(low, step=0.02, **powers, **options)
        else:
            rough = (high - low) / 80
            unit = 10.0 ** math.floor(math.log10(rough))
            step = tidy(max(k for k in (1, 2, 5) if k * unit <= rough * 1.001) * unit)
            self.slider = ipywidgets.FloatSlider(low, min=low, max=high, step=step, **options)
        self.box = ipywidgets.FloatText(step=None, tooltip=label, layout={"width": "82px"})
        self.widget = ipywidgets.Box([self.slider, self.box])
        self._place(self.value)
        self.slider.observe(self._slid, "value")
        self.box.observe(self._typed, "value")

    def show(self, value: float) -> None:
        """Display `value`, widening the range if need be."""
        if value != self.value:
            self._place(value)
        self.box.value = value

    def _position(self, value: float) -> float:
        if not self.logarithmic:
            return value
        return math.log10(value) if value > 0 else float(self.slider.min)

    def _place(self, value: float) -> None:
        slider, position = self.slider, self._position(value)
        self.value, self._placing = value, True
        with slider.hold_sync():
            if position < slider.min:
                # Steps count from the low end, so keep it on a round number, but not on zero.
                slider.min = min(
                    position, tidy(slider.step * (position // slider.step)) or position
                )
            slider.max = max(slider.max, position)
            slider.value = value
        self.box.value, self._placing, self._placed = value, False, True

    def _slid(self, change: Any) -> None:
        gap = abs(self._position(change.new) - self._position(self.value))
        from_browser = "value" in self.slider._property_lock
        if self._placing:
            return
        # The browser answers a placed value with its nearest step, once. That is not a move.
        echo, self._placed = self._placed and from_browser, False
        if echo and gap <= 0.5001 * self.slider.step:
            return
        self.value = tidy(change.new, 3 if from_browser and self.logarithmic else 12)
        self.changed(self.value)

    def _typed(self, change: Any) -> None:
        if change.new != self.value:
            self.changed(change.new)


def tidy(value: float, digits: int = 12) -> float:
    """`value` without the stray last digits that adding up steps leaves."""
    return float(f"{value:.{digits}g}")
