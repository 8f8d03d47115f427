"""From a key press or a drag on a slider to the new pictures, in JupyterLab in Chromium."""

import math
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
from playwright.sync_api import Locator

from tools import NOTEBOOKS, chapters
from tools.build_notebooks import KERNELSPEC
from tools.lab import Lab, jupyter_lab

from .slow_link import LOOPBACK, Link, relay

PRESSES = 40
DRAGS = 3
DRAG_SECONDS = 2  # from K = 2 to 5, and as long again back
AIM_SECONDS = 0.3  # from pointing at the handle to pressing it
LINK_DELAY = 0.075  # seconds each way
LINK_SPEED = 5e6  # bits a second
WHOLE = {"@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"}}

KIT = """
import foodweb_kit as fw
fw.explore(fw.models.rosenzweig_macarthur(), {"K": (0.5, 5)}, until=200)
"""
# The peer draws the two curves alone, with no flow, nullclines or equilibria, and solves less
# accurately than the kit does.
PEER = """
import matplotlib.pyplot as plt, numpy as np
from ipywidgets import FloatSlider, interact
from scipy.integrate import solve_ivp

@interact(K=FloatSlider(2, min=0.5, max=5, step=0.05))
def show(K):
    def rates(t, u):
        eaten = u[0] / (1 + u[0])
        return [u[0] * (1 - u[0] / K) - eaten * u[1], (eaten - 0.4) * u[1]]
    t = np.linspace(0, 200, 1000)
    N, P = solve_ivp(rates, (0, 200), [1, 0.5], t_eval=t, rtol=1e-6, atol=1e-9).y
    figure, (left, right) = plt.subplots(1, 2, figsize=(9.2, 3.3))
    left.plot(t, N, t, P)
    right.plot(N, P)
    plt.show()
"""
# Resolves once the cell has a new picture, decoded, and the next frame is about to be painted.
_PRESS = """(handle, key) => new Promise(resolve => {
    const cell = handle.closest('.jp-OutputArea'), old = new Set(cell.querySelectorAll('img'));
    const start = performance.now();
    const watch = new MutationObserver(async changes => {
        const fresh = [...cell.querySelectorAll('img')].filter(image => !old.has(image));
        if (!fresh.length && !changes.some(change => change.attributeName)) return;
        watch.disconnect();
        await Promise.all(fresh.map(image => image.complete || image.decode()));
        requestAnimationFrame(() => resolve(performance.now() - start));
    });
    watch.observe(cell, {childList: true, subtree: true, attributeFilter: ['data-frame']});
    setTimeout(() => resolve(null), 2000);  // This step changed nothing in the picture.
    handle.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
})"""
# Drags the handle to the far end of its track and back, a step at each refresh of the screen, and
# resolves to the number of refreshes with a new picture, and of all refreshes. The events are made
# in the page, because a driver's mouse waits for each to be handled, and so slows down.
_DRAG = """(handle, seconds) => new Promise(resolve => {
    const cell = handle.closest('.jp-OutputArea'), box = handle.getBoundingClientRect();
    const from = box.x + box.width / 2, clientY = box.y + box.height / 2;
    const to = handle.closest('.noUi-base').getBoundingClientRect().right;
    const mouse = (type, clientX) => handle.dispatchEvent(
        new MouseEvent(type, {clientX, clientY, buttons: 1, bubbles: true, cancelable: true}));
    const picture = () => cell.querySelector('[data-frame]')?.dataset.frame
        ?? cell.querySelector('img')?.src;
    const start = performance.now();
    let last = picture(), count = 0, refreshes = 0;
    mouse('mousedown', from);
    requestAnimationFrame(function step() {
        const now = picture() ?? last;
        if (now !== last) count++;
        last = now;
        refreshes++;
        const legs = Math.min((performance.now() - start) / 1000 / seconds, 2);
        mouse('mousemove', from + (to - from) * (1 - Math.abs(1 - legs)));
        if (legs < 2) return requestAnimationFrame(step);
        mouse('mouseup', from);
        resolve([count, refreshes]);
    });
})"""


@contextmanager
def running(*cells: str) -> Iterator[tuple[Lab, Link]]:
    """JupyterLab with a notebook of these cells, already run, behind a link that can be slowed."""
    notebook = nbformat.v4.new_notebook(metadata={"kernelspec": KERNELSPEC})
    notebook.cells = [nbformat.v4.new_code_cell(cell.strip()) for cell in cells]
    with tempfile.TemporaryDirectory() as folder:
        nbformat.write(notebook, path := Path(folder) / "trial.ipynb")
        with (
            jupyter_lab([path], height=1500, settings=WHOLE) as lab,
            relay(urlsplit(lab.address).port or 0) as link,
        ):
            lab.address = f"http://{LOOPBACK}:{link.port}"
            lab.open(path.name)
            lab.run_all()
            yield lab, link


