"""`plot` and `phase_plane`: still figures."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes

from foodweb_kit.arguments import interval
from foodweb_kit.data.fit import Fit
from foodweb_kit.data.table import Table
from foodweb_kit.equations.model import Model, as_dict, initial_vector, system_for
from foodweb_kit.errors import ModelError
from foodweb_kit.models.singular_orbit import SingularOrbit
from foodweb_kit.solvers.simulate import checked_until
from foodweb_kit.solvers.trajectory import Trajectory
from foodweb_kit.stability.bifurcations.diagram import Diagram
from foodweb_kit.stability.cycles.cycle import Cycle
from foodweb_kit.stability.equilibria.equilibria import Equilibria, Equilibrium
from foodweb_kit.stability.equilibria.sensitivity import Sensitivity
from foodweb_kit.stability.lyapunov import Exponents
from foodweb_kit.stability.sweeps.orbit_diagram import OrbitDiagram
from foodweb_kit.stability.sweeps.regimes import Map

from . import style
from .eigenvalues import draw_elasticities, draw_exponents, draw_spectrum
from .fits import draw_over, draw_residuals, draw_table
from .landscapes import draw_network
from .parameter_diagrams import draw_diagram, draw_orbits
from .phase_portrait import Layers, draw_portrait
from .regime_maps import draw_map
from .scene import Scene, horizon
from .singular_legs import draw_singular
from .time_series import chosen_species, draw_against, draw_series
from .webs import draw_web


def plot(
    result: Any,
    ax: Axes | None = None,
    *,
    log: bool = False,
    species: str | Sequence[str] | None = None,
    against: str | None = None,
) -> Axes:
    """Draw a result, and return the Matplotlib axes for further editing.

    Args:
        result: A run or a cycle gives its time series; equilibria their eigenvalues in the
            complex plane; a diagram or map itself; exponents their running estimates; a
            sensitivity its elasticities; a landscape or food web its network; a singular orbit
            its legs; a table its columns; and a fit its curves over the data, with residuals
            unless `ax` is given.
        ax: Axes to draw on, in place of a new figure.
        log: Whether to put densities on a logarithmic scale.
        species: Which species to show. A bifurcation diagram shows one: by default, the first.
        against: For a run or a cycle, a species to put along the bottom in place of time.
    """
    with style.drawing:
        match result.run if isinstance(result, Cycle) else result:
            case Trajectory() as run if against is not None:
                draw_against(run, ax := _axes(ax), log, species, against)
            case _ if against is not None:
                raise ModelError("`against` is for a run or a cycle. Leave it out.")
            case Trajectory() as run:
                names = chosen_species(run.model, species)
                draw_series(run, ax := _axes(ax), log, names)
            case Model() if result._metadata.places:
                draw_network(result, ax := _axes(ax), chosen_species(result, species))
            case Model() if result._metadata.links:
                draw_web(result, ax := _axes(ax))
            case SingularOrbit():
                space = "3d" if len(result.species) == 3 else None
                if (getattr(ax := _axes(ax, space), "name", "") == "3d") != bool(space):
                    raise ModelError(f"This orbit needs other axes: fw.axes(projection={space!r}).")
                draw_singular(result, ax)
            case Table():
                draw_table(result, ax := _axes(ax), log)
            case Fit():
                ax, *beside = style.axes(columns=2) if ax is None else [_axes(ax)]
                draw_over(result.run, result._data, ax, log)
                for other in beside:
                    draw_residuals(result.run, result._data, result.residuals, other)
            case Equilibrium():
                draw_spectrum([result], ax := _axes(ax))
            case Equilibria():
                draw_spectrum(result, ax := _axes(ax))
            case Diagram():
                name = chosen_species(result.model, species)[0]
                draw_diagram(result, ax := _axes(ax), name, log)
            case OrbitDiagram():
                draw_orbits(result, ax := _axes(ax), log)
            case Map():
                draw_map(result, ax := _axes(ax))
            case Exponents():
                draw_exponents(result, ax := _axes(ax))
            case Sensitivity():
                draw_elasticities(result, ax := _axes(ax))
            case _:
                raise ModelError(
                    f"`plot` draws a result, not a {type(result).__name__}. "
                    "Try fw.plot(fw.simulate(model, 100)) or fw.phase_plane(model)."
                )
    return ax


def phase_plane(
    model: Model,
    ax: Axes | None = None,
    *,
    until: float | None = None,
    starts: Sequence[Mapping[str, float]] = (),
    species: Sequence[str] | None = None,
    xlim: tuple[float, float] | None = None,
    ylim: tuple[float, float] | None = None,
    flow: bool = True,
    nullclines: bool = True,
    separatrices: bool = True,
    surfaces: bool = False,
) -> Axes:
    """Draw the orbit from the initial state, with equilibria filled if stable and open if not.

    One species gives the phase line, two the plane, and more a three-dimensional view.

    Args:
        model: The model. Without an initial state, its own orbit is left out.
        ax: Axes to draw on, in place of a new figure.
        until: How long to follow orbits. By default, a time that suits the model.
        starts: More initial states, such as `[{"N": 1, "P": 2}]`.
        species: The two or three species to put on the axes.
        xlim: The range of the first axis.
        ylim: The range of the second.
        flow: Whether to draw arrows for the direction of change.
        nullclines: Whether to draw the curves on which a species' rate is zero.
        separatrices: Whether to draw the orbits that enter and leave saddles.
        surfaces: Whether to draw the nullcline surfaces of three species, as meshes.
    """
    system_for(model, "phase_plane")
    names = portrait_species(model, species, ax, surfaces)
    others = [as_dict(x, "starts") for x in ([starts] if hasattr(starts, "items") else starts)]
    for start in others:
        initial_vector(model.at(start))
    scene = Scene(model, horizon(model) if until is None else checked_until(until), others)
    if scene.has_start and scene.run is None and scene.failure:
        raise scene.failure
    xlim, ylim = (x if x is None else interval(x, n) for x, n in ((xlim, "xlim"), (ylim, "ylim")))
    with style.drawing:
        ax = _axes(ax, "3d" if len(names) == 3 else None)
        draw_portrait(
            scene, ax, names, Layers(flow, nullclines, separatrices, xlim, ylim, surfaces)
        )
    return ax


def portrait_species(
    model: Model, species: Sequence[str] | None, ax: Axes | None, surfaces: bool = False
) -> list[str]:
    """The species on the axes of a phase portrait."""
    room = 3 if ax is None or getattr(ax, "name", "") == "3d" else 2
    names = chosen_species(model, species)
    names = names[:room] if species is None else names
    fewest = min(2, len(model.species)) if ax is None or room == 2 else 3
    if not fewest <= len(set(names)) == len(names) <= room:
        raise ModelError(
            "A phase portrait takes two different species on flat axes, or three on 3-D axes. "
            f"Name them with `species`, from {', '.join(model.species)}."
        )
    if surfaces and not (len(names) == len(model.species) == 3 and model._system.autonomous):
        raise ModelError("Nullcline surfaces need three species, 3-D axes and no `t`.")
    if len(names) == 1 and not model._system.autonomous:
        raise ModelError("A phase line needs an equation without `t`. Plot the time series.")
    return names


def _axes(ax: Axes | None, projection: str | None = None) -> Axes:
    if ax is not None and not isinstance(ax, Axes):
        raise ModelError(f"`ax` must be Matplotlib axes, not a {type(ax).__name__}. Use fw.axes().")
    return style.axes(projection=projection) if ax is None else ax
