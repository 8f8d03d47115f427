"""From a key press on a slider to the new picture, in JupyterLab in Chromium."""

import math
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import Locator

from tools import NOTEBOOKS, chapters
from tools.build_notebooks import KERNELSPEC
from tools.lab import Lab, jupyter_lab

PRESSES = 40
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


@contextmanager
def running(*cells: str) -> Iterator[Lab]:
    """JupyterLab with a notebook of these cells, already run."""
    notebook = nbformat.v4.new_notebook(metadata={"kernelspec": KERNELSPEC})
    notebook.cells = [nbformat.v4.new_code_cell(cell.strip()) for cell in cells]
    with tempfile.TemporaryDirectory() as folder:
        nbformat.write(notebook, path := Path(folder) / "trial.ipynb")
        with jupyter_lab([path], height=1500, settings=WHOLE) as lab:
            lab.open(path.name)
            lab.run_all()
            yield lab


def latency(handle: Locator, keys: list[str]) -> float:
    """The median milliseconds from each key press on a slider's handle to its picture."""
    handle.scroll_into_view_if_needed()
    times = []
    for key in keys:
        handle.page.wait_for_timeout(40)
        times.append(handle.evaluate(_PRESS, key))
    return statistics.median([x for x in times if x is not None] or [math.inf])


def slider() -> Iterator[str]:
    """The explorer beside `interact`, pyplot and `solve_ivp`."""
    with running(KIT, PEER) as lab:
        lab.page.wait_for_timeout(2000)
        handles = lab.page.locator(".noUi-handle")
        # The two take turns, so that a busy moment on the machine falls on both.
        keys = ["ArrowRight"] * (PRESSES // 8)
        turns = [[latency(handles.nth(i), keys) for i in (0, 1)] for _ in range(8)]
        ours, theirs = map(statistics.median, zip(*turns, strict=True))
    yield f"slider to picture: {ours:.0f} ms; interact {theirs:.0f} ms; {theirs / ours:.1f} times"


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
