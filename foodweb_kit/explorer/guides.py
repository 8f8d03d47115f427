"""What the page needs to know about a panel besides its picture."""

from typing import Any

from matplotlib.axes import Axes

from foodweb_kit.figures.scene import Scene


def guide(ax: Axes, cell: tuple[float, float, float, float], scene: Scene) -> dict[str, Any]:
    """Plain data about axes that have just been drawn, in a panel that fills `cell`."""
    return {}
