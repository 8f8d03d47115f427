"""What the tests of bifurcation diagrams share."""

import pytest

import foodweb_kit as fw

TC, PD = "transcritical", "period_doubling"
# Rotation at unit speed about (3, 3), with the radius growing at the rate g.
RING = "X = x - 3; Y = y - 3; R = X^2 + Y^2; g = {}; x' = X*g - Y; y' = Y*g + X"


def diagram(equations, span, **options):
    """The diagram in the parameter `a` of equations separated by semicolons."""
    return fw.bifurcations(fw.Model(equations.replace("; ", "\n"), {"a": 1}), "a", span, **options)


def values(result, kind):
    return [point.value for point in result.points if point.kind == kind]


def cycles(result):
    return [branch for branch in result.branches if branch.kind == "cycle"]


def check(result, **expected):
    """The diagram has these points and no others, and no branch was lost."""
    assert {point.kind for point in result.points} == set(expected)
    for kind, wanted in expected.items():
        tolerance = 1e-5 if kind == "homoclinic" else 1e-6
        assert values(result, kind) == pytest.approx(wanted, rel=tolerance, abs=1e-8)
    assert not [end for branch in result.branches for end in branch.ends if "cannot" in end]


def check_hopf(result, coefficients, periods):
    points = [point for point in result.points if point.kind == "hopf"]
    assert [point.coefficient for point in points] == pytest.approx(coefficients, rel=1e-5)
    assert [point.period for point in points] == pytest.approx(periods, rel=1e-6)
    names = ["supercritical" if x < 0 else "subcritical" for x in coefficients]
    assert [point.criticality for point in points] == names
