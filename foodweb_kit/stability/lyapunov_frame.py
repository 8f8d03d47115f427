"""Carry a frame of perpendicular directions along an orbit, and measure how each is stretched.

Write the solution of the linearised flow dV/dt = J V as V = Q R, with Q orthogonal and R upper
triangular. With A = Q^T J Q, the frame turns as dQ/dt = Q S, where S is the skew-symmetric matrix
that matches A below the diagonal, and direction i is stretched at the rate A_ii. This is the
continuous QR method. Nothing in it grows, so it cannot overflow however long the run.

The species present are measured in logarithms. The absent ones have a frame of their own, each
measured against its typical density. The limit: the equations must be smooth along the orbit.
"""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.compiler.calculus import jacobian
from foodweb_kit.compiler.graph import Matrix, Node, in_rows
from foodweb_kit.equations.system import System
from foodweb_kit.errors import SolverError
from foodweb_kit.solvers.budgets import BUDGET
from foodweb_kit.solvers.dense_output import STALLED
from foodweb_kit.solvers.problem import NOWHERE, Problem
from foodweb_kit.solvers.steppers import choose_stepper

from .subcommunity import Subcommunity

# A choice, so that a mistaken `until` ends in a message within about a minute.
MAX_STEPS = 20_000_000
# The error allowed in a step. Logarithms, the entries of a frame and the stretches are all pure
# numbers, and the chance error of an average is far larger than what these add up to.
ABSOLUTE_TOLERANCE = 1e-8 * BUDGET.average_slack
RELATIVE_TOLERANCE = 1e-10 * BUDGET.average_slack


@lru_cache(maxsize=16)
def _turning(system: System, present: tuple[bool, ...]) -> tuple[list[Node], list[int]]:
    """The rates of the logs, of each frame and of each stretch; and the size of each frame.

    After the parameters, `p` holds a clock for any switches in time, and the typical densities.
    """
    community, graph, first = Subcommunity(system, present), system.graph, len(system.parameters)
    typical = [graph.node("p", value=first + 1 + i) for i in community.linked]
    invasion = [
        [entry * typical[j] / typical[i] for j, entry in enumerate(row)]
        for i, row in enumerate(community.coupled)
    ]
    rates, stretches = list(community.flow), []
    for matrix in (community.slopes, invasion):
        frame = in_rows(graph.states(len(rates), len(matrix) ** 2), len(matrix))
        transposed = [list(column) for column in zip(*frame, strict=True)]
        seen = graph.product(transposed, graph.product(matrix, frame))
        rates += [entry for row in graph.product(frame, _skew(seen)) for entry in row]
        stretches += [seen[i][i] for i in range(len(matrix))]
    nodes = system.at_clock(rates + stretches + community.lone, graph.node("p", value=first))
    return nodes, [len(community.slopes), len(invasion)]


def _skew(matrix: Matrix) -> Matrix:
    """The skew-symmetric matrix that matches this one below the diagonal."""

    def entry(i: int, j: int) -> Node:
        if i == j:
            return matrix[i][j].graph.lift(0)
        return matrix[i][j] if i > j else -matrix[j][i]

    return [[entry(i, j) for j in range(len(matrix))] for i in range(len(matrix))]


def _rates(system: System, present: tuple[bool, ...]) -> list[Node]:
    return _turning(system, present)[0]


def _slopes(system: System, present: tuple[bool, ...]) -> list[Node]:
    nodes = _rates(system, present)
    return jacobian(nodes, system.graph.states(0, len(nodes)))


class Frame:
    """An orbit together with its frames, which begin in random directions."""

    def __init__(
        self, system: System, p: Array, present: Mask, logs: Array, typical: Array
    ) -> None:
        key = tuple(present.tolist())
        self.p = p
        self.sizes = _turning(system, key)[1]
        self.steps = 0
        random = np.random.default_rng(0)
        frames = [random.normal(size=size**2) for size in self.sizes]
        self.u = np.concatenate([logs[present], *frames, np.zeros(len(present))])
        limits = [[ABSOLUTE_TOLERANCE], [RELATIVE_TOLERANCE], [-np.inf], [np.inf]]
        self.problem = Problem(
            flow=system.formulas(_rates, key),
            jacobian=lambda: system.formulas(_slopes, key),
            p=np.concatenate([p, [0], typical]),
            limits=np.tile(limits, len(self.u)),
            wanted=NOWHERE,
        )

    def stretch(self, cuts: Array) -> Array:
        """Run from the first of these times to the last, stepping over none of them.

        Gives the mean rate at which each direction was stretched, those of the residents first.
        """
        first = self.sizes[0]
        for size in self.sizes:  # The solver's error slowly bends a frame, so it is squared up.
            frame = self.u[first : first + size**2].reshape(size, size)
            frame[:] = np.linalg.qr(frame)[0]
            first += size**2
        self.u[first:] = 0
        for start, end in pairwise(cuts):
            self.problem.p[len(self.p)] = (start + end) / 2
            self._run(start, end)
        return np.asarray(self.u[first:] / cuts[-1])

    def _run(self, start: float, end: float) -> None:
        stepper = choose_stepper()(self.problem, start, self.u, end)
        while stepper.t != end:
            steps = stepper.advance()
            self.steps += len(steps.polynomials)
            if steps.status == STALLED:
                raise SolverError(
                    "There are no exponents, because a slope of the equations is undefined or "
                    "infinite along the orbit. Check with `simulate` whether a density reaches 0."
                )
            if self.steps > MAX_STEPS:
                raise SolverError(
                    f"The exponents cannot be found within {MAX_STEPS:,} steps. Give a shorter "
                    "`until`."
                )
        self.u = stepper.u
