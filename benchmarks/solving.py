"""Single runs and sweeps, beside `solve_ivp` and heyoka at matched accuracy."""

import importlib.util
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

import foodweb_kit as fw

CHAIN = fw.models.hastings_powell()
START = list(CHAIN.initial.values())
TIMES = np.linspace(0, 2000, 2001)
TOLERANCES = 10.0 ** -np.arange(6, 13.6, 0.5)


def best(work: Callable[[], Any], repeats: int) -> float:
    """The shortest time in seconds, of some repeats."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def chain(_: float, u: Any, b1: float = 3) -> list[Any]:
    x, y, z = u
    grazed, hunted = 5 * x / (1 + b1 * x), 0.1 * y / (1 + 2 * y)
    return [x * (1 - x) - grazed * y, (grazed - 0.4) * y - hunted * z, (hunted - 0.01) * z]


def _scipy(method: str, tolerance: float) -> Any:
    return solve_ivp(
        chain, (0, 2000), START, method, TIMES, rtol=tolerance, atol=tolerance / 100
    ).y.T


def _heyoka(tolerance: float) -> Callable[[], Any]:
    import heyoka

    species = heyoka.make_vars("x", "y", "z")
    solver = heyoka.taylor_adaptive(
        list(zip(species, chain(0, species), strict=True)), START, tol=tolerance
    )

    def run() -> Any:
        solver.time, solver.state[:] = 0, START
        return solver.propagate_grid(TIMES)[-1]

    return run


def simulate() -> Iterator[str]:
    """Hastings-Powell to t = 2000. Each peer gets the loosest tolerance that matches our error."""
    truth = _scipy("DOP853", 3e-14)[:501]

    def error(states: Any) -> float:
        """Up to t = 500, before chaos has magnified it."""
        return float(np.abs(states[:501] / truth - 1).max())

    run = fw.simulate(CHAIN, 2000, TIMES)
    target = error(np.column_stack([run[name] for name in CHAIN.species]))
    yield f"simulate: error {target:.0e}"
    peers: dict[str, Any] = {
        f"solve_ivp {name}": lambda x, name=name: partial(_scipy, name, x)
        for name in ("RK45", "DOP853", "LSODA")
    }
    if importlib.util.find_spec("heyoka"):
        peers["heyoka"] = _heyoka
    for name, make in peers.items():
        for tolerance in TOLERANCES[0 if name == "heyoka" else 7 :]:
            if (missed := error((peer := make(tolerance))())) < 1.5 * target:
                break
        # The two take turns, so that a busy moment on the machine falls on both.
        turns, repeats = (200, 5) if name == "heyoka" else (5, 1)
        kit = partial(fw.simulate, CHAIN, 2000, TIMES)
        ours, theirs = np.min([(best(kit, 5), best(peer, repeats)) for _ in range(turns)], axis=0)
        yield (
            f"  {name}: {1e3 * theirs:.2f} ms, error {missed:.0e}; "
            f"ours {1e3 * ours:.2f} ms; {theirs / ours:.2f} times"
        )


def _report(name: str, sweep: Callable[..., Any], sample: float, count: int) -> str:
    with ThreadPoolExecutor(1) as single:
        one = best(partial(sweep, executor=single), 2)
    all_cores = best(sweep, 2)
    return (
        f"{name}: {all_cores:.2f} s, on one core {one:.2f} s ({one / all_cores:.2f} times); "
        f"solve_ivp loop {sample * count:.0f} s; {sample * count / all_cores:.0f} times"
    )


def sweeps() -> Iterator[str]:
    """The peers use `solve_ivp`'s default method at our tolerance, on a sample of the points."""
    options: Any = {"rtol": 1e-8, "atol": 1e-10}

    def peaks() -> None:
        for b1 in np.linspace(2, 3.2, 5):
            rates = partial(chain, b1=b1)
            solve_ivp(rates, (0, 6000), START, events=lambda t, u, f=rates: f(t, u)[2], **options)

    diagram = partial(fw.orbit_diagram, CHAIN, "b1", (2, 3.2), until=3000, transient=3000)
    yield _report("orbit diagram of 400", diagram, best(peaks, 1) / 5, 400)

    def pond(_: float, u: Any, K: float, m: float) -> list[float]:
        eaten = u[0] / (1 + u[0])
        return [u[0] * (1 - u[0] / K) - eaten * u[1], (eaten - m) * u[1]]

    def runs() -> None:
        # A fixed run to t = 1000, which leaves more points undecided than `regimes` does.
        for values in np.random.default_rng(0).uniform([0.2, 0.1], [6, 0.9], (40, 2)):
            solve_ivp(pond, (0, 1000), [1, 0.5], args=tuple(values), **options)

    ranges = {"K": (0.2, 6), "m": (0.1, 0.9)}
    regimes = partial(
        fw.regimes, fw.models.rosenzweig_macarthur(), ranges, points=100, curves=False
    )
    yield _report("regime map of 100 by 100", regimes, best(runs, 1) / 40, 100**2)
