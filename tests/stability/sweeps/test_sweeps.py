"""Orbit diagrams, maps, exponents and sensitivities, against closed forms and published values."""

import _thread
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from typed import BILLINGS, DISJOINT, HASTINGS_POWELL, MCCLUSKEY, PANJA, PHUC

import foodweb_kit as fw
from foodweb_kit.stability.sweeps import outcome_map

POND = fw.models.rosenzweig_macarthur()
RIVALS = fw.Model("x' = x*(1 - x - 2*y)\ny' = y*(1 - y - 2*x)")


def heights(peaks):
    ordered = np.sort(peaks)
    return ordered[np.diff(ordered, prepend=0) > 1e-4]


def test_regimes_of_the_pond_follow_its_two_thresholds():
    result = fw.regimes(POND, {"K": (0, 6), "m": (0.05, 0.95)}, points=30)
    K, m = np.meshgrid(result.x, result.y)
    invasion, hopf = m / (1 - m), (1 + m) / (1 - m)
    clear = (np.abs(K / invasion - 1) > 0.003) & (np.abs(K / hopf - 1) > 0.003)
    assert (result.survives["P"] == (invasion < K))[clear].all()
    assert (result.behaviour == np.where(hopf < K, "cycling", "steady"))[clear].all()
    assert result.survives["N"].all()

    curves = {curve.kind: curve for curve in result.curves}
    assert len(result.curves) == 2
    for kind, top in (("transcritical", 0), ("hopf", 1)):
        x, y = curves[kind].x, curves[kind].y
        assert x == pytest.approx((top + y) / (1 - y), rel=1e-6)
        assert (y.min(), x.max()) == pytest.approx((0.05, 6))


def test_the_fold_curve_passes_round_its_cusp():
    grazed = fw.Model("V' = r*V*(1 - V/K) - V^2/(1 + V^2)", {"r": 0.5, "K": 10}, {"V": 1})
    (curve,) = fw.regimes(grazed, {"r": (0.2, 0.8), "K": (3, 20)}, points=2).curves
    assert curve.kind == "fold"
    assert curve.y.min() == pytest.approx(27**0.5, rel=2e-3)
    for r, K in zip(curve.x, curve.y, strict=True):
        roots = np.roots([r / K, -r, 1 + r / K, -r])
        assert np.abs(roots - np.roll(roots, 1)).min() < 1e-2


def test_a_pitchfork_curve():
    toggle = fw.Model(
        "x' = a/(1 + y^2) - d*x\ny' = a/(1 + x^2) - d*y", {"a": 1, "d": 1}, {"x": 1, "y": 0.5}
    )
    curves = fw.regimes(toggle, {"a": (0.5, 4), "d": (0.5, 1.5)}, points=2).curves
    assert [curve.kind for curve in curves] == ["pitchfork"]
    assert curves[0].x == pytest.approx(2 * curves[0].y, rel=1e-5)


@pytest.mark.parametrize(
    ("p", "outcome"),
    [
        (0.8, "y alone, steady"),
        (0.6, "y and z only, steady"),
        (0.48, "coexistence, steady"),
        (0.42, "coexistence, cycling"),
        (0.34, "coexistence, cycling"),
        (0.325, "coexistence, chaotic"),
        (0.05, "y and z only, cycling"),
    ],
)
def test_regimes_of_the_refuge_model(p, outcome):
    ranges = {"p": (p - 1e-6, p + 1e-6), "gamma": (0.5, 0.500001)}
    assert set(fw.regimes(PANJA, ranges, points=2, curves=False).outcome.ravel()) == {outcome}


def test_blow_up_and_failure_are_marked():
    ranges = {"gamma12": (1.75, 2.75), "r1": (0.978, 0.9781)}
    result = fw.regimes(PHUC["5.2"], ranges, points=2, curves=False)
    assert list(result.behaviour[0]) == ["steady", "blow-up"]
    rooted = fw.Model("x' = sqrt(a) - b*x", {"a": 1, "b": 1}, {"x": 1})
    result = fw.regimes(rooted, {"a": (-1, 1), "b": (1, 2)}, points=2)
    assert list(result.behaviour[0]) == ["failed", "steady"]
    diagram = fw.orbit_diagram(rooted, "a", (-4, 4), points=2)
    assert list(diagram.failed) == [True, False]
    assert diagram.peaks[1] == pytest.approx([2])
    assert "blew up" in fw.plot(diagram).get_legend().get_texts()[0].get_text()


