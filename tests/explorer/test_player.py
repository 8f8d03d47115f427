"""The player in Chromium: on a bare page with no kernel, and then in real JupyterLab."""

import json
import math
import os
import re

import nbformat
import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

import foodweb_kit as fw
from foodweb_kit.explorer.page_code import PLAYER_SCRIPTS, joined
from tools.lab import NO_BROWSER, find_chromium, jupyter_lab

pytestmark = pytest.mark.browser
expect.set_options(timeout=60_000)

# Its solution is x = exp(-r t) and y = 2 exp(-t / 2).
DECAY = fw.Model("x' = -r*x; y' = -y/2", {"r": 1}, {"x": 1, "y": 2})
GROWTH = fw.Model("N' = N*(1 - N)", {}, {"N": 0.1})

NOTEBOOK = """import foodweb_kit as fw
pond = fw.models.rosenzweig_macarthur()
fw.explore(pond, {"K": (0.5, 5), "t": (0, 100)}, ["time", "phase"], until=100)"""


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    if find_chromium() is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(NO_BROWSER)
    path = tmp_path_factory.mktemp("player") / "player.ipynb"
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cells = [nbformat.v4.new_code_cell(NOTEBOOK)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)
    with jupyter_lab([path], height=1200) as lab:
        lab.open(path.name)
        lab.run_all()
        expect(lab.page.locator(".fw-timed")).to_be_visible()
        yield lab


@pytest.fixture
def page(lab):
    """A blank page, whose clock moves only when a test moves it."""
    errors = []
    browser = lab.page.context.browser
    with browser.new_page(viewport={"width": 1000, "height": 800}, has_touch=True) as page:
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.clock.install(time=0)
        yield page
    assert errors == []


def show(page, explorer, **more):
    panels = [
        {"back": x.back, "front": x.front, "guide": x.guide, "label": x.view.name}
        for x in explorer._panels
    ]
    page.evaluate("text => player.show(JSON.parse(text))", json.dumps({"panels": panels} | more))


def start(page, model, views, sliders=(), **more):
    explorer = fw.explore(model, list(sliders), views, until=4)
    page.set_content(f"<style>{joined('player.css')}</style><main><div id='here'></div></main>")
    page.add_script_tag(
        content=f"""{joined(*PLAYER_SCRIPTS)}
        var picks = [];
        var player = makePlayer(here, {json.dumps(explorer._picture.arrangement)},
            {{pick: (click) => picks.push(click)}});"""
    )
    show(page, explorer, **more)
    return explorer


def place_of(panel, *point):
    """Where Matplotlib draws a point, in points from the panel's top left corner."""
    x, y = panel.ax.transData.transform(point)
    left, bottom, _, height = (72 * inches for inches in panel.cell)
    return [x - left, bottom + height - y]


def circles(page, view):
    marks = page.locator(f'[data-view="{view}"] .fw-marks circle')
    rows = marks.evaluate_all("all => all.map(c => [c.cx, c.cy, c.r].map(x => x.baseVal.value))")
    return np.array(rows)


def scrub(page, share):
    page.locator(".fw-scrubber").fill(str(round(1000 * share)))


def reading(page):
    return [float(x) for x in page.locator(".fw-tip:visible b").all_text_contents()]


def serious_faults(page, selector):
    found = Axe().run(page, context=selector).response["violations"]
    grave = [x for x in found if x["impact"] in ("serious", "critical")]
    return [(x["id"], [node["html"] for node in x["nodes"]]) for x in grave]


def test_every_panel_shows_the_same_moment(page):
    explorer = start(page, DECAY, ["time", "log", "phase"])
    height = page.locator("#here").bounding_box()["height"]
    scrub(page, 0.25)
    x, y = math.exp(-1), 2 * math.exp(-0.5)
    *series, phase = explorer._panels
    for panel in series:
        expected = np.array([place_of(panel, 1, x), place_of(panel, 1, y)])
        assert circles(page, panel.view.name)[:, :2] == pytest.approx(expected, abs=1)
    assert circles(page, "phase")[0, :2] == pytest.approx(place_of(phase, x, y), abs=1)
    assert page.locator("#here").bounding_box()["height"] == height


def test_the_dot_runs_along_the_phase_line(page):
    (panel,) = start(page, GROWTH, ["phase"])._panels
    scrub(page, 0.5)
    expected = place_of(panel, 1 / (1 + 9 * math.exp(-2)), 0)
    assert circles(page, "phase")[0, :2] == pytest.approx(expected, abs=2)


def test_a_panel_with_no_mark_of_its_own_shows_the_frames_time(page):
    explorer = start(page, GROWTH, ["phase"], ["t"])
    explorer.set(t=1)
    show(page, explorer)
    expect(page.locator(".fw-scrubber")).to_have_value("250")
    expected = place_of(explorer._panels[0], 1 / (1 + 9 / math.e), 0)
    assert circles(page, "phase")[0, :2] == pytest.approx(expected, abs=2)


