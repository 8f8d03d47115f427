import ipywidgets
import pytest
from pictured import widgets

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()


def test_ranges_widen_and_small_values_stay_exact():
    explorer = fw.explore(POND.at(K=500, m=2e-5), {"K": (0.5, 5), "m": (0, 1e-4)})
    capacity, death = widgets(explorer, ipywidgets.FloatSlider)
    assert (capacity.value, capacity.max) == (500, 500)
    assert death.step <= 2e-6
    assert [box.value for box in widgets(explorer, ipywidgets.FloatText)] == [500, 2e-5]
    explorer.set(K=0.001)
    assert capacity.min <= capacity.value == 0.001


def test_the_browsers_snapping_does_not_change_the_model():
    explorer = fw.explore(POND.at(K=2.333), {"K": (0.5, 5)})
    (slider,) = widgets(explorer, ipywidgets.FloatSlider)
    slider.set_state({"value": 2.35})
    assert explorer.model.parameters["K"] == 2.333
    slider.set_state({"value": 2.4000000000000004})
    assert explorer.model.parameters["K"] == 2.4


def test_a_value_halfway_between_steps_can_move_to_either():
    explorer = fw.explore(POND.at(K=2.025), {"K": (0.5, 5)})
    (slider,) = widgets(explorer, ipywidgets.FloatSlider)
    for value in (2.0, 2.05):
        slider.set_state({"value": value})
    assert explorer.model.parameters["K"] == 2.05


def test_a_typed_value_is_used_or_refused():
    explorer = fw.explore(POND, ["N"])
    (box,) = widgets(explorer, ipywidgets.FloatText)
    box.value = 0.015625
    box.value = -1
    assert "density must be 0 or more" in explorer.error
    assert explorer.model.initial["N"] == box.value == 0.015625
