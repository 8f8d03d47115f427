"""Machine code is kept on disk, found again, and never used once its sources have changed."""

import os
import subprocess
import sys
import time

import numpy as np
import pytest

from foodweb_kit.compiler import cache_files
from foodweb_kit.compiler.fingerprint import fingerprint
from foodweb_kit.compiler.jit import COMPILED, inlined, jit
from tools import ROOT

pytestmark = pytest.mark.skipif(not COMPILED, reason="Numba is not in use")
REMEDY = "Mend foodweb_kit/compiler/numba_private.py, the only file that uses it."
SOURCE = """
FACTOR = {factor}
TABLE = np.array([{entry}])

@inlined
def inner(x):
    return FACTOR * x {sign} TABLE[0]

@jit
def outer(x):
    return inner(x)
"""


def define(factor=2.0, entry=1.0, sign="+"):
    """The function as a new process would find it, with nothing compiled."""
    names = {"np": np, "jit": jit, "inlined": inlined, "__name__": "__main__"}
    exec(SOURCE.format(factor=factor, entry=entry, sign=sign), names)
    return names["outer"]


def was_loaded(function):
    assert function(3.0) == 7
    return bool(function.stats.cache_hits)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
    monkeypatch.setattr(cache_files, "PACKAGE", tmp_path / "package")
    return tmp_path


def files(folder):
    return list(folder.rglob("*.code"))


def test_numba_still_has_the_private_parts():
    import numba
    from numba.core import compiler, serialize

    plain = numba.njit(lambda: 0)
    parts = {
        "_cache": plain,
        "_reduce": compiler.CompileResult,
        "_rebuild": compiler.CompileResult,
        "dumps": serialize,
        "magic_tuple": plain.targetctx.codegen(),
    }
    for name, owner in parts.items():
        assert hasattr(owner, name), f"Numba {numba.__version__} has lost `{name}`. {REMEDY}"


def test_code_is_compiled_once():
    assert not was_loaded(define())
    assert was_loaded(define()), f"Numba's way of caching has changed. {REMEDY}"


@pytest.mark.parametrize(
    ("change", "value"), [({"factor": 5.0}, 16), ({"entry": 4.0}, 10), ({"sign": "-"}, 5)]
)
def test_a_change_in_what_a_loop_calls_replaces_its_code(home, change, value):
    define()(3.0)
    assert define(**change)(3.0) == value
    assert len(files(home)) == 1


def test_a_constant_read_through_a_module_counts(monkeypatch):
    from foodweb_kit.solvers import batch, breakpoints

    before = fingerprint(batch._run_rows)
    monkeypatch.setattr(breakpoints, "SAME_TIME", 0.5)
    assert fingerprint(batch._run_rows) != before


def test_a_shared_install_is_read_and_the_rest_goes_to_the_user(home, monkeypatch):
    define()(3.0)
    write = type(home).write_bytes

    def refuse(path, content):
        if path.is_relative_to(home / "package"):
            raise PermissionError
        return write(path, content)

    monkeypatch.setattr(type(home), "write_bytes", refuse)
    assert was_loaded(define())
    assert not files(home / "user")
    assert define(factor=5.0)(3.0) == 16
    assert len(files(home / "user")) == 1


def test_with_nowhere_to_write_the_code_still_runs(home):
    for name in ("package", "user"):
        (home / name).write_text("a file, where a folder is needed")
    assert not was_loaded(define())


def test_a_damaged_file_is_compiled_again(home):
    define()(3.0)
    (path,) = files(home)
    path.write_bytes(path.read_bytes()[:-100])
    assert not was_loaded(define())
    assert was_loaded(define())


def test_a_folder_that_has_long_been_unused_is_deleted(home):
    old = cache_files.folders()[0].with_name("other") / "loop-0-0.code"
    old.parent.mkdir(parents=True)
    old.touch()
    os.utime(old, (time.time() - 2 * cache_files.UNUSED_FOR,) * 2)
    define()(3.0)
    assert not old.parent.exists()


def test_portable_code_from_another_process_is_used(home, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(home))
    monkeypatch.setattr(cache_files, "PACKAGE", ROOT / "foodweb_kit")
    script = "import numpy as np\n"
    script += "from foodweb_kit.compiler.jit import inlined, jit\n"
    script += SOURCE.format(factor=2.0, entry=1.0, sign="+") + "outer(3.0)"
    env = os.environ | {"NUMBA_CPU_NAME": "generic"}
    subprocess.run([sys.executable, "-c", script], env=env, cwd=ROOT, check=True)
    assert was_loaded(define())
