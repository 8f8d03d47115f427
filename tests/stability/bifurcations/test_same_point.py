"""When two results count as one bifurcation."""

import numpy as np
import pytest

from foodweb_kit.stability.bifurcations.diagram import Point
from foodweb_kit.stability.bifurcations.same_point import COARSE, FINE, same_point
from foodweb_kit.stability.parameter_range import ParameterRange

RANGE = ParameterRange(0, 1, 2)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_a_trace_of_a_species_is_judged_by_its_typical_density(unit):
    absent = Point("transcritical", 1.5, {"x": unit, "y": 0})
    trace = Point("transcritical", 1.5, {"x": unit, "y": 1e-6 * unit})
    typical = np.full(2, unit)
    assert same_point(RANGE, absent, trace, COARSE, typical)
    assert not same_point(RANGE, absent, trace, FINE, typical)


def test_a_cycle_is_known_by_its_peaks_and_period_and_not_by_its_phase():
    def doubling(x, period, value=1.5):
        return Point("period_doubling", value, {"x": x}, period, _bounds=np.array([[1], [3]]))

    assert same_point(RANGE, doubling(1, 10), doubling(2, 10))
    assert not same_point(RANGE, doubling(1, 10), doubling(1, 20))
    assert not same_point(RANGE, doubling(1, 10), doubling(1, 10, value=1.501))
