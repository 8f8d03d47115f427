"""The line above an explorer's pictures, which sums up the state of the model."""

import re
from collections import Counter

import numpy as np

from foodweb_kit.arguments import listed
from foodweb_kit.equations.model import Model, assignments
from foodweb_kit.figures import style
from foodweb_kit.figures.scene import Scene
from foodweb_kit.solvers.trajectory import Trajectory
from foodweb_kit.stability.equilibria.equilibria import quick
from foodweb_kit.stability.equilibria.equilibrium import Equilibrium, richest
from foodweb_kit.stability.remarks import survivors

# How much the summary lists. These are choices, to keep it to about one line.
_MAX_EQUILIBRIA = 4
_MAX_SPECIES = 9
_MAX_PATCHES = 4

# The rest decide only whether a remark is added, and are choices about what the eye would notice.
# A run is swinging if its highs and lows repeat to within this share of the swing. A larger
# share would take in oscillations that are plainly dying away.
_SAME_SWING = 0.02
# A swing, or a distance from the equilibrium, is remarked on if it exceeds this share of the
# species' highest density. With a smaller share, most slow approaches would get a remark.
_LARGE = 0.3
# The distance is judged from this share of the run onwards, and not at the last moment alone,
# when the run might merely be passing by.
_LATE = 0.9


def summary(scene: Scene) -> str:
    """The state of the model in one line, such as 'coexistence: stable focus'."""
    run = scene.run if scene.has_start else None
    notes = run._notes() if run else []
    if quick(scene.model):
        parts = _equilibria_in_words(scene, run)
    elif run:
        parts = [_densities_in_words(scene, run)]
    else:
        parts = []
    return "; ".join(parts + notes)


def _equilibria_in_words(scene: Scene, run: Trajectory | None) -> list[str]:
    """The equilibria that matter most, and what they mean for the run."""
    points = scene.equilibria
    stable = [point for point in points if point.stable]
    marginal = [x for x in points if x._spectrum.neutral]
    shown = stable or marginal or richest(points)
    kinds: dict[str, Counter[str]] = {}
    for point in shown[:_MAX_EQUILIBRIA]:
        counts = kinds.setdefault(_who(point, scene.model), Counter())
        counts[point.kind] += 1
    parts = []
    for who, counts in kinds.items():
        parts.append(f"{who}: {listed(_counted(kind, count) for kind, count in counts.items())}")

    if len(stable) > 1:
        parts.append(f"{len(stable)} stable states, so the start decides")
    elif stable and run and not scene.failure:
        parts += _short_of(run, stable[0])
    elif not stable and not marginal and any(len(point._points) > 1 for point in shown):
        # Part of a continuum may attract, whatever the eigenvalues at the point that stands for it.
        parts.append("where a run ends can depend on its start")
    elif not stable and not marginal:
        parts.append("no stable equilibrium" if points else "no equilibrium")
    return parts


def _who(point: Equilibrium, model: Model) -> str:
    lone_species = len(point.state) == 1
    if lone_species and len(point._points) == 1:
        return assignments(point.state, 4).replace("=", " = ")
    if not lone_species and len(point._present) == 1 and not model._metadata.places:
        return f"{style.title(model, *point._present)} alone"
    return survivors(point._present, model)


def _counted(kind: str, count: int) -> str:
    if count == 1:
        return kind
    plural = re.sub("(node|saddle|centre)", r"\1s", kind).replace("focus", "foci")
    return f"{count} {plural}"


def _short_of(run: Trajectory, point: Equilibrium) -> list[str]:
    """A remark if the end of a run is nowhere near the only stable equilibrium."""
    missing = [name for name in point._present if not run[name].any()]
    if missing:
        return [f"this run has no {listed(missing)}, so it cannot get there"]
    if _swinging(run):
        return ["this run is still swinging"]
    late = run.t / run.t[-1] >= _LATE
    for name, level in point.state.items():
        distance = np.abs(run[name][late] - level).max()
        if distance > _LARGE * max(run[name].max(), level):
            return ["this run has not reached it"]
    return []


def _swinging(run: Trajectory) -> bool:
    """Whether the last two quarters of a run rise and fall by the same large amount."""
    progress = run.t / run.t[-1]
    in_last_quarter = progress >= 3 / 4
    in_third_quarter = (progress >= 1 / 2) & ~in_last_quarter
    for name in run.model.species:
        third = run[name][in_third_quarter]
        last = run[name][in_last_quarter]
        swing = np.ptp(last)
        repeats = np.allclose(
            [third.min(), third.max()], [last.min(), last.max()], rtol=0, atol=_SAME_SWING * swing
        )
        if repeats and swing > _LARGE * last.max():
            return True
    return False


def _densities_in_words(scene: Scene, run: Trajectory) -> str:
    """The densities at the time slider, or at the end."""
    time = run.t[-1] if scene.now is None else scene.now
    places = scene.model._metadata.places
    densities: dict[str, list[float]] = {}
    for name in scene.model.species:
        base, place = places.get(name, (name, (1,)))
        if len(place) == 1:  # A place with two numbers is a corridor.
            densities.setdefault(base, []).append(run._at(name, time))
    parts = [f"{name} {_by_patch(row)}" for name, row in densities.items()]
    if len(parts) > _MAX_SPECIES:
        parts = [*parts[:_MAX_SPECIES], "..."]
    where = ""
    if places:
        alike = all(len(set(_printed(row))) == 1 for row in densities.values())
        where = ", in every patch" if alike else ", patch by patch"
    return f"at t = {time:g}{where}: {'; '.join(parts)}"


def _by_patch(densities: list[float]) -> str:
    """One density if all agree, each of a few, or the range of many."""
    shown = _printed(densities)
    if len(set(shown)) == 1:
        return f"= {shown[0]}"
    if len(shown) <= _MAX_PATCHES:
        return f"= {', '.join(shown)}"
    return f"from {min(densities):.3g} to {max(densities):.3g}"


def _printed(densities: list[float]) -> list[str]:
    return [f"{density:.3g}" for density in densities]
