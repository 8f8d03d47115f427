import numpy as np
import pytest
from typed import HASTINGS_POWELL, LV, MCCLUSKEY, PHUC, RM, SLOW_FAST

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


def curves(ax, label):
    ax.figure.canvas.draw()
    return [line.get_xydata() for line in ax.lines if line.get_label() == label]


def test_time_series_show_the_run_and_can_be_edited():
    run = fw.simulate(LV, 20)
    ax = fw.plot(run)
    assert (curves(ax, "P")[0] == np.column_stack([run.t, run["P"]])).all()
    assert ax.get_xlim() == (0, 20)
    fw.plot(fw.simulate(LV.at(N=30), 40), ax)
    assert ax.get_xlim() == (0, 40)
    assert ax.get_ylim()[1] > 30


def test_log_scale_reaches_any_trough():
    ax = fw.plot(fw.simulate(RM, 500), log=True)
    assert ax.get_yscale() == "log"
    assert ax.get_ylim()[0] < 4e-24
    ax = fw.plot(fw.simulate(SLOW_FAST.at(zeta=0.001, beta=0.2, delta=0.3), 50), log=True)
    assert curves(ax, "x")[0][:, 1].min() < -331


def test_every_nullcline_branch_is_drawn():
    ax = fw.phase_plane(RM)
    axis, hump = curves(ax, "dN/dt = 0")
    assert not axis[:, 0].any()
    assert hump[:, 1] == pytest.approx((1 - hump[:, 0] / 10) * (1 + hump[:, 0]), abs=5e-3)
    assert (hump[:, 0].min(), hump[:, 0].max()) == pytest.approx((0, 10), abs=1e-2)
    axis, line = curves(ax, "dP/dt = 0")
    assert not axis[:, 1].any()
    assert line[:, 0] == pytest.approx(0.25, abs=3e-3)


def test_a_pole_is_not_a_nullcline():
    ax = fw.phase_plane(fw.Model("x' = (1 - x)/(x - 2.01)\ny' = 1 - y"), xlim=(0, 3))
    (only,) = curves(ax, "dx/dt = 0")
    assert only[:, 0] == pytest.approx(1, abs=1e-3)


def test_separatrices_of_symmetric_rivals():
    ax = fw.phase_plane(fw.Model("x' = x*(1 - x - 2*y)\ny' = y*(1 - y - 2*x)"))
    branches = curves(ax, "separatrix")
    diagonal = [b for b in branches if np.abs(b[:, 0] - b[:, 1]).max() < 1e-6]
    ends = sorted(tuple(b[-1].round(3)) for b in branches if abs(b[-1, 0] - b[-1, 1]) > 0.5)
    assert len(diagonal) == 2
    assert ends == [(0, 1), (1, 0)]


def test_phase_line_marks_stability():
    ax = fw.phase_plane(fw.Model("N' = N*(N - 0.3)*(1 - N)"))
    dots = {round(x.get_xdata()[0], 6): x.get_mfc() for x in ax.lines if x.get_marker() == "o"}
    assert [place for place, face in dots.items() if face == "white"] == [0.3]
    assert set(dots) == {0, 0.3, 1}


def test_eigenvalues_in_the_plane():
    ax = fw.plot(fw.equilibria(LV)[-1])
    assert ax.lines[-1].get_xydata() == pytest.approx(np.array([[0, 1], [0, -1]]))


def test_three_species_in_space_or_projected():
    assert fw.phase_plane(HASTINGS_POWELL).name == "3d"
    ax = fw.phase_plane(HASTINGS_POWELL, species=["z", "x"], until=50)
    assert tuple(curves(ax, "orbit")[0][0]) == (8, 0.8)


@pytest.mark.parametrize("model", [MCCLUSKEY, PHUC["5.1"].at(x=3, y=3), fw.Model("x' = 0\ny' = 0")])
def test_awkward_models_draw(model):
    ax = fw.phase_plane(model)
    ax.figure.canvas.draw()
    assert ax.get_xlim()[1] < 1e3


def test_labels_stay_text_and_figures_describe_themselves():
    model = fw.Model(LV.text, initial=LV.initial, labels={"N": r"<b>hare</b> $\oops{$"})
    for ax in (fw.plot(fw.simulate(model, 5)), fw.phase_plane(model)):
        data, metadata = ax.figure._repr_mimebundle_()
        assert data["image/png"]
        assert r"<b>hare</b> $\oops{$" in metadata["image/png"]["alt"]


def test_bad_requests():
    with pytest.raises(fw.ModelError, match="simulate"):
        fw.plot(LV)
    with pytest.raises(fw.ModelError, match="not a species"):
        fw.phase_plane(LV, species=["N", "Q"])
    with pytest.raises(fw.ModelError, match="lower number first"):
        fw.phase_plane(LV, xlim=(2, 1))


def test_words_can_label_the_courses_axes():
    ax = fw.axes()
    ax.bar(["prey", "predators"], [1, 2])
    assert [label.get_text() for label in ax.get_xticklabels()] == ["prey", "predators"]


def test_a_species_can_keep_its_colour_in_a_smaller_model():
    green = fw.colours(HASTINGS_POWELL)[2]
    pair = fw.Model("y' = -y*z; z' = y*z - z", {}, {"y": 2, "z": 1}, colours={"z": green})
    lines = fw.plot(fw.simulate(pair.at(y=3), 1)).lines
    assert [line.get_color() for line in lines] == [fw.colours(LV)[0], green]
    with pytest.raises(fw.ModelError, match="`w` is not a species"):
        fw.Model("z' = -z", colours={"w": "red"})
    with pytest.raises(fw.ModelError, match="'grean' is not a colour"):
        fw.colours(fw.Model("z' = -z", colours={"z": "grean"}))


def test_one_species_against_another():
    run = fw.simulate(HASTINGS_POWELL, 100).after(50)
    (line,) = fw.plot(run, species="z", against="y").lines
    assert np.array_equal(line.get_xydata(), np.column_stack([run["y"], run["z"]]))
    with pytest.raises(fw.ModelError, match="for a run or a cycle"):
        fw.plot(fw.equilibria(LV), against="N")


def test_a_curve_that_lies_on_another_is_dashed():
    model = fw.Model("x' = -x; y' = -y; z' = -2*z", initial=dict.fromkeys("xyz", 1))
    assert [x.is_dashed() for x in fw.plot(fw.simulate(model, 3)).lines] == [False, True, False]


def test_large_densities_carry_their_power_of_ten_in_each_tick():
    ax = fw.plot(fw.simulate(fw.Model("N' = -N", initial={"N": 1e10}), 3))
    ax.figure.canvas.draw()
    assert ax.yaxis.get_offset_text().get_text() == ""
    labels = [x.get_text().replace("\u2212", "-") for x in ax.get_yticklabels()]
    assert "1e10" in labels
    assert list(map(float, labels)) == pytest.approx(ax.get_yticks())
