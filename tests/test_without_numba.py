"""Diagrams and sweeps are the same with Numba and without. Run as a script, this prints them."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

import foodweb_kit as fw
from tools import ROOT

POND = fw.Model(
    "dN/dt = N*(1 - N/K) - N*P/(1 + N)\ndP/dt = P*(N/(1 + N) - m)",
    {"K": 3, "m": 0.4},
    initial={"N": 1, "P": 0.5},
)
RIVALS = fw.Model("dx/dt = x*(1 - x - 2*y)\ndy/dt = y*(1 - y - 3*x)", initial={"x": 1, "y": 1})
HARVEST = fw.Model("dN/dt = N*(1 - N) - H", {"H": 0.1}, initial={"N": 1})
SEASONS = fw.Model(
    "dN/dt = N*(1 - N) - H*N*(1 if sin(t) > 0 else 0)\ndM/dt = N - M",
    {"H": 0.5},
    initial={"N": 1, "M": 0},
)


def results():
    diagrams = [fw.bifurcations(POND, "K", (0.3, 3)), fw.bifurcations(HARVEST, "H", (0.05, 0.4))]
    regimes = fw.regimes(POND, {"K": (0.5, 5), "m": (0.2, 0.7)}, points=4, curves=False)
    basins = fw.basins(RIVALS, {"x": (0, 1), "y": (0, 1.1)})
    orbits = [
        fw.orbit_diagram(POND, "K", (1.5, 4), points=6, transient=300, until=100),
        fw.orbit_diagram(SEASONS, "H", (0.2, 1), points=5, until=30),
        fw.orbit_diagram(HARVEST, "H", (0.1, 0.4), points=5),
    ]
    return {
        "kinds": [point.kind for diagram in diagrams for point in diagram.points],
        "values": [point.value for diagram in diagrams for point in diagram.points],
        "regimes": regimes.outcome.tolist(),
        "basins": fw.basins(RIVALS, {"x": (0, 1), "y": (0, 1.1)}, points=5).outcome.tolist(),
        "peaks": [float(peaks[-1]) for diagram in orbits for peaks in diagram.peaks],
        "counts": [len(peaks) for peaks in orbits[0].peaks],
        "default": [len(basins.x), " ".join(basins.notes), " ".join(regimes.notes)],
    }


@pytest.fixture(scope="module")
def both():
    env = os.environ | {"FOODWEB_KIT_NO_NUMBA": "1", "PYTHONPATH": str(ROOT)}
    return results(), json.loads(subprocess.check_output([sys.executable, __file__], env=env))


@pytest.mark.parametrize("name", ["kinds", "regimes", "basins", "counts"])
def test_the_labels_are_the_same(both, name):
    compiled, plain = both
    assert np.size(compiled[name])
    assert plain[name] == compiled[name]


@pytest.mark.parametrize("name", ["values", "peaks"])
def test_the_numbers_are_the_same(both, name):
    compiled, plain = both
    assert plain[name] == pytest.approx(compiled[name], rel=1e-5)


def test_only_a_reduced_default_grid_is_noted(both):
    points, by_default, when_chosen = both[1]["default"]
    assert f"reduced to {points} points from 60" in by_default
    assert "reduced" not in when_chosen


if __name__ == "__main__":
    print(json.dumps(results()))