def test_the_dot_runs_through_space(page):
    model = fw.Model("x' = -x; y' = -2*y; z' = -3*z", {}, {"x": 1, "y": 2, "z": 3})
    (panel,) = start(page, model, ["phase"])._panels
    scrub(page, 0.1)
    x, y, z = np.array([1, 2, 3]) * np.exp(-0.4 * np.array([1, 2, 3]))
    across, up, _, divisor = panel.ax.get_proj() @ [x, y, z, 1]
    expected = place_of(panel, across / divisor, up / divisor)
    assert circles(page, "phase")[0, :2] == pytest.approx(expected, abs=1.5)


def test_discs_shrink_with_the_root_of_density_and_replace_the_drawn_ones(page):
    start(page, fw.landscape(DECAY, 2, []), ["network"])
    drawn = page.locator('.fw-front [id^="disc-"]').first
    expect(drawn).to_be_visible()
    scrub(page, 0)
    before = circles(page, "network")[:, 2]
    scrub(page, 0.5)
    shrinkage = sorted(circles(page, "network")[:, 2] / before)
    assert shrinkage == pytest.approx(np.exp([-1, -1, -0.5, -0.5]), rel=0.03)
    expect(drawn).to_be_hidden()


@pytest.mark.parametrize(("motion", "glides"), [("no-preference", True), ("reduce", False)])
def test_play_waits_to_be_asked_and_carries_on_through_new_frames(page, motion, glides):
    page.emulate_media(reduced_motion=motion)
    explorer = start(page, DECAY, ["time"])
    page.clock.pause_at(3600)
    assert len(circles(page, "time")) == 0
    page.get_by_label("Play").dispatch_event("click")
    explorer.set(r=2)
    show(page, explorer)
    seen = set()
    for _ in range(10):
        page.clock.run_for(100)
        seen.add(circles(page, "time")[0, 0])
    assert len(seen) == 10 if glides else 2 <= len(seen) <= 3


def test_mouse_and_finger_read_the_curves(page):
    (panel,) = start(page, DECAY, ["time"])._panels
    x, y = np.array(place_of(panel, 2, 1)) * 96 / 72
    expected = pytest.approx([2, math.exp(-2), 2 * math.exp(-1)], abs=0.015)
    page.locator(".fw-panel").hover(position={"x": x, "y": y})
    assert reading(page) == expected
    page.mouse.move(0, 0)
    assert reading(page) == []
    page.locator(".fw-panel").tap(position={"x": x, "y": y})
    assert reading(page) == expected


def test_the_phase_line_reads_the_rate_at_any_height(page):
    (panel,) = start(page, GROWTH, ["phase"])._panels
    x, y = np.array(place_of(panel, 0.4, 0)) * 96 / 72
    page.locator(".fw-panel").hover(position={"x": x, "y": y})
    assert reading(page) == pytest.approx([0.4, 0.4 * 0.6], abs=0.011)


def test_the_keyboard_picks_the_place_that_it_reads(page):
    (panel,) = start(page, DECAY, ["phase"])._panels
    for key in ["Tab", "ArrowRight", "ArrowRight", "ArrowUp", "Enter"]:
        page.keyboard.press(key)
    (pick,) = page.evaluate("picks")
    picked = panel.coordinates(pick["across"], pick["down"])
    assert picked == pytest.approx(panel.ax.transLimits.inverted().transform([0.55, 0.525]), 0.001)
    assert reading(page) == pytest.approx(picked, abs=0.01)


def test_a_ghost_keeps_its_values_when_the_axes_change(page):
    explorer = start(page, DECAY, ["time"])
    (panel,) = explorer._panels
    page.get_by_role("button", name="Keep").click()
    explorer.set(y=20)
    show(page, explorer)
    ghosts = page.locator(".fw-ghosts polyline")
    firsts = ghosts.evaluate_all("all => all.map(line => [line.points[0].x, line.points[0].y])")
    expected = np.array([place_of(panel, 0, 1), place_of(panel, 0, 2)])
    assert np.array(firsts) == pytest.approx(expected, abs=0.3)
    page.get_by_role("button", name="Clear").click()
    expect(ghosts).to_have_count(0)


def test_the_saved_picture_is_light_and_captioned_even_in_the_dark(page):
    page.emulate_media(color_scheme="dark")
    start(page, DECAY, ["time"], caption="r = 1")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save").click()
    pixels = np.array(Image.open(download.value.path()).convert("RGB"))
    foot = round(3.4 * 216)
    assert np.median(pixels) == 255
    assert (pixels[:foot] == [0x00, 0x72, 0xB2]).all(axis=2).any()
    assert pixels[foot:].min() < 100


