import subprocess
import sys

import pytest

from foodweb_kit.compiler.jit import COMPILED
from tools import ROOT

# Prints each loop that is neither loaded nor compiled, nor part of one that is.
SCRIPT = """
import sys
from foodweb_kit.compiler.fingerprint import _contents
from foodweb_kit.course.warm_up import use_every_loop

use_every_loop()
modules = [module for name, module in sys.modules.items() if name.startswith("foodweb_kit")]
values = [x for module in modules for x in vars(module).values()]
loops = {x for x in values if type(x).__name__ == "CPUDispatcher"}
covered = set()
for loop in loops:
    if loop.signatures:
        list(_contents(loop, covered))
print(len(loops), *(loop.__name__ for loop in loops if loop.py_func not in covered))
"""


@pytest.mark.skipif(not COMPILED, reason="Numba is not in use")
def test_the_warm_up_reaches_every_compiled_loop():
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=ROOT, text=True)
    count, *missed = printed.split()
    assert int(count) > 0
    assert not missed
