"""How a catalogue model is put together."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from foodweb_kit.arguments import unknown
from foodweb_kit.equations.metadata import Metadata, Preset
from foodweb_kit.equations.model import Model


class Quantity(NamedTuple):
    """A species or parameter: its meaning, its usual value and a useful slider range."""

    meaning: str
    value: float
    low: float
    high: float


def build(
    text: str,
    species: Mapping[str, Quantity],
    parameters: Mapping[str, Quantity],
    presets: Mapping[str, Preset],
    citation: str,
    preset: str,
) -> Model:
    """The model at one of its presets, each of which lists its changes from the usual values."""
    if not isinstance(preset, str) or preset not in presets:
        raise unknown(preset, "a preset of this model", presets)
    quantities = {**parameters, **species}
    usual = {name: quantity.value for name, quantity in quantities.items()}
    complete = {
        name: Preset({**usual, **values}, until) for name, (values, until) in presets.items()
    }
    model = Model(
        text,
        {name: usual[name] for name in parameters},
        labels={name: quantity.meaning for name, quantity in quantities.items()},
    ).at(complete[preset].values)
    ranges = {name: (quantity.low, quantity.high) for name, quantity in quantities.items()}
    vars(model)["_metadata"] = Metadata(citation, ranges, complete, complete[preset].until)
    return model


def in_columns(names: Iterable[str], rows: Mapping[str, tuple[float, ...]]) -> dict[str, Preset]:
    """Presets from rows that hold a value for each name, and then the length of the run."""
    return {
        preset: Preset(dict(zip(names, row[:-1], strict=True)), row[-1])
        for preset, row in rows.items()
    }
