"""What page/replay.js needs to know about a recording before any of its frames has come."""

from typing import TYPE_CHECKING, Any

from .itinerary import SPIN, Itinerary
from .panels import View
from .settings import Settings
from .slider_labels import Label

if TYPE_CHECKING:
    from .widget import Explorer


def manifest(explorer: "Explorer", itinerary: Itinerary) -> dict[str, Any]:
    """The controls, and the place of each frame. Frames are known by their order."""
    plan = explorer._easel.plan
    recorded = itinerary.settings()
    numbers = {settings: k for k, settings in enumerate(recorded)}
    picks = [_picks(view, list(itinerary.stops)) for view in plan.views]
    arrangement = explorer._arrangement(explorer._easel.columns)
    for view, sliders in zip(arrangement["views"], picks, strict=True):
        view["sets"] = len(sliders)
    unclickable = any(view.sets and not x for view, x in zip(plan.views, picks, strict=True))
    return {
        "arrangement": arrangement,
        "sliders": [_slider(plan.label(name), stops) for name, stops in itinerary.stops.items()],
        "places": _places(itinerary, recorded),
        "presets": [[str(name), numbers[each]] for name, each in itinerary.presets.items()],
        "angles": [[panel, spin, numbers[each]] for panel, spin, each in itinerary.angles()],
        "spin": SPIN,
        "picks": picks,
        "reads": plan.reads,
        "note": _note(itinerary, unclickable, any(picks), bool(explorer._kick)),
    }


def _slider(label: str, stops: list[float]) -> dict[str, Any]:
    markup = label.html if isinstance(label, Label) else None
    return {"label": str(label), "html": markup, "stops": stops}


def _places(itinerary: Itinerary, recorded: list[Settings]) -> list[list[float]]:
    """For each frame, a number that stands for all that is on no slider, and then their values."""
    rests: dict[Settings, int] = {}
    places = []
    for settings in recorded:
        rest = rests.setdefault(itinerary.rest(settings), len(rests))
        values = settings.values()
        places.append([rest, *(values[name] for name in itinerary.stops)])
    return places


def _picks(view: View, sliders: list[str]) -> list[int]:
    """The sliders that a click on a view moves: none, unless it has one for each of its axes."""
    if not all(name in sliders for name in view.sets):
        return []
    return [sliders.index(name) for name in view.sets]


def _note(itinerary: Itinerary, unclickable: bool, clickable: bool, kicks: bool) -> str:
    """One line on what the recording cannot do that the notebook can."""
    sentences = []
    needs = []
    several = len(itinerary.stops) > 1
    if several and not itinerary.on_grid:
        sentences.append("Here the sliders move one at a time: the others go back.")
        needs.append("to combine their settings")
    elif several and itinerary.other_presets:
        sentences.append("After some presets, the sliders move one at a time.")
    if itinerary.costly and itinerary.other_presets:
        sentences.append("A slider that changes the diagram or map undoes a preset.")
    if unclickable and clickable:
        needs.append("to set values by a click in some of the pictures")
    elif unclickable:
        needs.append("to set values by a click")
    if kicks:
        needs.append("to use Perturb")
    if itinerary.in_space:
        sentences.append("The 3-D view spins only at the opening settings.")
        needs.append("to turn that view freely")
    if needs:
        sentences.append(f"You need the notebook {' or '.join(needs)}.")
    return " ".join(sentences)
