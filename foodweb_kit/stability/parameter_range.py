"""The range of a parameter: what counts as a small change in it, and where to look.

A change is measured against the value itself, so that a range over many decades is covered in
equal ratios. Ratios can never cross 0, so below a `floor` changes are measured against that. The
floor must come from the model and not from the range, or widening the range would blur what lies
near 0. So the parameter is treated as one more species, and `scales_of` gives its natural size.

The limit: several bifurcations that all lie far below the floor may be taken for one.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.graph import substitute
from foodweb_kit.equations.scales import scales_of
from foodweb_kit.equations.switches import Switches
from foodweb_kit.equations.system import System, building

from .branch_ends import Stop
from .continuation import Margin

# The scale of a parameter is this many times its value, or the whole range if that is less. The
# factor is a choice: ranges such as (1, 4) get even steps, and wider ones steps in proportion.
SCALE_PER_VALUE = 4
# The floor is at most this share of the range, a choice that draws a smooth line through 0.
HIGHEST_FLOOR = 0.02
# A model may prefer no size for a parameter, which then only sets a unit. The size that is found
# follows the hint that is given, so two hints this factor apart give sizes that differ by over 2.
HINT_FACTOR = 1e20

# Bifurcations often sit at round numbers and at the ends of a range, where Newton's method is
# singular. These shares, of a gap and of the scale, miss both; their digits mean nothing more.
OFF_CENTRE = 0.4142
OFF_END = 1.37e-5
# Even samples leave the lowest decades of a range almost empty. So if the largest size in it is
# this many times the least, more are placed in equal ratios: in each decade, one for every twelve
# even ones. If the range holds 0 they start at this share of the floor. All three are choices that
# trade time against a missed branch.
SAMPLED_IN_RATIOS = 30
EVEN_PER_DECADE = 12
LOWEST_SAMPLE = 0.005
# A range is wide if it is this many times its least size: a choice of when even spacing would put
# all of a handful of values too high.
WIDE = 300


@dataclass(frozen=True)
class ParameterRange:
    """The range of a parameter, and its place in the parameter vector.

    Attributes:
        natural: The size at which its terms match the others in the model.
        faintest: The size at which they still match the faintest of them.
    """

    index: int
    low: float
    high: float
    natural: float = np.inf
    faintest: float = np.inf

    @property
    def width(self) -> float:
        """The length of the range."""
        return self.high - self.low

    @cached_property
    def floor(self) -> float:
        """The size below which changes are not measured in ratios; 0 if the range avoids 0."""
        if self.low > 0 or self.high < 0:
            return 0.0
        return min(HIGHEST_FLOOR * self.width, self.faintest)

    @property
    def least(self) -> float:
        """The smallest size in the range that is worth telling from 0."""
        return self.floor or min(abs(self.low), abs(self.high))

    @property
    def wide(self) -> bool:
        """Whether the range covers several decades that matter."""
        return self.width > WIDE * self.least

    def scale(self, value: float) -> float:
        """What counts as a large change at this value."""
        return min(self.width, SCALE_PER_VALUE * (abs(value) + self.floor))

    def margins(self, value: float) -> list[Margin]:
        """The room that is left on each side, as a share of the scale at that end."""
        return [
            Margin((value - self.low) / self.scale(self.low), Stop.RANGE_END),
            Margin((self.high - value) / self.scale(self.high), Stop.RANGE_END),
        ]

    def part_way(self, start: Array | float, end: Array | float, shares: Array | float) -> Array:
        """Values at shares of the way from `start` to `end`, in ratios if the range is wide."""
        if not self.wide:
            return np.asarray(start + (end - start) * shares)
        # The inverse of sinh is a logarithm for large sizes of either sign, and straight at 0.
        first = np.arcsinh(start / self.least)
        last = np.arcsinh(end / self.least)
        return np.asarray(self.least * np.sinh(first + (last - first) * shares))

    def samples(self, count: int) -> Array:
        """Values near both ends, `count` spread evenly between, and more in the lower decades."""
        ends = [
            self.low + OFF_END * self.scale(self.low),
            self.high - OFF_END * self.scale(self.high),
        ]
        values = [np.array(ends), self.low + self.width * _shares(count)]
        smallest = LOWEST_SAMPLE * self.floor or self.least
        for sign, largest in ((1, self.high), (-1, -self.low)):
            if largest > SAMPLED_IN_RATIOS * smallest and (sign > 0 or self.wide):
                decades = np.log10(largest / smallest)
                shares = _shares(int(np.ceil(decades * count / EVEN_PER_DECADE)))
                values.append(sign * smallest * (largest / smallest) ** shares)
        return np.sort(np.concatenate(values))

    def suited_to(self, system: System, p: Array) -> "ParameterRange":
        """This range, with the sizes that the equations give to the parameter."""
        freed = with_parameter_free(system, self.index)
        p = p.copy()
        p[self.index] = 1
        hint = np.ones(len(freed.species))
        scales = scales_of(freed, p, hint)
        hint[-1] = HINT_FACTOR
        natural = float(scales.densities[-1])
        if scales_of(freed, p, hint).densities[-1] > 2 * natural:
            return self
        # Terms that differ by some decades each lie half as many from the size of their sum.
        faintest = natural / 10 ** (scales.mismatches[-1] / 2)
        return replace(self, natural=natural, faintest=float(faintest))


def _shares(count: int) -> Array:
    return (np.arange(count) + OFF_CENTRE) / count


@lru_cache(maxsize=32)
def with_parameter_free(system: System, index: int) -> System:
    """The equations with the size of a parameter as a last species, which never changes.

    The parameter's own place in `p` then holds its sign.
    """
    with building:
        (size,) = system.graph.states(len(system.species), 1)
        sign = system.constants[index]
        freed = {sign: sign * size}
        zero = system.graph.lift(0)
        return System.derived_from(
            system,
            species=(*system.species, system.parameters[index]),
            densities=[*system.densities, size],
            rates=[*substitute(system.rates, freed), zero],
            given_growth=[*substitute(system.growth, freed), zero],
            switches=Switches(),
            sides=[],
        )
