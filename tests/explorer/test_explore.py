import gc
import weakref

import ipywidgets
import pytest
from matplotlib import pyplot
from typed import HASTINGS_POWELL, LV

import foodweb_kit as fw
from foodweb_kit.explorer.lifetime import parts

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()


def widgets(explorer, kind):
    return [widget for widget in parts(explorer) if isinstance(widget, kind)]


def click(explorer, index, x, y):
    panel = explorer._panels[index]
    left, bottom, width, height = panel.cell
    across, up = panel.ax.transData.transform((x, y)) / 72
    message = {
        "panel": index,
        "across": (across - left) / width,
        "down": 1 - (up - bottom) / height,
    }
    explorer._clicked(None, message, None)


def test_a_slider_moves_model_picture_reading_and_code():
    explorer = fw.explore(POND, {"K": (0.5, 5)})
    before = explorer._picture.fronts
    assert "coexistence: stable focus" in explorer._reading.value
    widgets(explorer, ipywidgets.FloatSlider)[0].value = 4
    assert explorer.model == POND.at(K=4)
    assert explorer.figure.axes[0].lines[0].get_ydata()[-1] == pytest.approx(
        fw.simulate(POND.at(K=4), 200).final["N"]
    )
    assert all(old != new for old, new in zip(before, explorer._picture.fronts, strict=True))
    assert "coexistence: unstable focus" in explorer._reading.value
    assert "model.at(K=4)" in explorer._code.value


def test_the_frame_is_kept_while_the_data_fit():
    explorer = fw.explore(POND, {"K": (0.5, 5)})
    before = explorer._picture.backs
    explorer.set(K=2.05)
    assert explorer._picture.backs == before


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


def test_ranges_widen_and_small_values_stay_exact():
    explorer = fw.explore(POND.at(K=500, m=2e-5), {"K": (0.5, 5), "m": (0, 1e-4)})
    capacity, death = widgets(explorer, ipywidgets.FloatSlider)
    assert (capacity.value, capacity.max) == (500, 500)
    assert death.step <= 2e-6
    assert [box.value for box in widgets(explorer, ipywidgets.FloatText)] == [500, 2e-5]
    explorer.set(K=0.001)
    assert capacity.min == capacity.value == 0.001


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


@pytest.mark.parametrize(
    "view",
    [
        lambda model, ax: ax.plot([0, model.parameters["K"]]),
        lambda ax, model: ax.plot([0, model.parameters["K"]]),
        lambda m, axes: axes.plot([0, m.parameters["K"]]),
        lambda run, ax: ax.plot([0, run.model.parameters["K"]]),
    ],
)
def test_a_students_view(view):
    explorer = fw.explore(POND, ["K"], [view])
    explorer.set(K=3)
    (line,) = explorer.figure.axes[0].lines
    assert list(line.get_ydata()) == [0, 3]


def test_views_that_return_a_result_or_add_axes():
    def heat(model, ax):
        ax.figure.colorbar(ax.imshow([[0, model.parameters["K"]]]), ax=ax)

    explorer = fw.explore(POND, ["K"], [heat, lambda model: fw.simulate(model, 7), fw.phase_plane])
    for capacity in (1, 2, 3):
        explorer.set(K=capacity)
    assert explorer.error is None
    assert len(explorer.figure.axes) == 4
    assert explorer.figure.axes[1].get_xlim() == (0, 7)


def test_a_failing_view_is_reported_as_text():
    def broken(model, ax):
        raise ValueError("<b>no</b>")

    explorer = fw.explore(POND, ["K"], [broken, "time"])
    assert explorer.error == "The view `broken` failed with ValueError: <b>no</b>"
    assert "<b>no" not in explorer._reading.value
    assert "figure of its own" in fw.explore(POND, [], [lambda model: pyplot.plot([1])]).error
    assert not pyplot.get_fignums()


@pytest.mark.parametrize(
    ("model", "reading"),
    [
        (LV, "coexistence: centre"),
        (HASTINGS_POWELL, "no stable equilibrium"),
        (POND.at(K=0.5), "N alone: stable node"),
        (fw.Model("N' = N*(1 - N) - 0.3", initial={"N": 1}), "no equilibrium; N reached 0"),
        (fw.Model("N' = cos(t)", initial={"N": 2}), "at t = 100: N = 1.49"),
        (fw.Model("x' = 1 - x\ny' = x - y"), "coexistence: stable node"),
    ],
)
def test_any_model_explores_with_no_arguments(model, reading):
    explorer = fw.explore(model)
    assert explorer.error is None
    assert reading in repr(explorer)
    assert explorer._repr_mimebundle_()[0]["image/png"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sliders": {"k": (0, 1)}}, "did you mean `K`"),
        ({"sliders": {"K": 3}}, r"\(low, high\)"),
        ({"sliders": {"N": (-1, 1)}}, "density"),
        ({"views": ["phaze"]}, "did you mean `phase`"),
        ({"views": []}, "1 to 6"),
        ({"views": [lambda a, b, c: None]}, "asks for `c`"),
        ({"presets": {"rich": {"Q": 1}}}, "`Q`"),
    ],
)
def test_bad_requests(arguments, message):
    with pytest.raises(fw.ModelError, match=message):
        fw.explore(POND, **arguments)