def latency(handle: Locator, keys: list[str]) -> float:
    """The median milliseconds from each key press on a slider's handle to its picture."""
    handle.scroll_into_view_if_needed()
    handle.focus()
    handle.page.wait_for_timeout(1000 * AIM_SECONDS)
    times = []
    for key in keys:
        handle.page.wait_for_timeout(40)
        times.append(handle.evaluate(_PRESS, key))
    return statistics.median([x for x in times if x is not None] or [math.inf])


def drag_rate(handle: Locator) -> list[float]:
    """The pictures and the refreshes a second, in a drag that starts soon after pointing."""
    handle.hover()
    handle.page.wait_for_timeout(1000 * AIM_SECONDS)
    counts = handle.evaluate(_DRAG, DRAG_SECONDS)
    handle.page.mouse.move(0, 0)
    return [count / (2 * DRAG_SECONDS) for count in counts]


def slider() -> Iterator[str]:
    """The explorer beside `interact`, pyplot and `solve_ivp`: key presses, then a slow link."""
    with running(KIT, PEER) as (lab, link):
        lab.page.wait_for_timeout(2000)
        handles = lab.page.locator(".noUi-handle")
        # The two take turns, so that a busy moment on the machine falls on both.
        keys = ["ArrowRight"] * (PRESSES // 8)
        turns = [[latency(handles.nth(i), keys) for i in (0, 1)] for _ in range(8)]
        ours, theirs = map(statistics.median, zip(*turns, strict=True))
        ratio = f"{theirs / ours:.1f} times"
        yield f"slider to picture: {ours:.0f} ms; interact {theirs:.0f} ms; {ratio}"

        link.delay = LINK_DELAY
        link.bits_per_second = LINK_SPEED
        rates = []
        for _ in range(DRAGS):
            lab.run_all()  # A new explorer has nothing in store.
            lab.page.wait_for_timeout(2000)
            before = link.bytes_down
            ours, refreshes = drag_rate(handles.nth(0))
            lab.page.wait_for_timeout(2000)
            megabytes = (link.bytes_down - before) / 1e6
            theirs, _ = drag_rate(handles.nth(1))
            rates.append([ours, theirs, megabytes, refreshes])
        ours, theirs, megabytes, refreshes = map(statistics.median, zip(*rates, strict=True))
    yield (
        f"drag over a slow link: {ours:.1f} pictures a second of {refreshes:.0f} refreshes, "
        f"for {megabytes:.1f} MB; interact {theirs:.1f}; {ours / theirs:.1f} times"
    )


def explorers() -> Iterator[str]:
    """The first slider of every explorer in the course, and each chapter's time and memory."""
    import psutil

    everything = []
    paths = chapters("*.ipynb", [], NOTEBOOKS)
    with jupyter_lab(paths, settings=WHOLE) as lab:
        for path in paths:
            lab.open(path.name)
            start = time.perf_counter()
            lab.run_all()
            seconds, times = time.perf_counter() - start, []
            lab.page.wait_for_timeout(1000)
            for explorer in lab.page.locator(".fw-explorer").all():
                handle = explorer.locator(".noUi-handle").first
                now, top = (
                    float(handle.get_attribute(f"aria-value{x}") or 0) for x in ("now", "max")
                )
                ways = ["ArrowRight", "ArrowLeft"][:: -1 if now >= top else 1]
                times.append(latency(handle, 4 * ways))
            kernels = [
                x for x in psutil.Process().children(True) if "ipykernel_launcher" in x.cmdline()
            ]
            memory = max(kernel.memory_info().rss for kernel in kernels) / 1e6
            lab.page.evaluate("jupyterapp.shell.currentWidget.context.model.dirty = false")
            lab.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
            shown = " ".join(f"{x:.0f}" for x in times)
            yield f"{path.stem}: {seconds:.0f} s, {memory:.0f} MB; explorers {shown} ms"
            everything += times
    yield (
        f"{len(everything)} explorers: median {statistics.median(everything):.0f} ms, "
        f"slowest {max(everything):.0f} ms, {sum(x >= 100 for x in everything)} at 100 ms or more"
    )
