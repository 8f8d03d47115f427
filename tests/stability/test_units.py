"""No answer depends on the units of the species or of time, or on the order of the equations."""

from functools import cache

import numpy as np
import pytest
from rescaled import rescaled

import foodweb_kit as fw

pytestmark = pytest.mark.filterwarnings("error")

POND = "N' = N*(1 - N/K) - N*P/(1 + N); P' = P*(N/(1 + N) - m)"
# Each has a model, and two parameters with ranges that cross a change of outcome.
MODELS = {
    "pond": (POND, {"K": 3, "m": 0.4}, {"N": 1, "P": 0.5}, {"K": (0.5, 5), "m": (0.2, 0.7)}),
    "seasons": (
        "K = c*(1 + 0.5*sin(2*pi*t/10));" + POND,
        {"c": 2, "m": 0.4},
        {"N": 1, "P": 0.5},
        {"c": (0.3, 2), "m": (0.35, 0.7)},
    ),
    "closed loop": (
        "up = N*P/(0.1 + N); eaten = P*Z/(1 + P); N' = 0.1*P - up + m*Z + (1 - g)*eaten;"
        "P' = up - 0.1*P - eaten; Z' = g*eaten - m*Z",
        {"g": 0.5, "m": 0.2},
        {"N": 3, "P": 1, "Z": 1},
        {"g": (0.2, 0.8), "m": (0.1, 0.5)},
    ),
    "stages": (
        "J' = b*A - J - J*J; A' = J - d*A - A*W; W' = W*(A - 0.5)",
        {"b": 3, "d": 0.5},
        {"J": 0, "A": 1, "W": 0.2},
        {"b": (0.1, 3), "d": (0.3, 1.5)},
    ),
    "roots": (
        "x' = x*(r - x^0.5 - c*y); y' = y*(1 - y^0.5 - 2*x)",
        {"r": 1, "c": 2},
        {"x": 0.6, "y": 0.2},
        {"r": (0.2, 1.5), "c": (0.1, 3)},
    ),
    "quota": (
        "N' = N*(1 - N) - H - N*P; P' = P*(N - m)",
        {"H": 0.05, "m": 0.5},
        {"N": 0.7, "P": 0.1},
        {"H": (0, 0.4), "m": (0.4, 1.2)},
    ),
    "threshold": (
        "N' = N*(1 - N) - (E*N if N > 0.4 else 0) - N*P; P' = P*(N - m - P)",
        {"E": 0.9, "m": 0.3},
        {"N": 0.9, "P": 0.3},
        {"E": (0.1, 1.5), "m": (0.1, 0.9)},
    ),
    "ratios": (
        "x' = x*(1 - x) - a*x*y/(x + y); y' = y*(x/(x + y) - d)",
        {"a": 1.2, "d": 0.5},
        {"x": 0.5, "y": 0.3},
        {"a": (0.5, 4), "d": (0.3, 1.3)},
    ),
}


def attempt(verb, *arguments, **options):
    try:
        return verb(*arguments, **options)
    except (fw.ModelError, fw.SolverError) as error:
        return type(error)


def answers(model, ranges, units, time):
    """What every verb says, in the original units: the words, and then the numbers."""
    words, numbers, names = {}, {}, sorted(units)
    parameter, ends = next(iter(ranges.items()))

    def densities(state):
        return [state[name] / units[name] for name in names]

    def described(point):
        return [*densities(point.state), *np.nan_to_num(point.eigenvalues) * time]

    results = {
        "run": attempt(fw.simulate, model, 7 * time),
        "equilibria": attempt(fw.equilibria, model),
        "reached": attempt(fw.equilibria, model, reached=True),
        "sensitivity": attempt(fw.sensitivity, model, parameter),
        "cycle": attempt(fw.cycle, model),
        "lyapunov": attempt(fw.lyapunov, model, 2000 * time),
    }
    for verb, result in results.items():
        if isinstance(result, type):
            words[verb] = result
        elif verb == "run":
            numbers[verb] = densities(result.final)
        elif verb == "sensitivity":
            numbers[verb] = densities(result.derivative)
        elif verb == "cycle":
            words[verb] = result.stable
            numbers[verb] = [result.period / time, *densities(result.max), *result.multipliers]
        elif verb == "lyapunov":
            numbers[verb] = result.exponents * time
        else:
            points = sorted(result, key=lambda x: np.round(densities(x.state), 6).tolist())
            words[verb] = [point.kind for point in points]
            numbers[verb] = [x for point in points for x in described(point)]

    tops = zip(names, (2, 1.7), strict=False)  # uneven, so that no start is on a line of symmetry
    starts = {name: (0.1 * units[name], top * units[name]) for name, top in tops}
    maps = fw.regimes(model, ranges, points=3, curves=False), fw.basins(model, starts, points=2)
    for verb, result in zip(("regimes", "basins"), maps, strict=True):
        words[verb] = [result.behaviour.tolist(), *(result.survives[x].tolist() for x in names)]
    peaks = fw.orbit_diagram(model, parameter, ends, names[0], points=3).peaks
    numbers["orbit_diagram"] = [row.max() / units[names[0]] for row in peaks]
    return words, numbers


@cache
def original(name):
    *definition, ranges = MODELS[name]
    model = fw.Model(*definition)
    return model, answers(model, ranges, dict.fromkeys(model.species, 1), 1)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", MODELS)
def test_every_verb_gives_the_same_answer(name, seed):
    model, (words, numbers) = original(name)
    other = rescaled(model, [seed, len(name)])
    other_words, other_numbers = answers(other.model, MODELS[name][-1], other.units, other.time)
    assert other_words == words
    for verb, expected in numbers.items():
        # The directions of an exponent's frame begin at random, and take a while to line up.
        error = 5e-3 if verb == "lyapunov" else 1e-5
        assert other_numbers[verb] == pytest.approx(expected, rel=error, abs=error), verb
