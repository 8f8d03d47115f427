"""What can be read from a finished run."""

import csv

import numpy as np
import pytest

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


def test_named_terms_and_csv(tmp_path):
    run = fw.simulate(fw.models.rosenzweig_macarthur(), 3, [0, 1.5, 3])
    assert run["eaten"] == pytest.approx(run["N"] / (1 + run["N"]))
    run.to_csv(tmp_path / "run.csv")
    header, *rows = csv.reader((tmp_path / "run.csv").read_text(encoding="utf-8").splitlines())
    assert header == ["t", "N", "P"]
    assert np.array(rows, float).T.tolist() == [[0, 1.5, 3], list(run["N"]), list(run["P"])]


@pytest.mark.parametrize("way", [1, -1])
def test_peaks_after_a_time(way):
    # N = exp(sin t) has a peak of e in every turn, at pi/2 and at -3 pi/2.
    run = fw.simulate(fw.Model("N' = N*cos(t)", initial={"N": 1}), way * 10 * np.pi)
    assert run.peaks("N") == pytest.approx([np.e] * 5, rel=1e-6)
    late = run.after(way * 4 * np.pi)
    assert late.peaks("N") == pytest.approx([np.e] * 3, rel=1e-6)
    assert late["N"] == pytest.approx(np.exp(np.sin(late.t)))
    with pytest.raises(fw.ModelError, match="earlier time"):
        run.after(way * 40)


def test_a_run_at_rest_has_no_peaks():
    run = fw.simulate(fw.Model("N' = N*(1 - N); P' = -P", initial={"N": 0.1, "P": 0}), 1000)
    assert len(run.peaks("N")) == len(run.peaks("P")) == 0


@pytest.mark.parametrize(("time", "switches"), [(0.5, 1), (2, 0)])
def test_the_later_part_of_a_run_remembers_its_switches(time, switches):
    # N rises from 0 at speed 1 until it slides along N = 1, where the tap is open half the time.
    tank = fw.Model("tap = 1 if N < 1 else 0; N' = 2*tap - 1", initial={"N": 0})
    late = fw.simulate(tank, 3, [0.25, 0.75, 2.5]).after(time)
    assert late["tap"] == pytest.approx([1, 0.5][1 - switches :])
    assert len(late.switches) == switches
