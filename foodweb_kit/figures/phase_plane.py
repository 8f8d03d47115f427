"""`phase_plane`: orbits and equilibria in the space of one, two or three species."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from foodweb_kit.arguments import interval
from foodweb_kit.equations.model import Model, as_dict, initial_vector, system_for
from foodweb_kit.errors import ModelError
from foodweb_kit.solvers.simulate import checked_until

from .axes import given_or_new, in_space
from .described_figure import drawing
from .phase_portrait import Layers, draw_portrait
from .scene import Scene, horizon
from .time_series import chosen_species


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
        surfaces: Whether to draw the nullcline surfaces of three species.
    """
    system_for(model, "phase_plane")
    names = portrait_species(model, species, ax, surfaces)
    if hasattr(starts, "items"):  # One start, given without a list.
        starts = [starts]  # type: ignore[list-item]
    others = [as_dict(start, "starts") for start in starts]
    for start in others:
        initial_vector(model.at(start))  # Refuses a start that leaves a species out.
    scene = Scene(model, horizon(model) if until is None else checked_until(until), others)
    if scene.has_start and scene.run is None and scene.failure:
        raise scene.failure
    if xlim is not None:
        xlim = interval(xlim, "xlim")
    if ylim is not None:
        ylim = interval(ylim, "ylim")
    layers = Layers(flow, nullclines, separatrices, xlim, ylim, surfaces)
    with drawing:
        ax = given_or_new(ax, "3d" if len(names) == 3 else None)
        draw_portrait(scene, ax, names, layers)
    return ax


def portrait_species(
    model: Model, species: Sequence[str] | None, ax: Axes | None, surfaces: bool = False
) -> list[str]:
    """The species on the axes of a phase portrait."""
    most = 3 if ax is None or in_space(ax) else 2
    fewest = 3 if in_space(ax) else min(2, len(model.species))
    names = chosen_species(model, species)
    if species is None:
        names = names[:most]
    repeated = len(set(names)) < len(names)
    if repeated or not fewest <= len(names) <= most:
        raise ModelError(
            "A phase portrait takes two different species on flat axes, or three on 3-D axes. "
            f"Name them with `species`, from {', '.join(model.species)}."
        )
    if surfaces and not (len(names) == len(model.species) == 3 and model._system.autonomous):
        raise ModelError("Nullcline surfaces need three species, 3-D axes and no `t`.")
    if len(names) == 1 and not model._system.autonomous:
        raise ModelError("A phase line needs an equation without `t`. Plot the time series.")
    return names
