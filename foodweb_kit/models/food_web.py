"""`food_web`: from who eats whom to equations."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from foodweb_kit.arguments import listed, shorten, unknown
from foodweb_kit.equations.model import Metadata, Model, as_dict, written
from foodweb_kit.equations.syntax import RESERVED
from foodweb_kit.errors import ModelError

MAX_SPECIES = 200
MAX_LINKS = 2000
_LIST = re.compile(r",\s*(?:and\s+)?|\s+and\s+")
_TYPES = {"1": 1, "2": 2, "3": 3, "I": 1, "II": 2, "III": 3}

Link = tuple[str, str]


def food_web(
    links: Iterable[Link | str] | Mapping[str, Iterable[str]],
    response: int | str | Mapping[str, int | str] = 2,
    parameters: Mapping[str, float] | None = None,
    initial: Mapping[str, float] | None = None,
) -> Model:
    """Write the equations of a food web. The result is an ordinary model.

    A species that eats nothing is a producer, and grows logistically with `r_grass` and
    `K_grass`. Each link has an attack rate, a handling time and a conversion efficiency, such as
    `a_fox_hare`, `h_fox_hare` and `e_fox_hare`. Each consumer has a death rate, `m_fox`, and one
    denominator, `D_fox`, so that time spent handling one prey is lost to all.

    Args:
        links: Pairs with the eater first, such as `("fox", "hare")`; or sentences, such as
            `"fox eats hare"`; or a dict from each eater to its foods.
        response: Holling's type 1, 2 or 3, or a dict of them by consumer.
        parameters: Values in place of the defaults.
        initial: Starting densities in place of the defaults.

    Example:
        >>> print(food_web([("hare", "grass")], response=1).text)
        dgrass/dt = r_grass*grass*(1 - grass/K_grass) - f_hare_grass*hare
        f_hare_grass = a_hare_grass*grass
        dhare/dt = (e_hare_grass*f_hare_grass - m_hare)*hare
    """
    pairs = _pairs(links)
    levels = trophic_levels(pairs)
    diets = {name: [food for eater, food in pairs if eater == name] for name in levels}
    types = _types(response, [name for name in levels if diets[name]])
    lines, entries = list[str](), list[tuple[str, float, str]]()
    for name, diet in diets.items():
        if diet:
            terms, more = _feeding(name, diet, types[name])
            gains = " + ".join(f"e_{name}_{food}*f_{name}_{food}" for food in diet)
            lines, own = lines + terms, f"({gains} - m_{name})*{name}"
            entries += [
                *more,
                (f"m_{name}", float(f"{0.2 * 0.25 ** (levels[name] - 2):.2g}"), "death rate"),
            ]
        else:
            own = f"r_{name}*{name}*(1 - {name}/K_{name})"
            entries += [(f"r_{name}", 1, "growth rate"), (f"K_{name}", 2, "capacity")]
        losses = "".join(f" - f_{eater}_{name}*{eater}" for eater, food in pairs if food == name)
        lines.append(f"d{name}/dt = {own}{losses}")
    terms = [line.split()[0] for line in lines if "/dt" not in line.split()[0]]
    for name, count in Counter([*levels, *terms, *(entry[0] for entry in entries)]).items():
        if count > 1:
            raise ModelError(f"Two things in this web would be called `{name}`. Rename a species.")
    values, labels = ({entry[0]: entry[k] for entry in entries} for k in (1, 2))
    start = {name: float(f"{0.5 ** (level - 1):.2g}") for name, level in levels.items()}
    model = written("\n".join(lines), values, start, labels, Metadata(links=tuple(pairs)))
    return model.at(as_dict(parameters, "parameters") | as_dict(initial, "initial"))


def _feeding(
    name: str, diet: list[str], kind: int
) -> tuple[list[str], list[tuple[str, float, str]]]:
    """One consumer's functional responses, and their parameters with defaults and meanings."""
    met = {food: f"{food}^2" if kind == 3 else food for food in diet}
    busy = " + ".join(f"a_{name}_{food}*h_{name}_{food}*{met[food]}" for food in diet)
    lines, entries = [f"D_{name} = 1 + {busy}"] * (kind > 1), []
    for food in diet:
        link = f"{name}_{food}"
        lines.append(f"f_{link} = a_{link}*{met[food]}" + f"/D_{name}" * (kind > 1))
        entries.append((f"a_{link}", float(f"{1 / len(diet):.2g}"), "attack rate"))
        entries += [(f"h_{link}", 0.25, "handling time")] * (kind > 1)
        entries.append((f"e_{link}", 0.5, "efficiency"))
    return lines, entries


