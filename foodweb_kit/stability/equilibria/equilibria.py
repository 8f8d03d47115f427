"""`equilibria`: the states at which nothing changes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from foodweb_kit.arguments import listed
from foodweb_kit.arrays import Array, Complex
from foodweb_kit.equations.model import Model, Values, parameter_vector, system_for
from foodweb_kit.equations.smooth_pieces import leeway, smooth_pieces
from foodweb_kit.equations.system import System
from foodweb_kit.errors import ModelError
from foodweb_kit.notebook_repr import Tabular, rounded

from .linearisation import eigenvalues_of, kind, linearisation, on_surfaces
from .reached import resting_place
from .roots import Root, search

MAX_SPECIES = 8


@dataclass(frozen=True, repr=False, eq=False)
class Equilibrium(Tabular):
    """A state at which every rate is zero.

    Attributes:
        state: The density of each species. For a continuum, one of its points.
        jacobian: The Jacobian matrix there.
        eigenvalues: Its eigenvalues, largest real part first.
        kind: "stable node", "stable focus", "unstable node", "unstable focus", "saddle",
            "centre by linearisation (non-hyperbolic)", "non-hyperbolic", "not linearisable"
            where a slope is infinite or jumps, or "continuum (non-hyperbolic)". A point that is
            held on a switch adds ", sliding", and has the eigenvalues of motion along the switch.
    """

    state: dict[str, float]
    jacobian: Array
    eigenvalues: Complex
    kind: str
    _points: Array

    @property
    def stable(self) -> bool:
        """Whether every eigenvalue has a negative real part."""
        return self.kind.startswith("stable")

    @property
    def sliding(self) -> bool:
        """Whether it is held on a switch by the flows on both sides."""
        return self.kind.endswith("sliding")

    @property
    def _present(self) -> list[str]:
        return [name for name, density in self.state.items() if density > 0]

    def _table(self) -> tuple[list[list[str]], list[str]]:
        return _table([self])


@dataclass(frozen=True, repr=False, eq=False)
class Equilibria(Tabular, Sequence[Equilibrium]):
    """The equilibria of a model, those with fewer species first."""

    model: Model
    _items: tuple[Equilibrium, ...]

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]

    def _table(self) -> tuple[list[list[str]], list[str]]:
        return _table(self._items) if self else ([], ["No non-negative equilibrium."])


def equilibria(model: Model, *, reached: bool = False) -> Equilibria:
    """Find and classify the equilibria at which no density is negative.

    Each set of surviving species is searched by Newton's method from hundreds of starts,
    spread over many decades of density. Such a search cannot prove that it found everything.
    Points at which the equations are undefined are left out.

    Args:
        model: The model.
        reached: Give only the equilibrium that is reached from the initial state. This works
            for models of any size.

    Example:
        >>> equilibria(Model("dN/dt = N*(1 - N/10)"))
        N   eigenvalues  kind
        0   1            unstable node
        10  -1           stable node
    """
    system, p = system_for(model, "equilibria", autonomous=True), parameter_vector(model)
    if reached:
        piece, state = resting_place(model)
        return Equilibria(model, (classify(piece, p, Root(state, 1e-10)),))
    if len(system.species) > MAX_SPECIES:
        raise ModelError(
            f"`equilibria` finds all the equilibria of up to {MAX_SPECIES} species, and this model "
            f"has {len(system.species)}. For the one that is reached from the initial state, use "
            "equilibria(model, reached=True)."
        )
    return Equilibria(model, _equilibria(system, tuple(p)))


def quick(model: Model) -> bool:
    """Whether the search for equilibria applies, and is fast enough to repeat for each picture."""
    return model._system.autonomous and len(model.species) + len(model._system.switches) <= 4


@lru_cache(maxsize=32)
def _equilibria(system: System, values: tuple[float, ...]) -> tuple[Equilibrium, ...]:
    p, found = np.array(values, dtype=float), list[Equilibrium]()
    for piece in smooth_pieces(system, "equilibria").values():
        earlier = [point._points[0] for point in found]
        for root in search(piece, p):
            point = classify(piece, p, root)
            # One that lies exactly on a surface belongs to the regimes on both sides.
            if not any(np.allclose(point._points, state, 1e-7, 0) for state in earlier):
                found.append(point)
    if system.switches:
        found.sort(key=lambda x: (len(x._present), *(x._points[0] > 0)[::-1], *x._points[0]))
    return tuple(found)


def classify(system: System, p: Array, root: Root) -> Equilibrium:
    """A root with its linearisation."""
    n = len(system.species) - system.sliding
    matrix, sizes = linearisation(system, p, root.state)
    if system.sliding and np.isfinite(matrix).all():
        matrix, axes, attracts = on_surfaces(matrix, system.sliding)
        sizes = np.abs(axes.T) @ (sizes[:n, :n] + np.abs(matrix)) @ np.abs(axes)
        values = eigenvalues_of(axes.T @ matrix @ axes, sizes, root.uncertainty)
        name = "unstable" if not attracts else kind(values) if len(values) else "stable"
        name = "saddle" if attracts and name.startswith("unstable") else name
    else:
        values = eigenvalues_of(matrix, sizes, root.uncertainty)
        name = kind(values) if leeway(system, root.state, p) > 1e-9 else "not linearisable"
    matrix.setflags(write=False)
    values.setflags(write=False)
    points = root.state[None] if root.others is None else root.others
    name = name if root.others is None else "continuum (non-hyperbolic)"
    state = Values(zip(system.species[:n], root.state[:n].tolist(), strict=True))
    return Equilibrium(
        state, matrix, values, name + ", sliding" * bool(system.sliding), points[:, :n]
    )


def richest(points: Sequence[Equilibrium]) -> list[Equilibrium]:
    """The equilibria with the most species."""
    most = max((len(point._present) for point in points), default=0)
    return [point for point in points if len(point._present) == most]


def survivors(present: Iterable[str], model: Model) -> str:
    """Who is there, in words: 'coexistence', 'N alone', 'x and z only' or 'extinction'."""
    names = list(present)
    if (places := model._metadata.places) and names:
        kinds = list(dict.fromkeys(places[name][0] for name in names))
        homes = [x for x, (base, place) in places.items() if base in kinds and len(place) == 1]
        if set(homes) <= set(names):
            everyone = len(kinds) == len({base for base, _ in places.values()})
            return (
                "coexistence" if everyone else f"{listed(kinds)} {'only' if kinds[1:] else 'alone'}"
            )
        names = [name for name in names if len(places[name][1]) == 1]
    if len(names) <= 1:
        return f"{names[0]} alone" if names else "extinction"
    return "coexistence" if len(names) == len(model.species) else f"{listed(names)} only"


def eigenvalue_text(eigenvalues: Complex) -> str:
    """Eigenvalues for a table, with each complex pair written once."""
    shown = []
    for value in eigenvalues[eigenvalues.imag >= 0]:
        turn = f"± {rounded(value.imag, 4)}i" if value.imag else ""
        shown.append(f"{rounded(value.real, 4) if value.real or not turn else ''} {turn}".strip())
    return ", ".join(shown)


def _table(items: Sequence[Equilibrium]) -> tuple[list[list[str]], list[str]]:
    if len(items[0].state) > MAX_SPECIES:
        (item,) = items
        leading = (
            f"Kind: {item.kind}. Leading eigenvalues: {eigenvalue_text(item.eigenvalues[:2])}."
        )
        return [["species", "density"], *([x, rounded(y)] for x, y in item.state.items())], [
            leading
        ]
    rows, notes = [[*items[0].state, "eigenvalues", "kind"]], []
    for item in items:
        varies = np.ptp(item._points, axis=0) > 1e-6 * item._points.max(axis=0)
        pairs = zip(item.state.values(), varies, strict=True)
        values = "vary" if varies.any() else eigenvalue_text(item.eigenvalues)
        rows.append([*("varies" if v else rounded(x) for x, v in pairs), values, item.kind])
        if varies.any():
            notes = ["A continuum is a whole curve or surface of equilibria."]
    return rows, notes
