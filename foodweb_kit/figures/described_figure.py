"""A figure that shows itself in a notebook as a small picture with alternative text."""

import base64
import io
import threading
from typing import Any

from matplotlib.figure import Figure
from PIL import Image

from . import style
from .key import is_key

# Matplotlib is not thread-safe, and some JupyterLab versions run sliders on their own thread.
drawing = threading.RLock()

# A browser counts 96 pixels to the inch. The picture has half as many again, to stay sharp on a
# fine screen without making notebooks much larger.
_SHARPNESS = 1.5
_DOTS_PER_INCH = 96 * _SHARPNESS

_TITLE_GAP = 7  # points between a key and the title above it


class DescribedFigure(Figure):
    """A figure whose notebook output carries alternative text."""

    def __repr__(self) -> str:
        parts = [self.get_label()] if self.get_label() else [ax.get_label() for ax in self.axes]
        return " ".join(str(part) for part in parts if part) or "A figure."

    def draw(self, renderer: Any) -> None:
        """Draw, with any title lifted clear of the key."""
        for ax in self.axes:
            legend = ax.get_legend()
            if legend and is_key(legend) and ax.get_title():
                pixels = legend.get_window_extent(renderer).height
                lift = pixels * style.POINTS_PER_INCH / self.dpi + _TITLE_GAP
                font: Any = ax.title.get_fontproperties()
                ax.set_title(ax.get_title(), pad=lift, fontproperties=font)
        super().draw(renderer)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return picture_output(pixels(self), repr(self))


def pixels(figure: Figure) -> Image.Image:
    """A figure as a picture, at the sharpness of a notebook's outputs."""
    full_colour = io.BytesIO()
    with drawing:
        figure.savefig(
            full_colour,
            format="png",
            dpi=_DOTS_PER_INCH,
            facecolor="white",
            pil_kwargs={"compress_level": 0},  # It is compressed later, with fewer colours.
        )
    return Image.open(full_colour).convert("RGB")


def picture_output(picture: Image.Image, alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """A picture with its alternative text, as a notebook output and its metadata."""
    smaller = io.BytesIO()
    picture.quantize(method=Image.Quantize.MAXCOVERAGE).save(smaller, format="png")
    data = {"image/png": base64.b64encode(smaller.getvalue()).decode(), "text/plain": alt}
    return data, {"image/png": {"width": round(picture.width / _SHARPNESS), "alt": alt}}
