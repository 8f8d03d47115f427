"""Read the cells of a column as numbers or dates, refusing to guess where both would do."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from dateutil import parser

from foodweb_kit.arrays import Array
from foodweb_kit.errors import ModelError

_GAPS = {
    "",
    "na",
    "n/a",
    "n.a.",
    "nan",
    "nd",
    "n.d.",
    "null",
    "none",
    "missing",
    "#n/a",
    "<na>",
    "nat",
}
_GAPS |= {"-", "--", "\u2013", "\u2014", ".", "..", "?", "\\n"}
# A true minus sign, a space of no width, and full-width digits and signs.
_TYPED = {0x2212: "-", 0x200B: ""} | {0xFEE0 + k: chr(k) for k in range(ord("+"), ord(":"))}
_NUMBERS = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{group} '\u2019]\d{{3}})+)"
        rf"([{mark}]\d*)?([eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_DATE = re.compile(
    r"\d{1,4}([-/.]) ?\d{1,2}\1 ?\d{1,4}\b|\d{4}-\d\d$|(?=.*\d{2})[\d ,./-]*[A-Za-z]{3,9}[ ,./-]+\d"
)

Cell = tuple[str, Any]  # where it is, in words, and what it holds


def tidy(value: Any) -> Any:
    """A cell as None for a gap, or a float, a moment or trimmed text."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[us]").item()
    if isinstance(value, dt.date) and value == value:
        moment = value if isinstance(value, dt.datetime) else dt.datetime.combine(value, dt.time())
        return moment.replace(tzinfo=None) - (moment.utcoffset() or dt.timedelta())
    if isinstance(value, dt.timedelta):
        return value / dt.timedelta(days=1)
    if isinstance(value, int | float | np.number) and not isinstance(value, bool):
        return None if value != value else float(value)
    text = " ".join(str(value).translate(_TYPED).split())
    text = re.sub(r'^="(.*)"$|^\'(?=\d)', r"\1", text)
    return None if text.lower() in _GAPS else text


def _marks(value: Any) -> set[str]:
    """The decimal marks under which a cell is a number."""
    return {
        x
        for x, form in _NUMBERS.items()
        if isinstance(value, str) and len(value) < 60 and form.fullmatch(value)
    }


def is_number(value: Any) -> bool:
    """Whether a cell could be a number."""
    return isinstance(value, float) or bool(_marks(value))


def is_date(value: Any) -> bool:
    """Whether a cell is written like a date."""
    if isinstance(value, str) and len(value) < 60 and _DATE.match(value) and not _marks(value):
        return bool(_moment(value, True) or _moment(value, False))
    return isinstance(value, dt.datetime)


def decimal_mark(cells: Iterable[Cell], separator: str) -> str:
    """The mark that the numbers of a file agree on."""
    proof: dict[str, Cell] = {}
    doubt: dict[str, Cell] = {}
    for place, value in cells:
        marks = _marks(value)
        if len(marks) == 1:
            proof.setdefault(marks.pop(), (place, value))
        elif marks and (sign := re.search("[.,]", value)):
            doubt.setdefault(sign[0], (place, value))
    if len(proof) == 2:
        (here, one), (there, other) = proof.values()
        raise ModelError(
            f"{here} has {one}, but {there[0].lower()}{there[1:]} has {other}. Use one decimal "
            "mark throughout."
        )
    if not proof and (unsure := doubt.get(",") or (separator == ";" and doubt.get("."))):
        raise ModelError(
            f"{unsure[0]} has {unsure[1]}, which could be a decimal or a number of thousands. "
            'Say which mark is the decimal one, with decimal="," or decimal=".".'
        )
    return next(iter(proof), ".")


def numbers(cells: list[Cell], mark: str) -> Array:
    """A column of numbers, with NaN for the gaps."""
    values = []
    for place, value in cells:
        if isinstance(value, str) and mark in _marks(value):
            value = float(re.sub(rf"[^-+\deE{mark}]", "", value).replace(",", "."))
        if value is not None and not (isinstance(value, float) and np.isfinite(value)):
            raise ModelError(
                f'{place} has "{str(value)[:40]}", which is not a number'
                f"{f' with the decimal mark {mark!r}' if is_number(value) else ''}. Correct it, or "
                "leave it empty."
            )
        values.append(np.nan if value is None else value)
    return np.array(values, dtype=float)


def _moment(value: Any, dayfirst: bool) -> dt.datetime | None:
    """A date read in one order, or None if it cannot be read in that order."""
    if not isinstance(value, str):
        return value if isinstance(value, dt.datetime) else None
    if re.match(r"\d{4}\D", value):
        dayfirst = False
    try:
        moment = parser.parse(
            value,
            default=dt.datetime(2000, 1, 1),
            dayfirst=dayfirst,
            tzinfos=lambda _, offset: offset,
        )  # type: ignore[arg-type]
    except (ValueError, OverflowError):
        return None
    leading = re.match(r"(\d{1,2})[-/.] ?\d", value)
    swapped = leading and int(leading[1]) != (moment.day if dayfirst else moment.month)
    return None if swapped else tidy(moment)


def dates(cells: list[Cell], dayfirst: bool | None) -> tuple[Array, str]:
    """Dates as years, if they fall on the same day of each year, or else as days from the first."""
    filled = [cell for cell in cells if cell[1] is not None]
    dotted = all(re.match(r"\d+\. ?\d+\.", str(value)) for _, value in filled)
    orders = (
        [True] if dayfirst is None and dotted else [True, False] if dayfirst is None else [dayfirst]
    )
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
    moments, first = whole[0], min(whole[0])
    if len({(x.month, x.day, x.time()) for x in moments}) == 1:
        times = [float(x.year) for x in moments]
        unit = "holds dates a whole number of years apart, so it is counted in years"
    else:
        times = [(x - first) / dt.timedelta(days=1) for x in moments]
        unit = f"is counted in days from {first.isoformat(' ').removesuffix(' 00:00:00')}"
    column = np.full(len(cells), np.nan)
    column[[value is not None for _, value in cells]] = times
    return column, unit
