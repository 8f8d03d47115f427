"""Compiled rates and their derivatives against Python's arithmetic and finite differences."""

import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import foodweb_kit as fw
from foodweb_kit.compiler.calculus import jacobian
from foodweb_kit.equations.model import parameter_vector
from foodweb_kit.equations.system import growth, rates


def compiled(model, build, state):
    return model._system.formulas(build)(state, parameter_vector(model))


def slopes(system):
    return jacobian(system.rates, system.densities)


formulas = st.recursive(
    st.sampled_from(["x", "y", "k", "2", "0.5"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner),
        st.builds("{}/(1 + ({})**2)".format, inner, inner),
        st.builds("{}({})".format, st.sampled_from(["sin", "cos", "tanh", "abs", "-"]), inner),
        st.builds("{}(1 + ({})**2)".format, st.sampled_from(["log", "sqrt"]), inner),
        st.builds("(1 - exp(-abs({})))".format, inner),
        st.builds("{}({}, {} + 0.0123)".format, st.sampled_from(["min", "max"]), inner, inner),
        st.builds("x**k*{}".format, inner),
    ),
    max_leaves=8,
)


def by_python(text, x, y):
    return eval(text, {**vars(math), "x": x, "y": y, "k": 1.37})


@settings(max_examples=150)
@given(formulas)
def test_every_form_of_an_equation_agrees_with_python(text):
    model = fw.Model(f"x' = {text}\ny' = -y", {"k": 1.37})
    x, y, step = 0.731, 1.913, 1e-6
    expected = by_python(text, x, y)
    assume(abs(expected) < 1e6)
    assert float(model.equations["x"].subs({"x": x, "y": y, "k": 1.37})) == pytest.approx(expected)
    assert compiled(model, rates, [x, y])[0] == pytest.approx(expected)
    assert compiled(model, growth, [x, y])[0] == pytest.approx(expected / x)
    differences = [
        (by_python(text, x + dx, y + dy) - by_python(text, x - dx, y - dy)) / (2 * step)
        for dx, dy in np.eye(2) * step
    ]
    assert compiled(model, slopes, [x, y])[:2] == pytest.approx(differences, rel=1e-5, abs=1e-6)
    assert "\\frac{dx}{dt}" in model._repr_markdown_()