def test_forgotten_explorers_are_collected():
    figure = weakref.ref(fw.explore(POND).figure)
    gc.collect()
    gc.collect()
    assert figure() is None


def test_the_summary_counts_equilibria_of_one_kind():
    # Each species is at rest at 1, 2 and 3, and only 2 attracts.
    model = fw.Model("x' = (x - 1)*(x - 2)*(x - 3); y' = y*(y - 1)")
    assert repr(fw.explore(model.at(x=2, y=0.5), ["x"], until=30)).endswith("x alone: stable node")
    repelling = fw.Model("x' = (x - 1)*(x - 2)*(x - 3); y' = y - 1")
    assert "coexistence: 2 unstable nodes and saddle" in repr(fw.explore(repelling, []))


def test_the_summary_says_when_a_run_is_far_from_the_stable_point():
    logistic = fw.Model("N' = N*(1 - N)", initial={"N": 1e-9})
    assert "this run has not reached it" in repr(fw.explore(logistic, ["N"], until=5))
    assert "this run" not in repr(fw.explore(logistic, ["N"], until=50))


def test_reset_returns_a_time_slider_to_its_first_value():
    explorer = fw.explore(POND, {"t": (0, 20)}, until=200)
    explorer.set(t=5)
    widgets(explorer, ipywidgets.Button)[-1].click()
    assert widgets(explorer, ipywidgets.FloatSlider)[0].value == 20
    assert widgets(explorer, ipywidgets.FloatSlider)[0].max == 20


def test_the_summary_at_a_bifurcation_names_the_point_that_is_changing():
    rivals = fw.Model("x' = x*(1 - x - y); y' = y*(1 - y - x/2); z' = z*(x - 5)")
    assert repr(fw.explore(rivals, [])).endswith(": y alone: non-hyperbolic")


@pytest.mark.parametrize("view", ["time", "log", "phase", "eigenvalues", "trace_determinant"])
def test_a_view_keeps_the_limits_that_it_is_given(view):
    explorer = fw.explore(POND, ["K"], [(view, {"xlim": (0.5, 7), "ylim": (0.1, 9)})])
    explorer.set(K=20)
    (ax,) = explorer.figure.axes
    assert explorer.error is None
    assert (*ax.get_xlim(), *ax.get_ylim()) == pytest.approx((0.5, 7, 0.1, 9))


@pytest.mark.parametrize(
    ("view", "words"),
    [
        (("time", {"zlim": (0, 1)}), "not a limit"),
        (("time", {"ylim": 3}), "give .low, high"),
        (("log", {"ylim": (0, 1)}), "cannot reach 0"),
        ("trace_determinant", "two species"),
    ],
)
def test_bad_limits_and_views(view, words):
    with pytest.raises(fw.ModelError, match=words):
        fw.explore(HASTINGS_POWELL, [], [view])


def test_the_trace_and_determinant_of_logistic_prey():
    # At (1, 1/2) the Jacobian is [[-1/2, -1], [1/2, 0]].
    model = fw.Model("N' = N*(1 - N/2 - P); P' = P*(N - 1)")
    (ax,) = fw.explore(model, [], ["trace_determinant"]).figure.axes
    assert ax.lines[-1].get_xydata()[0] == pytest.approx([-0.5, 0.5])


def test_a_deep_trough_does_not_raise_the_top_of_a_log_axis():
    decay = fw.Model("N' = -N", initial={"N": 1})
    assert fw.explore(decay, [], ["log"], until=230).figure.axes[0].get_ylim()[1] < 1e6


def test_the_singular_view_starts_at_the_summit():
    # The hump y = (1 - x)(beta + x) peaks at x = (1 - beta)/2.
    (ax,) = fw.explore(fw.models.slow_fast().at(beta=0.5), [], ["singular"]).figure.axes
    assert ax.lines[0].get_xydata()[0] == pytest.approx([0.25, 0.5625])
    assert [x.get_text() for x in ax.get_legend().get_texts()] == ["fast", "slow", "true orbit"]
    with pytest.raises(fw.ModelError, match="other axes"):
        fw.plot(fw.models.singular_orbit(fw.models.simultaneous_prey()), ax)


def test_the_summary_says_when_a_run_lacks_a_species():
    assert "this run has no P, so it cannot get there" in repr(fw.explore(POND.at(P=0), []))


def test_a_long_key_stays_inside_a_narrow_panel():
    views = [("bifurcation", "y"), "time", "eigenvalues"]
    figure = fw.explore(fw.models.isle_royale(), {"gamma": (0, 2.5)}, views).figure
    key = figure.axes[0].get_legend()
    assert len(key.get_texts()) == 5
    assert key.get_window_extent().y1 < figure.bbox.y1
    figure = fw.explore(fw.models.isle_royale(), {"beta": (0.3, 1.3)}, views[::-1]).figure
    assert figure.axes[2].get_legend().get_window_extent().x1 < figure.bbox.x1 - 3


def test_the_eigenvalues_follow_the_community_that_lasts():
    # Beyond beta = 1 the moose are lost, and at (1, 0, 1) the eigenvalues are -1, -1 and 1 - beta.
    (ax,) = fw.explore(fw.models.isle_royale().at(beta=1.2), [], ["eigenvalues"]).figure.axes
    (dots,) = ax.lines[1:]
    assert sorted(dots.get_xdata()) == pytest.approx([-1, -1, -0.2])
