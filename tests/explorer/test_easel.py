"""A frame depends on its settings alone, and axes hold still."""

from dataclasses import replace

import ipywidgets
import numpy as np
import pytest
from pictured import click, widgets
from typed import HASTINGS_POWELL

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()
LOGISTIC = fw.Model("N' = r*N*(1 - N/K)", {"r": 1, "K": 1}, {"N": 0.1})


def scatter(model, ax):
    ax.scatter([0, 1], [1, model.parameters["K"]])
    if model.parameters["K"] > 3:
        ax.grid()


def limits(explorer):
    return [(*ax.get_xlim(), *ax.get_ylim()) for ax in explorer.figure.axes]


@pytest.mark.parametrize(
    "views", [["time", "phase"], ["log", "eigenvalues", "trace_determinant"], [scatter]]
)
def test_the_same_settings_give_the_same_bytes_in_any_order(views):
    explorer = fw.explore(POND, {"K": (0, 5)}, views)
    stops = [2, 40, 0, 0.05, 4]  # At K = 0 the model is undefined.
    there = []
    for value in stops:
        explorer.set(K=value)
        there.append(explorer._frame)
    easel = fw.explore(POND, {"K": (0, 5)}, views)._spare_easel()
    back = [easel.draw(easel.first.at({"K": value})) for value in reversed(stops)]
    assert back[::-1] == there


def test_a_diagram_leaves_no_trace_on_the_next():
    explorer = fw.explore(LOGISTIC, {"r": (0.5, 2), "K": (1, 5)}, ["bifurcation"])
    first = explorer._frame
    explorer.set(K=5)
    explorer.set(K=1)
    assert explorer._frame == first


def test_the_spare_easel_leaves_the_picture_on_show_alone():
    explorer = fw.explore(POND, {"K": (0.5, 5)})
    curve = explorer.figure.axes[0].lines[0].get_ydata().copy()
    easel = explorer._spare_easel()
    frame = easel.draw(easel.first.at({"K": 4.1, "m": 0.3}))
    assert frame.settings == {"K": 4.1}
    assert "K = 4.1, " in frame.caption and frame.caption.endswith("m = 0.3")
    assert "unstable focus" in frame.summary and "K=4.1" in frame.code and frame.complete
    assert explorer.model == POND
    assert np.array_equal(explorer.figure.axes[0].lines[0].get_ydata(), curve)


def test_a_layer_is_packed_once():
    easel = fw.explore(POND, {"K": (0.5, 5)})._spare_easel()
    _, sent = easel.draw(easel.first).packed()
    frame = easel.draw(easel.first.at({"K": 3}))
    named, fresh = frame.packed(sent)
    assert set(fresh) == {panel["front"] for panel in named["panels"]}
    assert sent[named["panels"][0]["back"]] == frame.panels[0]["back"]


def test_the_axes_hold_still_from_k_2_to_5_and_show_everything():
    explorer = fw.explore(POND, {"K": (0.5, 5)})
    first = limits(explorer)
    for value in np.linspace(2, 5, 13):
        explorer.set(K=value)
        assert limits(explorer) == first
    run = fw.simulate(POND.at(K=5), 200)
    assert max(run["N"].max(), run["P"].max()) < first[0][3]


@pytest.mark.parametrize("capacity", [1e-3, 0.3, 1, 30, 1000, 1e6])
def test_over_a_wide_range_the_curve_is_in_view_and_readable(capacity):
    explorer = fw.explore(LOGISTIC.at(N=1e-4), {"K": (1e-3, 1000)}, ["time"], until=50)
    explorer.set(K=capacity)
    assert 1 / 8 <= capacity / explorer.figure.axes[0].get_ylim()[1] < 1


def test_a_turn_is_a_setting_that_reset_undoes():
    explorer = fw.explore(HASTINGS_POWELL, [], ["phase"], until=100)
    first = explorer._frame
    turned = replace(explorer._settings, turns=((10, 45),))
    explorer._show(turned)
    assert explorer._frame.panels != first.panels
    assert explorer._frame == explorer._spare_easel().draw(turned)
    widgets(explorer, ipywidgets.Button)[-1].click()
    assert explorer._frame == first


def test_trails_are_settings_too():
    explorer = fw.explore(POND, {"K": (0.5, 5)})
    click(explorer, 1, 1.5, 1.25)
    easel = explorer._spare_easel()
    assert easel.draw(explorer._settings) == explorer._frame
    assert easel.draw(replace(explorer._settings, trails=())) != explorer._frame


def test_a_long_phase_line_does_not_flatten_the_hump():
    # The logistic rate peaks at rK/4.
    (ax,) = fw.explore(LOGISTIC, {"K": (0.5, 3)}, ["phase"]).figure.axes
    assert ax.get_xlim()[1] > 3
    assert (1 / 4) / np.ptp(ax.get_ylim()) > 0.1
