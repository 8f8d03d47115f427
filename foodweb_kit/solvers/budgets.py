"""How much work each numerical search may do.

Without Numba the same loops run about a hundred times slower, so the searches are cut down. A
result that rests on a reduced search says so in its notes.
"""

from dataclasses import dataclass

from foodweb_kit.compiler.jit import COMPILED


@dataclass(frozen=True)
class Budget:
    """The sizes of the searches.

    Attributes:
        reduced: Whether this is the smaller budget.
        fit_starts: Starts that a fit tries besides the guess.
        newton_starts: Starting states for each species present, in a search for equilibria.
        branch_samples: Parameter values at which a diagram looks for equilibria: for one species,
            for two, and so on. The last entry serves all larger models.
        cycle_probes: Values inside a diagram's range at which orbits are run to look for cycles.
        trial_steps: Solver steps that one such orbit may take in each window of time.
        branch_steps: Solver steps that one branch of cycles may take in all.
        map_points: Values along each side of a map, by default.
        orbit_points: Values in an orbit diagram, by default.
        view_map_points: As `map_points`, in an explorer.
        view_orbit_points: As `orbit_points`, in an explorer.
        smallest_part: The fewest runs that are worth a part of a sweep to themselves.
        threads: Whether the parts run on threads. Plain Python would only queue for its one lock.
        average_slack: The factor by which the tolerances of `lyapunov` are loosened.
    """

    reduced: bool
    fit_starts: int
    newton_starts: int
    branch_samples: tuple[int, ...]
    cycle_probes: int
    trial_steps: int
    branch_steps: int
    map_points: int
    orbit_points: int
    view_map_points: int
    view_orbit_points: int
    smallest_part: int
    threads: bool
    average_slack: float


# Sized so that a diagram of two species takes about a second.
FULL = Budget(
    reduced=False,
    fit_starts=12,
    newton_starts=120,
    branch_samples=(60, 40, 30, 20, 6, 4, 3),
    cycle_probes=11,
    trial_steps=5_000,
    branch_steps=1_500_000,
    map_points=60,
    orbit_points=400,
    view_map_points=40,  # A panel is small, and a student is waiting.
    view_orbit_points=200,
    smallest_part=1,
    threads=True,
    average_slack=1,
)
REDUCED = Budget(
    reduced=True,
    fit_starts=2,
    newton_starts=60,
    branch_samples=(16, 12, 8, 5),
    cycle_probes=0,
    trial_steps=40_000,  # LSODA's steps are of lower order, so it needs more of them.
    branch_steps=300_000,
    map_points=30,
    orbit_points=150,
    view_map_points=20,
    view_orbit_points=100,
    smallest_part=800,  # NumPy steps a part's runs together, so few cost nearly as much as many.
    threads=False,
    average_slack=100,  # This undoes `lsoda.TIGHTER`, which an average over time does not need.
)
BUDGET = FULL if COMPILED else REDUCED


def grid_notes(points: int, default: int, full: int) -> tuple[str, ...]:
    """What to say of a sweep that has the `default` number of points, where that is not `full`."""
    if points != default or default == full:
        return ()
    return (
        f"Without Numba the default grid is reduced to {points} points from {full}, so it may miss "
        f"narrow features. Give points={full} for the finer one.",
    )
