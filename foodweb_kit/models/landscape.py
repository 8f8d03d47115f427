"""`landscape`: copies of one model in patches, joined by corridors.

A corridor between patches 1 and 2 holds a stock s of the species x that is on the way:

    ds/dt = leave_1*x_1 + leave_2*x_2 - (arrive_1 + arrive_2 + death)*s

and adds -leave_k*x_k + arrive_k*s to the rate of x_k. Without a stock, whoever leaves one patch
arrives in the other at once.
"""

import ast
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from foodweb_kit.arguments import number, shorten, unknown, whole
from foodweb_kit.equations.model import Metadata, Model, as_dict, system_for, written
from foodweb_kit.equations.syntax import renamed
from foodweb_kit.errors import ModelError

# Limits on size. They are choices, which keep the text short enough to read in and compile.
MAX_PATCHES = 1000
MAX_SPECIES = 5000

Rate = float | str

# The words beside the slider of a rate that a corridor gives by name.
_MEANINGS = {"leave": "leaving rate", "arrive": "arrival rate", "death": "corridor deaths"}

# The layouts of Hiltemann's thesis, in which patch 1 is the special one.
_LAYOUTS = {
    "pair": [(1, 2)],
    "cyclic": [(1, 2), (2, 3), (1, 3)],
    "endpoint": [(1, 2), (2, 3)],
    "midpoint": [(1, 2), (1, 3)],
}


@dataclass(frozen=True)
class Corridor:
    """A way for one species to move between two patches. Nothing feeds or breeds on the way.

    A rate is a number or the name of a parameter. `leave` and `arrive` may be pairs, for the
    first patch and the second.

    Attributes:
        first: One patch, counting from 1.
        second: The other.
        species: Who moves.
        leave: The rate per head of leaving a patch.
        arrive: The rate per head at which those on the way reach a patch. By default, `leave`.
        death: The death rate on the way.
        stock: False for plain migration, in which those who leave arrive at once.
    """

    first: int
    second: int
    species: str
    leave: Rate | tuple[Rate, Rate]
    arrive: Rate | tuple[Rate, Rate] | None = None
    death: Rate = 0
    _: KW_ONLY
    stock: bool = True

    @classmethod
    def layout(
        cls, name: str, species: str | Iterable[str], *, patches: int | None = None, **rates: Any
    ) -> list["Corridor"]:
        """The corridors of a named layout, for one species or several, all with the same rates.

        "pair" joins 1-2; "cyclic" 1-2, 2-3 and 1-3; "endpoint" 1-2 and 2-3; "midpoint" 1-2 and
        1-3. "chain" and "ring" join any number of `patches`.

        Example:
            >>> [(x.first, x.second) for x in Corridor.layout("ring", "N", patches=4, leave=1)]
            [(1, 2), (2, 3), (3, 4), (1, 4)]
        """
        pairs = _joined_patches(name, patches)
        movers = [species] if isinstance(species, str) else list(species)
        return [cls(*pair, mover, **rates) for mover in movers for pair in pairs]


def _joined_patches(layout: str, patches: int | None) -> list[tuple[int, int]]:
    if layout in ("chain", "ring"):
        if patches is None:
            raise ModelError(f"Say how long the {layout} is, as in patches=10.")
        count = whole(patches, "patches", 2, MAX_PATCHES)
        pairs = [(k, k + 1) for k in range(1, count)]
        if layout == "ring" and count > 2:  # Two patches are joined already.
            pairs.append((1, count))
        return pairs
    if layout not in _LAYOUTS:
        raise unknown(layout, "a layout", [*_LAYOUTS, "chain", "ring"])
    pairs = _LAYOUTS[layout]
    size = max(max(pair) for pair in pairs)
    if patches not in (None, size):
        raise ModelError(f'The layout "{layout}" has {size} patches. Try "chain" or "ring".')
    return pairs


