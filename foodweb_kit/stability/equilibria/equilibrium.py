"""`Equilibrium`: a state at which nothing changes, with what its linearisation says."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from foodweb_kit.arrays import Array, Complex, Mask
from foodweb_kit.equations.model import Model, Values, parameter_vector
from foodweb_kit.equations.smooth_pieces import leeway, smooth_piece
from foodweb_kit.equations.totals import Pinned
from foodweb_kit.notebook_repr import Tabular, rounded
from foodweb_kit.stability.linearisation import (
    balance,
    linearise,
    on_surfaces,
    sizes_of,
    spectra,
)
from foodweb_kit.stability.remarks import eigenvalue_text
from foodweb_kit.stability.spectrum import Spectrum

from .roots import Root

# A state this near to a switch, as a share of the switch's terms, may lie on it, where the slopes
# jump. It is a margin over the error of a root that is not quite simple.
ON_SWITCH = 1e-9
# A species varies along a continuum if it differs by more than a double root could be off.
VARIES = 1e-6
# With more species than this a table is turned on its side, to fit the page.
WIDEST_TABLE = 8


@dataclass(frozen=True, repr=False, eq=False)
class Equilibrium(Tabular):
    """A state at which every rate is zero.

    Attributes:
        state: The density of each species. For a continuum, one of its points.
        jacobian: The Jacobian matrix there.
        eigenvalues: Its eigenvalues, largest real part first. The zero that each conserved total
            would add is left out.
        kind: "stable node", "stable focus", "unstable node", "unstable focus", "saddle",
            "centre by linearisation (non-hyperbolic)", "non-hyperbolic", "not linearisable"
            where a slope is infinite or jumps, or "continuum (non-hyperbolic)". A point that is
            held on a switch adds ", sliding", and has the eigenvalues of motion along the switch.
            One at which a species would go negative adds ", held at 0", and has the eigenvalues
            of the others; with no others it is "collapsed, held at 0".
        stable: Whether every small disturbance dies away.
        sliding: Whether it is held on a switch by the flows on both sides.
    """

    state: dict[str, float]
    jacobian: Array
    eigenvalues: Complex
    kind: str
    stable: bool
    sliding: bool
    _spectrum: Spectrum  # NaN wherever the linearisation does not hold
    _points: Array  # the state in a row, or many for a continuum
    _notes: tuple[str, ...] = ()

    @property
    def _present(self) -> list[str]:
        return [name for name, density in self.state.items() if density > 0]

    def _table(self) -> tuple[list[list[str]], list[str]]:
        return _table([self], self._notes)


@dataclass(frozen=True, repr=False, eq=False)
class Equilibria(Tabular, Sequence[Equilibrium]):
    """The equilibria of a model, those with fewer species first.

    Attributes:
        model: The model.
        notes: What else to know, such as the value of a conserved total.
    """

    model: Model
    _items: tuple[Equilibrium, ...]
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]

    def _table(self) -> tuple[list[list[str]], list[str]]:
        if not self:
            return [], ["No non-negative equilibrium.", *self.notes]
        return _table(self._items, self.notes)


def classify(
    model: Model,
    pinned: Pinned,
    positions: tuple[int, ...],
    root: Root,
    held: Mask | None = None,
    notes: tuple[str, ...] = (),
) -> Equilibrium:
    """A root, found with the switches in these positions and some species perhaps `held` at 0."""
    n, piece = len(model.species), smooth_piece(pinned.system, positions)
    p = pinned.parameters(parameter_vector(model))
    held = np.zeros(n, dtype=bool) if held is None else held
    free = np.append(~held, np.ones(piece.sliding, dtype=bool))
    found = spectra(piece, p, root.state[None], root.uncertainty, free)[0]
    on_a_switch = not piece.sliding and leeway(piece, root.state, p) <= ON_SWITCH
    spectrum = Spectrum(found.values * np.nan) if on_a_switch else found

    kind = spectrum.kind
    if root.others is not None:
        kind = "continuum (non-hyperbolic)"
    elif piece.sliding and not spectrum.repelled and spectrum.source:
        kind = "saddle"  # The approach to the switch is a direction that attracts.
    elif held.any() and not root.state.any():
        kind = "collapsed"
    if piece.sliding:
        kind += ", sliding"
    if held.any():
        kind += ", held at 0"

    jacobian = _jacobian(model, positions, root.state)
    for array in (jacobian, found.values):
        array.setflags(write=False)
    points = root.state[None] if root.others is None else root.others
    return Equilibrium(
        state=Values(zip(model.species, root.state[:n].tolist(), strict=True)),
        jacobian=jacobian,
        eigenvalues=found.values,
        kind=kind,
        stable=bool(spectrum.stable and root.others is None),
        sliding=bool(piece.sliding),
        _spectrum=spectrum,
        _points=points[:, :n],
        _notes=notes,
    )


def _jacobian(model: Model, positions: tuple[int, ...], state: Array) -> Array:
    """The Jacobian of the model's own equations, or of its sliding flow."""
    piece, p = smooth_piece(model._system, positions), parameter_vector(model)
    matrix = linearise(piece, p, state[None])[0][0]
    if not piece.sliding or not np.isfinite(matrix).all():
        return np.asarray(matrix)
    sizes = sizes_of(piece, p, state)
    sliding_flow = on_surfaces(balance(matrix, sizes), piece.sliding)[0]
    return balance(sliding_flow, 1 / sizes[: -piece.sliding])


def richest(points: Sequence[Equilibrium]) -> list[Equilibrium]:
    """The equilibria with the most species."""
    most = max((len(point._present) for point in points), default=0)
    return [point for point in points if len(point._present) == most]


def _table(items: Sequence[Equilibrium], notes: Sequence[str]) -> tuple[list[list[str]], list[str]]:
    first = items[0]
    if len(first.state) > WIDEST_TABLE:
        leading = eigenvalue_text(first.eigenvalues[:2])
        rows = [[name, rounded(density)] for name, density in first.state.items()]
        summary = f"Kind: {first.kind}. Leading eigenvalues: {leading}."
        return [["species", "density"], *rows], [summary, *notes]
    rows, legend = [[*first.state, "eigenvalues", "kind"]], []
    for item in items:
        varies = np.ptp(item._points, axis=0) > VARIES * item._points.max(axis=0)
        pairs = zip(item.state.values(), varies, strict=True)
        densities = ["varies" if it_varies else rounded(x) for x, it_varies in pairs]
        eigenvalues = "vary" if varies.any() else eigenvalue_text(item.eigenvalues)
        rows.append([*densities, eigenvalues, item.kind])
        if varies.any():
            legend = ["A continuum is a whole curve or surface of equilibria."]
    return rows, [*legend, *notes]
