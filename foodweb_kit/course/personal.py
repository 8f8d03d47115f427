"""`personal`: each student's own numbers for a problem set."""

import hashlib
import os
from pathlib import Path

from foodweb_kit.arguments import interval
from foodweb_kit.equations.model import Values
from foodweb_kit.errors import ModelError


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
        share = int.from_bytes(hashlib.sha256(key.encode()).digest()[:6]) / 256**6
        values[name] = float(f"{low + share * (high - low):.3g}")
    return Values(values)
