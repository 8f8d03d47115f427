"""Plain values in place of a model, for pictures that need no differential equation."""

from collections.abc import Iterator, Mapping
from numbers import Integral
from typing import Any

from foodweb_kit.arguments import number, unknown
from foodweb_kit.equations.model import Model, Values, as_dict
from foodweb_kit.errors import ModelError

# A model needs an equation. This one's species has no start, so nothing is ever solved.
_NO_DYNAMICS = "no_species' = 0"


class PlainValues(Model, Mapping[str, float]):
    """To an explorer, a model with nothing but parameters. To a student, a dict of them.

    Args:
        values: A number for each name. A whole number stays one, unless its slider has an end
            that is not.
        sliders: The sliders that were asked for.
    """

    _whole: frozenset[str] = frozenset()

    def __init__(self, values: Any, sliders: Any) -> None:
        given = as_dict(values, "explore")
        if not given:
            raise ModelError('There is nothing to slide. Give some values, such as {"S": 100}.')
        super().__init__(_NO_DYNAMICS)
        ranges = as_dict(sliders, "sliders") if isinstance(sliders, Mapping) else {}
        whole = [name for name, value in given.items() if _all_whole(value, ranges.get(name))]
        vars(self)["_whole"] = frozenset(whole)
        self._assign(given)

    def _assign(self, values: Mapping[str, Any]) -> None:
        checked = {name: number(value, name) for name, value in values.items()}
        for name in self._whole.intersection(checked):
            if not checked[name].is_integer():
                raise ModelError(
                    f"`{name}` is {checked[name]:g}, but it was given as a whole number. To allow "
                    "fractions, give it to `explore` with a decimal point, as in 2.0."
                )
            checked[name] = int(checked[name])
        vars(self).update(_parameters=Values(checked), _initial=Values())

    def at(self, values: Mapping[str, float] | None = None, /, **more: float) -> "PlainValues":
        """A copy with some values changed."""
        changes = as_dict(values, "at") | more
        for name in changes:
            if name not in self:
                raise unknown(name, "one of these values", self)
        copy = object.__new__(PlainValues)
        vars(copy).update(vars(self))
        copy._assign(self.parameters | changes)
        return copy

    def __getitem__(self, name: str) -> float:
        return self.parameters[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.parameters)

    def __len__(self) -> int:
        return len(self.parameters)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mapping) and self.parameters == dict(other)

    def __hash__(self) -> int:
        return hash(frozenset(self.parameters.items()))

    def __repr__(self) -> str:
        return repr(dict(self))

    def _repr_markdown_(self) -> Any:
        return None  # There are no equations to typeset.


def is_whole(model: Model, name: str) -> bool:
    """Whether a value takes only whole numbers. No parameter of a real model does."""
    return isinstance(model, PlainValues) and name in model._whole


def _all_whole(value: Any, ends: Any) -> bool:
    numbers = [value, *ends] if isinstance(ends, list | tuple) else [value]
    return all(isinstance(each, Integral) for each in numbers)
