"""Chapter 17's starting models, read from the chapter and put through what each brief asks."""

import re

import jupytext
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve

import foodweb_kit as fw
from tools import NOTEBOOKS


@pytest.fixture(scope="module")
def projects():
    names = {"fw": fw}
    for cell in jupytext.read(NOTEBOOKS / "source" / "17_build_a_web.py").cells:
        if cell.source.startswith("### Project"):
            exec(re.search(r"```python\n(.*?)```", cell.source, re.DOTALL)[1], names)
    return names


def values(diagram, kind):
    return sorted(point.value for point in diagram.points if point.kind == kind)


def scipy_end(rates, start, until):
    return solve_ivp(lambda t, x: rates(*x), (0, until), start, "LSODA", rtol=1e-8, atol=1e-12).y[
        :, -1
    ]


def test_group_defence_lets_enrichment_remove_the_predator(projects):
    herd = projects["herd"]
    diagram = fw.bifurcations(herd, "K", (0.5, 4))
    # f = m is N^2 - 3N + 2 = 0; the nullcline's slope at N = 1 is 2 - 4.5/K.
    assert values(diagram, "transcritical") == approx([1, 2])
    assert values(diagram, "hopf") == approx([4.5 / 2])
    assert values(diagram, "homoclinic") == approx([2.570], abs=1e-3)
    for K, survives in [(2.569, True), (2.572, False)]:

        def rates(N, P, K=K):
            f = N / (1 + N + N**2 / 2)
            return [N * (1 - N / K) - f * P, (f - 0.4) * P]

        assert (scipy_end(rates, [1, 1.5], 1500)[1] > 0.01) == survives
    assert fw.simulate(herd.at(K=3), 500).final == approx({"N": 3, "P": 0}, abs=1e-6)


def test_a_quota_folds_where_a_fishing_rate_is_safe(projects):
    fishery = projects["fishery"]
    # The steady catch, (0.6N - 0.4)(1 - N/2), peaks at N = 4/3, where f = 4/7.
    best, rate = 0.4 / 3, 4 / 7 - 0.4
    quota = fw.bifurcations(fishery, "H", (0.01, 0.2), cycles=False)
    effort = fw.bifurcations(fishery, "F", (0, 0.4), cycles=False)
    assert values(quota, "fold") == approx([best])
    assert values(effort, "transcritical") == approx([2 / 3 - 0.4])
    assert rate * fw.simulate(fishery.at(F=rate), 500).final["P"] == approx(best)


@pytest.mark.parametrize(("H", "survives"), [(0.12, True), (0.125, False)])
def test_a_sudden_quota_can_fail_below_the_fold(projects, H, survives):
    def rates(N, P):
        return [N * (1 - N / 2) - N * P / (1 + N), (N / (1 + N) - 0.4) * P - H]

    fishery = projects["fishery"].at(H=H)

    def lost(t, x):
        return x[1]

    lost.terminal = True
    orbit = solve_ivp(lambda t, x: rates(*x), (0, 200), [2 / 3, 10 / 9], events=lost, rtol=1e-7)
    assert (orbit.y[1, -1] > 0.01) == survives
    assert (fw.simulate(fishery, 200).final["P"] > 0.01) == survives
    assert any(point.stable and point.state["P"] > 0 for point in fw.equilibria(fishery))


@pytest.mark.parametrize(("T", "quoted"), [(4, 0.015), (16, 0.28), (32, 0.036)])
def test_seasons_resonate(projects, T, quoted):
    def amplitude(s):
        run = fw.simulate(projects["seasons"].at(T=T, s=s), 600, times=np.linspace(0, 600, 6001))
        return np.ptp(run["N"][run.t > 400]) / 2

    # The trace is -1/15, the determinant 0.16, and the push s*N*(1 - N/2) = 4s/9.
    w = 2 * np.pi / T
    gain = 4 / 9 * w / np.hypot(0.16 - w**2, w / 15)
    assert amplitude(0.001) == approx(0.001 * gain, rel=0.01)

    def rates(t, N, P):
        eaten = N * P / (1 + N)
        return [1, (1 + 0.05 * np.sin(w * t)) * N * (1 - N / 2) - eaten, eaten - 0.4 * P]

    late = np.linspace(300, 400, 1001)
    orbit = solve_ivp(lambda t, x: rates(*x), (0, 400), [0, 2 / 3, 10 / 9], t_eval=late, rtol=1e-6)
    assert amplitude(0.05) == approx(np.ptp(orbit.y[1]) / 2, rel=0.01)
    assert amplitude(0.05) == approx(quoted, rel=0.02)


def test_analyses_that_need_constant_conditions_say_so(projects):
    for analysis in [fw.equilibria, lambda model: fw.bifurcations(model, "s", (0, 1))]:
        with pytest.raises(fw.ModelError, match="without `t`"):
            analysis(projects["seasons"])
    assert fw.cycle(projects["seasons"]).period == approx(16)


def test_an_allee_effect_ends_the_cycle_in_extinction(projects):
    sparse = projects["sparse"]
    (empty,) = (point for point in fw.equilibria(sparse) if point.state["N"] == 0)
    assert sorted(np.real(empty.eigenvalues)) == approx([-0.7, -0.2])
    diagram = fw.bifurcations(sparse, "m", (0.4, 1.1))
    assert values(diagram, "transcritical") == approx([1])
    assert values(diagram, "hopf") == approx([(1 + 0.2) / 2])
    assert values(diagram, "homoclinic") == approx([0.538], abs=1e-3)
    for m, survives in [(0.540, True), (0.537, False)]:

        def rates(N, P, m=m):
            return [N * (N - 0.2) * (1 - N) - N * P, (N - m) * P]

        assert (scipy_end(rates, [0.55, 0.15], 1500)[0] > 0.1) == survives
    assert max(fw.simulate(sparse.at(m=0.5), 500).final.values()) < 1e-9


@pytest.mark.parametrize(
    ("d", "guess", "beyond", "end"),
    [(0, [1, 0.15, 0.05], 0.1, 1), (0.5, [0.65, 0.05, 0.15], 0.2, 0)],
)
def test_a_corridor_fills_the_empty_wood_or_drains_the_full_one(projects, d, guess, beyond, end):
    def fold(unknowns):
        N, u = unknowns[:2], unknowns[2]
        share = u * u / (2 * u + d)  # Each end gets share*(N1 + N2) from a steady corridor.
        slopes = -3 * N**2 + 2.6 * N - 0.3 - u + share
        return [*(N * (N - 0.3) * (1 - N) - u * N + share * N.sum()), slopes.prod() - share**2]

    woods = projects["woods"].at(d=d)
    folds = values(fw.bifurcations(woods, "u", (0.01, 0.5), cycles=False), "fold")
    assert folds[0] == approx(fsolve(fold, guess)[2])
    if d:
        best = (1 - 0.3) ** 2 / 4
        assert folds[-1] == approx(best * d / (d - 2 * best))
    final = fw.simulate(woods.at(u=beyond), 1000).final
    assert [final["N_1"], final["N_2"]] == approx([end, end], abs=1e-6)
