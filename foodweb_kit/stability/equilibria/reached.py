"""The equilibrium that is reached from the initial state, for a model of any size.

The orbit is followed until `attractors` has the evidence that it is coming to rest. The equilibrium
is then one that was solved for, never merely the last state of a run.
"""

import numpy as np

from foodweb_kit.equations.model import Model, parameter_vector
from foodweb_kit.equations.scales import scales_of
from foodweb_kit.equations.smooth_pieces import smooth_piece
from foodweb_kit.equations.totals import pin
from foodweb_kit.errors import SolverError
from foodweb_kit.solvers.runs import make_runs
from foodweb_kit.stability.attractors.fates import UNSETTLED, Fate, Patience, Settling
from foodweb_kit.stability.attractors.steady_states import ARRIVED, polish
from foodweb_kit.stability.remarks import floor_notes

from .equilibrium import Equilibrium, classify
from .roots import Root

# One orbit can afford a tighter tolerance and more patience than each point of a sweep: a few
# seconds at most for a small model.
TOLERANCE = 1e-9
PATIENCE = Patience(crossings=1000, steps=2e6)
# The relative error allowed for in the state. Newton's method does better at a simple root, but a
# large landscape has directions in which its equations are nearly flat.
UNCERTAINTY = 1e-10

_NOT_AT_REST = UNSETTLED | {
    Fate.CYCLING: "is still changing, and always will, for it is on a cycle. Try `cycle`.",
    Fate.CHAOTIC: "is still changing, and appears to be chaotic. Try `lyapunov`.",
    Fate.BLOW_UP: "grows without bound. Add a term that limits growth.",
}


def reached_equilibrium(model: Model) -> Equilibrium:
    """Where the orbit comes to rest. That is unstable if nothing ever disturbs it the right way."""
    batch, pinned, p = make_runs(model, tolerance=TOLERANCE), pin(model), parameter_vector(model)
    scales = scales_of(batch.system, p, batch.starts[0])
    fates = Settling(batch, pinned, scales, PATIENCE).finish()
    if error := batch.errors[0]:
        raise error
    notes = floor_notes(model, fates.held[0])
    if fates.fate[0] not in (Fate.STEADY, Fate.BALANCED):
        reason = (
            f"No equilibrium is reached from this start: the orbit {_NOT_AT_REST[fates.fate[0]]}"
        )
        raise SolverError(" ".join([reason, *notes]))

    positions = tuple(batch.positions[0].astype(int).tolist())
    state = fates.bounds[0, 0]
    piece = smooth_piece(pinned.system, positions)
    if piece.sliding:  # A fate keeps only the densities, so the switches' shares are found again.
        state = polish(piece, pinned.parameters(p)[None], state[None], ARRIVED)[0][0]
    held = fates.held[0] & (state[: len(model.species)] == 0)
    root = Root(np.array(state), UNCERTAINTY)
    return classify(model, pinned, positions, root, held, pinned.notes + notes)
