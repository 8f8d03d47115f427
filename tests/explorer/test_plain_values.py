"""Sliders over plain values, and sliders asked for by keyword."""

import ipywidgets
import pytest
from pictured import widgets

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")
WEB = {"S": 100, "C": 0.2}
POND = fw.models.rosenzweig_macarthur()


def links(values, ax):
    ax.plot([values["C"] * species**2 for species in range(values["S"] + 1)])


def singly(S, C, ax):
    links({"S": S, "C": C}, ax)


def gathered(ax, **values):
    links(values, ax)


def most_links(explorer):
    assert explorer.error is None
    return explorer.figure.axes[0].lines[0].get_ydata()[-1]


@pytest.mark.parametrize("view", [links, singly, gathered, lambda p, axes: links(p, axes)])
def test_a_view_gets_the_values_with_whole_numbers_whole(view):
    explorer = fw.explore(WEB, {"S": (1, 2000), "C": (0, 1)}, [view])
    assert most_links(explorer) == pytest.approx(2000)
    slider = widgets(explorer, ipywidgets.FloatSlider)[0]
    assert slider.step == 1
    slider.value = 30
    assert most_links(explorer) == pytest.approx(180)
    assert explorer.model == eval(explorer._line()) == {"S": 30, "C": 0.2}
    assert repr(explorer) == "Explorer at {'S': 30, 'C': 0.2}"


def test_set_presets_and_reset():
    explorer = fw.explore(WEB, views=[links], presets={"small": {"S": 10}})
    explorer.set(C=0.5)
    assert most_links(explorer) == 5000
    widgets(explorer, ipywidgets.Dropdown)[0].value = "small"
    assert most_links(explorer) == pytest.approx(20)
    widgets(explorer, ipywidgets.Button)[-1].click()
    assert explorer.model == WEB
    with pytest.raises(fw.ModelError, match="decimal point"):
        explorer.set(S=2.5)
    assert "S = 100, C = 0.2" in explorer._repr_mimebundle_()[1]["image/png"]["alt"]


def test_a_fractional_end_allows_fractions_and_t_is_an_ordinary_name():
    explorer = fw.explore({"t": 1}, views=[lambda t, ax: ax.plot([t])], t=(0.5, 2))
    assert most_links(explorer) == 1
    explorer.set(t=1.25)
    assert most_links(explorer) == 1.25


@pytest.mark.parametrize(
    ("values", "arguments", "message"),
    [
        (WEB, {"views": None}, "function of your own"),
        (WEB, {"views": ["time"]}, "function of your own"),
        (WEB, {"sliders": {"s": (1, 5)}}, "did you mean `S`"),
        (WEB, {"until": 5}, "Leave out"),
        (WEB, {"views": [lambda run, ax: None]}, "have none"),
        (WEB, {"views": [lambda S, D, ax: None]}, "asks for `D`"),
        ({}, {}, "nothing to slide"),
        ({"S": "many"}, {}, "finite number"),
    ],
)
def test_mistakes_with_plain_values_get_the_remedy(values, arguments, message):
    with pytest.raises(fw.ModelError, match=message):
        fw.explore(values, **{"views": [links]} | arguments)


def test_a_slider_can_be_a_keyword():
    explorer = fw.explore(POND, ["m"], ["time"], K=(0.5, 5))
    _, slider = widgets(explorer, ipywidgets.FloatSlider)
    assert (slider.min, slider.max) == (0.5, 5)
    slider.value = 4.1
    assert explorer.model == POND.at(K=4.1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"reading": (0, 1)}, r'explore\(model, \{"reading": \(0, 1\)\}\)'),
        ({"veiws": ["time"]}, "did you mean `views`"),
        ({"k": (0, 1)}, "did you mean `K`"),
        ({"K": 4}, r"\(low, high\)"),
    ],
)
def test_mistakes_with_keywords_get_the_remedy(arguments, message):
    model = fw.Model("N' = reading*N*(1 - N/K)", {"reading": 1, "K": 1}, {"N": 1})
    with pytest.raises(fw.ModelError, match=message):
        fw.explore(model, **arguments)
