"""`Model`: equations together with the values of their parameters and a starting state."""

import html
import inspect
import keyword
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, NoReturn

import numpy as np
import sympy as sp

from foodweb_kit.arguments import closest, listed, number, shorten, unknown
from foodweb_kit.arrays import Array
from foodweb_kit.errors import ModelError

from .syntax import RESERVED, mistake
from .system import System, system_of
from .typeset import equations_latex, name_latex, number_latex

_MAX_TYPESET = 40  # equations


class Values(dict[str, Any]):
    """A dict that cannot be changed."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("These values are fixed. For a changed copy of a model, use model.at(K=5).")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return Values, (dict(self),)


class Preset(NamedTuple):
    """A named setting: parameter and initial values, and how long a run shows its outcome."""

    values: Mapping[str, float]
    until: float | None = None


@dataclass(frozen=True)
class Metadata:
    """What is known about a model besides its equations."""

    citation: str = ""
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    presets: Mapping[str, Preset] = field(default_factory=dict)
    until: float | None = None
    # For a landscape: each species' name in a lone patch, and its patch or its corridor's two.
    places: Mapping[str, tuple[str, tuple[int, ...]]] = field(default_factory=dict)
    corridors: tuple[tuple[int, int], ...] = ()
    links: tuple[tuple[str, str], ...] = ()  # for a food web: each eater and its food
    colours: tuple[tuple[str, Any], ...] = ()  # chosen for a species, by its name in a lone patch


# Models pickled by the first release look for the class under this name.
Entry = Metadata


class Model:
    """A system of differential equations, written as text.

    Args:
        text: One equation to a line: `dN/dt = ...` or `N' = ...` for a species, and
            `name = ...` for a term used in the others.
        parameters: A value for every other name in the text.
        initial: The density of each species at t = 0. Needed only to follow an orbit.
        labels: What species and parameters mean, for figures and sliders.
        colours: A Matplotlib colour for any species, in place of the one for its position.

    Example:
        >>> pond = Model("dN/dt = r*N*(1 - N/K)", {"r": 1, "K": 2}, {"N": 0.1})
        >>> pond.at(K=5).parameters
        {'r': 1.0, 'K': 5.0}
    """

    _text: str
    _system: System
    _parameters: Values
    _initial: Values
    _labels: Values
    _metadata: Metadata

    def __init__(
        self,
        text: str,
        parameters: Mapping[str, float] | None = None,
        initial: Mapping[str, float] | None = None,
        *,
        labels: Mapping[str, str] | None = None,
        colours: Mapping[str, str] | None = None,
    ) -> None:
        if not isinstance(text, str):
            raise ModelError('Give the equations as one string, such as "dN/dt = r*N".')
        self._build(inspect.cleandoc(text), parameters, initial, labels)
        shades = as_dict(colours, "colours").items()
        chosen = {_resolve(name, self.species, "a species"): shade for name, shade in shades}
        vars(self)["_metadata"] = Metadata(colours=tuple(chosen.items()))

    def _build(
        self, text: str, parameters: Any, initial: Any, labels: Any, size_factor: int = 1
    ) -> None:
        system = system_of(text, size_factor)
        given = _parameters(system, as_dict(parameters, "parameters"))
        start = {
            _resolve(name, system.species, "a species"): value
            for name, value in as_dict(initial, "initial").items()
        }
        named = dict.fromkeys((*system.species, *system.terms, *given))
        meanings = {
            _resolve(name, named, "a name in this model"): str(meaning)
            for name, meaning in as_dict(labels, "labels").items()
        }
        vars(self).update(
            _text=text, _system=system, _labels=Values(meanings), _metadata=Metadata()
        )
        self._assign(given | start)

    def _assign(self, values: Mapping[str, Any]) -> None:
        checked = {name: number(value, name) for name, value in values.items()}
        initial = {name: checked.pop(name) + 0.0 for name in self.species if name in checked}
        for name, density in initial.items():
            if density < 0:
                raise ModelError(f"`{name}` starts at {density:g}: a density must be 0 or more.")
        vars(self).update(_parameters=Values(checked), _initial=Values(initial))

    def at(self, values: Mapping[str, float] | None = None, /, **more: float) -> "Model":
        """A copy with other parameter or initial values: `at(K=5)` or `at({"K": 5})`."""
        known = (*self.parameters, *self.species)
        changes = {}
        for name, value in (as_dict(values, "at") | more).items():
            if name in self._system.terms:
                raise ModelError(
                    f"`{name}` is defined by an equation. To vary it, take that line out of the "
                    "text and give its value in `parameters`."
                )
            changes[_resolve(name, known, "a parameter or species of this model")] = value
        copy = object.__new__(Model)
        vars(copy).update(vars(self))
        copy._assign({**self.parameters, **self.initial, **changes})
        return copy

    @property
    def text(self) -> str:
        """The equations as they were typed."""
        return self._text

    @property
    def species(self) -> tuple[str, ...]:
        """The names of the species, in the order of their equations."""
        return self._system.species

    @property
    def parameters(self) -> dict[str, float]:
        """The value of each parameter."""
        return self._parameters

    @property
    def initial(self) -> dict[str, float]:
        """The density of each species at t = 0, where one was given."""
        return self._initial

    @property
    def labels(self) -> dict[str, str]:
        """The meaning of each name that was given one."""
        return self._labels

    @property
    def symbols(self) -> dict[str, sp.Symbol]:
        """The SymPy symbol of each species and parameter, and of `t` if the model uses it."""
        time = () if self._system.autonomous else ("t",)
        return {name: sp.Symbol(name) for name in (*self.species, *self.parameters, *time)}

    @property
    def equations(self) -> dict[str, sp.Expr]:
        """Each species' rate of change in SymPy, with named terms written out."""
        return {name: self._system.expressions[name] for name in self.species}

    @property
    def jacobian(self) -> sp.Matrix:
        """The SymPy matrix whose row i, column j is the slope of rate i against species j."""
        real = {symbol: sp.Dummy(name, real=True) for name, symbol in self.symbols.items()}
        rates = sp.Matrix(list(self.equations.values())).xreplace(real)
        matrix = rates.jacobian([real[sp.Symbol(name)] for name in self.species])
        return matrix.xreplace({dummy: symbol for symbol, dummy in real.items()})

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("A model cannot be changed. Make a changed copy: model.at(K=5).")

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_system": self._system.size_factor}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_entry" in state:  # as the first release called it
            state["_metadata"] = state.pop("_entry")
        vars(self).update(state, _system=system_of(state["_text"], state["_system"]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[Any, ...]:
        return self.text, frozenset(self.parameters.items()), frozenset(self.initial.items())

    def __repr__(self) -> str:
        groups = {"parameters": self.parameters, "initial": self.initial}
        lines = (f"{title}: {assignments(values)}" for title, values in groups.items() if values)
        return "\n".join([self.text, *lines])

    def _repr_markdown_(self) -> str:
        if (count := len(self._system.definitions)) > _MAX_TYPESET:
            sizes = f"{len(self.species)} species and {len(self.parameters)} parameters"
            return f"A model of {count} equations, with {sizes}. Its `.text` has them all."
        names = [*self.parameters, *self.initial]
        rows = [["", "value", "meaning"], [":--", "--:", ":--"]]
        for name in names:
            start = name in self.initial
            value = number_latex((self.initial if start else self.parameters)[name])
            symbol = name_latex(name) + ("(0)" if start else "")
            rows.append([f"${symbol}$", f"${value}$", _literal(self.labels.get(name, ""))])
        table = "\n".join(f"| {' | '.join(row[: 3 if self.labels else 2])} |" for row in rows)
        parts = [f"$${equations_latex(self._system.definitions)}$$", table if names else ""]
        return "\n\n".join(filter(None, [*parts, html.escape(self._metadata.citation)]))


def written(text: str, parameters: Any, initial: Any, labels: Any, entry: Metadata) -> Model:
    """A model from text that the package wrote, which may be far longer than anyone would type."""
    model = object.__new__(Model)
    model._build(text, parameters, initial, labels, size_factor=40)
    vars(model)["_metadata"] = entry
    return model


def _literal(text: str) -> str:
    """Text that neither Markdown nor MathJax will interpret."""
    plain = "".join(
        c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in " ".join(text.split())
    )
    return plain.replace("&#36;", "<span>&#36;</span>").replace("&#92;", "<span>&#92;</span>")


def assignments(values: Mapping[str, float], digits: int = 6) -> str:
    """Values written as `K=4, m=0.4`."""
    return ", ".join(f"{name}={value:.{digits}g}" for name, value in values.items())


def at_call(values: Mapping[str, float]) -> str:
    """The Python call that gives a model exactly these values."""
    exact = {name: repr(value).removesuffix(".0") for name, value in values.items()}
    if all(name.isidentifier() and not keyword.iskeyword(name) for name in exact):
        return f"model.at({', '.join(f'{name}={value}' for name, value in exact.items())})"
    pairs = ", ".join(f'"{name}": {value}' for name, value in exact.items())
    return f"model.at({{{pairs}}})"


def as_dict(values: Any, role: str) -> dict[str, Any]:
    """An argument that should map names to values. SymPy symbols may stand for names."""
    if values is not None and not hasattr(values, "items"):
        raise ModelError(
            f'`{role}` takes a dict from names to values, such as {{"N": 1}}, '
            f"not {shorten(repr(values))}."
        )
    return {} if values is None else {str(name): value for name, value in values.items()}


def _resolve(name: str, known: Iterable[str], what: str) -> str:
    """`name` as the model spells it. Python folds look-alike letters in keyword arguments."""
    if name in known:
        return name
    for other in known:
        if unicodedata.normalize("NFKC", other) == unicodedata.normalize("NFKC", name):
            return other
    raise unknown(name, what, known)


def _parameters(system: System, given: dict[str, Any]) -> dict[str, Any]:
    """Check that `given` supplies every parameter and redefines nothing."""
    for name in given:
        if name in system.species:
            raise ModelError(f"`{name}` is a species: move its starting density to `initial`.")
        if name in system.terms:
            raise ModelError(f"`{name}` has both an equation and a value. Remove one of them.")
        if name in RESERVED:
            raise ModelError(f"`{name}` already has a meaning in equations. Choose another name.")
    missing = [name for name in system.parameters if name not in given]
    if not missing:
        return given
    name, known = missing[0], [*given, *system.species, *system.terms]
    spare = [other for other in given if other not in system.parameters]
    guess = _as_product(name, known) or closest(name, spare) or closest(name, known)
    remedy = f'give it a value, as in parameters={{"{shorten(name)}": 1}}.'
    if name == "e":
        remedy += " For the exponential function, write `exp(x)`."
    if others := missing[1:6]:
        remedy += f" A value is also missing for {listed(f'`{shorten(x)}`' for x in others)}."
    hint = f"did you mean `{guess}`? If not, " if guess else ""
    raise mistake(system.first_use[name], f"`{shorten(name)}` is not defined: {hint}{remedy}")


def _as_product(name: str, known: list[str]) -> str | None:
    """`name` as known names multiplied together, if it can be read that way."""
    readings: dict[int, list[str]] = {0: []}
    for end in range(1, min(len(name), 40) + 1):
        for start in list(readings):
            if name[start:end] in known:
                readings.setdefault(end, [*readings[start], name[start:end]])
    return "*".join(readings.get(len(name), [])) or None


def system_for(model: Model, verb: str, *, autonomous: bool = False) -> System:
    """The system behind an argument that should be a model."""
    if not isinstance(model, Model):
        hint = "Call it first, with ()." if callable(model) else "Make one with fw.Model(...)."
        raise ModelError(f"`{verb}` needs a Model, not a {type(model).__name__}. {hint}")
    if autonomous and not model._system.autonomous:
        raise ModelError(
            f"`{verb}` needs equations without `t`, and these change with time. "
            "Use `simulate`, or replace the part that depends on time with a parameter."
        )
    return model._system


def current(model: Model) -> dict[str, float]:
    """Every value that `at` can set: the parameters and the starting densities."""
    return {**model.parameters, **model.initial}


def parameter_vector(model: Model) -> Array:
    """The parameter values, in the order that the compiled formulas expect."""
    return np.array([model.parameters[name] for name in model._system.parameters], dtype=float)


def parameter_index(model: Model, name: str) -> int:
    """Where a parameter stands in `parameter_vector`."""
    system = model._system
    if str(name) in model.species:
        raise ModelError(
            f"`{name}` is a species, and this needs a parameter. To vary starting densities, "
            "use `basins`."
        )
    what = "a parameter of these equations"
    return system.parameters.index(_resolve(str(name), system.parameters, what))


def initial_vector(model: Model) -> Array:
    """The starting densities, in the order of the species."""
    if missing := [name for name in model.species if name not in model.initial]:
        raise ModelError(
            f"There is no starting density for {listed(f'`{name}`' for name in missing)}. "
            f"Give one in `initial`, or use {at_call(dict.fromkeys(missing, 1))}."
        )
    return np.array([model.initial[name] for name in model.species])


def state_dict(model: Model, densities: Array) -> dict[str, float]:
    """Densities by the names of their species."""
    return dict(zip(model.species, densities.tolist(), strict=True))