def test_a_deep_trough_is_not_extinction_and_a_harvested_stock_is():
    deep = fw.regimes(POND.at(e=0.5), {"K": (10, 40), "m": (0.02, 0.1)}, points=4, curves=False)
    assert set(deep.outcome.ravel()) == {"coexistence, cycling"}
    stock = fw.Model("N' = r*N*(1 - N) - H", {"r": 1, "H": 0}, {"N": 1})
    result = fw.regimes(stock, {"H": (0, 0.6), "r": (0.9, 1.1)}, points=2)
    assert list(result.outcome[0]) == ["N alone, steady", "extinction"]


def test_basins_of_symmetric_rivals_meet_on_the_diagonal():
    result = fw.basins(RIVALS, {"x": (0, 1), "y": (0, 1.013)}, points=12)
    x, y = np.meshgrid(result.x, result.y)
    assert (result.outcome == np.where(x > y, "x alone, steady", "y alone, steady")).all()
    assert "x alone" in fw.plot(result).get_label()


def test_basins_tell_apart_two_states_with_the_same_species():
    model = fw.Model("x' = -(x - 1)*(x - 2)*(x - 3)\ny' = 1 - y")
    result = fw.basins(model, {"x": (0, 4), "y": (0, 2)}, points=4)
    assert [name[-8:] for name in result.outcome[0]] == ["x=1, y=1"] * 2 + ["x=3, y=1"] * 2


def test_a_slowly_fading_spiral_is_not_a_cycle():
    sharp = fw.Model("N' = N*(1 - N/4.5) - tanh(N)*P\nP' = tanh(N)*P - 0.3*P")
    result = fw.basins(sharp, {"N": (0.6, 1), "P": (0.9, 1.1)}, points=12)
    assert set(result.outcome.ravel()) == {"coexistence, steady", "coexistence, cycling"}


def test_orbit_diagram_shows_the_doublings():
    diagram = fw.orbit_diagram(PANJA, "p", (0.34, 0.48), points=8, transient=3000, until=300)
    assert heights(diagram.peaks[0]) == pytest.approx(
        [1.30357, 1.37585, 1.47178, 1.47414], abs=1e-5
    )
    assert heights(diagram.peaks[1]) == pytest.approx([1.39019, 1.44514], abs=1e-5)
    assert heights(diagram.peaks[4]) == pytest.approx([1.279093], abs=1e-6)
    assert diagram.peaks[7] == pytest.approx([1.180383], abs=1e-6)


def test_orbit_diagram_of_a_seasonal_model():
    seasonal = fw.Model("x' = 1 + a*cos(t) - x", {"a": 0.5}, {"x": 1})
    diagram = fw.orbit_diagram(seasonal, "a", (0.2, 0.8), points=3, until=40)
    assert [row[-1] for row in diagram.peaks] == pytest.approx(1 + diagram.values / 2**0.5)


def test_any_executor_gives_identical_results():
    distributed = pytest.importorskip("distributed")

    def sweeps(executor):
        ranges = {"K": (0.5, 5), "m": (0.2, 0.7)}
        return (
            fw.regimes(POND, ranges, points=16, curves=False, executor=executor).outcome,
            fw.basins(RIVALS, {"x": (0, 1), "y": (0, 2)}, points=6, executor=executor).outcome,
            *fw.orbit_diagram(HASTINGS_POWELL, "b1", (2, 3), points=12, executor=executor).peaks,
        )

    options = {"n_workers": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        distributed.LocalCluster(**options) as cluster,
        distributed.Client(cluster) as client,
        ThreadPoolExecutor(1) as single,
    ):
        for results in zip(
            sweeps(None), sweeps(client.get_executor()), sweeps(single), strict=True
        ):
            assert all(np.array_equal(results[0], other) for other in results)


def test_an_interrupt_abandons_the_rest_of_a_sweep(monkeypatch, request):
    begun, real, first = [], outcome_map._settle_part, threading.Lock()

    def interrupted(*arguments):
        begun.append(1)
        if len(begun) > 1 and first.acquire(blocking=False):
            _thread.interrupt_main()
        return real(*arguments)

    if threading.current_thread() is not threading.main_thread():
        pytest.skip("only the main thread can be interrupted")
    # A job started in the background ignores interrupts.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    monkeypatch.setattr(outcome_map, "_settle_part", interrupted)
    with pytest.raises(KeyboardInterrupt):
        fw.regimes(POND, {"K": (0.5, 5), "m": (0.2, 0.7)}, points=500)
    assert len(begun) < 100  # of over 300 parts


