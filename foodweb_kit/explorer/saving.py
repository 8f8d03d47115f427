"""Save an explorer as a web page or as a picture. A file is written whole or not at all."""

import io
import os
import uuid
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from matplotlib import rc_context

from foodweb_kit.arguments import shorten
from foodweb_kit.errors import ModelError
from foodweb_kit.figures.described_figure import drawing

from .recorder import FILE
from .recording import record
from .sliders import MOST_STOPS

if TYPE_CHECKING:
    from .widget import Explorer

_PAGES = (".html", ".htm")
_PICTURES = (".png", ".svg", ".pdf")

_DOTS_PER_INCH = 216  # as from the page's own Save button, and enough to print

# Words are written as text, which can be searched and edited, and not as outlines.
_AS_TEXT: Any = {"svg.fonttype": "none", "pdf.fonttype": 42}


def save(explorer: "Explorer", path: Any, stops: Any) -> None:
    """Write the kind of file that the path's suffix asks for."""
    target = _checked_path(path)
    suffix = target.suffix.lower()
    _check_stops(stops, suffix)
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        draft.touch()  # A folder that cannot be written to is found out before the long work.
    except OSError as error:
        raise _unwritable(target, error.strerror) from None
    try:
        if suffix in _PAGES:
            page = record(explorer, stops=stops, budgets=FILE).single_page(target.stem)
            contents = page.encode(errors="replace")
        else:
            contents = _picture(explorer, suffix)
        draft.write_bytes(contents)
        draft.replace(target)
    except OSError as error:
        raise _unwritable(target, error.strerror) from None
    finally:
        draft.unlink(missing_ok=True)


def _checked_path(path: Any) -> Path:
    named = isinstance(path, str | os.PathLike) and "\0" not in str(path)
    if not named or Path(path).suffix.lower() not in _PAGES + _PICTURES:
        raise ModelError(
            f"`save` cannot write {shorten(path)}. Give a name that ends in .html, for a page with "
            'working sliders, or in .png, .svg or .pdf, for the picture: save("pond.html").'
        )
    target = Path(os.path.expanduser(path))
    if os.path.isdir(target):
        raise _unwritable(target, "That is a folder")
    if not os.path.isdir(target.parent):
        raise _unwritable(target, "Its folder does not exist")
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise _unwritable(target, "That file is read-only")
    return target


def _check_stops(stops: Any, suffix: str) -> None:
    if stops is None:
        return
    if suffix in _PICTURES:
        raise ModelError("A picture has no sliders. Leave out `stops`, or save as .html.")
    if not isinstance(stops, Integral) or not 2 <= int(stops) <= MOST_STOPS:
        raise ModelError(
            f"`stops` is {shorten(stops)}: give a whole number from 2 to {MOST_STOPS}, such as 20, "
            "or leave it out."
        )


def _unwritable(target: Path, reason: str | None) -> ModelError:
    return ModelError(f"Cannot write `{target}`. {reason}. Choose another name or folder.")


def _picture(explorer: "Explorer", suffix: str) -> bytes:
    """The panels on show, drawn again so that none is still waiting for its diagram."""
    easel = explorer._easel.twin()
    file = io.BytesIO()
    with drawing:
        easel.draw(explorer._settings)
        with rc_context(_AS_TEXT):
            easel.figure.savefig(file, format=suffix[1:], dpi=_DOTS_PER_INCH, facecolor="white")
    return file.getvalue()
