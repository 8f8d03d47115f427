"""Where machine code is kept between one start of Python and the next.

A file is named `slot-version`. Its slot says which loop it holds, and for what processor. Its
version is a digest of what it was compiled from, so code from any other version is never found.
"""

import contextlib
import hashlib
import os
import sys
import time
import uuid
from pathlib import Path

from .fingerprint import digest

PACKAGE = Path(__file__).parent.parent
SUFFIX = ".code"
# A file that has not been read for this many seconds is deleted when another is written. Ninety
# days is a choice: it outlasts a vacation, and deleting too soon costs only one compilation.
UNUSED_FOR = 90 * 24 * 3600


def folders() -> list[Path]:
    """The places to try in turn: the package's own folder, and then the user's."""
    # Each installation has a folder to itself, so that two do not replace each other's files.
    installation = digest(str(PACKAGE), sys.prefix)
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "foodweb_kit", installation)]
    inside = PACKAGE / "__pycache__" / "foodweb_kit" / str(sys.implementation.cache_tag)
    try:
        return [inside, _user_cache() / "foodweb_kit" / installation]
    except RuntimeError:  # This user has no home.
        return [inside]


def _user_cache() -> Path:
    if chosen := os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA"):
        return Path(chosen)
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")


def read(slot: str, version: str) -> bytes | None:
    """What was written for this slot and version, if it is still there and whole."""
    for folder in folders():
        path = folder / f"{slot}-{version}{SUFFIX}"
        try:
            checksum, _, content = path.read_bytes().partition(b"\n")
        except OSError:
            continue
        if checksum == _checksum(content):
            with contextlib.suppress(OSError):
                os.utime(path)
            return content
    return None


def write(slot: str, version: str, content: bytes) -> None:
    """Keep some code in the first folder that will take it. If none will, it is not kept."""
    for folder in folders():
        path = folder / f"{slot}-{version}{SUFFIX}"
        # Another process must never see half a file, so it is written under another name first.
        draft = folder / f"{uuid.uuid4().hex}{SUFFIX}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(_checksum(content) + b"\n" + content)
            draft.replace(path)
        except OSError:
            with contextlib.suppress(OSError):
                draft.unlink()
        else:
            _tidy(path, slot)
            return


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


def _tidy(newest: Path, slot: str) -> None:
    """Delete the slot's other versions, and whatever any installation has long left unused."""
    for path in list(newest.parent.parent.glob(f"*/*{SUFFIX}")):
        replaced = path.parent == newest.parent and path.name.startswith(f"{slot}-")
        with contextlib.suppress(OSError):
            if path != newest and (replaced or time.time() - path.stat().st_mtime > UNUSED_FOR):
                path.unlink()
                path.parent.rmdir()  # This fails unless the folder is empty.
