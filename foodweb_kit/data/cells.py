"""Read the cells of a column as numbers or dates, refusing to guess where both would do."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from dateutil import parser

from foodweb_kit.arrays import Array
from foodweb_kit.errors import ModelError

# Longer text is not tried as a number or a date. A margin: a date and time in words is shorter,
# and the patterns below are spared whole paragraphs.
MAX_CELL_LENGTH = 60
# How much of a cell an error message quotes.
QUOTED_LENGTH = 40
# Supplies what a date leaves out, so that 2024-03 is the first of March. The year is a leap year.
DEFAULT_DATE = dt.datetime(2000, 1, 1)

_GAPS = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "nd", "n.d.", "null", "none"}
_GAPS |= {"missing", "-", "--", "\u2013", "\u2014", ".", "..", "?", "\\n"}
# A true minus sign, a space of no width, and full-width digits and signs.
_TYPED = {0x2212: "-", 0x200B: ""} | {0xFEE0 + k: chr(k) for k in range(ord("+"), ord(":"))}
# For each decimal mark, the form of a number. The other mark, a space or an apostrophe may group
# its digits in threes.
_NUMBERS = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{group} '\u2019]\d{{3}})+)"
        rf"([{mark}]\d*)?([eE][-+]?\d+)?"
    )
    for mark, group in [(".", ","), (",", ".")]
}
_DATE = re.compile(
    r"\d{1,4}([-/.]) ?\d{1,2}\1 ?\d{1,4}\b"  # 31/01/2024 or 2024-01-31
    r"|\d{4}-\d\d$"  # 2024-01
    r"|(?=.*\d{2})[\d ,./-]*[A-Za-z]{3,9}[ ,./-]+\d"  # 31 Jan 2024 or January 2024
)

Cell = tuple[str, Any]  # where it is, in words, and what it holds


def tidy(value: Any) -> Any:
    """A cell as None for a gap, or a float, a moment or trimmed text."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[us]").item()
    # NaN and pandas' missing date are the only values that differ from themselves.
    if isinstance(value, dt.date) and value == value:
        moment = value if isinstance(value, dt.datetime) else dt.datetime.combine(value, dt.time())
        return moment.replace(tzinfo=None) - (moment.utcoffset() or dt.timedelta())
    if isinstance(value, dt.timedelta):
        return value / dt.timedelta(days=1)
    if isinstance(value, int | float | np.number) and not isinstance(value, bool):
        return None if value != value else float(value)
    text = " ".join(str(value).translate(_TYPED).split())
    # Spreadsheets write ="007" or '007 to keep a number as text.
    text = re.sub(r'^="(.*)"$|^\'(?=\d)', r"\1", text)
    return None if text.lower() in _GAPS else text


def _marks(value: Any) -> set[str]:
    """The decimal marks under which a cell is a number."""
    if not _is_short_text(value):
        return set()
    return {mark for mark, form in _NUMBERS.items() if form.fullmatch(value)}


def _is_short_text(value: Any) -> bool:
    return isinstance(value, str) and len(value) < MAX_CELL_LENGTH


def is_number(value: Any) -> bool:
    """Whether a cell could be a number."""
    return isinstance(value, float) or bool(_marks(value))


def is_date(value: Any) -> bool:
    """Whether a cell is written like a date."""
    if _is_short_text(value) and _DATE.match(value) and not _marks(value):
        return bool(_moment(value, dayfirst=True) or _moment(value, dayfirst=False))
    return isinstance(value, dt.datetime)


