"""The same model in other units, and with its equations in another order."""

import re
from dataclasses import dataclass

import numpy as np

import foodweb_kit as fw


@dataclass
class Rescaled:
    """A model with the original's densities multiplied by `units`, and its times by `time`."""

    model: fw.Model
    units: dict[str, float]
    time: float

    def back(self, state):
        """Densities in the original units."""
        return {name: state[name] / unit for name, unit in self.units.items()}


def rescaled(model, seed, decades=12):
    """Random units for each species and for time. The rates must be typed as `x' = ...`."""
    random = np.random.default_rng(seed)
    units = {name: float(10 ** random.uniform(-decades, decades)) for name in model.species}
    time = float(10 ** random.uniform(-decades, decades))
    old_names = {name: f"({name}/{unit!r})" for name, unit in units.items()}
    old_names["t"] = f"(t/{time!r})"
    lines = []
    for line in re.split("[;\n]", model.text):
        left, _, right = line.partition("=")
        right = re.sub(r"\b[A-Za-z_]\w*", lambda x: old_names.get(x[0], x[0]), right)
        species = left.strip().removesuffix("'")
        factor = f"{units[species] / time!r}*" if species in units else ""
        lines.append(f"{left}= {factor}({right})")
    initial = {name: density * units[name] for name, density in model.initial.items()}
    text = "\n".join(random.permutation(lines))
    return Rescaled(fw.Model(text, model.parameters, initial), units, time)
