"""Find the check of an exercise among the course's files.

The checks of the chapter `notebooks/source/NN_title.py` are in the file of the same name in
`notebooks/source/checks`. Its dict `CHECKS` gives a function for each exercise, such as "4.1".
"""

import functools
import importlib.util
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from foodweb_kit.arguments import unknown

from .folders import notebooks

Check = Callable[[Any], None]  # takes the answer, and raises `Wrong` or returns nothing


def check_files() -> dict[int, Path]:
    """The file of checks of each chapter, by the chapter's number."""
    paths = sorted(notebooks().glob("source/checks/[0-9][0-9]_*.py"))
    return {int(path.name.partition("_")[0]): path for path in paths}


@functools.cache
def load(path: Path) -> ModuleType:
    """Run a file of checks, once, so that it keeps any answer that was slow to work out."""
    spec = importlib.util.spec_from_file_location(f"checks_{path.stem}", path)
    assert spec is not None and spec.loader is not None  # Every .py file has both.
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def all_checks() -> dict[str, Check]:
    """Every exercise's check, by its number."""
    checks: dict[str, Check] = {}
    for path in check_files().values():
        checks.update(load(path).CHECKS)
    return checks


def find_check(exercise: str) -> Check:
    """The check of one exercise. Other chapters are loaded only to word an error."""
    wanted = exercise.partition(".")[0]
    for chapter, path in check_files().items():
        if str(chapter) == wanted and exercise in load(path).CHECKS:
            return load(path).CHECKS[exercise]
    raise unknown(exercise, "an exercise with a check", all_checks())
