"""`Table`: named columns of observations."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from foodweb_kit.arguments import listed, shorten, unknown
from foodweb_kit.arrays import Mask
from foodweb_kit.errors import ModelError
from foodweb_kit.notebook_repr import Tabular, rounded

_TIME = {"t", "time", "date", "datetime", "year", "yr", "month", "week", "day", "hour", "minute"}
_TIME |= {"generation", "jahr", "annee", "ano", "anno", "jaar", "datum", "fecha", "tag", "zeit"}
_SHOWN = 8


def plain_name(name: object) -> str:
    """A name without its case, accents, spacing or a unit in brackets."""
    text = unicodedata.normalize("NFKD", str(name)).casefold()
    return "".join(filter(str.isalnum, re.sub(r"[(\[].*?[)\]]", "", text).strip() or text))


def names_time(name: object) -> bool:
    """Whether a column's name says that it holds times."""
    first = plain_name(re.split(r"[\s_/]+", str(name).strip())[0])
    return any(
        x in _TIME or (x[:-1] in _TIME - {"t"} and x[-1] == "s")
        for x in (plain_name(name), first)
        if x
    )


class Table(Tabular, Mapping[str, Any]):
    """The result of `read_table`. `table["hare"]` is a column, whatever the case of its name.

    A column holds numbers, with NaN for a gap, or else text. `table[:10]` is a table of the first
    ten rows, and `table[table["year"] > 1910]` of those that pass the test.

    Attributes:
        notes: Anything that was assumed or left out in reading it.
    """

    def __init__(
        self, columns: Mapping[str, Any], notes: Iterable[str] = (), dates: Iterable[str] = ()
    ) -> None:
        self._columns, self.notes, self._dates = dict(columns), tuple(notes), tuple(dates)
        for column in self._columns.values():
            column.setflags(write=False)

    def _find(self, name: object) -> str | None:
        alike = [other for other in self._columns if plain_name(other) == plain_name(name)]
        if name in self._columns or len(alike) == 1:
            return str(name) if name in self._columns else alike[0]
        if alike:
            raise ModelError(
                f"`{name}` could mean {listed(f'`{x}`' for x in alike)}. Give one in full."
            )
        return None

    def _name(self, name: object) -> str:
        if (found := self._find(name)) is None:
            raise unknown(name, "a column", self._columns)
        return found

    def __getitem__(self, key: str | slice | Mask) -> Any:
        if not isinstance(key, slice | list | np.ndarray):
            return self._columns[self._name(key)]
        try:
            columns = {name: column[key] for name, column in self._columns.items()}
        except (IndexError, TypeError):
            columns = {}
        if not any(map(len, columns.values())):
            raise ModelError(
                'That picks no rows. Write table["hare"] for a column, table[:10] for some rows, '
                'or a test such as table[table["year"] > 1910].'
            )
        return Table(columns, self.notes, self._dates)

    def __contains__(self, name: object) -> bool:
        return self._find(name) is not None

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Table)
            and list(self) == list(other)
            and all(
                np.array_equal(
                    self[x], other[x], equal_nan=self[x].dtype == other[x].dtype == float
                )
                for x in self
            )
        )

    @property
    def _numeric(self) -> list[str]:
        return [name for name, column in self._columns.items() if column.dtype == float]

    @property
    def time(self) -> str | None:
        """The name of the column that holds the times, if one can be recognised."""
        named = [x for x in (*self._dates, *self._numeric) if x in self._dates or names_time(x)]
        # Of "year" and "month", say, neither is the time alone, and that is not for us to guess.
        distinct = [x for x in named if len(np.unique(self[x])) > 0.5 * len(self[x])] or named
        if len(named) == 1 or len(distinct) == 1 or self._dates:
            return distinct[0]
        first = self._numeric[:1]
        rising = not named and first and (np.diff(self[first[0]]) > 0).all()
        return first[0] if rising else None

    def where(self, values: Mapping[str, Any] | None = None, /, **more: Any) -> "Table":
        """The rows in which some columns have the given values, as in `where(site="north")`."""
        keep = np.ones(len(next(iter(self.values()))), dtype=bool)
        for name, value in {**(values or {}), **more}.items():
            column = self[name]
            keep &= column == (value if column.dtype == float else str(value))
            if not keep.any():
                known = shorten(", ".join(map(str, dict.fromkeys(column.tolist()))), 200)
                raise ModelError(
                    f"No row is left with {name} = {value!r}. That column holds {known}."
                )
        rows: Table = self[keep]
        return rows

    def _table(self) -> tuple[list[list[str]], list[str]]:
        def cell(value: Any) -> str:
            return (
                shorten(value, 30)
                if isinstance(value, str)
                else ""
                if np.isnan(value)
                else rounded(value, 7)
            )

        count = len(next(iter(self.values())))
        picked = (
            range(count) if count <= 3 * _SHOWN else [*range(_SHOWN), -1, *range(count - 3, count)]
        )
        rows = [["..." if k < 0 else cell(x[k]) for x in self.values()] for k in picked]
        return [list(self), *rows], [f"{count} rows.", *self.notes]