def landscape(
    model: Model,
    patches: int | Sequence[Mapping[str, Rate]],
    corridors: Iterable[Corridor] = (),
    parameters: Mapping[str, float] | None = None,
) -> Model:
    """Put a copy of a model in each patch, and join them. The result is an ordinary model.

    Species and terms gain the patch's number, as in `x_1`. The stock of a corridor is `x_1_2`, and
    starts empty. A parameter is shared by all the patches but those that override it, each of
    which has its own, such as `K_2`.

    Args:
        model: The model of a lone patch.
        patches: How many there are, or for each a dict of its own parameter and initial values.
        corridors: The ways between them.
        parameters: The value of each rate that a corridor or patch gives by name.

    Example:
        >>> lone = Model("dN/dt = r*N", {"r": 1}, {"N": 1})
        >>> print(landscape(lone, [{}, {"r": -1}], [Corridor(1, 2, "N", 0.5, stock=False)]).text)
        dN_1/dt = r*N_1 - 0.5*N_1 + 0.5*N_2
        dN_2/dt = r_2*N_2 - 0.5*N_2 + 0.5*N_1
    """
    system_for(model, "landscape")
    if isinstance(patches, Mapping):
        raise ModelError('`patches` is a number, or a list of dicts such as [{}, {"K": 5}].')
    if isinstance(patches, str) or not isinstance(patches, Iterable):
        patches = [{}] * whole(patches, "patches", 1, MAX_PATCHES)
    patches = list(patches)
    ways: list[Corridor] = [corridors] if isinstance(corridors, Corridor) else list(corridors)
    whole(len(patches), "the number of patches", 1, MAX_PATCHES)
    size = len(patches) * len(model.species) + len(ways)
    whole(size, "the number of populations and corridors", 1, MAX_SPECIES)
    return _Builder(model, len(patches), as_dict(parameters, "parameters")).build(patches, ways)


