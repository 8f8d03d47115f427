"""What becomes of each orbit in a batch: who survives, and whether they rest, cycle or wander.

The orbits are run window by window, and after each window every kind of evidence is looked for. An
orbit gets a verdict only when some test is passed. One that uses up its allowance of work first is
unsettled, and its fate says what it was last seen doing.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.scales import Scales
from foodweb_kit.equations.totals import Pinned
from foodweb_kit.errors import BlowUpError
from foodweb_kit.solvers.coordinates import to_logs
from foodweb_kit.solvers.peaks import FLAT, HIGH
from foodweb_kit.solvers.runs import Batch

from . import chaos
from .closed_loops import Loops, find_loops
from .envelope import skip_ahead
from .escapes import Troughs, escaping, growing
from .history import History
from .steady_states import find_rest

# A loop that misses by fewer allowances than this, about a thousandth of its size in a sweep, is
# drifting slowly. Its swings are not irregular.
NEARLY_CLOSED = 1000
# Such a loop will probably close, so it is allowed this many times the crossings: two more windows.
GRACE = 4


class Fate(IntEnum):
    """A verdict on an orbit."""

    PENDING = 0
    STEADY = 1
    CYCLING = 2
    CHAOTIC = 3
    BLOW_UP = 4
    FAILED = 5
    # The rest are ways of being unsettled.
    BALANCED = 6
    SADDLE_LOOP = 7
    IRREGULAR = 8
    GROWING = 9
    SLOW = 10


# What an orbit without an attractor was doing, and what to try. Each completes "The orbit ...".
UNSETTLED = {
    Fate.BALANCED: "is balanced exactly on an unstable equilibrium. Start it a little off.",
    Fate.SADDLE_LOOP: (
        "nears a loop of saddles (a heteroclinic cycle), with ever deeper troughs and longer "
        "pauses, so it never settles. Plot `run.log10` of a long run to see it."
    ),
    Fate.IRREGULAR: (
        "keeps swinging, but neither repeats nor is clearly chaotic, as when two rhythms never "
        "fall into step (quasi-periodic motion). `lyapunov` over a long time can tell."
    ),
    Fate.GROWING: "has a density that is still growing. Look at a long run with `simulate`.",
    Fate.SLOW: (
        "is still changing, perhaps because a bifurcation is near. Look at a long run with "
        "`simulate`, or at `bifurcations`."
    ),
}


@dataclass(frozen=True)
class Patience:
    """How much work one orbit may have before it is called unsettled.

    Attributes:
        crossings: Crossings of its section since it last skipped ahead.
        steps: Steps of the solver.
        windows: Windows of time. Sixty doublings span the 18 decades that a float can count.
        chaos: Whether to test for chaos, which triples the cost of a window.
    """

    crossings: int
    steps: float
    windows: int = 80
    chaos: bool = True


class Fates(NamedTuple):
    """The verdicts on some orbits. Each array has a row for each.

    Attributes:
        fate: Its `Fate`.
        living: The species that survive, or that have not faded if it is unsettled.
        bounds: Their lowest and highest densities at the end.
        periods: The time for one turn, if it is cycling.
        held: The species that were ever held at 0, because they would have gone negative.
    """

    fate: Any
    living: Mask
    bounds: Array
    periods: Array
    held: Mask


class Settling:
    """Orbits on their way to a verdict. An orbit that comes to rest is left at its equilibrium.

    Attributes:
        rows: The orbits that have no verdict yet.
        fates: The verdicts so far.
    """

    def __init__(
        self, batch: Batch, pinned: Pinned, scales: Scales, patience: Patience, way: int = 1
    ) -> None:
        self.batch = batch
        self.pinned = pinned
        self.patience = patience
        self.history = History(batch, scales, way)
        count, n = batch.logs.shape
        self.rows = np.arange(count)
        self.fates = Fates(
            np.full(count, Fate.PENDING.value),
            np.zeros((count, n), dtype=bool),
            np.full((count, 2, n), np.nan),
            np.full(count, np.nan),
            batch.held,
        )
        self._troughs = Troughs(count, n)
        self._crossings = np.zeros(count)
        self._misses = np.full(count, np.inf)

    def finish(self) -> Fates:
        """Run until every orbit has its verdict."""
        while len(self.rows):
            self.run_window()
            self.judge()
        return self.fates

    def run_window(self) -> None:
        """Run the pending orbits for one more window."""
        self.history.advance(self.rows)
        self._crossings[self.rows] += self.history.counts[self.rows]
        for row in self.rows[self.batch.failed[self.rows]]:
            blown = isinstance(self.batch.errors[row], BlowUpError)
            self.fates.fate[row] = Fate.BLOW_UP if blown else Fate.FAILED
        self.rows = self.rows[self.fates.fate[self.rows] == Fate.PENDING]

    def judge(self) -> None:
        """Give a verdict on every orbit for which the latest window holds the evidence."""
        history = self.history
        if self.batch.periods is None:
            self._judge_rest()
        self._decide(self.rows[escaping(history, self.rows)], Fate.BLOW_UP)
        self._decide(self.rows[self._troughs.deepening(history, self.rows)], Fate.SADDLE_LOOP)

        turning = self.rows[history.intervals(self.rows) >= 2]
        if len(turning):
            loops = find_loops(history, self.pinned, turning)
            self._misses[turning] = loops.misses
            self._decide_loops(turning, loops)
            self._hurry_or_test(turning[~loops.closed], loops.lags[~loops.closed])
        self._give_up()

    def _judge_rest(self) -> None:
        rows = self.rows
        rest = find_rest(self.history, self.pinned, rows)
        for found, fate in ((rest.steady, Fate.STEADY), (rest.balanced, Fate.BALANCED)):
            states = rest.states[found]
            self._decide(rows[found], fate, states > 0)
            self.fates.bounds[rows[found]] = states[:, None]
            self.batch.held[rows[found]] |= rest.held[found]
            self.batch.logs[rows[found]] = to_logs(states, np.zeros(states.shape, dtype=bool))

    def _decide_loops(self, rows: Any, loops: Loops) -> None:
        """Measure each closed loop over one more turn, since its window began before it closed."""
        history, closed = self.history, loops.closed
        rows, living = rows[closed], loops.living[closed]
        turn = history.way * history.time_between(rows, loops.lags[closed])
        bounds = self.batch.advance(rows, self.batch.whole_periods(rows, turn)).bounds
        living &= ~history.run_out(rows, bounds[:, HIGH])
        self._decide(rows, Fate.CYCLING, living)
        self.fates.periods[rows] = np.abs(turn)
        self.fates.bounds[rows] = np.exp(bounds) * living[:, None]
        # Seasons may act only on a species that has gone, and leave the others at rest.
        low, high = self.fates.bounds[rows].swapaxes(0, 1)
        self.fates.fate[rows[(high <= low * (1 + FLAT)).all(axis=1)]] = Fate.STEADY

    def _hurry_or_test(self, rows: Any, lags: Any) -> None:
        """Of orbits that swing without closing, hurry on the smooth and test the rest for chaos."""
        skipped = skip_ahead(self.history, rows, lags, bool(self.pinned.system.pulls))
        self._crossings[rows[skipped]] = 0
        suspects = rows[~skipped & chaos.stationary(self.history, rows)]
        if self.patience.chaos and len(suspects):
            self._decide(suspects[chaos.sensitive(self.history, suspects)], Fate.CHAOTIC)

    def _give_up(self) -> None:
        history, rows, patience = self.history, self.rows, self.patience
        allowed = patience.crossings * np.where(self._misses[rows] > NEARLY_CLOSED, 1, GRACE)
        spent = (self._crossings[rows] > allowed) | (history.rounds >= patience.windows)
        rows = rows[spent | (self.batch.steps[rows] > patience.steps)]
        irregular = chaos.stationary(history, rows) & (self._misses[rows] > NEARLY_CLOSED)
        rising = growing(history, rows).any(axis=1)
        self._decide(rows, Fate.SLOW)
        self.fates.fate[rows[rising]] = Fate.GROWING
        self.fates.fate[rows[irregular]] = Fate.IRREGULAR

    def _decide(self, rows: Any, fate: Fate, living: Mask | None = None) -> None:
        if not len(rows):
            return
        if living is None:
            # On a loop of saddles every species comes back, however far it has sunk.
            gone = self.history.sunk if fate == Fate.SADDLE_LOOP else self.history.fading
            living = ~gone(rows)
        self.fates.fate[rows] = fate
        self.fates.living[rows] = living
        self.fates.bounds[rows] = np.exp(self.history.bounds[rows, -1]) * living[:, None]
        self.rows = self.rows[self.fates.fate[self.rows] == Fate.PENDING]
