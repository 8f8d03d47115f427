"""Everything that follows from the equation text alone, shared by all models with that text."""

import threading
from collections.abc import Callable, Hashable
from functools import cached_property, lru_cache

import sympy as sp

from foodweb_kit.compiler.calculus import per_capita
from foodweb_kit.compiler.codegen import Formulas
from foodweb_kit.compiler.graph import Graph, Node, from_sympy, ordered, substitute

from .parsing import TIME, expressions
from .switches import Filippov, Surface, Switches
from .syntax import read

building = threading.RLock()


class System:
    """The parsed equations, as SymPy expressions and as a graph.

    In the graph, `u` holds the densities and `p` the parameters, in the order of `species`
    and `parameters`.
    """

    def __init__(self, text: str, size_factor: int = 1) -> None:
        self.size_factor, self.definitions = size_factor, read(text, size_factor)
        self.expressions, typed = expressions(self.definitions, size_factor)
        self.species = tuple(item.name for item in self.definitions if item.is_rate)
        self.terms = tuple(item.name for item in self.definitions if not item.is_rate)
        self.first_use: dict[str, int] = {}
        for item in self.definitions:
            for name in item.uses:
                self.first_use.setdefault(name, item.line)
        self.parameters = tuple(name for name in self.first_use if name not in self.expressions)

        self.graph = graph = Graph()
        self.time = graph.node("t")
        self.densities = graph.states(0, len(self.species))
        self.constants = [graph.node("p", value=i) for i in range(len(self.parameters))]
        symbols = map(sp.Symbol, self.species + self.parameters)
        leaves = dict(zip(symbols, self.densities + self.constants, strict=True))
        self.translate = from_sympy(graph, leaves | {TIME: self.time})
        self.rates = [self.translate(self.expressions[name]) for name in self.species]
        self.autonomous = self.time not in ordered(self.rates)
        self.conditions, self.switches = self._sort_conditions(typed)
        # For one piece of a switching model: how many switches slide, and what must be positive.
        self.sliding, self.sides = 0, list[Node]()
        self._formulas: dict[Hashable, Formulas] = {}

    def _sort_conditions(self, typed: dict[sp.Basic, str]) -> tuple[list[Node], Switches]:
        """The comparisons that depend on no density, and the surfaces that the others make."""
        species = set(map(sp.Symbol, self.species))
        used = set().union(*(self.expressions[name].atoms(sp.Rel) for name in self.species))
        needed = {_gap(test) for test in used}
        tests = [x for x in typed if x.is_Relational and {_gap(x), -_gap(x)} & needed]
        timed: dict[Node, None] = {}
        surfaces: dict[sp.Expr, Surface] = {}
        for test in [*tests, *sorted(used - set(tests), key=sp.default_sort_key)]:
            gap = _gap(test)
            if not gap.free_symbols & species:
                timed[self.translate(test)] = None
            elif -gap in surfaces:
                surfaces[-gap].tests[self.translate(test)] = False
            else:
                new = Surface(typed.get(test) or str(test), self.translate(gap))
                surfaces.setdefault(gap, new).tests[self.translate(test)] = True
        return list(timed), Switches(list(surfaces.values()))

    def filippov(self, first: int) -> Filippov:
        """The flow whose switches are in the positions held in `p`, from entry `first`."""
        positions = [self.graph.node("p", value=first + k) for k in range(len(self.switches))]
        rates = dict(zip(self.densities, self.rates, strict=True))
        return Filippov(self.switches, rates, self.time, positions)

    @cached_property
    def growth(self) -> list[Node]:
        """Each species' rate per head."""
        with building:
            return list(map(per_capita, self.rates, self.densities))

    def at_clock(self, outputs: list[Node], clock: Node) -> list[Node]:
        """`outputs` with their switches set as they are at the time `clock`."""
        if not self.conditions:
            return outputs
        frozen = substitute(self.conditions, {self.time: clock})
        return substitute(outputs, dict(zip(self.conditions, frozen, strict=True)))

    def formulas(self, build: Callable[..., list[Node]], *options: Hashable) -> Formulas:
        """The nodes `build(self, *options)`, compiled on first use."""
        key = (build, options)
        if key not in self._formulas:
            with building:
                if key not in self._formulas:
                    self._formulas[key] = Formulas(build(self, *options))
        return self._formulas[key]


def _gap(test: sp.Basic) -> sp.Expr:
    """What is positive where a comparison holds."""
    return (test.gts - test.lts).as_content_primitive()[1]


@lru_cache(maxsize=64)
def system_of(text: str, size_factor: int) -> System:
    """The system for `text`; running a cell again parses and compiles nothing."""
    return System(text, size_factor)


def rates(system: System) -> list[Node]:
    """For `System.formulas`: the rate of each species."""
    return system.rates


def growth(system: System) -> list[Node]:
    """For `System.formulas`: the rate per head of each species."""
    return system.growth
