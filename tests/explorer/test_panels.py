import pytest

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()


def test_the_frame_is_kept_while_the_data_fit():
    explorer = fw.explore(POND, {"K": (0.5, 5)})
    before = [x.back for x in explorer._panels]
    explorer.set(K=2.05)
    assert [x.back for x in explorer._panels] == before


def test_a_long_key_stays_inside_a_narrow_panel():
    views = [("bifurcation", "y"), "time", "eigenvalues"]
    figure = fw.explore(fw.models.isle_royale(), {"gamma": (0, 2.5)}, views).figure
    key = figure.axes[0].get_legend()
    assert len(key.get_texts()) == 5
    assert key.get_window_extent().y1 < figure.bbox.y1
    figure = fw.explore(fw.models.isle_royale(), {"beta": (0.3, 1.3)}, views[::-1]).figure
    assert figure.axes[2].get_legend().get_window_extent().x1 < figure.bbox.x1 - 3
