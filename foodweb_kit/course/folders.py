"""Write the chapters into a student's folder, without ever replacing their work."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path

RECORD = ".foodweb_kit.json"  # the checksum of each file as it was last handed out


def notebooks() -> Path:
    """The course's own notebooks: inside the installed package, or beside it in a clone."""
    packaged = Path(__file__).with_name("notebooks")
    return packaged if packaged.is_dir() else Path(__file__).parents[2] / "notebooks"


def _checksum(content: bytes) -> str:
    """The same for Windows line endings as for others, since those are not a student's work."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _write(path: Path, content: bytes) -> None:
    """Whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    partial.replace(path)


def _handed_out(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / RECORD).read_text(encoding="utf-8"))["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}  # With no record, every file that differs counts as the student's work.


def _write_beside(target: Path, content: bytes) -> Path:
    """Write to the first of NAME_new, NAME_new2, ... that holds nothing different."""
    spare = target.with_stem(f"{target.stem}_new")
    number = 1
    while spare.exists() and spare.read_bytes() != content:
        number += 1
        spare = target.with_stem(f"{target.stem}_new{number}")
    _write(spare, content)
    return spare


def copy_chapters(folder: Path) -> Iterator[str]:
    """Add missing files and renew untouched ones. Yields a line on anything worth knowing.

    Where the student has changed a file and the course has a newer one, that goes beside it.
    """
    home = notebooks()
    before = _handed_out(folder)
    latest = {}
    written = 0
    for source in sorted([*home.glob("[0-9][0-9]_*.ipynb"), *home.glob("data/*.*")]):
        name = source.relative_to(home).as_posix()
        content = source.read_bytes()
        latest[name] = _checksum(content)
        target = folder / name
        theirs = _checksum(target.read_bytes()) if target.exists() else None
        if theirs == latest[name]:
            continue
        if theirs is None or theirs == before.get(name):
            _write(target, content)
            written += 1
        elif before.get(name) != latest[name]:
            spare = _write_beside(target, content)
            yield f"Kept your {name}. The course's version is beside it, as {spare.name}."
    if latest != before:
        record = {"format": 1, "files": before | latest}
        _write(folder / RECORD, json.dumps(record, indent=1).encode())
    if written:
        yield f"Wrote {written} files to {folder}."
    else:
        yield f"The chapters are in {folder}."
