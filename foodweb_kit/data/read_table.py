"""`read_table`: observations as people really save them."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from foodweb_kit.arguments import shorten
from foodweb_kit.errors import ModelError

from .cells import Cell, dates, decimal_mark, is_date, is_number, numbers, tidy
from .files import MAX_CELLS, read_grid
from .rows import named_columns
from .table import Table, names_time

# Trying a cell as a date is slow, so a column is judged by this many. Every cell of a column of
# dates is still read and checked.
DATE_SAMPLE = 200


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
    columns, notes = named_columns(grid)
    return _typed(columns, decimal, dayfirst, grid.separator, notes)


def as_table(source: Any) -> Table:
    """A table from a table, a file's name, a dict of columns or a DataFrame."""
    if isinstance(source, Table):
        return source
    if isinstance(source, str | os.PathLike):
        return read_table(source)
    if not hasattr(source, "keys"):
        raise ModelError(
            'Give the data as read_table("counts.csv"), a DataFrame, or a dict of columns such as '
            '{"year": [1, 2, 3], "hare": [30, 47, 70]}.'
        )
    if hasattr(source, "reset_index") and not any(map(names_time, source)):
        source = _with_index_as_column(source)
    given = {str(name): _as_array(source[name]) for name in source}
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


def _with_index_as_column(frame: Any) -> Any:
    """A DataFrame may keep its times in its index, unless that only counts the rows."""
    index = frame.index
    if index.name is None and list(index) == list(range(len(frame))):
        return frame
    return frame.rename_axis(index.name or "time").reset_index()


def _as_array(column: Any) -> Any:
    if isinstance(column, np.ndarray):
        return np.atleast_1d(column)
    return np.array(column, dtype=object, ndmin=1)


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
        if name not in numeric and mostly(is_date, cells[:DATE_SAMPLE])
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
            typed[name] = np.array([_as_text(value) for _, value in cells], dtype=object)
    return Table(typed, notes, dated)


def _as_text(value: Any) -> str:
    if value is None:
        return ""
    return f"{value:g}" if isinstance(value, float) else str(value)
