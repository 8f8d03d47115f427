"""Systems derived from others, against values worked out by hand."""

import numpy as np
import pytest

from foodweb_kit.compiler.graph import substitute
from foodweb_kit.equations.smooth_pieces import leeway, smooth_piece
from foodweb_kit.equations.switches import OFF, ON, SLIDING
from foodweb_kit.equations.system import System, growth, rates, system_of


def test_a_derived_system_has_its_own_formulas():
    whole = system_of("S' = -b*S*I\nI' = b*S*I")
    assert whole.formulas(growth)([0.75, 0.25], [2]) == pytest.approx([-0.5, 1.5])
    susceptible, infected = whole.densities
    # With I = 1 - S, what is left is S' = -b*S*(1 - S).
    reduced = System.derived_from(
        whole,
        species=("S",),
        densities=[susceptible],
        rates=substitute(whole.rates[:1], {infected: -susceptible + 1}),
    )
    assert reduced.formulas(rates)([0.75], [2]) == pytest.approx([-0.375])
    assert reduced.formulas(growth)([0.75], [2]) == pytest.approx([-0.5])
    assert whole.formulas(rates)([1, 1], [2]) == pytest.approx([-2, 2])


def test_the_pieces_of_a_harvest_above_a_threshold():
    whole = system_of("N' = N - (4*N if N > 2 else 0)")
    on, off, sliding = (smooth_piece(whole, (position,)) for position in (ON, OFF, SLIDING))
    states, p = np.array([[1.0], [3.0]]), np.empty(0)
    assert on.formulas(rates)([3], p) == pytest.approx([-9])
    assert off.formulas(rates)([3], p) == pytest.approx([3])
    assert np.sign(leeway(on, states, p)).tolist() == [-1, 1]
    assert np.sign(leeway(off, states, p)).tolist() == [1, -1]
    # Harvesting for a quarter of the time holds N at 2.
    assert (sliding.sliding, len(sliding.switches)) == (1, 0)
    assert sliding.formulas(rates)([2, 0.25], p) == pytest.approx([0, 0])


def test_new_rates_do_not_inherit_a_pieces_rates_per_head():
    piece = smooth_piece(system_of("N' = N if N < 2 else 0"), (ON,))
    backwards = System.derived_from(piece, rates=[-piece.rates[0]])
    assert backwards.formulas(growth)([1.5], []) == pytest.approx([-1])
