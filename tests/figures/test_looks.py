"""Discs, symbols, surfaces and the names on curves."""

import itertools

import numpy as np
import pytest
from typed import HASTINGS_POWELL, LV

import foodweb_kit as fw
from foodweb_kit.equations.typeset import name_latex, name_text
from foodweb_kit.explorer.slider_labels import label_options
from foodweb_kit.explorer.sliders import label
from foodweb_kit.figures.discs import density_text, discs_on
from foodweb_kit.figures.surface_nets import zero_surface

pytestmark = pytest.mark.filterwarnings("error")


def test_discs_of_all_species_share_one_scale_and_say_their_densities():
    lone = fw.Model("x' = -x; z' = -z", initial={"x": 16, "z": 72})
    ax = fw.plot(fw.landscape(lone, 2))
    widths = {p.get_gid(): p.get_path().get_extents().width for p in ax.patches}
    assert (widths["disc-z_1"] / widths["disc-x_2"]) ** 2 == pytest.approx(72 / 16)
    assert {"x 16", "z 72"} <= {text.get_text() for text in ax.texts}
    assert [disc.name for disc in discs_on[ax]] == ["x_1", "z_1", "x_2", "z_2"]


def test_densities_are_short():
    texts = [density_text(x) for x in (0, 0.04449, 8.76, 196.2, 3e-12, 2e7)]
    assert texts == ["0", "0.044", "8.8", "196", "3e−12", "2e7"]


@pytest.mark.parametrize(
    ("name", "text", "latex"),
    [
        ("delta", "δ", r"\delta"),
        ("gamma12", "γ₁₂", r"\gamma_{12}"),
        ("Omega_z", "Ω_z", r"\Omega_{z}"),
        ("x_star_1", "x*₁", "x^{*}_{1}"),
        ("m_starfish", "m_starfish", "m_{starfish}"),
        ("hare", "hare", r"\mathrm{hare}"),
    ],
)
def test_text_and_latex_follow_the_same_rules(name, text, latex):
    assert (name_text(name), name_latex(name)) == (text, latex)


def test_a_label_stays_text_beside_a_subscript():
    words = r"<b>$\oops$ 5% \$ {x_"
    model = fw.Model("beta_z' = -beta_z", initial={"beta_z": 1}, labels={"beta_z": words})
    ax = fw.plot(fw.simulate(model, 1))
    ax.figure.draw_without_rendering()  # Read as mathematics, the label would raise an error.
    assert "β" in ax.get_ylabel()
    assert ax.get_label() == f"Time series of {words} beta_z."
    options = label_options(label(model, "beta_z", True))
    assert options["description"].startswith("&lt;b&gt;")
    assert options["description"].endswith(">z</span> at start")
    assert options["tooltip"] == f"{words} beta_z at start"


def test_a_surface_has_the_shape_and_area_of_an_eighth_of_a_sphere():
    surface = zero_surface(lambda x: (x**2).sum(axis=-1) - 0.8**2)
    assert np.linalg.norm(surface.facets, axis=-1) == pytest.approx(0.8, abs=0.005)
    a, b, c, d = np.moveaxis(surface.facets, 1, 0)
    area = np.linalg.norm(np.cross(c - a, d - b), axis=1).sum() / 2
    assert area == pytest.approx(np.pi * 0.8**2 / 2, rel=0.02)
    rim = np.linalg.norm(np.diff(surface.rim, axis=1), axis=-1).sum()
    assert rim == pytest.approx(3 * np.pi * 0.8 / 2, rel=0.02)


def test_a_pole_is_not_a_surface():
    assert not len(zero_surface(lambda x: 1 / (x[..., 0] - 0.4)).facets)
    assert not len(zero_surface(lambda x: 1 + x[..., 0]).facets)


def test_labels_in_space_stay_in_their_panel_at_any_angle():
    figure = fw.explore(HASTINGS_POWELL, [], ["surfaces", "time"], until=20).figure
    ax = figure.axes[0]
    panel = figure.bbox.shrunk(0.5, 1).padded(1)
    for angle in itertools.product((-60, 0, 30, 85), (-135, -60, 10, 45)):
        ax.view_init(*angle)
        figure.draw_without_rendering()
        for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
            box = axis.label.get_window_extent()
            assert panel.count_contains(box.corners()) == 4, (angle, box)


def test_names_lie_on_their_curves():
    run = fw.simulate(LV, 20)
    ax = fw.plot(run)
    assert [text.get_text() for text in ax.texts] == ["N", "P"]
    for text in ax.texts:
        time, height = text.get_position()
        assert height == pytest.approx(np.interp(time, run.t, run[text.get_text()]))
    assert [text.get_text() for text in fw.phase_plane(LV).texts] == ["N", "P"]


def test_a_dozen_names_on_one_curve_miss_one_another():
    names = "abcdfghjklmn"
    model = fw.Model("; ".join(f"{x}' = -{x}" for x in names), initial=dict.fromkeys(names, 1))
    ax = fw.plot(fw.simulate(model, 1))
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == 12
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
