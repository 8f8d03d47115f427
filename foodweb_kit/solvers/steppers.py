"""Which stepper takes a problem.

The two steppers share one interface. Each is made from a `Problem`, a time, a state and the time
at which to end. Its `advance` takes at most `batch` steps, returns them as `Steps`, and leaves `t`
and `u` where they stopped. So control comes back to Python often, and the rest of the package is
written once for both. `cost` is what one step takes, for comparing them.
"""

from dataclasses import dataclass

from foodweb_kit.compiler.jit import COMPILED

from .dense_output import STIFF, Steps
from .dormand_prince import DormandPrince
from .lsoda import Lsoda

Stepper = DormandPrince | Lsoda

# LSODA is tried only if more than this many explicit steps remain. One batch of its own costs as
# much as 16,000 of those, so on a much shorter stretch the trial could not pay for itself.
LONG_STRETCH = 3e4
# With this many to go, which is the limit for a run, it is tried even without a sign of stiffness.
HOPELESS_STRETCH = 1e6
# LSODA factorises a dense matrix, at a cost that grows as the cube of the number of species. This
# is a choice of where that outweighs the steps saved.
MAX_IMPLICIT_SPECIES = 200
# Two stalls within this share of the time are one. It is a margin over the solver's tolerance.
SAME_STALL = 1e-6


def choose_stepper(lsoda: bool = False) -> type[DormandPrince] | type[Lsoda]:
    """Dormand-Prince, unless LSODA is asked for or there is no Numba to compile the other."""
    return Lsoda if lsoda or not COMPILED else DormandPrince


def worth_restarting(stepper: Stepper, stalled_at: float) -> bool:
    """Whether a stall may be the stepper's own fault, given the time of any stall before it.

    After a long calm, LSODA can stride into an overflow and never find its way back. A true
    singularity stops a fresh start at the same place.
    """
    return type(stepper) is Lsoda and abs(stepper.t - stalled_at) > SAME_STALL * abs(stepper.t)


@dataclass
class Handover:
    """Gives a long stiff stretch to LSODA, for as long as it covers time more cheaply.

    A stepper's pace is the time that it covers for each unit of its `cost`.

    Attributes:
        usual: The stepper that takes everything else.
        usual_pace: Its pace when LSODA last took over.
        patience: How many batches to wait before trying LSODA. It doubles with every trial that
            fails, so that those take a shrinking share of the run.
        waited: The batches since the usual stepper last took over.
    """

    usual: type[DormandPrince] | type[Lsoda]
    usual_pace: float = 0.0
    patience: int = 1
    waited: int = 0

    def next_stepper(self, stepper: Stepper, steps: Steps, covered: float) -> Stepper:
        """The stepper for the next batch, after one whose `steps` have `covered` some time."""
        self.waited += 1
        pace = covered / max(len(steps.polynomials), 1) / stepper.cost
        remaining = abs(stepper.end - stepper.t)
        worthwhile = remaining > LONG_STRETCH * pace and len(stepper.u) <= MAX_IMPLICIT_SPECIES
        # The test for stiffness can be fooled, as by rounding error in a species that is at rest.
        hopeless = type(stepper) is DormandPrince and remaining > HOPELESS_STRETCH * pace
        if (steps.status == STIFF or hopeless) and self.waited >= self.patience and worthwhile:
            self.usual_pace = pace
            self.patience *= 2
            return Lsoda(stepper.problem, stepper.t, stepper.u, stepper.end)
        if type(stepper) is not self.usual and pace >= self.usual_pace:
            self.patience = 1
        if type(stepper) is not self.usual and pace < self.usual_pace and remaining > 0:
            self.waited = 0
            return self.usual(stepper.problem, stepper.t, stepper.u, stepper.end)
        return stepper
