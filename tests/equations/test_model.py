"""A model's values, its copies and its SymPy forms."""

import copy
import math
import pickle

import pytest
import sympy as sp

import foodweb_kit as fw

LOGISTIC = fw.Model("dN/dt = r*N*(1 - N/K)", {"r": 1, "K": 2}, {"N": 0.5})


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


def test_jacobian_in_sympy():
    N, r, K = sp.symbols("N r K")
    assert sp.expand(LOGISTIC.jacobian[0, 0]) == r - 2 * r * N / K
    assert fw.Model("N' = abs(N - 1)").jacobian[0, 0] == sp.sign(N - 1)
