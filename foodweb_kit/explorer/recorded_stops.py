"""The values at which a recorded slider can stop: round ones, and any that must be there."""

import math
import re
from collections.abc import Iterable, Sequence

from .sliders import MOST_STOPS, Control, tidy

# The leading digits of the stops in each decade of a logarithmic slider, from coarse to fine.
_DECADES = (
    (1,),
    (1, 3),
    (1, 2, 5),
    (1, 1.5, 2, 3, 5, 7),
    (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8),
    (1, 1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9),
)

# A number that is not the tail of a name, such as the 12 of gamma12, or of a longer number.
_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?:e-?\d+)?")


def quoted_values(quoted: str | Iterable[str | float]) -> list[float]:
    """The numbers in some prose, or in a list of numbers and pieces of prose."""
    values: list[float] = []
    for part in [quoted] if isinstance(quoted, str) else quoted:
        if isinstance(part, str):
            values += map(float, _NUMBER.findall(part.replace("\N{MINUS SIGN}", "-")))
        else:
            values.append(float(part))
    return values


def choices(
    control: Control, whole: bool, needed: Sequence[float], most: int | None
) -> list[list[float]]:
    """Ever longer lists of stops for a slider, none with more than `most`.

    Each has the slider's value, its ends and the `needed` values that it can take, in that order
    of importance.
    """
    low, high = control.ends
    possible = [x for x in needed if low <= x <= high and (not whole or float(x).is_integer())]
    always = list(dict.fromkeys([control.value, high, low, *possible]))[:most]
    rounds = _powers(low, high) if control.logarithmic else _steps(low, high, control.slider.step)
    found = [sorted(always)]
    for values in rounds:
        stops = sorted({*always, *(x for x in values if low < x < high)})
        if len(stops) > len(found[-1]) and (most is None or len(stops) <= most):
            found.append(stops)
    return found


def _steps(low: float, high: float, finest: float) -> list[list[float]]:
    """The multiples of 5, 2 and 1 times each power of ten, down to the live slider's own step."""
    finest = max(finest, (high - low) / MOST_STOPS)
    found = []
    for power in range(math.floor(math.log10(high - low)), math.floor(math.log10(finest)) - 1, -1):
        for multiple in (5, 2, 1):
            step = tidy(multiple * 10.0**power)
            if step >= finest:
                counts = range(math.ceil(low / step), math.floor(high / step) + 1)
                found.append([tidy(count * step) for count in counts])
    return found


def _powers(low: float, high: float) -> list[list[float]]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
    return [[tidy(x * 10.0**power) for power in powers for x in leading] for leading in _DECADES]
