"""What the page is told about a panel, against the run and Matplotlib's own transforms."""

import base64
import json

import numpy as np
import pytest
from mpl_toolkits.mplot3d import proj3d

import foodweb_kit as fw
from foodweb_kit.explorer.samples import TOLERANCE, thinned

POND = fw.models.rosenzweig_macarthur().at(K=4)


def unpacked(column):
    steps = np.frombuffer(base64.b64decode(column["steps"]), "<u2")
    return column["low"] + (column["high"] - column["low"]) * steps / 65535


def guide_of(model, view, **options):
    (panel,) = fw.explore(model, [], [view], **options)._panels
    return json.loads(json.dumps(panel.guide, allow_nan=False))


@pytest.mark.parametrize("until", [20, -3])
def test_samples_follow_the_logistic_curve(until):
    model = fw.Model("N' = N*(1 - N)", {}, {"N": 0.1})
    (motion,) = guide_of(model, "time", until=until)["motions"]
    t = np.linspace(0, until, 999)
    read = np.interp(t, unpacked(motion["t"]), unpacked(motion["columns"][0]))
    exact = 1 / (1 + 9 * np.exp(-t))
    assert np.abs(read - exact).max() < 1.1 * TOLERANCE * exact.max()
    assert motion["end"] == until


def test_a_log_axis_carries_logarithms():
    guide = guide_of(fw.Model("N' = -N", {}, {"N": 1}), "log", until=50)
    (motion,) = guide["motions"]
    assert guide["axes"][1]["log"]
    expected = -unpacked(motion["t"]) / np.log(10)
    assert unpacked(motion["columns"][0]) == pytest.approx(expected, abs=0.01)


def test_too_few_samples_are_owned_up_to():
    t = np.linspace(0, 1, 5000)
    wave = np.sin(600 * t)
    chosen, miss = thinned(t, wave[None], 100)
    assert len(chosen) == 100
    assert miss == pytest.approx(np.abs(np.interp(t, t[chosen], wave[chosen]) - wave).max())


@pytest.mark.parametrize("view", ["time", "phase"])
def test_a_run_of_many_cycles_takes_little_room(view):
    assert len(json.dumps(guide_of(POND, view))) < 4000


def test_the_projection_is_matplotlibs():
    model = fw.Model("x' = -x; y' = -2*y; z' = -3*z", {}, {"x": 1, "y": 2, "z": 3})
    (panel,) = fw.explore(model, [], ["phase"])._panels
    x, y, divisor = np.array(panel.guide["projection"]) @ [1, 2, 3, 1]
    flat = proj3d.proj_transform(1, 2, 3, panel.ax.get_proj())[:2]
    across, up = panel.ax.transData.transform(flat)
    assert [x / divisor, y / divisor] == pytest.approx([across, panel.figure.bbox.height - up])


def test_a_blow_up_leaves_the_samples_finite():
    (motion,) = guide_of(fw.Model("N' = N^2", {}, {"N": 1}), "time", until=2)["motions"]
    assert unpacked(motion["columns"][0])[0] == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(
    "change", [lambda ax: ax.twinx(), lambda ax: ax.set_yscale("symlog"), lambda ax: ax.axis("off")]
)
def test_axes_that_could_be_misread_get_no_guide(change):
    def view(model, ax):
        ax.plot([0, 1], [0, 1])
        change(ax)

    assert guide_of(POND, view) == {}


def test_a_students_labels_are_read_as_words():
    def view(model, ax):
        ax.set(xlabel=r"rate $\alpha$", ylabel=r"cost in \$ or \$")

    assert [axis["name"] for axis in guide_of(POND, view)["axes"]] == ["rate α", "cost in $ or $"]
