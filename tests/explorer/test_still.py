"""The still picture of an explorer, and when it is drawn."""

import asyncio
import base64
import io

import numpy as np
import pytest
from PIL import Image

import foodweb_kit as fw
from foodweb_kit.explorer import saved_output, widgets_private

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.Model("N' = N*(1 - N/K)", {"K": 2}, {"N": 1}, labels={"K": r"room $\oops{$ 池"})


def picture(data):
    return np.array(Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("L"))


def test_the_plain_picture_has_the_sliders_above_the_panels():
    explorer = fw.explore(POND, {"K": (1, 5), "N": (0.01, 100)}, ["time"])
    assert [setting.along for setting in explorer._still().settings] == pytest.approx(
        [1 / 4, 1 / 2]
    )
    data, metadata = explorer._repr_mimebundle_()
    panels = picture(explorer.figure._repr_mimebundle_()[0])
    assert (picture(data)[: -len(panels)] < 100).any()
    assert r"room $\oops{$ 池, K = 2, N at start = 1" in metadata["image/png"]["alt"]
    assert data["text/plain"] == repr(explorer)
    assert "text/html" not in data  # nbval would compare it, and GitHub would prefer it.


def test_a_drag_renews_the_saved_still_once_and_afterwards(monkeypatch):
    updates = []
    monkeypatch.setattr(widgets_private, "running_cell", lambda: ("", ""))  # as in a kernel
    monkeypatch.setattr(saved_output, "_PAUSE", 0)
    monkeypatch.setattr(
        saved_output.DisplayHandle, "update", lambda _, data, **__: updates.append(data)
    )

    async def drag():
        explorer = fw.explore(POND, {"K": (1, 5)}, ["time"])
        saved_output.SavedOutput([explorer]).show()
        for value in (3, 3.5, 4.1):
            explorer.set(K=value)
        assert updates == []
        for _ in range(10):
            await asyncio.sleep(0)
        explorer.close()

    asyncio.run(drag())
    (update,) = updates
    assert "<code>POND.at(K=4.1)</code>" in update["text/html"]
