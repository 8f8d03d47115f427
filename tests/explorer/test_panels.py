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


def test_the_upright_label_stays_in_its_panel_as_the_box_turns():
    chain = fw.models.hastings_powell()
    panel = fw.explore(chain, [], ["time", "phase"], until=100, reading=False)._panels[1]
    left, _, width, _ = (72 * inches for inches in panel.cell)
    for turn in [(0, 10), (0, 20), (30, 20), (30, -80)]:
        panel.turn(turn)
        label = panel.ax.zaxis.label.get_window_extent()
        assert left <= label.x0 < label.x1 <= left + width


def test_a_setting_that_dies_out_does_not_squeeze_a_logarithmic_view():
    # The first run falls through 10/ln(10) = 4.3 decades, and the one at m = 4 through 17.
    decay = fw.Model("N' = -m*N", {"m": 1}, {"N": 1})
    low, _ = fw.explore(decay, {"m": (1, 4)}, ["log"], until=10).figure.axes[0].get_ylim()
    assert low > 10**-17.3
