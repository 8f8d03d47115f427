"""Find the table in a grid: its row of names, and its observations among titles and footnotes."""

import re
from typing import Any, NamedTuple

from foodweb_kit.arguments import shorten
from foodweb_kit.errors import ModelError

from .cells import Cell, is_date, is_number, tidy
from .files import Grid
from .table import names_time

# The names are looked for in this many rows. A choice, which leaves room for a page of preamble.
HEADER_SEARCH_ROWS = 60
# Figures must begin within this many rows of the names, which leaves two for units and the like.
ROWS_TO_FIGURES = 3
# How much of a row is quoted in the note that it was left out.
QUOTED_ROW_WIDTH = 50

_SUMMARY = re.compile(
    r"(grand )?(total|sum|mean|average|median|min|max|sd|source|note)s?\b", re.IGNORECASE
)


class _Row(NamedTuple):
    line: int
    cells: list[Any]

    @property
    def filled(self) -> list[Any]:
        return [value for value in self.cells if value is not None]

    @property
    def has_figures(self) -> bool:
        return any(is_number(value) or is_date(value) for value in self.filled)


def named_columns(grid: Grid) -> tuple[dict[str, list[Cell]], list[str]]:
    """The cells under each name, and the grid's notes with more on whatever was left out."""
    rows = [_Row(line, list(map(tidy, cells))) for line, cells in grid.rows]
    content = [row for row in rows if row.filled and not str(row.filled[0]).startswith("# ")]
    rows = content or rows
    start = _header(rows)
    header = rows[start]
    # The names are taken as typed, since `tidy` would read one such as "NA" as a gap.
    typed = dict(grid.rows)[header.line]
    names = [" ".join(str(name or "").lstrip("#").split()) for name in typed]
    notes = list(grid.notes)
    body = _body(header, rows[start + 1 :], notes)
    return _columns(names, header.line, body, notes), notes


def _header(rows: list[_Row]) -> int:
    """The row of names: the widest row of text above the data, passing over titles and units."""

    def rank(k: int) -> tuple[int, bool]:
        words = rows[k].filled
        return len(words), any(map(names_time, words))

    searched = range(min(len(rows), HEADER_SEARCH_ROWS))
    candidates = [k for k in searched if _could_be_header(rows, k)]
    if candidates:
        return max(candidates, key=rank)  # Of equals, this is the first.
    first = next((row for row in rows if row.has_figures), None)
    if first is None or len(first.filled) < 2:
        raise ModelError(
            "There is no table here. It needs a row of names, with columns of numbers below."
        )
    raise ModelError(
        f"Line {first.line} has figures, but no row of names is above it. Add one, such as "
        "year,hare,lynx."
    )


def _could_be_header(rows: list[_Row], k: int) -> bool:
    width = len(rows[k].filled)
    if width < 2 or rows[k].has_figures:
        return False
    below = rows[k + 1 : k + 1 + ROWS_TO_FIGURES]
    if not any(row.has_figures for row in below):
        return False
    # A row of text after several rows of figures is a footnote or a second table.
    figures_above = [row for row in rows[:k] if row.has_figures and len(row.filled) >= width]
    return len(figures_above) < 2


def _body(header: _Row, rows: list[_Row], notes: list[str]) -> list[_Row]:
    """The rows of observations, without units, repeated names, totals and footnotes."""
    with_figures = [k for k, row in enumerate(rows) if row.has_figures]
    first, last = with_figures[0], with_figures[-1]
    kept = []
    for k, row in enumerate(rows):
        words = row.filled
        if not words:
            continue
        is_summary = k > first and isinstance(words[0], str) and _SUMMARY.match(words[0])
        if is_summary or not first <= k <= last:
            quoted = shorten(" ".join(map(str, words)), QUOTED_ROW_WIDTH)
            notes.append(f"Line {row.line} was left out: {quoted}")
        elif words != header.filled:
            kept.append(row)
    return kept


def _columns(
    names: list[str], header_line: int, body: list[_Row], notes: list[str]
) -> dict[str, list[Cell]]:
    """The body's cells under each name, each with its place in words."""
    columns: dict[str, list[Cell]] = {}
    width = max([len(names), *(len(row.cells) for row in body)])
    for k in range(width):
        name = names[k] if k < len(names) else ""
        cells = [(row.line, row.cells[k] if k < len(row.cells) else None) for row in body]
        used = [(line, value) for line, value in cells if value is not None]
        if used and k >= len(names):
            _refuse_number(*used[0])
        if name in columns:
            raise ModelError(f"Line {header_line} names two columns `{shorten(name)}`. Rename one.")
        if name:
            columns[name] = [(f"Line {line}, column `{shorten(name)}`,", x) for line, x in cells]
        elif used:
            notes.append(f"Column {k + 1} has no name, and was left out.")
    return columns


def _refuse_number(line: int, value: Any) -> None:
    """Text beyond the last name is a remark, but a number there means that a row is out of step."""
    if is_number(value):
        raise ModelError(
            f"Line {line} has more values than there are names. Name every column, and if "
            "the numbers have decimal commas, separate them with semicolons."
        )
