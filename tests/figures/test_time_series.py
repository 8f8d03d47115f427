import numpy as np
import pytest
from pictured import curves
from typed import HASTINGS_POWELL, LV, RM, SLOW_FAST

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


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


def test_one_species_against_another():
    run = fw.simulate(HASTINGS_POWELL, 100).after(50)
    (line,) = fw.plot(run, species="z", against="y").lines
    assert np.array_equal(line.get_xydata(), np.column_stack([run["y"], run["z"]]))
    with pytest.raises(fw.ModelError, match="for a run or a cycle"):
        fw.plot(fw.equilibria(LV), against="N")


def test_a_curve_that_lies_on_another_is_dashed():
    model = fw.Model("x' = -x; y' = -y; z' = -2*z", initial=dict.fromkeys("xyz", 1))
    assert [x.is_dashed() for x in fw.plot(fw.simulate(model, 3)).lines] == [False, True, False]
