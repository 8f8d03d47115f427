"""Work goes on where threads will not start, and threads leave the warning filters alone."""

import threading
import warnings

import pytest

import foodweb_kit as fw
from foodweb_kit.explorer.background import Slow
from foodweb_kit.figures.scene import Scene
from foodweb_kit.muting import muted_warnings
from foodweb_kit.workers import share


@pytest.fixture
def no_threads(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)


@pytest.mark.filterwarnings("error")
def test_without_threads_the_parts_run_in_turn(no_threads):
    assert share(lambda x: x * x, [1, 2, 3], None, "Squares") == [1, 4, 9]


def test_without_threads_a_slow_view_is_computed_at_once(no_threads):
    scene = Scene(fw.models.rosenzweig_macarthur(), 10, redraw=lambda: None)
    assert Slow(lambda model: model.species, {}).get(scene) == scene.model.species


def test_an_error_in_a_job_is_not_taken_for_a_lack_of_threads():
    calls = []

    def job(part):
        calls.append(part)
        raise RuntimeError("in the job")

    with pytest.raises(RuntimeError, match="in the job"):
        share(job, [1], None, "Failing")
    assert calls == [1]


@pytest.mark.filterwarnings("error")
def test_threads_that_overlap_mute_only_themselves():
    before = list(warnings.filters)
    entered, release = threading.Event(), threading.Event()

    def other():
        with muted_warnings():
            entered.set()
            release.wait(10)
            warnings.warn("muted there", stacklevel=1)

    thread = threading.Thread(target=other)
    with muted_warnings():
        thread.start()
        entered.wait(10)
        warnings.warn("muted here", stacklevel=1)
    with pytest.raises(UserWarning):
        warnings.warn("heard", stacklevel=1)
    release.set()
    thread.join()
    assert warnings.filters == before
