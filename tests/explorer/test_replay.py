"""Recordings in Chromium, opened from the disk with the network blocked."""

import json
import os

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

import foodweb_kit as fw
from foodweb_kit.explorer import chunks
from foodweb_kit.explorer.page_code import PLAYER_SCRIPTS, joined
from foodweb_kit.explorer.recording import page_script, page_style, record
from tools.lab import NO_BROWSER, QUIET_FLAGS, find_chromium

pytestmark = pytest.mark.browser

POND = fw.models.rosenzweig_macarthur()
DECAY = fw.Model("x' = b - r*x", {"r": 1, "b": 0.5}, {"x": 1})
HOSTILE = "</script><b>$"

# What the first panel's data layer holds, and some SVG text as the browser would write it out.
ON_SHOW = "document.querySelector('.fw-front').shadowRoot.firstChild.innerHTML"
PARSED = """svg => {
  const parsed = new DOMParser().parseFromString(svg, "image/svg+xml");
  return document.adoptNode(parsed.documentElement).innerHTML;
}"""


@pytest.fixture(scope="module")
def browser():
    if find_chromium() is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(NO_BROWSER)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=QUIET_FLAGS)


@pytest.fixture
def page(browser):
    faults = []
    with browser.new_page(viewport={"width": 1000, "height": 700}, offline=True) as page:
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", lambda x: x.url.startswith("http") and faults.append(x.url))
        yield page
    assert faults == []


def open_saved(page, explorer, folder, stops):
    explorer.save(folder / "saved.html", stops=stops)
    page.goto((folder / "saved.html").as_uri())
    expect_state(page, "ready")


def expect_state(page, state):
    expect(page.locator(".fw-recording")).to_have_attribute("data-state", state)


def slide(page, slider, stop):
    page.locator(".fw-slider input").nth(slider).fill(str(stop))


def expect_live_picture(page, explorer, values):
    """The page shows these values, and what the live explorer shows for them."""
    explorer.set(values)
    frame = explorer._frame
    expect(page.locator(".fw-value")).to_have_text([f"{x:g}" for x in frame.settings.values()])
    expect(page.locator(".fw-line")).to_have_text(frame.code)
    expect(page.locator(".fw-summary")).to_have_text(
        (frame.error or frame.summary).replace("`", "")
    )
    assert page.evaluate(ON_SHOW) == page.evaluate(PARSED, frame.panels[0]["front"])


def test_packing_loses_nothing(page):
    explorer = fw.explore(POND, {"K": (0.5, 5)}, ["log", "phase", lambda model, ax: ax.plot([1])])
    easel = explorer._spare_easel()
    frames = [easel.draw(easel.first.at({"K": K})) for K in (0.5, 2, 5)]
    page.add_script_tag(content=joined(*PLAYER_SCRIPTS, "chunks.js"))
    unpack = "async text => JSON.stringify([0, 1, 2].map(await unpackedChunk(text)))"
    unpacked = json.loads(page.evaluate(unpack, chunks.chunk(frames).text))
    assert unpacked == [vars(frame) for frame in frames]


def test_a_saved_pond_is_small_and_opens_at_the_settings_on_show(page, tmp_path):
    explorer = fw.explore(POND, {"K": (0.5, 5)}, until=200)
    explorer.set(K=3.33)
    open_saved(page, explorer, tmp_path, None)
    assert (tmp_path / "saved.html").stat().st_size < 2_000_000
    expect_live_picture(page, explorer, {"K": 3.33})
    page.get_by_role("slider", name="carrying capacity K").press("End")
    expect_live_picture(page, explorer, {"K": 5})
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".fw-traveller")).to_be_visible()
    page.get_by_role("button", name="Reset").click()
    expect_live_picture(page, explorer, {"K": 3.33})
    page.set_viewport_size({"width": 340, "height": 700})
    page.emulate_media(color_scheme="dark")
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    assert [fault["id"] for fault in Axe().run(page).response["violations"]] == []


def test_two_sliders_move_together_and_a_click_moves_one(page, tmp_path):
    explorer = fw.explore(DECAY, {"r": (0.5, 2), "b": (0, 1)}, ["bifurcation"])
    open_saved(page, explorer, tmp_path, 3)
    slide(page, 0, 0)
    slide(page, 1, 2)
    expect_live_picture(page, explorer, {"r": 0.5, "b": 1})
    box = page.locator(".fw-panel").bounding_box()
    page.locator(".fw-panel").click(position={"x": 0.9 * box["width"], "y": box["height"] / 2})
    expect_live_picture(page, explorer, {"r": 2, "b": 1})


