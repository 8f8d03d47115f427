"""The coefficients that are borrowed from SciPy are there, and make a method of order 8.

A Runge-Kutta method has order p if, for every rooted tree of up to p nodes, its weights times the
tree's stage values give 1 / density. These are Butcher's order conditions, as given in Hairer,
Norsett and Wanner, "Solving Ordinary Differential Equations I".

The package is imported inside a fixture, since it cannot be imported once an attribute has gone.
"""

import importlib
import math
from functools import cache

import numpy as np
import pytest
import scipy
from scipy.integrate import DOP853

SHAPES = {
    "A": (12, 12),
    "B": (12,),
    "C": (12,),
    "E3": (13,),
    "E5": (13,),
    "D": (4, 16),
    "A_EXTRA": (3, 16),
    "C_EXTRA": (3,),
}
REMEDY = "Mend foodweb_kit/solvers/tableau.py, the only file that reads it."
CHANGED = f"SciPy {scipy.__version__} has changed the meaning of DOP853's tableau. {REMEDY}"


@pytest.mark.parametrize("name", SHAPES)
def test_scipy_still_has_the_attribute(name):
    found = f"SciPy {scipy.__version__}: the undocumented attribute DOP853.{name}"
    assert hasattr(DOP853, name), f"{found} has gone. {REMEDY}"
    assert np.shape(getattr(DOP853, name)) == SHAPES[name], f"{found} has changed shape. {REMEDY}"


@pytest.fixture
def tableau():
    return importlib.import_module("foodweb_kit.solvers.tableau")


@cache
def trees(nodes):
    """The rooted trees of this size. A tree is the sorted tuple of the trees on its root."""
    if nodes == 1:
        return {()}
    return {
        tuple(sorted((*trunk, branch)))
        for size in range(1, nodes)
        for branch in trees(size)
        for trunk in trees(nodes - size)
    }


def size(tree):
    return 1 + sum(map(size, tree))


def density(tree):
    return size(tree) * math.prod(map(density, tree))


def stage_values(tree, A):
    return math.prod((A @ stage_values(branch, A) for branch in tree), start=np.ones(len(A)))


def worst_miss(weights, A, order, share=1):
    """How far the weights are from meeting one order's conditions, a `share` along the step."""
    return max(
        abs(weights @ stage_values(tree, A)[: len(weights)] - share**order / density(tree))
        for tree in trees(order)
    )


def test_no_tree_is_left_out():
    assert [len(trees(nodes)) for nodes in range(1, 9)] == [1, 1, 2, 4, 9, 20, 48, 115]


def test_each_stage_is_taken_at_its_own_time(tableau):
    assert tableau.A.sum(axis=1) == pytest.approx(tableau.C, abs=1e-13), CHANGED


@pytest.mark.parametrize(
    ("difference", "order"), [(None, 8), ("FIFTH_ORDER_ERROR", 5), ("THIRD_ORDER_ERROR", 3)]
)
def test_the_step_and_its_two_companions_have_their_orders(tableau, difference, order):
    weights = tableau.A[tableau.END_STAGE, : tableau.END_STAGE + 1]
    if difference:
        weights = weights - getattr(tableau, difference)
    assert max(worst_miss(weights, tableau.A, k) for k in range(1, order + 1)) < 1e-12, CHANGED
    assert worst_miss(weights, tableau.A, order + 1) > 1e-7, CHANGED


@pytest.mark.parametrize("s", [0.1, 0.5, 0.8])
def test_the_polynomial_within_a_step_has_order_seven(tableau, s):
    step = tableau.A[tableau.END_STAGE]
    first, last = np.eye(tableau.STAGES)[[0, tableau.END_STAGE]]
    terms = [step, first - step, 2 * step - first - last, *tableau.INTERPOLANT]
    weights = np.cumprod([s, 1 - s, s, 1 - s, s, 1 - s, s]) @ np.array(terms)
    assert max(worst_miss(weights, tableau.A, k, s) for k in range(1, 8)) < 1e-11, CHANGED
