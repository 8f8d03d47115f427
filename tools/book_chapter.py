"""Run one chapter and record its explorers. book_recordings.py starts a process of this for each.

The cells are those of the built notebook, which are its source's, so that a recording always
belongs to the code that the page shows above it.
"""

import ast
import json
import linecache
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

from foodweb_kit.explorer.recording import record
from foodweb_kit.explorer.widget import Explorer
from tools.book_recordings import FRAGMENTS, RECORDINGS, Cell, cells_of, explorer_cells

# Numbers that are plainly not values: references, the numbers of a list, and those in a link.
NOT_VALUES = re.compile(
    r"\b(?:exercise|chapter|section|figure|table|theorem|equation|page)s?\s+"
    r"\(?\d[\d.]*(?:\s+(?:and|to)\s+\d[\d.]*)?|^\d+\. |\[[^\]]*\]\([^)]*\)",
    re.IGNORECASE | re.MULTILINE,
)


class CellError(Exception):
    """A cell could not be run, or its explorer could not be recorded."""


@contextmanager
def blaming(index: int, cell: Cell) -> Iterator[None]:
    """Name the cell in any error."""
    try:
        yield
    except Exception as error:
        where = f"cell {index + 1}:\n\n{cell.text}"
        raise CellError(f"{where}\n\n{traceback.format_exc()}") from error


def run_cell(code: str, name: str, variables: dict[str, Any]) -> Any:
    """Run a cell, and give the value of its last line, which a notebook would show."""
    # An explorer reads the call that made it, to write its line of code in the chapter's names.
    linecache.cache[name] = (len(code), None, code.splitlines(keepends=True), name)
    tree = ast.parse(code, name)
    last: ast.expr = ast.parse("None", mode="eval").body
    if tree.body and isinstance(tree.body[-1], ast.Expr):
        last = tree.body.pop().value
    exec(compile(tree, name, "exec"), variables)
    return eval(compile(ast.Expression(last), name, "eval"), variables)


def explorers(chapter: Path) -> Iterator[tuple[int, Explorer]]:
    """Each explorer with the index of its cell, before any later cell has changed a variable.

    Every earlier cell is run, since any may change what a view draws.
    """
    cells = cells_of(chapter)
    variables: dict[str, Any] = {"__name__": "__main__"}
    last = max(explorer_cells(cells), default=-1)
    for index, cell in enumerate(cells[: last + 1]):
        if cell.kind == "code":
            with blaming(index, cell), chdir(chapter.parent):
                value = run_cell(cell.text, f"{chapter.stem}, cell {index + 1}", variables)
            if isinstance(value, Explorer):
                yield index, value


def prose_around(cells: list[Cell], index: int) -> str:
    """The prose from the head of an explorer's section to the next explorer, with any solutions."""
    headings = [k for k in range(index) if cells[k].opens_section]
    others = explorer_cells(cells)
    start = max([0, *headings, *(k for k in others if k < index)])
    end = min([len(cells), *(k for k in others if k > index)])
    prose = "\n\n".join(cell.text for cell in cells[start:end] if cell.kind == "markdown")
    return NOT_VALUES.sub(" ", prose)


def record_chapter(chapter: Path, folder: Path, stops: int | None) -> None:
    """Write the frames to `folder`, with the HTML for each explorer's cell."""
    cells = cells_of(chapter)
    fragments = {}
    for index, explorer in explorers(chapter):
        with blaming(index, cells[index]):
            recording = record(explorer, quoted=prose_around(cells, index), stops=stops)
            url = f"../{RECORDINGS}/{chapter.stem}"
            fragments[index] = recording.write(folder, f"cell{index + 1}", url)
        explorer.close()
    (folder / FRAGMENTS).write_text(json.dumps(fragments), encoding="utf-8")


if __name__ == "__main__":
    notebook, target, *limit = sys.argv[1:]
    try:
        record_chapter(Path(notebook), Path(target), int(limit[0]) if limit else None)
    except CellError as failure:
        sys.exit(str(failure))
