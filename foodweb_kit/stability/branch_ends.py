"""Why a branch of equilibria or of cycles stops."""

from dataclasses import dataclass
from enum import Enum

from foodweb_kit.arguments import listed


class Stop(Enum):
    """The reasons. Each value completes the sentence "At this value the branch ..."."""

    RANGE_END = "reaches the end of the range"
    SWITCH = "meets a switch"
    CLOSED = "closes on itself"
    LOST = "cannot be followed further"
    STEP_LIMIT = "reaches the limit on steps"
    EXTINCTION = "loses {species}"

    # Equilibria only.
    INFINITY = "runs off to infinite {species}"
    ZERO_FREQUENCY = "stops swinging"

    # Cycles only.
    HOPF = "meets a Hopf point"
    PERIOD_DOUBLING = "meets a period doubling"
    HOMOCLINIC = "ends in a homoclinic loop"
    SIMPLER_ORBIT = "merges with a simpler orbit"
    NEUTRAL_FAMILY = "goes on as a family of neutral cycles"
    DOUBLING_LIMIT = "reaches the limit on doublings"
    PERIOD_LIMIT = "reaches the limit on the period"

    @property
    def gave_up(self) -> bool:
        """Whether it is the method that stops here, though the branch itself may go on."""
        return self in (Stop.LOST, Stop.STEP_LIMIT, Stop.DOUBLING_LIMIT, Stop.PERIOD_LIMIT)


@dataclass(frozen=True)
class End:
    """One end of a branch: why it stops, and the species that vanish or escape there."""

    stop: Stop
    species: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.stop in (Stop.EXTINCTION, Stop.INFINITY):
            return self.stop.value.format(species=listed(self.species))
        return self.stop.value
