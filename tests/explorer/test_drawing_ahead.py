"""Frames from the page's store, in real JupyterLab at the far end of a slow link."""

import os
import re

import pytest
from playwright.sync_api import expect

from benchmarks.browser import LINK_DELAY, LINK_SPEED, running
from foodweb_kit.explorer.page_code import joined
from tools.lab import NO_BROWSER, find_chromium

pytestmark = pytest.mark.browser
expect.set_options(timeout=60_000)

POND = """
import os, time, foodweb_kit as fw
from foodweb_kit.explorer import stage
stage._SLOWEST_AHEAD = 60  # A busy machine must not switch off what is being tested.
pond = fw.explore(fw.models.rosenzweig_macarthur(), {"K": (0.5, 5)})
pond
"""
CHAIN = """
chain = fw.Model("x' = -y - x/9; y' = x; z' = -z/9", initial={"x": 1, "y": 1, "z": 1})
space = fw.explore(chain, [], ["phase"], until=5)
space
"""
IN_KERNEL = """async code => {
    const kernel = jupyterapp.shell.currentWidget.sessionContext.session.kernel;
    const reply = await kernel.requestExecute({code}).done;
    return reply.content.evalue ?? reply.content.status;
}"""
# Notes the line of code and the number in the box just before each paint.
WATCH = """explorer => {
    window.seen = [];
    const note = () => seen.push([
        Number(explorer.querySelector('.fw-code').textContent.match(/K=([\\d.]+)/)[1]),
        Number(explorer.querySelector('.fw-controls input').value)]);
    const watcher = new ResizeObserver(() => {
        note();
        watcher.disconnect();
        requestAnimationFrame(() => watcher.observe(explorer));
    });
    watcher.observe(explorer);
}"""
DATA = """explorer => [...explorer.querySelectorAll('.fw-panel *')]
    .map(node => node.shadowRoot?.innerHTML ?? '').join('')"""


@pytest.fixture(scope="module")
def lab():
    if find_chromium() is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(NO_BROWSER)
    with running(POND, CHAIN) as (lab, link):
        expect(lab.page.locator(".fw-picture[data-frame]")).to_have_count(2)
        link.delay = LINK_DELAY
        link.bits_per_second = LINK_SPEED
        yield lab
    assert lab.errors == []


def holds_in_kernel(lab, condition):
    answers = (lab.page.evaluate(IN_KERNEL, f"assert {condition}") for _ in range(200))
    return "ok" in answers


def wait_for_data(explorer, relation, data):
    check = f"([explorer, data]) => ({DATA})(explorer) {relation} data"
    explorer.page.wait_for_function(check, arg=[explorer.element_handle(), data])


def axes_of(explorer):
    return explorer.locator(".fw-panel img").evaluate_all("images => images.map(x => x.src)")


def test_the_picture_follows_the_handle_while_the_kernel_is_busy(lab):
    explorer = lab.page.locator(".fw-explorer").first
    first = explorer.evaluate(DATA)
    axes = axes_of(explorer)
    explorer.locator(".noUi-handle").focus()
    expect(explorer.locator(".fw-picture")).to_have_attribute("data-stored", "91")
    explorer.evaluate(WATCH)

    busy = "while not os.path.exists('go'): time.sleep(0.05)"
    lab.page.evaluate(f"code => {{ ({IN_KERNEL})(code); }}", busy)
    for _ in range(42):
        lab.page.keyboard.press("ArrowRight")
    expect(explorer.locator(".fw-code")).to_contain_text("K=4.1)")
    expect(explorer.locator(".fw-reading")).to_contain_text("unstable focus")
    wait_for_data(explorer, "!==", first)

    # The kernel's late answers, for K = 2.05 and so on, must not take anything back.
    (lab.folder / "go").touch()
    assert holds_in_kernel(lab, "pond.model.parameters['K'] == 4.1 and 'K=4.1' in pond._code.value")
    seen = lab.page.evaluate("seen")
    assert seen == sorted(seen) and all(code == box for code, box in seen)
    assert seen[-1] == [4.1, 4.1]

    lab.page.keyboard.press("End")
    expect(explorer.locator(".fw-code")).to_contain_text("K=5)")
    assert axes_of(explorer) == axes
    lab.page.keyboard.press("Home")
    for _ in range(30):
        lab.page.keyboard.press("ArrowRight")
    assert holds_in_kernel(lab, "pond.model.parameters['K'] == 2")
    wait_for_data(explorer, "===", first)


