"""`personal`: each student's own numbers for a problem set."""

import hashlib
import os
from pathlib import Path

from foodweb_kit.arguments import interval
from foodweb_kit.equations.model import Values
from foodweb_kit.errors import ModelError

# Students' marks rest on these values, so neither constant, nor the text that is hashed, may ever
# change. Three figures are easy to copy by hand. Six bytes are 48 bits, which a float holds
# exactly, so that every machine gets the same share of a range.
SIGNIFICANT_FIGURES = 3
HASH_BYTES = 6


def personal(student: str, seed: int | str, /, **ranges: tuple[float, float]) -> dict[str, float]:
    """A value from each range, to three significant figures, fixed by a student's id and a seed.

    The values are the same on every machine and in every release. While nbgrader is marking,
    the id is that of the submission's folder, whatever was typed.

    Example:
        >>> personal("ab123", 2026, K=(2, 4)) == personal(" AB123", 2026, K=(2, 4))
        True
    """
    if os.environ.get("NBGRADER_EXECUTION") == "autograde":
        student = Path.cwd().parent.name
    if not isinstance(student, str | int) or not str(student).strip():
        raise ModelError('Give your student id, in quotation marks: student_id = "ab123".')
    values = {}
    for name, ends in ranges.items():
        low, high = interval(ends, name)
        key = f"{seed}\n{str(student).strip().casefold()}\n{name}"
        digest = hashlib.sha256(key.encode()).digest()
        share = int.from_bytes(digest[:HASH_BYTES]) / 256**HASH_BYTES
        value = low + share * (high - low)
        values[name] = float(f"{value:.{SIGNIFICANT_FIGURES}g}")
    return Values(values)
