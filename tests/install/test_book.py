"""The static book, built once with warnings as errors."""

import json
import re
import subprocess
import sys
from importlib.util import find_spec
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup

import foodweb_kit as fw
from tools import NOTEBOOKS, ROOT, chapters

CHAPTERS = chapters("*.ipynb", [], NOTEBOOKS)


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    command = [sys.executable, "-m", "tools.build_book", str(folder)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder


def read(page):
    return BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")


# One test, so that parallel workers do not each build the book.
def test_book(book):
    for chapter in CHAPTERS:
        check_chapter(chapter, read(book / "notebooks" / f"{chapter.stem}.html"))
    check_contents(book)
    check_links(book)
    check_search(book)
    check_api(book)


def check_chapter(chapter, page):
    text = chapter.read_text(encoding="utf-8")
    outputs = [output for cell in json.loads(text)["cells"] for output in cell.get("outputs", [])]
    pictures = [output for output in outputs if "image/png" in output.get("data", {})]
    described = [picture["metadata"]["image/png"]["alt"] for picture in pictures]
    assert [image["alt"] for image in page.select(".cell_output img")] == described, chapter.name

    folds = page.select("article details:not([open])")
    folds = [fold for fold in folds if not fold.get("class")]  # the others hide drawing code
    assert len(folds) == text.count("<details>"), chapter.name
    assert any(fold.summary.text == "Solution" and fold.select(".highlight") for fold in folds)
    for rendered in page.select("article .math, article pre, article code"):
        rendered.extract()
    assert not re.search(r"\$|```", page.article.text), chapter.name


def check_contents(book):
    front = read(book / "index.html").article
    parts = [caption.text for caption in front.select(".caption-text")]
    assert parts == ["Start", "Foundations", "Papers", "Landscapes", "Your own", "Reference"]
    for page in ROOT.glob("docs/*.md"):
        assert front.find("a", href=f"docs/{page.stem}.html")
    assert not list(book.rglob("assignments"))
    assert not list(book.rglob("checks"))
    assert ("internet connection" in front.text) == (not find_spec("sphinx-mathjax-offline"))


def check_links(book):
    offline = find_spec("sphinx-mathjax-offline")
    for page in [book / "index.html", *book.glob("docs/*.html"), *book.glob("notebooks/*.html")]:
        html = page.read_text(encoding="utf-8")
        for tag, address in re.findall(r'<(a|img|script|link) [^>]*?(?:href|src)="([^"]*)"', html):
            link = urlsplit(address)
            if link.scheme:
                assert tag == "a" or not offline, (page.name, address)
            else:
                assert (page.parent / unquote(link.path)).exists(), (page.name, address)


def check_search(book):
    script = (book / "searchindex.js").read_text(encoding="utf-8")
    index = json.loads(script[script.index("{") : script.rindex("}") + 1])
    assert index["docnames"].index("docs/glossary") in index["terms"]["hopf"]


def check_api(book):
    page = read(book / "api.html")
    names = {entry["id"] for entry in page.select("dt[id]")}
    assert {f"foodweb_kit.{name}" for name in fw.__all__ if name != "models"} <= names
    assert {f"foodweb_kit.models.{name}" for name in fw.models.__all__} <= names
    assert "foodweb_kit.solvers.trajectory.Trajectory.to_csv" in names
    assert "Follow a model from its initial state" in page.text
    equations = page.find(id="foodweb_kit.models.disjoint_prey").parent.pre.text.splitlines()
    assert [line[:5] for line in equations] == ["dx/dt", "dy/dt", "dz/dt"]
