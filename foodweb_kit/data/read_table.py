"""`read_table`: observations as people really save them."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from foodweb_kit.arguments import shorten
from foodweb_kit.errors import ModelError

from .cells import Cell, dates, decimal_mark, is_date, is_number, numbers, tidy
from .files import MAX_CELLS, read_grid
from .table import Table, names_time

_Row = tuple[int, list[Any]]
_SUMMARY = re.compile(
    r"(grand )?(total|sum|mean|average|median|min|max|sd|source|note)s?\b", re.IGNORECASE
)


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    encoding: str | None = None,
) -> Table:
    """Read a table of observations from a CSV, TSV or .xlsx file of up to 10 MB.

    The separator, the encoding, the header row and the decimal mark are worked out from the
    file. Where it could be read in two ways, the error names the cell and the option to give.

    Args:
        path: The file.
        sheet: The name of a workbook's sheet. By default, the first that holds a table.
        decimal: The decimal mark, "." or ",".
        dayfirst: Whether 01/02/2024 is the first of February.
        encoding: The encoding of a text file, such as "cp1250".
    """
    if not isinstance(path, str | os.PathLike):
        raise ModelError('`read_table` takes the name of a file, such as "counts.csv".')
    if decimal not in (None, ".", ","):
        raise ModelError('`decimal` is the decimal mark: "." or ",".')
    grid = read_grid(Path(path).expanduser(), encoding, sheet)
    rows = [(line, list(map(tidy, row))) for line, row in grid.rows]
    rows = [
        row for row in rows if _filled(row) and not str(_filled(row)[0]).startswith("# ")
    ] or rows
    raw, notes = dict(grid.rows), grid.notes
    start = _header(rows)
    header = [" ".join(str(x or "").lstrip("#").split()) for x in raw[rows[start][0]]]
    body = _body(rows[start], rows[start + 1 :], notes.append)

    columns: dict[str, list[Cell]] = {}
    for k in range(max(len(header), *(len(row) for _, row in body))):
        name = header[k] if k < len(header) else ""
        cells = [(line, row[k] if k < len(row) else None) for line, row in body]
        used = next((cell for cell in cells if cell[1] is not None), None)
        if used and k >= len(header) and is_number(used[1]):
            raise ModelError(
                f"Line {used[0]} has more values than there are names. Name every column, and if "
                "the numbers have decimal commas, separate them with semicolons."
            )
        if name in columns:
            raise ModelError(
                f"Line {rows[start][0]} names two columns `{shorten(name)}`. Rename one."
            )
        if name:
            columns[name] = [(f"Line {line}, column `{shorten(name)}`,", x) for line, x in cells]
        elif used:
            notes.append(f"Column {k + 1} has no name, and was left out.")
    return _typed(columns, decimal, dayfirst, grid.separator, notes)


def as_table(source: Any) -> Table:
    """A table from a table, a file's name, a dict of columns or a DataFrame."""
    if isinstance(source, Table | str | os.PathLike):
        return source if isinstance(source, Table) else read_table(source)
    if not hasattr(source, "keys"):
        raise ModelError(
            'Give the data as read_table("counts.csv"), a DataFrame, or a dict of columns such as '
            '{"year": [1, 2, 3], "hare": [30, 47, 70]}.'
        )
    if hasattr(source, "reset_index") and not any(map(names_time, source)):
        counting = source.index.name is None and list(source.index) == list(range(len(source)))
        source = (
            source if counting else source.rename_axis(source.index.name or "time").reset_index()
        )
    given = {
        str(name): np.atleast_1d(source[name])
        if isinstance(source[name], np.ndarray)
        else np.array(source[name], dtype=object, ndmin=1)
        for name in source
    }
    lengths = {len(column) for column in given.values()}
    if len(lengths) != 1 or not 0 < len(given) * min(lengths) <= MAX_CELLS:
        raise ModelError(
            f"Give columns of one length, with up to {MAX_CELLS:,} cells in all. Mark a gap with "
            "None."
        )
    columns = {
        name: [(f"Row {k}, column `{shorten(name)}`,", tidy(x)) for k, x in enumerate(column, 1)]
        for name, column in given.items()
    }
    return _typed(columns, None, None, "", [])


def _filled(row: _Row) -> list[Any]:
    return [value for value in row[1] if value is not None]


def _is_data(row: _Row) -> bool:
    return any(is_number(value) or is_date(value) for value in _filled(row))


def _header(rows: list[_Row]) -> int:
    """The row of names: the widest row of text above the data, passing over titles and units."""
    top = rows[:60]
    names = [k for k, row in enumerate(top) if len(_filled(row)) > 1 and not _is_data(row)]
    names = [k for k in names if any(map(_is_data, rows[k + 1 : k + 4]))]
    # A row of text after several rows of figures is a footnote or a second table.
    names = [
        k
        for k in names
        if sum(_is_data(x) and len(_filled(x)) >= len(_filled(top[k])) for x in top[:k]) < 2
    ]
    if not names:
        first = next((row for row in rows if _is_data(row)), None)
        if first is None or len(_filled(first)) < 2:
            raise ModelError(
                "There is no table here. It needs a row of names, with columns of numbers below."
            )
        raise ModelError(
            f"Line {first[0]} has figures, but no row of names is above it. Add one, such as "
            "year,hare,lynx."
        )
    return max(
        names, key=lambda k: (len(_filled(top[k])), any(map(names_time, _filled(top[k]))), -k)
    )


def _body(header: _Row, rows: list[_Row], note: Callable[[str], None]) -> list[_Row]:
    """The rows of observations, without units, repeated names, totals and footnotes."""
    first = next(k for k, row in enumerate(rows) if _is_data(row))
    last = max(k for k, row in enumerate(rows) if _is_data(row))
    kept = []
    for k, row in enumerate(rows):
        words = _filled(row)
        summary = k > first and words and isinstance(words[0], str) and _SUMMARY.match(words[0])
        if summary or (words and not first <= k <= last):
            note(f"Line {row[0]} was left out: {shorten(' '.join(map(str, words)), 50)}")
        elif words and words != _filled(header):
            kept.append(row)
    return kept


def _typed(
    columns: dict[str, list[Cell]],
    decimal: str | None,
    dayfirst: bool | None,
    separator: str,
    notes: list[str],
) -> Table:
    """Each column as whatever most of its cells are. A stray cell is an error, never a gap."""

    def mostly(test: Callable[[Any], bool], cells: list[Cell]) -> bool:
        values = [value for _, value in cells if value is not None]
        return 2 * sum(map(test, values)) >= len(values)

    numeric = [name for name, cells in columns.items() if mostly(is_number, cells)]
    dated = [
        name
        for name, cells in columns.items()
        if name not in numeric and mostly(is_date, cells[:200])
    ]
    mark = decimal or decimal_mark((cell for name in numeric for cell in columns[name]), separator)
    typed: dict[str, Any] = {}
    for name, cells in columns.items():
        if name in numeric:
            typed[name] = numbers(cells, mark)
        elif name in dated:
            typed[name], unit = dates(cells, dayfirst)
            notes.append(f"`{name}` {unit}.")
        else:
            typed[name] = np.array(
                [
                    "" if x is None else f"{x:g}" if isinstance(x, float) else str(x)
                    for _, x in cells
                ],
                dtype=object,
            )
    return Table(typed, notes, dated)
