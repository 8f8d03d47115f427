"""The kernel's side of drawing ahead, with a list in place of the page."""

import asyncio
import json
import zlib

import pytest

import foodweb_kit as fw
from foodweb_kit.explorer import ahead, page_link, stage
from foodweb_kit.explorer.sliders import Control

POND = fw.models.rosenzweig_macarthur()
LOGISTIC = fw.Model("N' = r*N*(1 - N/K)", {"r": 1, "K": 1}, {"N": 0.1})


@pytest.fixture(autouse=True)
def however_slow(monkeypatch):
    monkeypatch.setattr(stage, "_SLOWEST_AHEAD", float("inf"))


class Page:
    def __init__(self, *arguments):
        self.explorer = fw.explore(*arguments)
        self.heard = []
        self.explorer._picture.send = self.hear

    def hear(self, label, parcels):
        contents = json.loads(zlib.decompress(parcels[0])) if parcels else None
        self.heard.append((label["cause"], label["place"]["values"], contents))

    def ask(self, *places):
        turns = [[0, 0]] * len(self.explorer._panels)
        wanted = [{"values": values, "turns": turns} for values in places]
        self.explorer._heard(None, {"ahead": wanted}, None)

    def slide(self, name, value):
        self.explorer._controls[name].slider.set_state({"value": value})

    async def until(self, count):
        async with asyncio.timeout(60):
            while len(self.heard) < count:
                await asyncio.sleep(0.001)


def test_a_frame_drawn_ahead_is_sent_once_and_the_figure_still_follows():
    async def session():
        page = Page(POND, {"K": (0.5, 5)})
        page.ask([3], [4])
        await page.until(2)
        assert page.explorer.model == POND
        page.slide("K", 4)
        assert page.heard[-1] == ("move", [4], None)
        assert page.explorer.model == POND.at(K=4)
        assert "unstable focus" in repr(page.explorer)
        drawn = page.explorer.figure.axes[0].lines[0].get_ydata()
        assert drawn[-1] == pytest.approx(fw.simulate(POND.at(K=4), 200).final["N"])
        _, _, contents = page.heard[1]
        fronts = [panel["front"] for panel in page.explorer._frame.panels]
        assert list(contents["layers"].values()) == fronts

    asyncio.run(session())


def test_a_move_and_a_running_cell_go_before_drawing_ahead(monkeypatch):
    async def session():
        page = Page(POND, {"K": (0.5, 5)})
        monkeypatch.setattr(ahead.cells, "running", True)
        page.ask([2.05], [2.1])
        await asyncio.sleep(0.1)
        assert page.heard == []
        monkeypatch.setattr(ahead.cells, "running", False)
        page.slide("K", 4)
        await page.until(3)
        assert [cause for cause, _, _ in page.heard] == ["move", "ahead", "ahead"]

    asyncio.run(session())


def test_a_frame_that_needs_a_new_diagram_is_veiled_and_never_stored():
    async def session():
        page = Page(LOGISTIC, {"K": (1, 5), "r": (0.5, 2)}, ["bifurcation"])
        page.ask([2, 1], [1, 1.5])
        await page.until(2)
        assert [contents is not None for _, _, contents in page.heard] == [True, False]
        page.slide("r", 1.5)
        assert not page.heard[-1][2]["frame"]["complete"]
        assert page.explorer._stage._link.sent(page.explorer._settings) is None
        page.explorer.set()
        assert page.explorer._frame.complete

    asyncio.run(session())


def test_a_cell_outdates_the_frames_of_a_students_own_view(monkeypatch):
    heights = [1]

    async def session():
        page = Page(LOGISTIC, ["K"], [lambda model, ax: ax.plot([0, *heights])])
        before = page.explorer._picture.frame
        heights.append(5)
        monkeypatch.setattr(ahead.cells, "finished", ahead.cells.finished + 1)
        page.ask()
        after = page.explorer._picture.frame
        assert after["place"]["rest"] != before["place"]["rest"]
        assert after["parcel"] != before["parcel"]

    asyncio.run(session())


def test_the_kernels_notes_are_bounded(monkeypatch):
    monkeypatch.setattr(page_link, "_FRAMES_NOTED", 3)
    monkeypatch.setattr(page_link, "_LAYERS_NOTED", 4)
    explorer = fw.explore(LOGISTIC, ["K"], ["time"])
    for capacity in range(2, 10):
        explorer.set(K=capacity)
    link = explorer._stage._link
    assert (len(link._frames), len(link._layers)) == (3, 4)


@pytest.mark.parametrize(
    ("ends", "first", "among"),
    [
        ((0.5, 5), [0.5, 0.55, 0.6], [2, 4.1]),
        ((0.013, 1.005), [0.013, 0.02, 0.03], [0.5, 1]),
        ((-0.3, 0.7), [-0.3, -0.29], [0]),
        ((0.003, 30), [0.003, 0.0032], [0.01, 0.02, 0.05, 1, 2, 5]),
    ],
)
def test_stops_are_the_ends_and_round_values_between(ends, first, among):
    moves = []
    control = Control("x", ends[1], ends, moves.append)
    stops = control.stops()
    values = stops["values"]
    assert values[: len(first)] == first and values[-1] == ends[1]
    assert set(among) <= set(values) and values == sorted(set(values))
    for position in stops["positions"]:
        control.slider.set_state({"value": 10**position if control.logarithmic else position})
    assert moves == values
