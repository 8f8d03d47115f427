import pytest
from typed import HASTINGS_POWELL

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()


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


def test_the_eigenvalues_follow_the_community_that_lasts():
    # Beyond beta = 1 the moose are lost, and at (1, 0, 1) the eigenvalues are -1, -1 and 1 - beta.
    (ax,) = fw.explore(fw.models.isle_royale().at(beta=1.2), [], ["eigenvalues"]).figure.axes
    (dots,) = ax.lines[1:]
    assert sorted(dots.get_xdata()) == pytest.approx([-1, -1, -0.2])