def test_three_sliders_move_one_at_a_time_and_say_so(page, tmp_path):
    explorer = fw.explore(DECAY, {"r": (0, 2), "b": (0, 1), "x": (0, 2)}, ["time"], until=4)
    open_saved(page, explorer, tmp_path, 3)
    expect(page.locator(".fw-note")).to_contain_text("one at a time")
    expect(page.locator(".fw-note")).to_contain_text("the notebook to combine their settings")
    slide(page, 0, 2)
    expect_live_picture(page, explorer, {"r": 2})
    slide(page, 2, 0)
    expect_live_picture(page, explorer, {"r": 1, "x": 0})


def test_a_preset_keeps_its_other_values_while_a_slider_moves(page, tmp_path):
    explorer = fw.explore(DECAY, {"r": (0, 2)}, ["time"], until=4, presets={"fed": {"b": 3}})
    open_saved(page, explorer, tmp_path, 3)
    page.get_by_role("combobox").select_option("fed")
    expect_live_picture(page, explorer, {"b": 3})
    slide(page, 0, 2)
    expect_live_picture(page, explorer, {"r": 2})


def test_a_view_in_space_spins(page, tmp_path):
    model = fw.Model("x' = -r*x; y' = -y; z' = -z", {"r": 1}, {"x": 1, "y": 2, "z": 3})
    explorer = fw.explore(model, {"r": (1, 2)}, ["phase"], until=2)
    open_saved(page, explorer, tmp_path, 2)
    for _ in range(3):  # ten degrees each
        page.locator(".fw-panel").press("ArrowLeft")
    expect(page.locator(".fw-recording")).not_to_have_attribute("data-shown", "0")
    explorer._stage.hear({"turns": [[0, 30]]})
    expect_live_picture(page, explorer, {})


def test_plain_values_errors_and_hostile_words_stay_text(page, tmp_path):
    def view(values, ax):
        if values[HOSTILE] == 3:
            raise ValueError(HOSTILE)
        ax.plot([0, values[HOSTILE]], label="</script><b>")
        ax.legend()

    presets = {HOSTILE: {HOSTILE: 3}}
    explorer = fw.explore({HOSTILE: 1}, {HOSTILE: (1, 3)}, [view], presets=presets)
    open_saved(page, explorer, tmp_path, None)
    expect(page.locator(".fw-name")).to_have_text(HOSTILE)
    page.get_by_role("combobox").select_option(HOSTILE)
    expect(page.locator(".fw-error")).to_contain_text(HOSTILE)
    expect_live_picture(page, explorer, {HOSTILE: 3})
    expect(page.locator("b")).to_have_count(0)


def test_frames_load_in_view_and_a_missing_one_leaves_no_picture(page, tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 1)  # a chunk for each frame
    explorer = fw.explore(DECAY, {"r": (0, 2)}, ["time"], until=4)
    recording = record(explorer, stops=3)
    fragment = recording.write(tmp_path / "frames", "a b", "frames")
    (tmp_path / "page.html").write_text(
        f"<!DOCTYPE html><meta charset='utf-8'><style>{page_style()}</style>"
        f"<script>{page_script()}</script><div style='height: 3000px'></div>{fragment}",
        encoding="utf-8",
    )
    last = tmp_path / "frames" / f"a b-{recording.chunks[-1].name}.js"
    hidden = last.rename(tmp_path / "hidden")
    page.goto((tmp_path / "page.html").as_uri())
    expect_state(page, "still")
    assert page.evaluate("window.fwChunks") is None
    page.locator(".fw-recording").scroll_into_view_if_needed()
    expect_state(page, "ready")
    assert page.evaluate("Object.keys(fwChunks).length") == 1

    slide(page, 0, 2)
    expect_state(page, "failed")
    expect(page.locator(".fw-layers")).to_be_hidden()
    expect(page.locator(".fw-summary")).to_be_empty()
    hidden.rename(last)
    slide(page, 0, 1)
    slide(page, 0, 2)
    expect_state(page, "ready")
    expect_live_picture(page, explorer, {"r": 2})
