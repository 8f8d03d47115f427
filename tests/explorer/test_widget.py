import ipywidgets
import pytest
from pictured import click, widgets

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()


def test_a_slider_moves_model_picture_reading_and_code():
    explorer = fw.explore(POND, {"K": (0.5, 5)})
    before = [x.front for x in explorer._panels]
    assert "coexistence: stable focus" in explorer._reading.value
    widgets(explorer, ipywidgets.FloatSlider)[0].value = 4
    assert explorer.model == POND.at(K=4)
    assert explorer.figure.axes[0].lines[0].get_ydata()[-1] == pytest.approx(
        fw.simulate(POND.at(K=4), 200).final["N"]
    )
    assert all(
        old != new for old, new in zip(before, [x.front for x in explorer._panels], strict=True)
    )
    assert "coexistence: unstable focus" in explorer._reading.value
    assert "POND.at(K=4)" in explorer._code.value


def test_the_code_line_reproduces_the_model():
    model = fw.Model("N' = lambda*N*(1 - N/K)", {"lambda": 1, "K": 1}, {"N": 0.5})
    explorer = fw.explore(model, ["lambda"])
    explorer.set({"lambda": 1 / 3}, K=2e-5)
    assert eval(explorer._call(), {"model": model}) == explorer.model


def test_click_preset_and_reset():
    explorer = fw.explore(POND, {"K": (0.5, 5)})
    click(explorer, 1, 1.5, 1.25)
    assert explorer.model.initial == {"N": 1.5, "P": 1.25}
    widgets(explorer, ipywidgets.Dropdown)[0].value = "cycle"
    assert explorer.model == fw.models.rosenzweig_macarthur("cycle")
    assert widgets(explorer, ipywidgets.FloatSlider)[0].value == 3
    widgets(explorer, ipywidgets.Button)[0].click()
    assert explorer.model == POND


def test_a_blow_up_is_a_sentence_and_the_next_move_recovers():
    model = fw.Model("N' = N*(1 - c*N)", {"c": 1}, {"N": 1})
    explorer = fw.explore(model, {"c": (-1, 1)}, until=5)
    explorer.set(c=-1)
    assert "blows up at t = 0.693147" in explorer.error
    assert explorer.error.replace("`N`", "<code>N</code>") in explorer._reading.value
    explorer.set(c=0.5)
    assert explorer.error is None


def test_an_undefined_model_is_a_sentence():
    explorer = fw.explore(POND, {"K": (0, 5)}, views=["time", "log", "phase", "eigenvalues"])
    explorer.set(K=0)
    assert "undefined" in explorer.error


def test_reset_returns_a_time_slider_to_its_first_value():
    explorer = fw.explore(POND, {"t": (0, 20)}, until=200)
    explorer.set(t=5)
    widgets(explorer, ipywidgets.Button)[-1].click()
    assert widgets(explorer, ipywidgets.FloatSlider)[0].value == 20
    assert widgets(explorer, ipywidgets.FloatSlider)[0].max == 20
