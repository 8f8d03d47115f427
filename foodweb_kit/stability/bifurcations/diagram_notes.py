"""What a diagram has to say in words: where it is incomplete, and where it is unsure."""

import numpy as np

from foodweb_kit.arguments import listed
from foodweb_kit.equations.model import Model, parameter_vector
from foodweb_kit.equations.system import rates
from foodweb_kit.stability.branch_ends import Stop
from foodweb_kit.stability.parameter_range import ParameterRange
from foodweb_kit.stability.spectrum import Spectrum

from .diagram import Branch

# A note lists this many places at most, so that it stays readable.
MAX_LISTED = 4


def places(name: str, values: list[float]) -> str:
    """Some values of a parameter, such as `K = 1 and 2.5`."""
    shown = list(dict.fromkeys(f"{value:.6g}" for value in sorted(values)))
    if len(shown) > MAX_LISTED:
        shown[MAX_LISTED:] = ["other values"]
    return f"{name} = {listed(shown)}"


def unfinished_notes(name: str, branches: list[Branch]) -> list[str]:
    """Where the method stopped though a branch may go on. A cascade is cut short by design."""
    notes = []
    for kind, plural in (("equilibrium", "equilibria"), ("cycle", "cycles")):
        values = []
        for branch in branches:
            for k in (0, -1):
                stop = branch._ends[k].stop
                if branch.kind == kind and stop.gave_up and stop is not Stop.DOUBLING_LIMIT:
                    values.append(branch.values[k])
        if values:
            notes.append(
                f"A branch of {plural} could not be followed beyond {places(name, values)}, so "
                "any bifurcation further along it is missing."
            )
    return notes


def singular_notes(model: Model, parameter: ParameterRange, branches: list[Branch]) -> list[str]:
    """Where the equations, or their slopes, have no value."""
    notes = []
    p = np.tile(parameter_vector(model), (len(parameter.samples(1)), 1))
    p[:, parameter.index] = parameter.samples(1)
    at_origin = model._system.formulas(rates)(np.zeros((len(p), len(model.species))), p)
    if not np.isfinite(at_origin).all(axis=1).any():
        notes.append(
            "The equations are undefined at the origin, so it is not drawn. Orbits may still "
            "approach it: try `simulate`."
        )
    communities = []
    for branch in branches:
        # A model may well be singular at the very end of the range, so the ends do not count.
        if branch.kind == "equilibrium" and not Spectrum(branch.eigenvalues[1:-1]).defined.all():
            present = " + ".join(branch._present)
            communities.append(f"on a branch of {present}" if present else "at the origin")
    if communities:
        notes.append(
            f"A slope is infinite or undefined {listed(dict.fromkeys(communities))}, "
            "so eigenvalues cannot decide their stability. Try `simulate` near them."
        )
    return notes


def reduced_search_note(with_cycles: bool) -> str:
    """What may be missing without Numba."""
    missed = "a short branch of equilibria that meets no other"
    if with_cycles:
        missed += ", or cycles that reach neither a Hopf point nor an end of the range"
    return (
        f"Without Numba the search was reduced. It may have missed {missed}. "
        "Try a narrower range, or install Numba."
    )
