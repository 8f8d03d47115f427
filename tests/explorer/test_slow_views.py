import threading

import pytest
from pictured import click, lines

import foodweb_kit as fw
from foodweb_kit.explorer import slow_views

POND = fw.models.rosenzweig_macarthur()
SLIDERS = {"K": (0.5, 5), "m": (0.2, 0.7)}


def test_the_diagram_is_computed_again_only_when_another_parameter_moves(monkeypatch):
    calls = []

    def counted(model, **options):
        calls.append(model.parameters["m"])
        return fw.bifurcations(model, **options, cycles=False)

    monkeypatch.setattr(slow_views, "bifurcations", counted)
    explorer = fw.explore(POND, SLIDERS, ["bifurcation", "phase", "eigenvalues"])
    ax = explorer.figure.axes[0]
    explorer.set(K=4, N=2)
    assert lines(ax, "marker")[0][0, 0] == 4
    click(explorer, 0, 3, 1)
    assert explorer.model.parameters["K"] == 3
    assert calls == [0.4]
    explorer.set(m=0.5)
    assert calls == [0.4, 0.5]
    assert [x[0, 0] for x in lines(ax, "hopf")] == pytest.approx([3])


def test_dragging_does_not_wait_for_the_diagram(monkeypatch):
    release, drawn = threading.Event(), threading.Event()

    def held(model, **options):
        assert model.parameters["m"] == 0.4 or release.wait(60)
        return fw.bifurcations(model, **options, cycles=False)

    monkeypatch.setattr(slow_views, "bifurcations", held)
    explorer = fw.explore(POND, SLIDERS, ["bifurcation", "time"])
    ax = explorer.figure.axes[0]
    for m in (0.45, 0.6, 0.5):
        explorer._controls["m"].slider.value = m
    assert [text.get_text() for text in ax.texts] == ["updating…"]
    explorer._picture.observe(lambda _: drawn.set(), "frame")
    release.set()
    assert drawn.wait(60)
    assert [x[0, 0] for x in lines(ax, "hopf")] == pytest.approx([3])


def test_clicking_a_map_sets_both_values():
    explorer = fw.explore(POND, SLIDERS, [fw.regimes(POND, SLIDERS, points=4, curves=False)])
    click(explorer, 0, 4, 0.3)
    assert explorer.model == POND.at(K=4, m=0.3)
    explorer = fw.explore(POND, {"N": (0, 2), "P": (0, 2)}, ["basins"])
    click(explorer, 0, 1.5, 0.25)
    assert explorer.model == POND.at(N=1.5, P=0.25)


@pytest.mark.parametrize(
    ("sliders", "view", "words"),
    [
        (["N"], "bifurcation", "needs one for its parameter"),
        (["K"], "regimes", "each of its two parameters"),
        (["K"], ("bifurcation", "m"), "needs one"),
        (["K"], ("bifurcation", "Q"), "not a parameter or species"),
    ],
)
def test_bad_views(sliders, view, words):
    with pytest.raises(fw.ModelError, match=words):
        fw.explore(POND, sliders, [view])


def test_a_typed_value_widens_the_diagram():
    explorer = fw.explore(POND, {"K": (0.5, 2.2)}, ["bifurcation"])
    ax = explorer.figure.axes[0]
    explorer.set(K=3)
    assert ax.get_xlim() == (0.5, 3)
    assert lines(ax, "hopf")[0][0, 0] == pytest.approx(7 / 3)
    explorer.set(K=1)
    assert ax.get_xlim() == (0.5, 2.2)
