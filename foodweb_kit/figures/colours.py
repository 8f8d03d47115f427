"""`colours`: the colour of each species, the same in every figure."""

from matplotlib.colors import is_color_like, to_hex

from foodweb_kit.arguments import shorten
from foodweb_kit.equations.model import Model
from foodweb_kit.errors import ModelError

from . import style


def colours(model: Model) -> list[str]:
    """The colour of each species, in order, for drawing your own figures to match."""
    return [colour(model, name) for name in model.species]


def colour(model: Model, species: str) -> str:
    """The colour of one species. In a landscape, it is the same in every patch."""
    names = list(model.species)
    if model._metadata.places:
        species = model._metadata.places[species][0]
        names = _names_in_first_patch(model)
    by_position = style.nth_colour(names.index(species))
    shade = dict(model._metadata.colours).get(species, by_position)
    if not is_color_like(shade):
        raise ModelError(
            f'{shorten(repr(shade))} is not a colour. Give `{species}` one such as "green" or '
            '"#009E73".'
        )
    return to_hex(shade).upper()


def _names_in_first_patch(landscape: Model) -> list[str]:
    """The species of the model that was copied into each patch. The first patch comes first."""
    names = []
    for name in landscape.species:
        base, place = landscape._metadata.places[name]
        if place != (1,):
            break
        names.append(base)
    return names
