"""Observations lined up with a model's species, and how far a run misses them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from foodweb_kit.arguments import counted, listed, unknown
from foodweb_kit.arrays import Array
from foodweb_kit.equations.model import Model, as_dict
from foodweb_kit.errors import ModelError

from .read_table import as_table
from .table import Table, plain_name


class Observations:
    """The rows of a table in order of time, with a column for each species of a model.

    Attributes:
        times: As in the table. The model's t = 0 is the first of them.
        values: NaN where a species was not observed.
        floors: For each species, the density below which it is taken to be recorded as 0.
        notes: What was done about gaps, zeros and unobserved species.
    """

    def __init__(
        self,
        model: Model,
        source: Any,
        columns: Mapping[str, str] | None,
        time: str | None,
        log: bool,
    ) -> None:
        table, self.log, self.notes = as_table(source), log, list[str]()
        self.time = time_column(table, time)
        self.columns = _match(model, table, as_dict(columns, "columns"), self.time)
        times, blank = table[self.time], np.full(len(table[self.time]), np.nan)
        values = np.column_stack(
            [table[self.columns[x]] if x in self.columns else blank for x in model.species]
        )
        for row, k in np.argwhere(values < 0)[:1]:
            raise ModelError(
                f"`{self.columns[model.species[k]]}` is {values[row, k]:g} at {self.time} "
                f"{times[row]:g}, and a density cannot be negative. If that marks a gap, empty the "
                "cell."
            )
        dated = times[~np.isnan(times) & ~np.isnan(values).all(axis=1)]
        usable = (times >= dated.min(initial=np.inf)) & (times <= dated.max(initial=-np.inf))
        order = np.flatnonzero(usable)[np.argsort(times[usable], kind="stable")]
        self.times, self.values = times[order], values[order]
        if len(np.unique(self.times)) < 2:
            raise ModelError("The table needs observations at two or more times.")
        self.seen = ~np.isnan(self.values)
        smallest = np.where(self.values > 0, self.values, np.inf).min(axis=0)
        self.floors = np.where(smallest < np.inf, smallest, min(smallest.min(), 1)) / 2
        self._explain(model, table, int(np.isnan(times).sum()), values)

    @property
    def elapsed(self) -> Array:
        """The times as the model counts them."""
        return np.asarray(self.times - self.times[0])

    @property
    def filled(self) -> Array:
        """The values, with each zero raised to its species' floor."""
        return np.maximum(self.values, self.floors)

    def residuals(self, logs: Array, rows: Any = slice(None)) -> Array:
        """Observed less predicted, from the logarithms of the predictions at some rows."""
        if not self.log:
            return np.asarray(self.values[rows] - np.exp(np.minimum(logs, 200)))
        misses = np.log(self.filled[rows]) - np.maximum(logs, -700)
        return np.where(self.values[rows] == 0, np.minimum(misses, 0), misses)

    def _explain(self, model: Model, table: Table, timeless: int, values: Array) -> None:
        note = self.notes.append
        if hidden := [name for name in model.species if name not in self.columns]:
            note(
                f"No column matches {listed(hidden)}, which the fit sees only through its effect "
                "on the others."
            )
        if timeless:
            note(f"Left out {counted(timeless, 'row')} with no time.")
        if gaps := int(np.isnan(values[:, [x in self.columns for x in model.species]]).sum()):
            note(f"Skipped {counted(gaps, 'empty cell')}.")
        for k in np.flatnonzero((self.values == 0).any(axis=0) & self.log):
            note(
                f"Zero has no logarithm, so a zero of {model.species[k]} counts as anything below "
                f"{self.floors[k]:.3g}, half its smallest count. It has "
                f"{counted((self.values[:, k] == 0).sum(), 'zero')}."
            )
        restarts = np.flatnonzero(np.diff(table[self.time]) < 0)
        for name in (x for x in table if x not in table._numeric and len(restarts)):
            if (table[name][restarts] != table[name][restarts + 1]).all():
                note(
                    f"Warning: time starts again where `{name}` changes, and all the rows were "
                    "fitted as one series. To fit one, use "
                    f"table.where({{{name!r}: {table[name][0]!r}}})."
                )


def time_column(table: Table, name: str | None) -> str:
    found = table.time if name is None else table._name(name)
    if found is None or found not in table._numeric:
        raise ModelError(
            'Say which column of numbers holds the time, as in time="day". '
            f"The columns are {listed(table)}."
        )
    return found


def _match(model: Model, table: Table, given: dict[str, str], time: str) -> dict[str, str]:
    """The column of each species that has one: as given, or by the species' name or label."""
    if given and not set(given) <= set(model.species) and set(given.values()) <= set(model.species):
        given = {species: column for column, species in given.items()}
    for name in (x for x in given if x not in model.species):
        raise unknown(name, "a species", model.species)
    found = {name: table._name(column) for name, column in given.items()}
    for name in (x for x in model.species if x not in given):
        words = [name, model.labels.get(name, name)]
        options = [table._find(x) for x in words]
        options += [
            x
            for x in table
            if plain_name(x).removesuffix("s")
            in [plain_name(y).removesuffix("s") for y in words if len(y) > 2]
        ]
        exact = [x for x in model.species if x in table._columns and x != name]
        if column := next(
            (x for x in options if x and x not in (time, *found.values(), *exact)), None
        ):
            found[name] = column
    if not found:
        example = {model.species[0]: next((x for x in table._numeric if x != time), "count")}
        raise ModelError(
            f"No column is named after {listed(model.species)}. The columns are {listed(table)}. "
            f"Say which is which, as in columns={example}."
        )
    for name, column in found.items():
        if column not in table._numeric:
            raise ModelError(f"The column `{column}`, for {name}, holds text. It needs numbers.")
    return {name: column for name, column in found.items() if not np.isnan(table[column]).all()}
