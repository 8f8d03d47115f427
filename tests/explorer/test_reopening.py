"""An explorer outlives its kernel: saved, reopened, exported, and left with nobody to answer."""

import os
import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from tools.lab import NO_BROWSER, PANEL, find_chromium, jupyter_lab

pytestmark = pytest.mark.browser
expect.set_options(timeout=60_000)

CELLS = [
    """import pathlib, time
import ipywidgets
import foodweb_kit as fw
pond = fw.Model("N' = N*(1 - N/K)", {"K": 2}, {"N": 1}, labels={"K": "<b>$room$"})
def made(K):
    return fw.explore(pond.at(K=K), {"K": (0.5, 5)}, ["time"], until=5)
fw.explore(pond, {"K": (0.5, 5)}, ["time"], until=5)""",
    """inner = made(1)
display(made(3), ipywidgets.VBox([ipywidgets.Label("My own box"), ipywidgets.HBox([inner])]))""",
    "inner.set(K=1.5)",
]
LINES = ["pond.at(K=4.1)", "pond.at(K=3)", "pond.at(K=1.5)"]
KERNEL = f"{PANEL}.sessionContext.session.kernel"


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    if find_chromium() is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(NO_BROWSER)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(x) for x in CELLS])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    path = tmp_path_factory.mktemp("reopening") / "work.ipynb"
    nbformat.write(notebook, path)
    with jupyter_lab([path], height=2000) as lab:
        yield lab


def run(lab):
    lab.open("work.ipynb")
    lab.run_all()
    expect(lab.page.locator(".fw-picture:visible")).to_have_count(len(LINES))


@pytest.fixture(scope="module")
def saved(lab):
    """The notebook, saved with its first slider at 4.1, and copied with and without trust."""
    run(lab)
    box = lab.page.locator(".fw-explorer input[type=number]").first
    box.fill("4.05")
    box.press("Enter")
    expect(lab.page.locator(".fw-still code").first).to_have_text("pond.at(K=4.05)")
    lab.page.locator(".fw-explorer .noUi-handle").first.press("ArrowRight")
    expect(lab.page.locator(".fw-still code")).to_have_text(LINES)
    expect(lab.page.locator(".fw-still:visible")).to_have_count(0)
    lab.page.evaluate(f"{PANEL}.context.save()")
    notebook = nbformat.read(lab.folder / "work.ipynb", 4)
    for name in ("trusted_lab", "trusted_notebook"):
        nbformat.write(notebook, lab.folder / f"{name}.ipynb")
    notebook.metadata.title = "Changed elsewhere, which breaks the signature"
    for name in ("untrusted_lab", "untrusted_notebook"):
        nbformat.write(notebook, lab.folder / f"{name}.ipynb")
    return notebook


def test_a_stopped_kernel_is_told_from_a_busy_one(lab, saved):
    notice = lab.page.locator(".fw-pulse").first
    handle = lab.page.locator(".fw-explorer .noUi-handle").first

    def touch_until(state):
        # An answer holds good for a moment, in which a touch asks nothing.
        for _ in range(300):
            handle.press("ArrowLeft")
            if notice.get_attribute("data-state") in (state, "stopped"):
                break
            lab.page.wait_for_timeout(200)
        expect(notice).to_have_attribute("data-state", state, timeout=1)

    busy = "while not pathlib.Path('go').exists(): time.sleep(0.05)"
    lab.page.evaluate(f"code => {{ {KERNEL}.requestExecute({{code}}); }}", busy)
    touch_until("waiting")
    expect(notice).to_contain_text("Waiting for the kernel")
    (lab.folder / "go").touch()
    expect(notice).to_have_text("")

    lab.page.evaluate(f"{KERNEL}.restart()")
    touch_until("stopped")
    expect(notice).to_contain_text("Run the notebook again")

    lab.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
    lab.page.locator(".fw-explorer .noUi-handle").last.press("ArrowLeft")
    expect(lab.page.locator(".fw-pulse").last).to_contain_text("Run the notebook again")
    assert not [error for error in lab.errors if "askAhead" in error]


def test_an_export_has_each_picture_once_with_its_settings(saved):
    page = BeautifulSoup(HTMLExporter().from_notebook_node(saved)[0], "html.parser")
    pictures = page.select(".jp-OutputArea img")
    assert [re.findall(r"K = (\d(?:\.\d)?)\.$", x["alt"]) for x in pictures] == [
        ["4.1"],
        ["3"],
        ["1.5"],
    ]
    assert [line.text for line in page.select(".jp-OutputArea code")] == LINES
    assert "<b>$room$ K = 4.1" in page.select_one(".fw-still").text
    assert "K=2" not in page.select_one(".jp-OutputArea").text


@pytest.mark.parametrize("trust", ["trusted", "untrusted"])
@pytest.mark.parametrize(("program", "route"), [("lab", "lab/tree"), ("notebook", "notebooks")])
def test_reopening_shows_the_last_pictures(lab, saved, trust, program, route):
    with lab.page.context.browser.new_page(viewport={"width": 1200, "height": 2000}) as page:
        page.goto(f"{lab.address}/{route}/{trust}_{program}.ipynb?reset&token={lab.token}")
        outputs = page.locator(".jp-OutputArea:visible")
        expect(outputs.locator("code:visible")).to_have_text(LINES)
        errors = page.get_by_text("model not found")
        # Only a trusted notebook tries its widgets.
        expect(errors).to_have_count(len(LINES) if trust == "trusted" else 0)
        expect(errors.locator("visible=true")).to_have_count(0)
        pictures = outputs.locator("img:visible")
        assert pictures.evaluate_all("all => all.map(x => x.naturalWidth > 0)") == [True] * 3
        expect(pictures.first).to_have_attribute("alt", re.compile(r"K = 4\.1"))
        expect(outputs.first).to_contain_text("<b>$room$ K = 4.1")
        expect(outputs.first.get_by_text("To wake the sliders")).to_be_visible()
