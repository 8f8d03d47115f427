"""A Numba that cannot load is done without."""

import os
import subprocess
import sys

import pytest

from tools import ROOT


def test_a_library_that_cannot_be_loaded_leaves_the_package_working(tmp_path):
    (tmp_path / "llvmlite.py").write_text("raise OSError('Could not load shared object file')")
    script = (
        "import foodweb_kit as fw; from foodweb_kit.compiler.jit import COMPILED;"
        "print(COMPILED, fw.simulate(fw.Model('dN/dt = N', initial={'N': 1}), 1).final['N'])"
    )
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}
    compiled, final = subprocess.check_output([sys.executable, "-c", script], env=env).split()
    assert compiled == b"False"
    assert float(final) == pytest.approx(2.718281828)
