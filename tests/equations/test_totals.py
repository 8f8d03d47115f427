"""Conserved totals are found from the equations, and analyses work at the total that is set."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")

SIS = fw.Model("S' = -b*S*I + I; I' = b*S*I - I", {"b": 2}, {"S": 0.99, "I": 0.01})
# Z is counted in units that each hold q of nutrient.
LOOP = fw.Model(
    "up = N*P/(0.1 + N); eaten = P*Z/(1 + P); N' = 0.1*P - up + 0.2*q*Z + 0.5*eaten;"
    "P' = up - 0.1*P - eaten; Z' = 0.5*eaten/q - 0.2*Z",
    {"q": 1},
    {"N": 3, "P": 1, "Z": 1},
)


def test_an_epidemic_rests_where_s_is_one_over_b():
    """At the total T, I' = I*(b*(T - I) - 1), with the slope b*T - 1 at 0."""
    free, endemic = points = fw.equilibria(SIS.at(S=2.99))
    assert free.state == pytest.approx({"S": 3, "I": 0})
    assert endemic.state == pytest.approx({"S": 0.5, "I": 2.5})
    assert [*free.eigenvalues, *endemic.eigenvalues] == pytest.approx([5, -5])
    assert endemic.stable
    assert endemic.jacobian == pytest.approx(np.array([[-5, 0], [5, 0]]))
    assert "S + I = 3" in repr(points)


def test_sensitivity_keeps_the_total():
    assert fw.sensitivity(SIS, "b").derivative == pytest.approx({"S": -0.25, "I": 0.25})


def test_sensitivity_follows_weights_that_change_with_the_parameter():
    """Z rests where P/(1 + P) = 0.4*q, and N + P + q*Z stays 4 + q."""
    result = fw.sensitivity(LOOP, "q")
    slope = result.derivative
    assert slope["P"] == pytest.approx(0.4 / 0.6**2)
    assert slope["N"] + slope["P"] + slope["Z"] + result.state["Z"] == pytest.approx(1)


def test_two_totals_are_written_without_a_minus():
    enzyme = fw.Model(
        "bind = S*E - C; S' = -bind; E' = C - bind; C' = bind - C; P' = C",
        initial={"S": 3, "E": 1, "C": 0, "P": 0},
    )
    points = fw.equilibria(enzyme)
    assert [point.state for point in points if point.stable] == [
        pytest.approx({"S": 0, "E": 1, "C": 0, "P": 3})
    ]
    assert "E + C = 1" in points.notes[0]
    assert "S + C + P = 3" in points.notes[0]


def test_a_cycle_that_attracts_at_a_fixed_total_is_stable():
    def reduced(_, u):
        P, Z = u
        N, eaten = 5 - P - Z, P * Z / (1 + P)
        return [N * P / (0.1 + N) - 0.1 * P - eaten, 0.5 * eaten - 0.2 * Z]

    found = fw.cycle(LOOP)
    start = [found.run.final[name] for name in "PZ"]
    end = solve_ivp(reduced, (0, found.period), start, "LSODA", rtol=1e-10, atol=1e-13).y[:, -1]
    assert end == pytest.approx(start, rel=1e-5)
    assert found.stable
    assert len(found.multipliers) == len(fw.lyapunov(LOOP, 400).exponents) == 2


def test_a_map_of_an_epidemic_with_births_follows_its_threshold():
    births = fw.Model(
        "S' = m*(I + R) - b*S*I; I' = b*S*I - I - m*I; R' = I - m*R",
        {"b": 2, "m": 0.1},
        {"S": 1.9, "I": 0.1, "R": 0},
    )
    result = fw.regimes(births, {"b": (0.1, 2), "m": (0.01, 0.5)}, points=6, curves=False)
    b, m = np.meshgrid(result.x, result.y)
    assert (result.survives["I"] == (2 * b > 1 + m)).all()
    assert set(result.behaviour.ravel()) == {"steady"}


def test_in_basins_each_start_has_its_own_total():
    result = fw.basins(SIS, {"S": (0, 0.55), "I": (0, 0.3)}, points=4)
    assert (result.survives["I"] == (result.x + result.y[:, None] > 0.5)).all()
    assert set(result.outcome.ravel()) == {"S alone, steady", "coexistence, steady"}


def test_a_slow_leak_is_no_total():
    leaking = fw.Model("x' = y - x; y' = x - y - 1e-10*y", initial={"x": 1, "y": 2})
    assert [point.state for point in fw.equilibria(leaking)] == [{"x": 0, "y": 0}]


def test_without_a_start_the_remedy_is_given():
    assert "Give starting densities" in repr(fw.equilibria(fw.Model(SIS.text, {"b": 2})))
