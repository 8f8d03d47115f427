import pytest

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")
POND = fw.models.rosenzweig_macarthur()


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


def test_the_summary_at_a_bifurcation_names_the_point_that_is_changing():
    rivals = fw.Model("x' = x*(1 - x - y); y' = y*(1 - y - x/2); z' = z*(x - 5)")
    assert repr(fw.explore(rivals, [])).endswith(": y alone: non-hyperbolic")


def test_the_summary_says_when_a_run_lacks_a_species():
    assert "this run has no P, so it cannot get there" in repr(fw.explore(POND.at(P=0), []))


def test_an_epidemic_that_burns_out_is_not_said_to_have_nowhere_to_rest():
    # Every state with I = 0 is at rest, and those with S < 1/3 attract.
    text = "S' = -3*S*I; I' = 3*S*I - I; R' = I"
    epidemic = fw.Model(text, initial={"S": 0.99, "I": 0.01, "R": 0})
    explorer = fw.explore(epidemic, [], ["eigenvalues"], until=30)
    assert "no stable equilibrium" not in repr(explorer)
    assert "depend on its start" in repr(explorer)
    assert "one of many" in explorer.figure.axes[0].get_legend().get_texts()[0].get_text()
