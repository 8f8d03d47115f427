"""The parts of a bifurcation diagram."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from foodweb_kit.arrays import Array, Mask
from foodweb_kit.equations.model import Model, assignments
from foodweb_kit.notebook_repr import Tabular, rounded
from foodweb_kit.stability.branch_ends import End
from foodweb_kit.stability.remarks import survivors


@dataclass(frozen=True, eq=False)
class Point:
    """A bifurcation.

    Attributes:
        kind: "fold", "transcritical", "pitchfork", "hopf", "cycle_fold", "period_doubling";
            "homoclinic", which includes a loop through several saddles; or "switch", where an
            equilibrium meets the surface of a switch.
        value: The parameter's value.
        state: The equilibrium; for a cycle, a state on it; for a homoclinic end, the saddle.
        period: The period of the cycle that is born or changes here, if there is one.
        criticality: At a Hopf point, "supercritical", "subcritical" or "degenerate".
        coefficient: At a Hopf point, the first Lyapunov coefficient, for an eigenvector of unit
            length and divided by the frequency.
    """

    kind: str
    value: float
    state: dict[str, float]
    period: float | None = None
    criticality: str | None = None
    coefficient: float | None = None
    # For a cycle, the lowest and highest densities, at which the point is drawn.
    _bounds: Any = field(default=None, repr=False)
    # Whether something stable begins or ends here.
    _visible: bool = field(default=True, repr=False)


@dataclass(frozen=True, repr=False, eq=False)
class Branch:
    """A curve of equilibria or of cycles. Each array has an entry for each of `values`.

    Attributes:
        kind: "equilibrium" or "cycle".
        values: The parameter, in order along the branch.
        min: Each species' lowest density. For equilibria it is the same as `max`.
        max: Each species' highest density.
        stable: Where the branch is stable.
        ends: Why the branch stops, at its first value and at its last.
        eigenvalues: For equilibria, a row of eigenvalues, largest real part first. Those of
            conserved totals are left out, as are their multipliers.
        period: For cycles, the period.
        multipliers: For cycles, a row of Floquet multipliers, largest first.
    """

    kind: str
    values: Array
    min: dict[str, Array]
    max: dict[str, Array]
    stable: Mask
    ends: tuple[str, str] = field(init=False)
    # The same for code to read, which never looks at the words.
    _ends: tuple[End, End]
    eigenvalues: Any = None
    period: Any = None
    multipliers: Any = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "ends", tuple(str(end) for end in self._ends))

    def _point(self, k: int, kind: str) -> Point:
        """Entry `k` of a branch of equilibria, as a point of this kind."""
        state = {name: float(densities[k]) for name, densities in self.max.items()}
        return Point(kind, float(self.values[k]), state, _visible=bool(self.stable[k]))

    @property
    def _present(self) -> list[str]:
        return [name for name, densities in self.max.items() if densities.any()]

    def __repr__(self) -> str:
        first, last = (f"at {self.values[k]:.6g} it {self.ends[k]}" for k in (0, -1))
        return f"{self.kind} of {', '.join(self._present) or 'no species'}: {first}; {last}"


class Branches(Tabular, tuple[Branch, ...]):
    """The branches of a diagram, equilibria first."""

    def _table(self) -> tuple[list[list[str]], list[str]]:
        rows = [["branch", "species", "from", "where it", "to", "where it"]]
        for branch in self:
            row = [branch.kind, ", ".join(branch._present) or "none"]
            for k in (0, -1):
                row += [rounded(branch.values[k], 5), branch.ends[k]]
            rows.append(row)
        return rows, []


@dataclass(frozen=True, repr=False, eq=False)
class Diagram(Tabular):
    """The result of `bifurcations`.

    Attributes:
        model: The model.
        parameter: The name of the parameter that varies.
        range: Its lowest and highest values.
        branches: The branches of equilibria and of cycles.
        points: The bifurcations, in order of value.
        notes: Anything else that was met, such as a conserved total, a cycle that another species
            can invade, or a branch that could not be followed.
    """

    model: Model
    parameter: str
    range: tuple[float, float]
    branches: Sequence[Branch]
    points: tuple[Point, ...]
    notes: tuple[str, ...]
    _again: Callable[[Model], "Diagram"]

    def _table(self) -> tuple[list[list[str]], list[str]]:
        if not self.points:
            low, high = self.range
            nothing = f"No bifurcation for {self.parameter} from {low:g} to {high:g}."
            return [], [nothing, *self.notes]
        header = [self.parameter, "bifurcation", "at", "remark"]
        rows = [header, *(self._row(point) for point in self.points)]
        if not any(_remark(point) for point in self.points):
            rows = [row[:-1] for row in rows]
        return rows, list(self.notes)

    def _row(self, point: Point) -> list[str]:
        if point._bounds is None:
            place = assignments(point.state, 4)
        else:
            present = [name for name, density in point.state.items() if density > 0]
            place = f"a cycle: {survivors(present, self.model)}"
        return [rounded(point.value), point.kind, place, _remark(point)]


def _remark(point: Point) -> str:
    remarks = []
    if point.criticality:
        remarks.append(point.criticality)
    if point.period:
        remarks.append(f"period {point.period:.4g}")
    if not point._visible:
        remarks.append("among unstable states")
    return ", ".join(remarks)