@pytest.mark.parametrize(
    ("model", "until", "largest", "band", "divergence"),
    [(DISJOINT, 2e4, 0.0254, 0.002, -2.2601), (HASTINGS_POWELL, 5e4, 0.0068, 0.0008, -0.45684)],
)
def test_chaotic_spectra(model, until, largest, band, divergence):
    result = fw.lyapunov(model, until, transient=2000)
    assert result.exponents[:2] == pytest.approx([largest, 0], abs=band)
    assert result.exponents.sum() == pytest.approx(divergence, rel=0.01)
    assert band / 20 < result.errors[0] < band
    assert len(fw.plot(result).lines) == 3


def test_exponents_at_rest_are_the_eigenvalues_even_when_a_species_is_lost():
    assert fw.lyapunov(BILLINGS.at(beta=1.25), 500).exponents == pytest.approx([-0.25, -1, -1])
    focus = fw.lyapunov(BILLINGS.at(gamma=0.5), 4000).exponents
    assert focus == pytest.approx([-0.659724, -0.659724, -0.680552], abs=2e-3)


def test_exponents_of_a_cycle_follow_from_its_multipliers():
    loop = fw.cycle(POND.at(K=6))
    expected = np.log(np.abs(loop.multipliers)) / loop.period
    assert fw.lyapunov(POND.at(K=6), 200 * loop.period).exponents == pytest.approx(
        expected, abs=1e-4
    )


def test_sensitivities_of_the_island_chain():
    wolves = fw.sensitivity(BILLINGS.at(gamma=0.5), "gamma")
    assert list(wolves.derivative.values()) == pytest.approx([-1 / 3, 1 / 3, -2 / 3])
    assert list(wolves.elasticity.values()) == pytest.approx([-1 / 3, 1 / 3, -1 / 3])
    moose = fw.sensitivity(BILLINGS.at(beta=0.5), "beta")
    assert [bar.get_height() for bar in fw.plot(moose).patches] == pytest.approx(
        [1 / 5, -1, -1 / 7]
    )
    alone = fw.sensitivity(MCCLUSKEY.at(gamma=0.01), "beta")
    assert alone.derivative == pytest.approx({"x": 4, "y": 0})
    assert np.isnan(alone.elasticity["y"])
    assert fw.sensitivity(POND, "K").derivative["N"] == 0


def test_sensitivity_takes_the_equilibrium_that_is_reached_or_named():
    model = fw.Model("x' = -(x - a)*(x - 2)*(x - 3*a)", {"a": 1})
    assert fw.sensitivity(model.at(x=2.5), "a").derivative["x"] == pytest.approx(3)
    assert fw.sensitivity(model, "a", fw.equilibria(model)[0]).derivative["x"] == pytest.approx(1)


TRENDING = fw.Model("x' = a*t - b*x", {"a": 1, "b": 1}, {"x": 1})


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fw.regimes(POND, {"K": (1, 2)}), "two parameters"),
        (lambda: fw.regimes(POND, {"K": (1, 2), "N": (1, 2)}), "basins"),
        (lambda: fw.regimes(POND, {"k": (1, 2), "m": (1, 2)}), "did you mean `K`"),
        (lambda: fw.regimes(POND, {"K": (1, 2), "m": (1, 2)}, points=10**6), "500"),
        (lambda: fw.regimes(TRENDING, {"a": (1, 2), "b": (1, 2)}), "without `t`"),
        (lambda: fw.basins(POND, {"K": (1, 2), "N": (1, 2)}), "not a species"),
        (lambda: fw.basins(POND, {"P": (-1, 2), "N": (1, 2)}), "0 or more"),
        (lambda: fw.orbit_diagram(POND, "K", (1, 2), executor=4), "executor"),
        (lambda: fw.orbit_diagram(POND, "K", (2, 1)), "lower number first"),
        (lambda: fw.lyapunov(POND, -1), "above 0"),
        (lambda: fw.lyapunov(RIVALS, 1), "starting density"),
        (lambda: fw.sensitivity(fw.Model("x' = -(x - 1)^3 + a", {"a": 0}), "a"), "zero eigen"),
        (lambda: fw.sensitivity(fw.Model("x' = a", {"a": 1}), "a"), "no equilibrium"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(fw.ModelError, match=words):
        call()
