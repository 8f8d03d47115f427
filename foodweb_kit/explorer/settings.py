"""Everything that decides what an explorer shows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from foodweb_kit.arguments import number
from foodweb_kit.equations.model import Model, current

Turn = tuple[int, int]  # degrees of tilt and of spin, from the angle that a view starts at
Start = tuple[tuple[str, float], ...]  # each species with its density

UNTURNED = (0, 0)


@dataclass(frozen=True)
class Settings:
    """Equal settings give equal frames.

    Attributes:
        model: The model, with its parameters and its start.
        until: How long its run lasts.
        turns: How far each panel has been turned. A flat one never is.
        now: The time on the slider for `t`, if there is one.
        trails: The starts of the earlier orbits that are still on show.
    """

    model: Model
    until: float
    turns: tuple[Turn, ...]
    now: float | None = None
    trails: tuple[Start, ...] = ()

    def values(self) -> dict[str, float]:
        """Every value that a slider could set."""
        if self.now is None:
            return current(self.model)
        return current(self.model) | {"t": self.now}

    def at(self, values: Mapping[str, float]) -> "Settings":
        """These settings with some of those values changed."""
        others = dict(values)
        now = self.now
        if now is not None and "t" in others:
            now = number(others.pop("t"), "t")
        return replace(self, model=self.model.at(others), now=now)
