"""Matplotlib still has each private part that we use, and it still means the same."""

import pytest
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from pictured import gone

from foodweb_kit.figures import matplotlib_private


def message(attribute):
    return gone("matplotlib", attribute, matplotlib_private)


@pytest.mark.parametrize(("projection", "letters"), [(None, "xy"), ("3d", "xyz")])
def test_each_axis(projection, letters):
    ax = Figure().add_subplot(projection=projection)
    assert hasattr(ax, "_axis_map"), message("_axis_map")
    expected = [getattr(ax, f"{letter}axis") for letter in letters]
    assert matplotlib_private.each_axis(ax) == expected, message("_axis_map")


def test_titles():
    ax = Figure().add_subplot()
    for attribute in ("_left_title", "_right_title"):
        assert hasattr(ax, attribute), message(attribute)
    expected = [ax.set_title(side, loc=side) for side in ("center", "left", "right")]
    assert matplotlib_private.titles(ax) == expected, message("_left_title` or `_right_title")


def test_dashes_are_scaled_by_the_width_of_the_line():
    dashed = Line2D([], [], ls=(0, (3, 1)), lw=2)
    assert hasattr(dashed, "_dash_pattern"), message("_dash_pattern")
    assert list(matplotlib_private.dashes(dashed)) == [6, 2], message("_dash_pattern")
    assert not matplotlib_private.dashes(Line2D([], [])), message("_dash_pattern")


def test_words_replace_ticks_that_are_treated_as_default():
    ax = Figure().add_subplot()
    locator = MaxNLocator()
    formatter = ScalarFormatter()
    ax.xaxis.set(major_locator=locator, major_formatter=formatter)
    matplotlib_private.treat_ticks_as_default(ax.xaxis)
    ax.bar(["prey", "predators"], [1, 2])
    assert ax.xaxis.get_major_locator() is not locator, message("isDefault_majloc")
    assert ax.xaxis.get_major_formatter() is not formatter, message("isDefault_majfmt")


def test_dots_in_space_follow_a_turn_of_the_axes():
    ax = Figure().add_subplot(projection="3d")
    dots = ax.scatter([0, 1], [0, 2], [0, 3])
    assert hasattr(dots, "do_3d_projection"), message("do_3d_projection")
    ax.figure.draw_without_rendering()
    before = dots.get_offsets().copy()
    dots.set_visible(False)  # as when a panel draws its frame alone
    ax.view_init(10, 10)
    ax.figure.draw_without_rendering()
    matplotlib_private.project(dots)
    assert (dots.get_offsets() != before).any(), message("do_3d_projection")