def test_frames_drawn_ahead_do_not_wipe_out_a_refusal(lab):
    explorer = lab.page.locator(".fw-explorer").first
    assert lab.page.evaluate(IN_KERNEL, "pond.set(m=0.35)") == "ok"
    expect(explorer.locator(".fw-code")).to_contain_text("m=0.35")
    lab.page.evaluate("document.activeElement.blur()")
    assert lab.page.evaluate(IN_KERNEL, "pond._moved('K', float('inf'))") == "ok"
    expect(explorer.locator(".fw-error")).to_be_visible()
    picture = explorer.locator(".fw-picture")
    stored = int(picture.get_attribute("data-stored"))
    explorer.locator(".noUi-handle").hover()
    more = "([node, stored]) => Number(node.dataset.stored) > stored + 1"
    lab.page.wait_for_function(more, arg=[picture.element_handle(), stored])
    assert explorer.locator(".fw-error").count() == 1


def test_a_turn_reaches_the_kernel_and_reset_undoes_it(lab):
    explorer = lab.page.locator(".fw-explorer").last
    first = explorer.evaluate(DATA)
    explorer.locator(".fw-panel").focus()
    expect(explorer.locator(".fw-picture")).to_have_attribute("data-stored", re.compile(r"\d\d"))
    for key in ["ArrowLeft"] * 3 + ["ArrowDown"]:
        lab.page.keyboard.press(key)
    assert holds_in_kernel(lab, "space._settings.turns == ((10, 30),)")
    wait_for_data(explorer, "!==", first)
    explorer.get_by_role("button", name="Reset").click()
    assert holds_in_kernel(lab, "space._settings.turns == ((0, 0),)")
    wait_for_data(explorer, "===", first)


def in_page(lab, script):
    return lab.page.evaluate(
        f"""() => {{ {joined("store.js", "follow.js")}
        const at = (x) => ({{values: [x], turns: [], rest: ''}});
        const panels = (x) => [{{back: 'b', front: String(x).repeat(99)}}];
        const frame = (x) => ({{x, complete: true, panels: panels(x)}});
        {script} }}"""
    )


def test_the_store_drops_its_longest_unused_frames_and_refuses_veiled_ones(lab):
    script = """const store = makeStore(400);
        for (const x of [1, 2, 3, 4, 5]) { store.put(at(x), frame(x)); store.get(at(1)); }
        store.put(at(6), {...frame(6), complete: false});
        return [1, 2, 3, 4, 5, 6].filter(x => store.has(at(x)));"""
    assert in_page(lab, script) == [1, 4, 5]


def test_late_frames_are_shown_only_if_they_take_the_picture_forwards(lab):
    script = """const store = makeStore(), shown = [];
        const follower = makeFollower(store, (x) => shown.push(x.x));
        follower.told('command', at(0), frame(0));
        store.put(at(3), frame(3));
        for (const x of [1, 2]) follower.move({values: [x]});
        follower.told('move', at(1), frame(1));
        for (const x of [3, 4]) follower.move({values: [x]});
        follower.told('move', at(2), frame(2));
        follower.stored(at(4), frame(4));
        follower.told('pause', at(2), frame(2));
        follower.told('command', at(0), frame(0));
        return shown;"""
    assert in_page(lab, script) == [0, 1, 3, 4, 0]
