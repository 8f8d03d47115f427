import contextlib
import copy
import math
import pickle

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import foodweb_kit as fw
from foodweb_kit.compiler.calculus import jacobian
from foodweb_kit.equations.model import parameter_vector
from foodweb_kit.equations.system import growth, rates

LOGISTIC = fw.Model("dN/dt = r*N*(1 - N/K)", {"r": 1, "K": 2}, {"N": 0.5})


def compiled(model, build, state):
    return model._system.formulas(build)(state, parameter_vector(model))


def slopes(system):
    return jacobian(system.rates, system.densities)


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


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("N' = rN", "Line 1: `rN` is not defined: did you mean `r\\*N`"),
        ("\nx = 1\nN' = 2N", "Line 2: `2N`.*`2\\*N`"),
        ("N' = r(1-N)", "`r` is not a function.*`r\\*"),
        ("N' = (1-N)(1+N)", "lacks an operator"),
        ("N' = if N > 1 then 0 else 1", "A switch reads"),
        ("N' = r N", "`r\\*N`"),
        ("N' = k*N", "`k` is not defined: did you mean `K`"),
        ("N' = q*w*N", "`q` is not defined.*parameters.*`w`"),
        ("N' = ln(N)", "`log"),
        ("N' = e^N", "exp"),
        ("N' = np.exp(N)", "bare name"),
        ("N' = r*[1-N]", "round brackets"),
        ("N' = r*(1-N", "never closed"),
        ("N' = r*", "cannot read"),
        ("N' =", "empty"),
        ("N' = 0,5*N", "0.5"),
        ("N = r*N", "no rate"),
        ("N' = r\nN' = K", "Line 2.*already defined on line 1"),
        ("a = b\nb = a\nN' = a", "in terms of itself"),
        ("t' = 1", "already has a meaning"),
        ("N' = N/0", "division by zero"),
        ("N' = sqrt(-1)", "imaginary"),
        ("N' = min(N)", "two or more"),
        ("N' = 1 if t else 0", "needs a comparison"),
        ("N' = 1 if t < 2", "else"),
        ("N' = t < 2", "needs a switch"),
        ("r*N", "not an equation"),
        ("", "no rate"),
        ('N\' = __import__("os")', "Line 1"),
        ("N' = 9**9**9", "exponent"),
        ("N' = ((9^99)^99)^99", "1e308"),
        ("N' = exp(1000000000000*log(2))", "1e308"),
        ("N' = 1e999", "1e308"),
        pytest.param("N' = " + "(" * 10_000 + "N" + ")" * 10_000, "nest", id="brackets"),
        pytest.param("N' = " + "-" * 1500 + "N", "nest|cannot read", id="signs"),
        pytest.param("N' = " + "N+" * 5000 + "N", "parts", id="long line"),
        pytest.param("N' = N\n" + "#" * 60_000, "limit", id="long text"),
        pytest.param(
            "N' = a30\na0 = N\n" + "".join(f"a{i + 1} = a{i}*sin(a{i})\n" for i in range(30)),
            "parts|nest",
            id="doubling terms",
        ),
    ],
)
def test_a_mistake_is_named(text, message):
    with pytest.raises(fw.ModelError, match=message):
        fw.Model(text, {"r": 1, "K": 2})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"K": math.nan}, "`K` is nan"),
        ({"K": "big"}, "`K` is 'big'"),
        ({"K": 10**400}, "`K` is inf"),
        ({"K": [1, 2]}, "finite number"),
        ({"N": -1}, "`N` starts at -1"),
        ({"k": 3}, "did you mean `K`"),
        ([1, 2], "dict"),
    ],
)
def test_a_bad_value_is_named(change, message):
    with pytest.raises(fw.ModelError, match=message):
        LOGISTIC.at(change)


def test_at_copies_and_shares_compiled_code():
    changed = LOGISTIC.at({"K": 5}, N=2)
    assert (changed.parameters, changed.initial) == ({"r": 1, "K": 5}, {"N": 2})
    assert (LOGISTIC.parameters, LOGISTIC.initial) == ({"r": 1, "K": 2}, {"N": 0.5})
    assert changed._system is LOGISTIC._system


def test_a_model_is_immutable_and_picklable():
    with pytest.raises(TypeError, match="at"):
        LOGISTIC.parameters["K"] = 3
    with pytest.raises(AttributeError, match="at"):
        LOGISTIC.initial = {}
    pond = fw.models.rosenzweig_macarthur("cycle")
    for twin in (pickle.loads(pickle.dumps(pond)), copy.deepcopy(pond)):
        assert twin == pond
        assert twin.labels == pond.labels
        assert fw.simulate(twin, 5).final == fw.simulate(pond, 5).final


def test_typesetting_keeps_the_order_typed_and_labels_stay_text():
    model = fw.Model(
        "x_1' = beta*x_1*(1 - x_1/K) - 2e-5", {"beta": 1, "K": 2}, labels={"K": "<b>a</b> $|"}
    )
    page = model._repr_markdown_()
    assert r"\beta\,x_{1}\,\left(1 - \frac{x_{1}}{K}\right) - 2\times 10^{-5}" in page
    assert "<b>" not in page
    assert "&#36;" in page


def test_jacobian_in_sympy():
    N, r, K = sp.symbols("N r K")
    assert sp.expand(LOGISTIC.jacobian[0, 0]) == r - 2 * r * N / K
    assert fw.Model("N' = abs(N - 1)").jacobian[0, 0] == sp.sign(N - 1)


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


@settings(max_examples=400)
@given(
    st.lists(
        st.sampled_from(
            [*"Nrt012()+-*/^,<>.=' \n", "if", "else", "not", "and", "exp", "min", "pi"]
        ),
        max_size=12,
    )
)
def test_any_text_gives_a_model_or_a_model_error(words):
    with contextlib.suppress(fw.ModelError):
        model = fw.Model("N' = " + " ".join(words), {"r": 1})
        assert model.species[0] == "N"
        assert model._repr_markdown_().startswith("$$")
