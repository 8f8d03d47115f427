"""The line of code under an explorer gives the model on show when it is pasted."""

from types import SimpleNamespace

import pytest

import foodweb_kit as fw
from foodweb_kit.explorer import code_line

pytestmark = pytest.mark.filterwarnings("error")

BEFORE = """
import itertools
import foodweb_kit as fw
TEXT = "N' = r*N*(1 - N/K)"
pond = fw.Model(TEXT, {"r": 1, "K": 2}, {"N": 0.5})
twin = pond
ponds = {"small": pond.at(r=3)}
counter = itertools.count(1)
def never_the_same():
    return fw.Model(TEXT, {"r": next(counter), "K": 2}, {"N": 0.5})
def inside(rate):
    return fw.explore(fw.Model(TEXT, {"r": rate, "K": 2}, {"N": 0.5}), ["K"], ["time"])
"""
WRITTEN_OUT = """fw.Model("N' = r*N*(1 - N/K)", {'r': %s, 'K': 4.1}, {'N': 0.5})"""


def pasted(tmp_path, code):
    """The line after a move to K = 4.1, checked by running it among the notebook's variables."""
    script = tmp_path / "cell.py"
    script.write_text(f"{BEFORE}\n{code}\nexplorer.set(K=4.1)", encoding="utf-8")
    variables = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(code_line, "get_ipython", lambda: SimpleNamespace(user_ns=variables))
        exec(compile(script.read_text(encoding="utf-8"), script, "exec"), variables)
    explorer = variables["explorer"]
    assert eval(explorer._line(), variables) == explorer.model
    assert repr(explorer).startswith("Explorer at model.at(K=4.1)")
    return explorer._line()


@pytest.mark.parametrize(
    ("argument", "line"),
    [
        ("pond", "pond.at(K=4.1)"),
        ("twin", "twin.at(K=4.1)"),
        ("model=twin", "twin.at(K=4.1)"),
        ("pond.at(r=0.3)", "pond.at(r=0.3, K=4.1)"),
        ("ponds['small']", "ponds['small'].at(K=4.1)"),
        ("ponds['small'] or None", "(ponds['small'] or None).at(K=4.1)"),
        (
            "fw.models.rosenzweig_macarthur('cycle')",
            "fw.models.rosenzweig_macarthur('cycle').at(K=4.1)",
        ),
        ("never_the_same()", "never_the_same().at(r=1, K=4.1, N=0.5)"),
        ("*[pond.at(r=2)]", WRITTEN_OUT % 2.0),
    ],
)
def test_the_line_starts_from_what_the_student_wrote(tmp_path, argument, line):
    call = f"é = explorer = fw.explore(\n    {argument}, sliders=['K'], views=['time'])"
    assert pasted(tmp_path, call) == line


def test_a_call_through_map_is_not_read_as_the_model(tmp_path):
    code = "(explorer,) = list(map(fw.explore, [pond.at(r=2)], [['K']]))"
    assert pasted(tmp_path, code) == WRITTEN_OUT % 2.0


@pytest.mark.parametrize(
    ("code", "line"),
    [
        ("explorer = inside(7)", WRITTEN_OUT % 7.0),
        ("explorer = fw.explore(pond, ['K']); pond = pond.at(r=9)", "pond.at(r=1, K=4.1)"),
        ("explorer = fw.explore(pond, ['K']); pond = None", "twin.at(K=4.1)"),
        ("explorer = fw.explore(pond, ['K']); pond = twin = None", WRITTEN_OUT % 1.0),
    ],
)
def test_a_name_that_is_out_of_reach_or_reused_is_not_trusted(tmp_path, code, line):
    assert pasted(tmp_path, code) == line


def test_a_script_may_use_a_function_s_own_variable():
    lake = fw.Model("N' = -m*N", {"m": 1}, {"N": 1})
    assert "lake.at(m=1)" in fw.explore(lake, ["m"], ["time"])._code.value