def trophic_levels(links: Iterable[Link]) -> dict[str, float]:
    """1 for a producer, and for a consumer 1 more than the mean of its foods; lowest first."""
    links = list(links)
    names = list(dict.fromkeys(name for link in links for name in link[::-1]))
    eats = np.zeros((len(names), len(names)))
    for eater, food in links:
        eats[names.index(eater), names.index(food)] = 1
    fed = ~eats.any(axis=1)
    for _ in names:
        fed |= eats @ fed > 0
    if not fed.all():
        raise ModelError(
            f"No chain leads from {listed(np.array(names)[~fed][:5])} down to a producer, a "
            "species "
            "that eats nothing. Add a link, or check that the eater comes first in each."
        )
    shares = eats / np.maximum(eats.sum(axis=1, keepdims=True), 1)
    levels = np.linalg.solve(np.eye(len(names)) - shares, np.ones(len(names))).round(9)
    return dict(sorted(zip(names, levels.tolist(), strict=True), key=lambda item: item[1]))


def _pairs(links: Any) -> list[Link]:
    if isinstance(links, Mapping):
        links = [
            (x, food)
            for x, diet in links.items()
            for food in ([diet] if isinstance(diet, str) else diet)
        ]
    elif isinstance(links, str):
        links = [line for line in re.split(r"[\n;]", links) if line.strip()]
    pairs: dict[Link, None] = {}
    for link in links if isinstance(links, Iterable) else [links]:
        parts = re.split(r"\s+eats?\s+", link) if isinstance(link, str) else link
        if not isinstance(parts, list | tuple) or len(parts) != 2:
            raise ModelError(
                f'{shorten(repr(link))} is not a link. Write ("fox", "hare") or "fox eats hare".'
            )
        eaters, foods = (_LIST.split(x) if isinstance(link, str) else [x] for x in parts)
        for eater in eaters:
            pairs |= {(_name(eater), _name(food)): None for food in foods}
            if len(pairs) > MAX_LINKS:
                raise ModelError(
                    f"A web may have up to {MAX_LINKS:,} links. Merge similar species."
                )
    if not 0 < len({name for pair in pairs for name in pair}) <= MAX_SPECIES:
        raise ModelError(
            f'A web needs a link, such as ("hare", "grass"), and has up to {MAX_SPECIES} species.'
        )
    return list(pairs)


def _name(given: Any) -> str:
    name = re.sub(r"[\s-]+", "_", given.strip()) if isinstance(given, str) else ""
    if not re.fullmatch(r"[^\W\d]\w{0,39}", name) or name in RESERVED:
        raise ModelError(
            f"{shorten(repr(given))} cannot name a species. Use up to 40 letters, digits and "
            "spaces, starting with a letter, and not `t` or the name of a function."
        )
    return name


def _types(response: Any, consumers: list[str]) -> dict[str, int]:
    given = (
        {_name(x): y for x, y in response.items()}
        if isinstance(response, Mapping)
        else dict.fromkeys(consumers, response)
    )
    for name, kind in given.items():
        if name not in consumers:
            raise unknown(name, "a consumer in this web", consumers)
        if str(kind).upper() not in _TYPES:
            raise ModelError(
                f"The response is {shorten(repr(kind))}: give Holling's type, 1, 2 or 3."
            )
    return {name: _TYPES[str(given.get(name, 2)).upper()] for name in consumers}
