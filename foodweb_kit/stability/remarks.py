"""What several analyses have to say in words: who survives, and what met the floor at zero."""

from collections.abc import Iterable

from foodweb_kit.arguments import listed
from foodweb_kit.arrays import Complex, Mask
from foodweb_kit.equations.model import Model
from foodweb_kit.notebook_repr import rounded


def names_of(model: Model, chosen: Mask) -> list[str]:
    """The names of some of a model's species."""
    return [name for name, is_chosen in zip(model.species, chosen, strict=True) if is_chosen]


def floor_notes(model: Model, held: Mask, where: str = "") -> tuple[str, ...]:
    """A note that names the species that were held at 0, if there are any."""
    names = names_of(model, held)
    if not names:
        return ()
    is_held = "are held" if len(names) > 1 else "is held"
    return (
        f"{listed(names)} would go negative{where} and {is_held} at 0. For a population, that is "
        "a collapse. A variable that is meant to change sign needs a constant added to it.",
    )


def survivors(present: Iterable[str], model: Model) -> str:
    """Who is there, in words: 'coexistence', 'N alone', 'x and z only' or 'extinction'."""
    names = list(present)
    places = model._metadata.places
    if places and names:
        # In a landscape, speak of whole species if each that is present lives in every patch.
        in_patches = {name: base for name, (base, place) in places.items() if len(place) == 1}
        kinds = list(dict.fromkeys(places[name][0] for name in names))
        if all(name in names for name, base in in_patches.items() if base in kinds):
            return _community(kinds, len(set(in_patches.values())))
        names = [name for name in names if name in in_patches]
    if len(names) == 1:
        return f"{names[0]} alone"
    return _community(names, len(model.species))


def _community(names: list[str], everyone: int) -> str:
    if not names:
        return "extinction"
    if len(names) == everyone:
        return "coexistence"
    return f"{listed(names)} {'only' if len(names) > 1 else 'alone'}"


def eigenvalue_text(eigenvalues: Complex) -> str:
    """Eigenvalues for a table, with each complex pair written once."""
    shown = []
    for value in eigenvalues[eigenvalues.imag >= 0]:
        parts = []
        if value.real or not value.imag:
            parts.append(rounded(value.real, 4))
        if value.imag:
            parts.append(f"± {rounded(value.imag, 4)}i")
        shown.append(" ".join(parts))
    return ", ".join(shown)
