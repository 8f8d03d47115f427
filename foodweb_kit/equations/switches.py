"""Switches that depend on densities, and Filippov's rule for sliding along them.

A condition such as `x <= 5` divides the states at a surface. Where the flow on both sides leads
to the surface, the orbit slides along it, under the mixture of the two flows that stays there.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from foodweb_kit.compiler.calculus import derivative, magnitude
from foodweb_kit.compiler.graph import Node, ordered, substitute

# The position of a switch: its condition is false, or true, or the orbit is on its surface.
OFF, ON, SLIDING = 0, 1, -1
POSITIONS = {OFF: "off", ON: "on", SLIDING: "sliding"}


@dataclass
class Surface:
    """One switch.

    Attributes:
        text: Its condition, as first typed.
        gap: A formula that is positive where the condition holds and negative where it fails.
        tests: Each comparison that it decides, and whether that agrees with the condition.
    """

    text: str
    gap: Node
    tests: dict[Node, bool] = field(default_factory=dict)


class Switches(list[Surface]):
    """All of a model's surfaces. Each formula is rebuilt only for the few that it involves."""

    def __init__(self, surfaces: Sequence[Surface] = ()) -> None:
        super().__init__(surfaces)
        self.owner = {test: k for k, surface in enumerate(self) for test in surface.tests}

    def within(self, output: Node) -> list[int]:
        """The surfaces on which a formula depends."""
        return sorted({self.owner[node] for node in ordered([output]) if node in self.owner})

    def placed(self, output: Node, on: Sequence[Node], changed: int = -1, to: int = OFF) -> Node:
        """A formula with each condition decided by `on`, but for one that is `changed`."""
        tests = {}
        for k in self.within(output):
            position = output.graph.lift(to) if k == changed else on[k]
            for test, agrees in self[k].tests.items():
                tests[test] = position if agrees else position.where(0, 1)
        return substitute([output], tests)[0] if tests else output

    def jumps(self, output: Node, on: Sequence[Node]) -> dict[int, Node]:
        """How much a formula rises as each of its conditions turns true."""
        return {
            k: self.placed(output, on, k, ON) - self.placed(output, on, k, OFF)
            for k in self.within(output)
        }

    def mixed(self, output: Node, on: Sequence[Node], shares: Sequence[Node]) -> Node:
        """A formula in which each sliding switch is on for its share of the time."""
        terms = (shares[k].where(shares[k] * x, 0) for k, x in self.jumps(output, on).items())
        return self.placed(output, on) + output.graph.total(terms)


class Filippov:
    """The flow when the switches are in the `positions` that some nodes hold.

    Attributes:
        shares: For each switch, the share of the time that it is on while sliding, or else 0.
    """

    def __init__(
        self, switches: Switches, rates: dict[Node, Node], time: Node, positions: Sequence[Node]
    ) -> None:
        self.switches, self.on = switches, [position > 0 for position in positions]
        self.gaps = [switches.placed(surface.gap, self.on) for surface in switches]
        # How fast each gap changes with no sliding, and how much each switch adds to that.
        self.drifts, self.effects = [], []
        for gap in self.gaps:
            moving = [node for node in ordered([gap]) if node in rates]
            flow: dict[Node, Node | float] = {u: switches.placed(rates[u], self.on) for u in moving}
            jumps = {u: switches.jumps(rates[u], self.on) for u in moving}
            self.drifts += derivative([gap], flow | {time: 1})
            self.effects.append(
                {
                    k: derivative([gap], {u: jumps[u].get(k, 0.0) for u in moving})[0]
                    for k in sorted(set().union(*jumps.values()))
                }
            )
        self.shares = self._shares([position < 0 for position in positions])

    def _shares(self, sliding: list[Node]) -> list[Node]:
        """Hold every sliding gap still, by Gaussian elimination on the few effects there are."""
        rows: list[dict[int, Node]] = []
        sides = [x.where(-drift, 0) for x, drift in zip(sliding, self.drifts, strict=True)]
        for k, effects in enumerate(self.effects):
            row = {j: sliding[k].where(effect, 0) for j, effect in effects.items()}
            own = row.get(k, sliding[k].graph.lift(0))
            row[k] = own.where(own, 1)
            while (j := min(row)) < k:
                factor = row.pop(j) / rows[j][j]
                sides[k] -= factor * sides[j]
                row |= {i: -factor * x + row.get(i, 0) for i, x in rows[j].items() if i > j}
            rows.append(row)
        for k, row in reversed(list(enumerate(rows))):
            known = sides[k].graph.total(x * sides[j] for j, x in row.items() if j > k)
            sides[k] = (sides[k] - known) / row[k]
        return sides

    def mixed(self, outputs: list[Node]) -> list[Node]:
        """Formulas as they stand in this flow."""
        return [self.switches.mixed(output, self.on, self.shares) for output in outputs]

    def readings(self, way: Node) -> list[Node]:
        """Five numbers for each switch, with time running in the direction `way`.

        They are its gap; the gap's rate of change as things stand, with the switch off, and with
        it on; and whether the typed condition holds. All are relative to the terms' magnitudes.
        """
        nodes = []
        for k, (gap, drift, effects) in enumerate(
            zip(self.gaps, self.drifts, self.effects, strict=True)
        ):
            rate = drift + gap.graph.total(self.shares[j] * x for j, x in effects.items())
            own = gap.graph.lift(effects.get(k, 0))
            below = rate - (self.on[k] + self.shares[k]) * own
            width, speed = (size + 1e-300 for size in magnitude([gap, drift + own]))
            nodes += [gap / width, way * rate / width, way * below / speed]
            nodes += [way * (below + own) / speed, next(iter(self.switches[k].tests))]
        return nodes
