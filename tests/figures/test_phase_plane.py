import numpy as np
import pytest
from pictured import curves
from typed import HASTINGS_POWELL, MCCLUSKEY, PHUC

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")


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


def test_three_species_in_space_or_projected():
    assert fw.phase_plane(HASTINGS_POWELL).name == "3d"
    ax = fw.phase_plane(HASTINGS_POWELL, species=["z", "x"], until=50)
    assert tuple(curves(ax, "orbit")[0][0]) == (8, 0.8)


@pytest.mark.parametrize("model", [MCCLUSKEY, PHUC["5.1"].at(x=3, y=3), fw.Model("x' = 0\ny' = 0")])
def test_awkward_models_draw(model):
    ax = fw.phase_plane(model)
    ax.figure.canvas.draw()
    assert ax.get_xlim()[1] < 1e3