class _Builder:
    """Writes the equations of a landscape as text.

    Attributes:
        named: The parameters that a corridor or a patch may give by name.
        flows: For each population, the terms that corridors add to its rate.
        made: Every name so far, with any repeats.
    """

    def __init__(self, model: Model, count: int, named: dict[str, Any]) -> None:
        self.model = model
        self.count = count
        self.named = {**model.parameters, **named}
        self.values = dict(self.named)
        self.labels = {name: x for name, x in model.labels.items() if name in model.parameters}
        self.initial: dict[str, float] = {}
        self.flows: dict[str, str] = defaultdict(str)
        self.places: dict[str, tuple[str, tuple[int, ...]]] = {}
        self.made: list[str] = list(self.named)
        self.ranges = {x: ends for x, ends in model._metadata.ranges.items() if x in self.named}

    def build(self, patches: list[Any], corridors: list[Corridor]) -> Model:
        stocks = [line for corridor in corridors for line in self.corridor(corridor)]
        lines = [line for k, own in enumerate(patches, start=1) for line in self.patch(k, own)]
        for name, count in Counter(self.made).items():
            if count > 1:
                raise ModelError(
                    f"Two things in this landscape would be called `{name}`. Remove a repeated "
                    "corridor, or rename whatever ends in a number."
                )
        joins = tuple(dict.fromkeys((int(x.first), int(x.second)) for x in corridors))
        lone = self.model._metadata
        metadata = Metadata(
            citation=lone.citation,
            ranges=self.ranges,
            until=lone.until,
            places=self.places,
            corridors=joins,
            colours=lone.colours,
        )
        return written("\n".join(lines + stocks), self.values, self.initial, self.labels, metadata)

    def name(self, base: str, *place: int) -> str:
        """Register the name that something has in a patch or a corridor."""
        model = self.model
        name = "_".join(map(str, (base, *place)))
        self.made.append(name)
        if base in model.species:
            self.places[name] = base, place
        if base in model.labels:
            self.labels[name] = model.labels[base]
        if base in model._metadata.ranges:
            self.ranges[name] = model._metadata.ranges[base]
        return name

    def rate(self, value: Any, role: str) -> str:
        """A number or a parameter's name, as it is written in an equation."""
        if isinstance(value, str):
            if value not in self.named:
                raise ModelError(
                    f'`{role}` names the parameter "{shorten(value)}", which has no value. Give it '
                    f'one, as in parameters={{"{shorten(value)}": 0.5}}.'
                )
            return value
        if number(value, role) < 0:
            raise ModelError(f"`{role}` is {value:g}: a rate must be 0 or more.")
        return repr(float(value)).removesuffix(".0")

    def pair(self, value: Any, role: str) -> list[str]:
        """A rate for each end of a corridor."""
        single = isinstance(value, str) or not isinstance(value, Iterable)
        both = [value, value] if single else list(value)
        if len(both) != 2:
            raise ModelError(f"`{role}` takes one rate, or a pair for the two patches.")
        return [self.rate(x, role) for x in both]

    def label_rates(self, way: Corridor) -> None:
        """Give a meaning to each parameter that a corridor brings into the model."""
        for role, meaning in _MEANINGS.items():
            given = getattr(way, role)
            for name in given if isinstance(given, list | tuple) else [given]:
                if isinstance(name, str) and name in self.named.keys() - self.model.parameters:
                    self.labels.setdefault(name, meaning)

    def corridor(self, way: Corridor) -> list[str]:
        """Note its flows in and out of the patches, and give the equation of its stock."""
        if not isinstance(way, Corridor):
            raise ModelError('`corridors` is a list such as [fw.Corridor(1, 2, "x", leave=0.2)].')
        if way.species not in self.model.species:
            raise unknown(way.species, "a species", self.model.species)
        self.label_rates(way)
        place = [whole(k, "a corridor's patch", 1, self.count) for k in (way.first, way.second)]
        if place[0] == place[1]:
            raise ModelError(f"A corridor joins patch {place[0]} to itself. Give two patches.")
        ends = [f"{way.species}_{k}" for k in place]
        leaving = [f"{x}*{end}" for x, end in zip(self.pair(way.leave, "leave"), ends, strict=True)]
        if not way.stock:
            if way.arrive is not None or way.death:
                raise ModelError(
                    "With stock=False nobody is on the way. Drop `arrive` and `death`."
                )
            for end, out, back in zip(ends, leaving, reversed(leaving), strict=True):
                self.flows[end] += f" - {out} + {back}"
            return []
        stock = self.name(way.species, *place)
        arrive = self.pair(way.leave if way.arrive is None else way.arrive, "arrive")
        for end, out, back in zip(ends, leaving, arrive, strict=True):
            self.flows[end] += f" - {out} + {back}*{stock}"
        self.initial[stock] = 0
        losses = " + ".join([*arrive, self.rate(way.death, "death")])
        return [f"d{stock}/dt = {' + '.join(leaving)} - ({losses})*{stock}"]

    def patch(self, k: int, own: Any) -> list[str]:
        """The equations of one patch."""
        own = as_dict(own, f"patch {k}")
        # A parameter that is given as a name takes that name in this patch.
        linked = {x: y for x, y in own.items() if isinstance(y, str) and x in self.model.parameters}
        local = self.model.at({x: y for x, y in own.items() if x not in linked})
        definitions = self.model._system.source.definitions
        names = {item.name: self.name(item.name, k) for item in definitions}
        names |= {x: self.rate(y, x) for x, y in linked.items()}
        for base, value in local.parameters.items():
            if base in own and base not in linked:
                names[base] = self.name(base, k)
                self.values[names[base]] = value
        self.initial |= {names[x]: density for x, density in local.initial.items()}
        lines = []
        for item in definitions:
            name = names[item.name]
            source = renamed(item.source, names)
            if isinstance(item.tree, ast.IfExp) and self.flows[name]:
                source = f"({source})"  # Otherwise the flows would join only the `else` branch.
            left = f"d{name}/dt" if item.is_rate else name
            lines.append(f"{left} = {source}{self.flows[name]}")
        return lines
