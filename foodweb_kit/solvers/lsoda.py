"""SciPy's LSODA, behind the same interface as `DormandPrince`."""

import warnings
from typing import Any

import numpy as np
from scipy.integrate import LSODA

from foodweb_kit.arrays import Array
from foodweb_kit.compiler.jit import call, jit

from .dense_output import ARRIVED, ESCAPED, NODES, PAUSED, STALLED, SWITCHED, Steps, through
from .events import meet_switch
from .problem import SHORTEST_STEP, Problem

_MAX_EXACT_JACOBIAN = 60


class Lsoda:
    """SciPy's LSODA, which changes to an implicit method where the problem is stiff."""

    batch = 400
    cost = 40

    def __init__(self, problem: Problem, t: float, u: Array, end: float) -> None:
        self.problem, self.t, self.u, self.end = problem, t, u.copy(), end
        self.solver = self._start()

    def _start(self) -> Any:
        absolute, relative, low, _ = self.problem.limits
        # LSODA gathers more error than Dormand-Prince at the same tolerance, and it cannot lift
        # a density from next to nothing unless the tolerance has a floor.
        floor = np.where(np.isfinite(low), -1e-14 * low, 0)
        return LSODA(
            self._slope,
            self.t,
            self.u.copy(),
            self.end,
            rtol=np.maximum(relative / 100, 1e-13),
            atol=np.maximum(absolute / 100, floor),
            jac=self._jacobian if len(self.u) <= _MAX_EXACT_JACOBIAN else None,
        )

    def _slope(self, t: float, u: Array) -> Array:
        out = np.empty(len(u))
        evaluate(self.problem.flow.handle, t, u, self.problem.p, out)
        return out

    def _jacobian(self, t: float, u: Array) -> Array:
        entries = self.problem.jacobian()(u, self.problem.p, t)
        return np.where(np.isfinite(entries), entries, 0).reshape(len(u), len(u))

    def advance(self) -> Steps:
        """Take the next batch of steps."""
        job, edges, status, cramped = self.problem, [self.t], PAUSED, 0
        polynomials: list[Array] = []
        with warnings.catch_warnings(action="ignore"):
            while status == PAUSED and len(polynomials) < self.batch:
                self.solver.step()
                t, u = self.solver.t, self.solver.y.copy()
                arrived = self.solver.status == "finished"
                cramped += not arrived and abs(t - self.t) <= SHORTEST_STEP * abs(t)
                if cramped > 30 or self.solver.status == "failed" or not np.isfinite(u).all():
                    status = STALLED
                if status == STALLED or t == self.t:
                    continue
                values = self.solver.dense_output()(self.t + (t - self.t) * NODES).T
                values[0], values[-1] = self.u, u
                terms, span = through(values[None])[0], np.array([self.t, t])
                if job.switches and meet_switch(
                    job.readings, job.switches, job.p, job.limits, span, terms, u
                ):
                    status = SWITCHED
                elif (u < job.limits[2]).any() or (u > job.limits[3]).any():
                    status = ESCAPED
                elif arrived:
                    status = ARRIVED
                self.t, self.u = float(span[1]), u
                if span[1] != span[0]:
                    polynomials.append(terms)
                    edges.append(self.t)
        if status == SWITCHED:
            self.solver = self._start()
        return Steps(np.array(edges), np.reshape(polynomials, (-1, 8, len(self.u))), status, 1)


@jit
def evaluate(f: Any, t: float, u: Array, p: Array, out: Array) -> None:
    """An undefined slope becomes a huge one, which makes LSODA try a shorter step."""
    call(f, t, u, p, out)
    for i in range(len(out)):
        if not abs(out[i]) < np.inf:
            out[i] = 1e100
