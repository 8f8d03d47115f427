import pytest
from matplotlib import pyplot

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()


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