def test_code_is_copied_without_the_clipboard_api(page):
    start(page, DECAY, ["time"], code="pond.at(r=1)")
    assert page.evaluate("navigator.clipboard") is None
    page.get_by_role("button", name="Copy code").click()
    page.evaluate("document.body.append(document.createElement('textarea'))")
    page.locator("textarea").press("ControlOrMeta+v")
    expect(page.locator("textarea")).to_have_value("pond.at(r=1)")


@pytest.mark.parametrize(
    ("system", "script", "dark"),
    [
        ("dark", "", True),
        ("light", "document.documentElement.dataset.theme = 'dark'", True),
        ("dark", "document.documentElement.dataset.theme = 'light'", False),
        ("dark", "document.body.dataset.jpThemeLight = 'true'", False),
    ],
)
def test_the_pages_theme_outranks_the_systems(page, tmp_path, system, script, dark):
    page.emulate_media(color_scheme=system)
    start(page, DECAY, ["time"])
    page.evaluate(script)
    page.screenshot(path=tmp_path / "page.png", clip=page.locator(".fw-panel").bounding_box())
    picture = Image.open(tmp_path / "page.png").convert("RGB")
    assert (np.median(picture) < 40) == dark
    hue, saturation, _ = np.array(picture.convert("HSV")).reshape(-1, 3).T
    degrees = hue[saturation > 150] / 255 * 360
    # The palette's blue has a hue of 202 degrees, and its vermilion 26.
    assert np.median(degrees[degrees > 120]) == pytest.approx(202, abs=15)
    assert np.median(degrees[degrees < 120]) == pytest.approx(26, abs=15)


def test_in_jupyter_lab_time_has_one_control_which_the_kernel_follows(lab):
    box = lab.page.locator(".fw-time-control input")
    picture = lab.page.locator(".fw-picture")
    expect(box).to_be_hidden()
    frame = picture.get_attribute("data-frame")
    scrub(lab.page, 0.25)
    expect(picture).not_to_have_attribute("data-frame", frame)
    expect(box).to_have_value("25")
    expect(picture.locator(".fw-marks circle")).to_have_count(0)  # The kernel's marks are back.
    lab.page.locator(".fw-explorer").get_by_role("button", name="Reset").click()
    expect(picture.locator(".fw-scrubber")).to_have_value("1000")


def test_in_jupyter_lab_enter_starts_an_orbit_and_the_code_is_copied(lab):
    page = lab.page
    code = page.locator(".fw-explorer .fw-code")
    page.locator('.fw-panel[data-view="phase"]').press("ArrowLeft")
    page.keyboard.press("Enter")
    expect(code).to_contain_text("P=")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.locator(".fw-copy").click()
    page.wait_for_function("async () => (await navigator.clipboard.readText()) !== ''")
    assert page.evaluate("navigator.clipboard.readText()") == code.text_content()
    assert lab.errors == []


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_in_jupyter_lab_axe_finds_nothing_serious(lab, theme):
    page = lab.page
    command = "theme => jupyterapp.commands.execute('apputils:change-theme', {theme})"
    page.evaluate(command, f"JupyterLab {theme}")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-name", re.compile(theme))
    page.locator("#jupyterlab-splash").wait_for(state="detached")
    paper = "rgb(18, 18, 18)" if theme == "Dark" else "rgb(255, 255, 255)"
    expect(page.locator(".fw-picture")).to_have_css("background-color", paper)
    assert serious_faults(page, ".fw-explorer") == []


def test_in_jupyter_lab_a_long_label_keeps_the_symbol_at_its_end(lab):
    overflow = """label => {
        const words = label.textContent;
        label.textContent = "attack rate in ml per cell per hour a";
        const hidden = label.scrollWidth - label.clientWidth;
        label.textContent = words;
        return hidden;
    }"""
    assert lab.page.locator(".widget-slider > .widget-label").first.evaluate(overflow) == 0


# A phone, a laptop's 1366 pixels at 200% zoom, and an upright tablet.
@pytest.mark.parametrize("width", [390, 683, 768])
def test_in_a_narrow_jupyter_lab_panels_stack_and_the_track_stays(lab, width):
    page = lab.page
    page.evaluate("jupyterapp.shell.collapseLeft()")
    page.set_viewport_size({"width": width, "height": 1200})
    page.wait_for_function(
        f"Math.abs(jupyterapp.shell.currentWidget.node.clientWidth - {width - 70}) < 20"
    )
    explorer = page.locator(".fw-explorer")
    first, second = (panel.bounding_box() for panel in explorer.locator(".fw-panel").all())
    assert second["y"] >= first["y"] + first["height"] - 1
    assert first["width"] >= 260
    assert explorer.locator(".noUi-base").first.bounding_box()["width"] >= 140
    assert explorer.locator(".widget-dropdown").bounding_box()["width"] >= 120
    assert explorer.locator(".fw-scrubber").bounding_box()["width"] >= 120
    assert explorer.evaluate("node => node.scrollWidth - node.clientWidth") <= 1
