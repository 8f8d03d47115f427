from itertools import pairwise

import pytest

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


def test_words_can_label_the_courses_axes():
    ax = fw.axes()
    ax.bar(["prey", "predators"], [1, 2])
    assert [label.get_text() for label in ax.get_xticklabels()] == ["prey", "predators"]


def test_large_densities_carry_their_power_of_ten_in_each_tick():
    ax = fw.plot(fw.simulate(fw.Model("N' = -N", initial={"N": 1e10}), 3))
    ax.figure.canvas.draw()
    assert ax.yaxis.get_offset_text().get_text() == ""
    labels = [x.get_text().replace("\u2212", "-") for x in ax.get_yticklabels()]
    assert "1e10" in labels
    assert list(map(float, labels)) == pytest.approx(ax.get_yticks())


def test_ticks_with_powers_do_not_run_together_on_narrow_axes():
    ax = fw.axes(columns=4)[0]
    ax.set_xlim(1e-6, 3e-4)
    ax.figure.canvas.draw()
    boxes = [x.get_window_extent() for x in ax.get_xticklabels() if x.get_text()]
    assert len(boxes) >= 3
    assert all(left.x1 < right.x0 for left, right in pairwise(boxes))
