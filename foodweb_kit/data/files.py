"""Get a grid of cells out of a text file or a spreadsheet."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from foodweb_kit.arguments import closest, shorten, unknown
from foodweb_kit.errors import ModelError

MAX_BYTES = 10_000_000
MAX_CELLS = 500_000
_MAX_UNPACKED = 60_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Grid(NamedTuple):
    """Rows of cells, each with its line number, and what separated the cells."""

    rows: list[tuple[int, list[Any]]]
    separator: str
    notes: list[str]


def read_grid(path: Path, encoding: str | None, sheet: str | None) -> Grid:
    """The cells of a file, whose kind is told from its content and not from its name."""
    try:
        with open(path, "rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        near = closest(path.name, (x.name for x in islice(path.parent.glob("*"), 2000)))
        hint = (
            f"Did you mean {near}?"
            if near and near != path.name
            else "A path counts from the notebook's folder."
        )
        raise ModelError(f"Cannot open {path}: {error.strerror}. {hint}") from None
    if len(content) > MAX_BYTES:
        raise ModelError(
            f"{path.name} is over {MAX_BYTES // 10**6} MB. Save only the rows that you need."
        )
    if content.startswith(b"PK\x03\x04"):
        return _spreadsheet(content, sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ModelError(
            f"{path.name} is an old or password-protected workbook. Save it as .xlsx or CSV."
        )
    text, notes = _decoded(content, encoding)
    return _delimited(text, notes)


def _decoded(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if (
        not marked
        and (zeros := [content[k:400:2].count(0) for k in (0, 1)])
        and max(zeros) > len(content[:400]) / 4
    ):
        marked = "utf-16-be" if zeros[0] > zeros[1] else "utf-16-le"
    chosen, notes = encoding or marked or "utf-8", []
    try:
        text = content.decode(chosen)
    except LookupError:
        raise ModelError(
            f'There is no encoding "{shorten(chosen)}". Try "cp1252" or "utf-8".'
        ) from None
    except UnicodeError:
        if encoding or marked:
            raise ModelError(
                f"This file is not valid {chosen}. Save it again as CSV UTF-8."
            ) from None
        text = content.decode("cp1252", errors="replace")
        notes = [
            'Read as Windows-1252. If names look wrong, give another, as in encoding="cp1250".'
        ]
    if re.search(r"[\x00-\x08]", text.rstrip("\x00")):
        raise ModelError("This file is not text or an .xlsx workbook. Save it as CSV or .xlsx.")
    return text.lstrip("\ufeff").rstrip("\x00\x1a"), notes


def _delimited(text: str, notes: list[str]) -> Grid:
    if declared := re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE):
        return Grid(_split(text, declared[1])[1:], declared[1], notes)

    def regularity(separator: str) -> float:
        """The share of rows that have the commonest width."""
        rows = [row for _, row in _split(text[:20_000], separator) if any(map(str.strip, row))]
        width, count = Counter(map(len, rows or [[]])).most_common(1)[0]
        return count / len(rows) if width > 1 else 0

    # A comma may be a decimal mark, and a space part of a name, so the others come first.
    scores = {separator: regularity(separator) for separator in ("\t", ";", "|", ",", " ")}
    separator = next(
        (x for x, score in scores.items() if score > 0.5), max(scores, key=scores.__getitem__)
    )
    return Grid(_split(text, separator), separator, notes)


def _split(text: str, separator: str) -> list[tuple[int, list[Any]]]:
    lines = io.StringIO(text, newline=None)
    source = (line.strip() for line in lines) if separator == " " else lines
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    try:
        return _limited((reader.line_num, row) for row in reader)
    except csv.Error:
        raise ModelError(
            f"Line {reader.line_num} cannot be read. Look for a stray quotation mark."
        ) from None


def _limited(rows: Any) -> list[tuple[int, list[Any]]]:
    kept, cells = [], 0
    for line, row in rows:
        cells += len(row) + 1
        if cells > MAX_CELLS:
            raise ModelError(
                f"The table has over {MAX_CELLS:,} cells. Save only those that you need."
            )
        kept.append((line, list(row)))
    return kept


def _spreadsheet(content: bytes, sheet: str | None) -> Grid:
    import openpyxl

    try:
        if (
            sum(x.file_size for x in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > _MAX_UNPACKED
        ):
            raise ModelError("This workbook is too large. Save only the sheet that you need.")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            if sheet is not None and sheet not in book.sheetnames:
                raise unknown(sheet, "a sheet of this workbook", book.sheetnames)
            rows, notes = [], []
            for page in book.worksheets if sheet is None else [book[sheet]]:
                page.reset_dimensions()
                rows = _limited(enumerate(page.iter_rows(values_only=True), start=1))
                if sum(sum(x is not None for x in row) > 1 for _, row in rows) > 1:
                    others = sheet is None and len(book.sheetnames) > 1
                    notes = [
                        f'Read the sheet "{page.title}". Choose another with `sheet`.'
                    ] * others
                    break
    except ModelError:
        raise
    except Exception as error:  # A damaged workbook can fail anywhere in the zip or XML readers.
        raise ModelError(
            "This is not a readable .xlsx workbook. Save it as .xlsx or CSV."
        ) from error
    return Grid(rows, "", notes)