def decimal_mark(cells: Iterable[Cell], separator: str) -> str:
    """The mark that the numbers of a file agree on."""
    proof: dict[str, Cell] = {}  # a cell such as 1,5 that is a number under one mark only
    doubt: dict[str, Cell] = {}  # a cell such as 1,500 that is a different number under each
    for place, value in cells:
        marks = _marks(value)
        if len(marks) == 1:
            proof.setdefault(marks.pop(), (place, value))
        elif marks:
            sign = re.search("[.,]", value)
            if sign:
                doubt.setdefault(sign[0], (place, value))
    if len(proof) == 2:
        (here, one), (there, other) = proof.values()
        raise ModelError(
            f"{here} has {one}, but {there[0].lower()}{there[1:]} has {other}. Use one decimal "
            "mark throughout."
        )
    if proof:
        return next(iter(proof))
    unsure = doubt.get(",")
    if not unsure and separator == ";":  # Semicolons suggest a country with decimal commas.
        unsure = doubt.get(".")
    if unsure:
        place, value = unsure
        raise ModelError(
            f"{place} has {value}, which could be a decimal or a number of thousands. "
            'Say which mark is the decimal one, with decimal="," or decimal=".".'
        )
    return "."


def numbers(cells: list[Cell], mark: str) -> Array:
    """A column of numbers, with NaN for the gaps."""
    values = []
    for place, value in cells:
        if isinstance(value, str) and mark in _marks(value):
            value = float(re.sub(rf"[^-+\deE{mark}]", "", value).replace(",", "."))
        if value is not None and not (isinstance(value, float) and np.isfinite(value)):
            reading = f" with the decimal mark {mark!r}" if is_number(value) else ""
            raise ModelError(
                f'{place} has "{str(value)[:QUOTED_LENGTH]}", which is not a number{reading}. '
                "Correct it, or leave it empty."
            )
        values.append(np.nan if value is None else value)
    return np.array(values, dtype=float)


def _moment(value: Any, dayfirst: bool) -> dt.datetime | None:
    """A date read in one order, or None if it cannot be read in that order."""
    if not isinstance(value, str):
        return value if isinstance(value, dt.datetime) else None
    if re.match(r"\d{4}\D", value):  # After a leading year, the month always comes first.
        dayfirst = False
    try:
        moment = parser.parse(
            value,
            default=DEFAULT_DATE,
            dayfirst=dayfirst,
            tzinfos=lambda _, offset: offset,
        )  # type: ignore[arg-type]
    except (ValueError, OverflowError):
        return None
    # Where the order asked for is impossible, dateutil silently takes the other.
    leading = re.match(r"(\d{1,2})[-/.] ?\d", value)
    swapped = leading and int(leading[1]) != (moment.day if dayfirst else moment.month)
    return None if swapped else tidy(moment)


def dates(cells: list[Cell], dayfirst: bool | None) -> tuple[Array, str]:
    """Dates as years, if they fall on the same day of each year, or else as days from the first."""
    filled = [(place, value) for place, value in cells if value is not None]
    moments = _moments(filled, dayfirst)
    if len({(x.month, x.day, x.time()) for x in moments}) == 1:
        times = [float(x.year) for x in moments]
        unit = "holds dates a whole number of years apart, so it is counted in years"
    else:
        first = min(moments)
        times = [(x - first) / dt.timedelta(days=1) for x in moments]
        unit = f"is counted in days from {first.isoformat(' ').removesuffix(' 00:00:00')}"
    column = np.full(len(cells), np.nan)
    column[[value is not None for _, value in cells]] = times
    return column, unit


def _moments(filled: list[Cell], dayfirst: bool | None) -> list[dt.datetime]:
    """The dates in some cells, provided that there is only one way to read them all."""
    if dayfirst is not None:
        orders = [dayfirst]
    elif all(re.match(r"\d+\. ?\d+\.", str(value)) for _, value in filled):
        orders = [True]  # Dates with dots, as in 1.2.2024, have the day first by custom.
    else:
        orders = [True, False]
    readings = [[_moment(value, order) for _, value in filled] for order in orders]
    whole: Any = [reading for reading in readings if all(reading)]
    if not whole:
        best = min(readings, key=lambda reading: reading.count(None))
        place, value = filled[best.index(None)]
        raise ModelError(
            f'{place} has "{value}", which is not a date like the rest. Write it as 2024-01-31.'
        )
    if whole[0] != whole[-1]:
        place, value = next(cell for cell, a, b in zip(filled, *whole, strict=True) if a != b)
        raise ModelError(
            f"{place} has {value}, in which the day or the month could come first. "
            "Say which, with dayfirst=True or dayfirst=False."
        )
    return whole[0]
