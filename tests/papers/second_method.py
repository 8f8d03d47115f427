"""Reference values from SciPy and SymPy alone, with the equations typed afresh.

Nothing here imports the package. A model is a function that gives each species' growth per head.
It is integrated in the logarithms of the densities, which keeps a crash from going below zero.
"""

import math
from functools import partial

import numpy as np
import sympy as sp
from scipy.integrate import odeint, solve_ivp
from scipy.optimize import fsolve


def two_prey(x, y, z, *, zeta, epsilon, beta_x, beta_y, delta, mu, sigma):
    """Model 4.1 of Bockelman and others, with the misprint in dz/dt corrected."""
    return [
        (1 - x - mu * z / (beta_x + x)) / zeta,
        1 - y - z / (beta_y + y),
        epsilon * (sigma * x / (beta_x + x) + y / (beta_y + y) - delta),
    ]


def chain(x, y, z, *, a1, b1, a2, b2, d1, d2):
    """The food chain of Hastings and Powell."""
    return [
        1 - x - a1 * y / (1 + b1 * x),
        a1 * x / (1 + b1 * x) - a2 * z / (1 + b2 * y) - d1,
        a2 * y / (1 + b2 * y) - d2,
    ]


def integrate(rates, start, times, tolerance=1e-10):
    """The state at each time, by LSODA."""
    return odeint(rates, start, times, tfirst=True, rtol=tolerance, atol=tolerance, mxstep=10**7)


def in_logs(growth, parameters):
    """The rates of the logarithms. The cap keeps a trial step from overflowing."""
    growth = partial(growth, **parameters)
    return lambda t, logs: growth(*[math.exp(min(log, 30)) for log in logs.tolist()])


def settled_cycle(rates, start, transient, span, peaks):
    """The period of a cycle with this many peaks of z, and the logs at the highest of them.

    After the transient, `span` must be long enough to hold a whole period from a peak.
    """

    def turning(t, logs):
        return rates(t, logs)[2]

    settled = integrate(rates, np.log(start), [0, transient])[-1]
    run = solve_ivp(rates, (0, span), settled, "LSODA", events=turning, rtol=1e-10, atol=1e-10)
    # Peaks and troughs alternate, so a period holds twice as many turning points as peaks.
    times = run.t_events[0][-2 * peaks - 1 :]
    logs = run.y_events[0][-2 * peaks - 1 :]
    assert len(times) == 2 * peaks + 1
    return times[-1] - times[0], logs[logs[:, 2].argmax()]


def with_tangents(growth, parameters, name, count):
    """Rates of the logs and of `count` small disturbances to them, given the parameter `name`."""
    logs = sp.symbols("u:3")
    varied = sp.Symbol(name)
    rates = sp.Matrix(growth(*map(sp.exp, logs), **parameters | {name: varied}))
    tangents = sp.Matrix(3, count, sp.symbols(f"v:{3 * count}"))
    formulas = [*rates, *(rates.jacobian(logs) * tangents)]
    function = sp.lambdify([varied, *logs, *tangents], formulas, "math", cse=True)
    return lambda value, t, state: function(value, *state.tolist())


def period_doubling(growth, parameters, name, start, transient, span, peaks):
    """The value of `name` at which the cycle found at `parameters` has a multiplier of -1.

    The unknowns are a point of the cycle, its period and that value. The orbit must close, start
    at a peak of z, and have det(M + I) = 0, where M says what one turn does to a disturbance.
    """
    period, top = settled_cycle(in_logs(growth, parameters), start, transient, span, peaks)
    variational = with_tangents(growth, parameters, name, 3)

    def conditions(unknowns):
        *logs, period, value = unknowns
        rates = partial(variational, float(value))
        first = np.array([*logs, *np.eye(3).flat])
        last = integrate(rates, first, [0, period], 1e-11)[-1]
        monodromy = last[3:].reshape(3, 3)
        return [*(last[:3] - logs), rates(0, first)[2], np.linalg.det(monodromy + np.eye(3))]

    solution = fsolve(conditions, [*top, period, parameters[name]], xtol=1e-7, epsfcn=1e-12)
    assert np.abs(conditions(solution)).max() < 1e-4
    return solution[-1]


def largest_exponent(growth, parameters, start, transient, duration, stride=100):
    """The mean growth rate of one disturbance, which is scaled back after each stride."""
    name = next(iter(parameters))
    rates = partial(with_tangents(growth, parameters, name, 1), parameters[name])
    logs = integrate(in_logs(growth, parameters), np.log(start), [0, transient])[-1]
    state = np.array([*logs, 1, 0, 0])
    total = 0
    for _ in range(duration // stride):
        state = integrate(rates, state, [0, stride], 1e-7)[-1]
        size = np.linalg.norm(state[3:])
        total += math.log(size)
        state[3:] /= size
    return total / duration
