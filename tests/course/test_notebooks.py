"""The committed notebooks match their sources and read well without being run."""

import re
from urllib.parse import unquote, urlsplit

import nbformat
import pytest

from foodweb_kit.course.jupyter_lab import FIRST_CHAPTER
from tools import NOTEBOOKS, ROOT, chapters
from tools.build_notebooks import WIDGET_VIEW, fault, read_source

BUILT = chapters("*.ipynb", [], NOTEBOOKS)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
each_notebook = pytest.mark.parametrize("path", BUILT, ids=lambda path: path.stem)

CODE_OR_MATHS = re.compile(r"```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$", re.DOTALL)
LINK = re.compile(r"""(?:\]\(|\b(?:href|src)=["']|^\[[^\]^]+\]: +)([^\s)"']+)""", re.MULTILINE)


def linked_files(markdown, folder):
    links = map(urlsplit, LINK.findall(CODE_OR_MATHS.sub("", markdown)))
    local = [link.path for link in links if link.path and not link.scheme and not link.netloc]
    return [(folder / unquote(path)).resolve() for path in local]


def test_every_source_has_a_notebook_and_the_launcher_opens_the_first():
    sources = chapters("*.py", [], NOTEBOOKS / "source")
    assert [path.stem for path in BUILT] == [path.stem for path in sources]
    assert [path.name for path in BUILT[:1]] == [FIRST_CHAPTER]


@each_notebook
def test_notebook_agrees_with_its_source(path):
    def cells(notebook):
        return [(c.cell_type, c.source, c.metadata.get("tags")) for c in notebook.cells]

    source = read_source(NOTEBOOKS / "source" / f"{path.stem}.py")
    remedy = f"run `python start.py build {path.name[:2]}`"
    assert cells(nbformat.read(path, 4)) == cells(source), remedy


@each_notebook
def test_notebook_was_run_cleanly_from_top_to_bottom(path):
    """nbval does not compare a cell that has no execution count."""
    cells = [c for c in nbformat.read(path, 4).cells if c.cell_type == "code" and c.source.strip()]
    assert cells
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert [fault(output) for cell in cells for output in cell.outputs if fault(output)] == []


@each_notebook
def test_notebook_holds_no_widget_state(path):
    """With it, viewers show an empty space or an error in place of an explorer's picture."""
    notebook = nbformat.read(path, 4)
    assert "widgets" not in notebook.metadata
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not any(WIDGET_VIEW in output.get("data", {}) for output in outputs)


@each_notebook
def test_links_in_notebook_resolve_inside_the_folder_that_jupyterlab_serves(path):
    prose = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown"]
    files = [file for text in prose for file in linked_files(text, path.parent)]
    assert [file for file in files if not (file.exists() and file.is_relative_to(NOTEBOOKS))] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_in_page_resolve(path):
    files = linked_files(path.read_text(encoding="utf-8"), path.parent)
    assert [file for file in files if not file.exists()] == []


def test_links_are_told_from_code_and_mathematics():
    text = '[a](a.md#top) <img src="b%20c.png"> [d](mailto:d) [e](#e) `f[0](x)` $[g](y)$\n[h]: h.md'
    assert [file.name for file in linked_files(text, ROOT)] == ["a.md", "b c.png", "h.md"]
