"""Which settings are recorded, and what `save` writes or refuses."""

import errno
import itertools
import os
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import foodweb_kit as fw
from foodweb_kit.explorer.recorded_stops import choices, quoted_values
from foodweb_kit.explorer.recorder import BOOK, Budget, Recorder
from foodweb_kit.explorer.recording import record
from foodweb_kit.explorer.sliders import Control

DECAY = fw.Model("x' = b - r*x", {"r": 1, "b": 0.25}, {"x": 1})
FEW = (Budget(15, 10**6, 10**7), Budget(50, 10**6, 10**7))


def decay(sliders, views=("time",), **more):
    return fw.explore(DECAY, sliders, list(views), until=4, **more)


def stops_of(recording):
    return [slider["stops"] for slider in recording.manifest["sliders"]]


def test_numbers_are_read_from_prose():
    prose = "Set $K = 2.25$, then -3 or \N{MINUS SIGN}0.5. Try gamma12 at 1e-3, or 4-6."
    assert quoted_values(prose) == [2.25, -3, -0.5, 0.001, 4, 6]
    assert quoted_values([7, "and 8"]) == [7, 8]


def test_stops_are_round_but_for_those_that_are_needed():
    slider = Control("K", 1.23, (0.5, 5), print)
    assert choices(slider, False, [2.25, 9], 9)[-1] == [0.5, 1, 1.23, 2, 2.25, 3, 4, 5]
    assert choices(slider, False, [2.25], 3) == [[0.5, 1.23, 5]]
    wide = Control("d", 1, (0.01, 10), print)
    assert choices(wide, False, [], 8)[-1] == [0.01, 0.03, 0.1, 0.3, 1, 3, 10]
    whole = Control("S", 3, (1, 6), print, whole=True)
    assert choices(whole, True, [2.5], None)[-1] == [1, 2, 3, 4, 5, 6]


def test_two_sliders_make_a_grid_with_the_presets_and_quoted_values():
    explorer = decay({"r": (0, 2), "b": (0, 1)}, presets={"odd": {"r": 0.77}})
    recording = record(explorer, quoted="Try 1.35.", budgets=FEW)
    r, b = stops_of(recording)
    assert {0, 0.77, 1, 1.35, 2} <= set(r)
    assert 0.25 in b
    places = [tuple(place[1:]) for place in recording.manifest["places"]]
    assert sorted(places) == list(itertools.product(r, b))
    assert places[0] == (1, 0.25)
    assert len(places) <= 50
    assert recording.manifest["note"] == ""


def test_the_books_budget_lets_exercise_0_1_be_answered_to_a_tenth(monkeypatch):
    monkeypatch.setattr(Recorder, "_chunks", lambda *_: [])  # Only the plan is wanted.
    pond = fw.models.rosenzweig_macarthur()
    explorer = fw.explore(pond, {"K": (0.5, 5), "m": (0.2, 0.7)}, until=200)
    itinerary, _ = Recorder(explorer).record([0.4, 0.5], None, BOOK)
    assert itinerary.on_grid
    assert {k / 10 for k in range(5, 51)} <= set(itinerary.stops["K"])


def test_a_smaller_budget_of_bytes_gives_fewer_stops():
    explorer = decay({"r": (0, 2)})
    roomy = record(explorer, budgets=(Budget(30, 10**6, 10**7),) * 2)
    size = len(roomy.still) + sum(len(chunk.text) for chunk in roomy.chunks) // 4
    tight = record(explorer, budgets=(Budget(30, size, 10**7),) * 2)
    assert len(stops_of(tight)[0]) < len(stops_of(roomy)[0]) == 21


def test_time_is_left_to_the_scrubber():
    recording = record(decay({"r": (0, 2), "t": (0, 4)}), stops=3)
    assert stops_of(recording) == [[0, 1, 2]]


def test_recording_leaves_the_explorer_and_its_diagram_alone():
    explorer = decay({"r": (0.5, 2), "b": (0, 1)}, ["bifurcation"])
    before = explorer._frame
    recording = record(explorer, quoted=[k / 10 for k in range(10)], budgets=FEW)
    assert len(stops_of(recording)[1]) > 8  # more diagrams than a view remembers
    assert explorer._frame is before
    assert explorer._easel.is_quick(explorer._settings)


def test_pictures_are_saved_with_their_words_as_text(tmp_path):
    explorer = decay({"r": (0, 2)})
    for suffix in ("PNG", "svg", "pdf"):
        explorer.save(tmp_path / f"decay.{suffix}")
    with Image.open(tmp_path / "decay.PNG") as picture:
        assert picture.convert("L").getextrema()[0] < 100
    assert "time" in ElementTree.parse(tmp_path / "decay.svg").getroot().itertext()
    assert (tmp_path / "decay.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("name", "stops", "remedy"),
    [
        ("a.gif", None, "ends in .html"),
        ("a", None, "ends in .html"),
        ("missing/a.html", None, "folder does not exist"),
        ("a.html", 1, "whole number"),
        ("a.html", 2.5, "whole number"),
        ("a.png", 5, "Leave out `stops`"),
        ("a.html", 200, "smaller `stops=`"),
    ],
)
def test_bad_requests_are_refused_before_recording(tmp_path, monkeypatch, name, stops, remedy):
    monkeypatch.delattr(Recorder, "_chunks")
    with pytest.raises(fw.ModelError, match=remedy):
        decay({"r": (0, 2), "b": (0, 1)}).save(tmp_path / name, stops=stops)
    assert os.listdir(tmp_path) == []


def test_frames_that_would_be_too_large_are_refused_before_recording(monkeypatch):
    monkeypatch.delattr(Recorder, "_chunks")
    with pytest.raises(fw.ModelError, match=r"MB\. Give a smaller"):
        record(decay({"r": (0, 2)}), stops=100, budgets=(Budget(9, 1000, 1000),) * 2)


def test_a_full_disk_leaves_the_earlier_file(tmp_path, monkeypatch):
    def write_half(path, contents):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "a.html").write_text("earlier")
    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(fw.ModelError, match="No space left"):
        decay({"r": (0, 2)}).save(tmp_path / "a.html", stops=2)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.html": "earlier"}


def test_the_first_chunk_is_small_and_holds_the_nearest_stops_even_if_misjudged(monkeypatch):
    def noise(a, ax):
        ax.plot(np.random.default_rng(a).random((2000, 2)), ".")

    monkeypatch.setattr(Recorder, "_sampled_bytes", lambda *_: 1)
    recording = record(fw.explore({"a": 6}, {"a": (0, 12)}, [noise]), stops=13)
    first = recording.chunks[0]
    assert sum(len(chunk.script) for chunk in recording.chunks) > 300_000 > len(first.script)
    assert {5, 6, 7} <= {a for _, a in recording.manifest["places"][: first.count]}
