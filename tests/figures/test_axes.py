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
