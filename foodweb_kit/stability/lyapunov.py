"""`lyapunov`: the rates at which neighbouring orbits part, in every direction.

A frame of perpendicular directions is carried along the orbit by the linearised flow, and the
rate at which each is stretched is averaged. This is the continuous QR method.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from foodweb_kit.arguments import number, positive
from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.calculus import jacobian
from foodweb_kit.compiler.graph import Node, in_rows
from foodweb_kit.equations.model import Model, system_for
from foodweb_kit.equations.switches import SLIDING
from foodweb_kit.equations.system import System
from foodweb_kit.errors import ModelError, SolverError
from foodweb_kit.notebook_repr import Tabular, rounded
from foodweb_kit.solvers.dense_output import STALLED
from foodweb_kit.solvers.problem import Problem
from foodweb_kit.solvers.runs import Batch, make_run, make_runs
from foodweb_kit.solvers.steppers import choose_stepper
from foodweb_kit.workers import progress

from .subcommunity import Subcommunity, require_small

MAX_SPECIES = 12
MAX_STEPS = 20_000_000
_BLOCKS = 40


@dataclass(frozen=True, repr=False, eq=False)
class Exponents(Tabular):
    """The result of `lyapunov`.

    Attributes:
        exponents: The Lyapunov exponents, largest first, per unit of time.
        errors: Their standard errors, from 40 blocks of the run.
        t: The time at the end of each block, counted from the end of the transient.
        running: The estimates at those times, a row for each.
    """

    exponents: Array
    errors: Array
    t: Array
    running: Array

    def _table(self) -> tuple[list[list[str]], list[str]]:
        rows = [["exponent", "standard error"]]
        for value, error in zip(self.exponents, self.errors, strict=True):
            digits = min(6, -int(np.floor(np.log10(error + 1e-300))))
            rows.append([rounded(round(value, digits)), rounded(round(error, digits))])
        return rows, []


def lyapunov(model: Model, until: float, transient: float | None = None) -> Exponents:
    """The Lyapunov spectrum of whatever the model settles on. A positive exponent means chaos.

    Args:
        model: A model with a starting density for every species.
        until: The length of time to average over.
        transient: How long to run before that. By default, a tenth of `until`.

    Example:
        >>> logistic = Model("dN/dt = 2*N*(1 - N)", initial={"N": 0.1})
        >>> lyapunov(logistic, 100, transient=20).exponents.round(6)
        array([-2.])
    """
    system = system_for(model, "lyapunov", autonomous=True)
    require_small(system, "lyapunov", MAX_SPECIES)
    block = positive(until, "until") / _BLOCKS
    transient = until / 10 if transient is None else number(transient, "transient")
    if transient < 0:
        raise ModelError(f"`transient` is {transient:g}: give a time of 0 or more.")
    batch = make_runs(model, tolerance=1e-9)
    with progress(_BLOCKS * 5 + 4, "Lyapunov exponents") as bar:
        for _ in range(10):
            _advance(batch, max(transient, 1e-9 * block) / 10)
        start, highs = batch.logs[0].copy(), []
        for _ in range(_BLOCKS):
            highs.append(_advance(batch, block))
            bar.update()
        # A species on its way out is set to 0, so that its exponent is its rate of decline.
        with np.errstate(invalid="ignore"):
            falls = -np.diff(np.reshape(highs, (4, -1, len(start))).max(axis=1), axis=0)
            present = (start > -np.inf) & ~(falls > np.maximum(1, falls.mean(axis=0) / 2)).all(
                axis=0
            )
        frame, rates = _Frame(_smooth(model, batch, start, until), batch.p[0], present, start), []
        for _ in range(_BLOCKS + 1):
            rates.append(frame.stretch(block))
            bar.update(4)

    blocks: Any = np.array(rates[1:])  # The first lets the frame line up.
    blocks = blocks[:, np.argsort(-blocks.mean(axis=0))]
    counts = np.arange(1, _BLOCKS + 1, dtype=np.float64)
    running = blocks.cumsum(axis=0) / counts[:, None]
    return Exponents(
        running[-1], blocks.std(axis=0, ddof=1) / _BLOCKS**0.5, counts * block, running
    )


def _smooth(model: Model, batch: Batch, start: Array, until: float) -> System:
    """The smooth equations that hold throughout the run."""
    if not model._system.switches:
        return model._system
    orbit = make_run(model, until, tolerance=batch.tolerance, max_steps=MAX_STEPS, logs=start)
    for _ in orbit:
        if orbit.switches or SLIDING in orbit.positions:
            raise ModelError(
                "This orbit goes on meeting a switch, where the linearised flow behind `lyapunov` "
                "does not hold. Use `cycle`, `orbit_diagram` or `regimes`, which do allow for it."
            )
    return orbit.smooth_piece


def _advance(batch: Batch, duration: float) -> Array:
    highest = batch.advance([0], duration).bounds[0, 1]
    if error := batch.errors[0]:
        raise SolverError(f"There are no exponents, because the orbit cannot be followed. {error}")
    return np.asarray(highest)


@lru_cache(maxsize=16)
def _turning(system: System, present: tuple[bool, ...]) -> tuple[list[Node], list[int]]:
    """Rates of the logs, of each frame and of each stretch; and the size of each frame."""
    face, graph = Subcommunity(system, present), system.graph
    nodes, stretches = list(face.flow), list(face.lone)
    for matrix in (face.slopes, face.coupled):
        places = range(len(matrix))
        frame = in_rows(graph.states(len(nodes), len(matrix) ** 2), len(matrix))
        seen = graph.product(
            [list(x) for x in zip(*frame, strict=True)], graph.product(matrix, frame)
        )
        spin = [
            [seen[i][j] if i > j else -seen[j][i] if i < j else graph.lift(0) for j in places]
            for i in places
        ]
        nodes += [entry for row in graph.product(frame, spin) for entry in row]
        stretches += [seen[i][i] for i in places]
    return nodes + stretches, [len(face.slopes), len(face.coupled)]


def _rates(system: System, present: tuple[bool, ...]) -> list[Node]:
    return _turning(system, present)[0]


def _slopes(system: System, present: tuple[bool, ...]) -> list[Node]:
    nodes = _rates(system, present)
    return jacobian(nodes, system.graph.states(0, len(nodes)))


class _Frame:
    """An orbit together with its frames."""

    def __init__(self, system: System, p: Array, present: Mask, logs: Array) -> None:
        key = tuple(present.tolist())
        self.sizes, self.species, self.steps = _turning(system, key)[1], len(present), 0
        random = np.random.default_rng(0)
        frames = [random.normal(size=size**2) for size in self.sizes]
        self.u = np.concatenate([logs[present], *frames, np.zeros(len(present))])
        limits = np.tile([[1e-8], [1e-10], [-np.inf], [np.inf]], len(self.u))
        self.problem = Problem(
            system.formulas(_rates, key), lambda: system.formulas(_slopes, key), p, limits
        )

    def stretch(self, duration: float) -> Array:
        """Go on for a while, and give the mean rate at which each direction was stretched."""
        first = self.sizes[0]
        for size in self.sizes:
            frame = self.u[first : first + size**2].reshape(size, size)
            frame[:], first = np.linalg.qr(frame)[0], first + size**2
        self.u[first:] = 0
        engine = choose_stepper()(self.problem, 0.0, self.u, duration)
        while engine.t != duration:
            steps = engine.advance()
            self.steps += len(steps.polynomials)
            if steps.status == STALLED or self.steps > MAX_STEPS:
                raise SolverError(
                    f"The exponents cannot be found within {MAX_STEPS:,} steps. Give a shorter "
                    "`until`, and check with `simulate` that no density reaches 0 or infinity."
                )
        self.u = engine.u
        return self.u[first:] / duration
