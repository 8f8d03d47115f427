"""The ways of writing an equation, and of naming things in it."""

import math

import pytest
import sympy as sp

import foodweb_kit as fw


@pytest.mark.parametrize(
    "text",
    [
        "N' = r*N - r*N^2/K",
        "dN / dt = room*r*N  # terms in any order\nroom = 1 - N/K",
        "N\u2032 = r \u00d7 N \u00b7 (1 \u2212 N\u00f7K)",
        "\ufeffdN/dt = r*(N - N\u00b2/K)\r\n",
        "dN/dt = r*N*(1\n   - N/K)",
        "x = N/K; N' = r*N - r*N*x**1",
    ],
)
def test_spellings_of_one_equation(text):
    N, r, K = sp.symbols("N r K")
    assert sp.expand(fw.Model(text, {"r": 1, "K": 2}).equations["N"] - r * N * (1 - N / K)) == 0


@pytest.mark.parametrize(
    "name", ["beta", "gamma", "S", "E", "I", "e", "lambda", "in", "β", "µ", "_0"]
)
def test_any_name_is_the_students(name):
    as_parameter = fw.Model(f"N' = {name}*N", {name: 0.25}, {"N": 1})
    as_species = fw.Model(f"d{name}/dt = 0.25*{name}", initial={name: 1})
    assert fw.simulate(as_parameter, 4).final["N"] == pytest.approx(math.e)
    assert fw.simulate(as_species, 4).final[name] == pytest.approx(math.e)
