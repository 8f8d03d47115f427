"""Fits against known truths, linear regression and the published lynx and hare values."""

import numpy as np
import pandas
import pytest
from scipy import stats

import foodweb_kit as fw
from foodweb_kit.data import multistart
from foodweb_kit.solvers.budgets import FULL, REDUCED
from tools import NOTEBOOKS

PELTS = fw.read_table(NOTEBOOKS / "data" / "hudson_bay.csv")
GUESS = fw.models.lotka_volterra().at(alpha=1, beta=0.1, gamma=1, delta=0.1)
RATES = ["alpha", "beta", "gamma", "delta"]
COLUMNS = {"N": "hare", "P": "lynx"}
GROWTH = fw.Model("dN/dt = r*N", {"r": 0.0})


@pytest.mark.parametrize("guess", [(1, 0.1, 1, 0.1), (5, 1, 5, 1), (0.05, 0.001, 0.1, 0.001)])
def test_lynx_and_hare(guess):
    result = fw.fit(GUESS.at(dict(zip(RATES, guess, strict=True))), PELTS, columns=COLUMNS)
    expected = [0.540, 0.0272, 0.796, 0.0237, 34.6, 5.84]
    assert list(result.estimates.values()) == pytest.approx(expected, rel=3e-3)
    assert result.rms == pytest.approx(0.219, abs=1e-3)
    assert len(fw.plot(result).figure.axes) == 2


def test_lynx_and_hare_in_pelts():
    result = fw.fit(GUESS, PELTS, columns=COLUMNS, log=False)
    assert [result.estimates[x] for x in RATES] == pytest.approx(
        [0.481, 0.0248, 0.926, 0.0275], rel=3e-3
    )


@pytest.mark.parametrize("observed", ["NP", "N"])
def test_it_leaves_the_local_minimum(observed):
    truth = GUESS.at(dict.fromkeys(RATES, 1), N=3, P=1)
    run = fw.simulate(truth, 30, np.arange(31))
    data, guess = {"t": run.t} | {x: run[x] for x in observed}, truth.at(dict.fromkeys(RATES, 2))
    assert fw.fit(guess, data, RATES).estimates == pytest.approx(truth.parameters, rel=1e-5)


def test_exponential_growth_is_a_linear_regression():
    years = np.array([2003, 2000, 2001, 2002, 2002, 2005, 2007.5])
    counts = 40 * np.exp(-0.3 * (years - 2000) + np.random.default_rng(1).normal(0, 0.1, 7))
    line = stats.linregress(years - 2000, np.log(counts))
    result = fw.fit(GROWTH, pandas.DataFrame({"n": counts}, index=pandas.Index(years, name="Year")))
    half = stats.t.ppf(0.975, 5) * line.stderr
    assert result.intervals["r"] == pytest.approx((line.slope - half, line.slope + half), rel=1e-5)
    assert result.estimates["N"] == pytest.approx(np.exp(line.intercept))
    fitted = np.exp(line.intercept + line.slope * (years - 2000))
    likelihood = stats.lognorm.logpdf(counts, result.rms, scale=fitted).sum()
    assert result.aic == pytest.approx(2 * 3 - 2 * likelihood)


def test_dates_gaps_and_zeros():
    days = pandas.date_range("2024-01-01", periods=8)
    counts = pandas.array([64, 32, None, 8, 4, 2, 0, 0], dtype="Int64")
    result = fw.fit(GROWTH, pandas.DataFrame({"when": days, "N": counts}))
    assert result.estimates == pytest.approx({"r": -np.log(2), "N": 64}, rel=1e-5)
    assert np.isnan(result.residuals["N"][2])
    assert "1 empty" in result.notes[0] and "below 1," in result.notes[1]


def test_what_the_data_cannot_tell_apart():
    model = fw.Model("dN/dt = (b - d)*N*(1 - N/K)", {"b": 2, "d": 1, "K": 5}, {"N": 1})
    t = np.arange(12)
    result = fw.fit(model, {"t": t, "N": 10 / (1 + 9 * np.exp(-0.7 * t))}, ["b", "d", "K"])
    assert "cannot tell b and d apart" in repr(result)
    assert result.intervals["b"][1] == np.inf
    assert result.intervals["K"] == pytest.approx((10, 10), rel=1e-4)


def test_bounds_and_a_model_with_time():
    model = fw.Model("dN/dt = a*cos(t)*N", {"a": 0.2}, {"N": 1})
    data = {"day": np.arange(5, 15), "N": np.exp(0.8 * np.sin(np.arange(10)))}
    assert fw.fit(model, data, "a", search=False).estimates["a"] == pytest.approx(0.8)
    held = fw.fit(model, data, "a", bounds={"a": (0, 0.5)}, search=False)
    assert held.estimates["a"] == pytest.approx(0.5) and "limit" in held.notes[0]


def test_a_table_is_a_view():
    model = fw.Model(GUESS.text, GUESS.parameters, labels={"N": "Hares", "P": "lynx"})
    explorer = fw.explore(model, RATES, [PELTS])
    explorer.set(alpha=0.540, beta=0.0272, gamma=0.796, delta=0.0237, N=34.6, P=5.84)
    assert explorer.figure.axes[0].texts[-1].get_text() == "RMS residual 0.219"


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (PELTS, {}, "columns="),
        (PELTS, {"columns": {"N": "hair"}}, "not a column"),
        (PELTS, {"columns": COLUMNS, "free": ["alfa"]}, "did you mean `alpha`"),
        (PELTS, {"columns": COLUMNS, "bounds": {"alpha": (2, 1)}}, "low, high"),
        ({"N": [3, 1, 2], "P": [1, 2, 1]}, {}, "time="),
        ({"t": [0, 1], "N": [1, -999]}, {}, "negative"),
        ({"t": [0, 1], "N": [1, 2]}, {}, "cannot fix"),
        ({"t": [0, 1], "N": [1]}, {}, "one length"),
        ([1, 2], {}, "dict of columns"),
    ],
)
def test_bad_requests(data, options, words):
    with pytest.raises(fw.ModelError, match=words):
        fw.fit(GUESS, data, **options)


def test_a_reduced_search_says_so(monkeypatch):
    def reduced(model, **options):
        counts = {"day": [0, 1, 2], "N": [3, 6, 12]}
        notes = fw.fit(model, counts, "r", **options).notes
        return [note for note in notes if "search was reduced" in note]

    with_time = fw.Model("dN/dt = r*t*N", {"r": 0.5})
    monkeypatch.setattr(multistart, "BUDGET", FULL)
    assert not reduced(GROWTH)
    assert "contain `t`" in reduced(with_time)[0]
    monkeypatch.setattr(multistart, "BUDGET", REDUCED)
    assert "Numba" in reduced(GROWTH)[0]
    assert not reduced(GROWTH, search=False)
