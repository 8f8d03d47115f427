import gc
import weakref
from types import SimpleNamespace

import pytest

import foodweb_kit as fw
from foodweb_kit.explorer import lifetime, widgets_private

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()


def test_forgotten_explorers_are_collected():
    figure = weakref.ref(fw.explore(POND).figure)
    gc.collect()
    gc.collect()
    assert figure() is None


def test_a_button_closes_only_the_explorers_that_it_made(monkeypatch):
    closed = []

    def press(button, message):
        request = {"header": {"msg_id": message}, "content": {"comm_id": button, "data": {}}}
        shell = SimpleNamespace(kernel=SimpleNamespace(get_parent=lambda: request))
        monkeypatch.setattr(widgets_private, "get_ipython", lambda: shell)
        lifetime.register(SimpleNamespace(close=lambda: closed.append(message)))

    monkeypatch.setattr(lifetime, "_by_cell", {})
    press("left", "first")
    press("right", "second")
    assert closed == []
    press("left", "third")
    assert closed == ["first"]
