"""The builder gives the same clean notebook every time, and loses nobody's edits."""

import nbformat
import pytest

from tools import chapters
from tools.build_notebooks import BuildError, build, protect_edits, read_source

SOURCE = """# %% [markdown]
# # A chapter

# %%
import ipywidgets
from IPython.display import display

display({"image/png": "AAAA"}, metadata={"image/png": {"alt": "A cycle"}}, raw=True)
ipywidgets.IntSlider(3)
"""


@pytest.fixture
def source(tmp_path):
    (tmp_path / "source").mkdir()
    path = tmp_path / "source" / "07_trial.py"
    path.write_text(SOURCE)
    return path


def test_a_build_is_repeatable_and_keeps_pictures_but_not_widgets(source):
    first = build(source).read_text()
    assert build(source).read_text() == first
    picture, slider = nbformat.reads(first, 4).cells[1].outputs
    assert picture.metadata == {"image/png": {"alt": "A cycle"}}
    assert slider.data == {"text/plain": "IntSlider(value=3)"}


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("import warnings; warnings.warn('overflow')", "stderr"),
        ("object()", "memory address"),
    ],
)
def test_a_faulty_cell_stops_the_build(source, tmp_path, code, reason):
    source.write_text(f"# %%\n{code}\n")
    with pytest.raises(BuildError, match=reason):
        build(source)
    assert not list(tmp_path.glob("*.ipynb"))


def test_only_edits_missing_from_the_source_need_force(source):
    target = build(source)
    notebook = nbformat.read(target, 4)
    notebook.cells.append(nbformat.v4.new_code_cell(""))
    nbformat.write(notebook, target)
    source.write_text(SOURCE.replace("A chapter", "Revised"))
    protect_edits(target, source, read_source(source))

    notebook.cells[0].source = "My own words"
    nbformat.write(notebook, target)
    with pytest.raises(BuildError, match="--force"):
        build(source)
    assert "My own words" in target.read_text()
    assert "Revised" in build(source, force=True).read_text()


def test_chapters_are_chosen_by_number(source):
    assert chapters("*.py", ["7"], source.parent) == chapters("*.py", [], source.parent) == [source]
    with pytest.raises(LookupError, match="Choose from: 07"):
        chapters("*.py", ["8"], source.parent)
