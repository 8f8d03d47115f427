"""Write a tag as SVG text, which is far shorter and quicker than the outlines of its letters."""

from html import escape

from matplotlib.colors import to_hex
from matplotlib.transforms import Affine2D

from foodweb_kit.figures.symbols import with_subscripts
from foodweb_kit.figures.tags import HALO_WIDTH, Tag

_FONTS = "DejaVu Sans,Verdana,sans-serif"  # Matplotlib's own, and the commonest of like width
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_SUBSCRIPT = '<tspan dy=".25em" font-size="70%">{}</tspan><tspan dy="-.175em">\u200b</tspan>'


def tag_svg(tag: Tag, place: Affine2D, unit: int) -> str:
    """A tag, where `place` gives coordinates in which a point is `unit` long."""
    x, y = place.transform(tag.get_transform().transform(tag.get_position()))
    look = f'font-family="{_FONTS}" font-size="{unit * float(tag.get_fontsize()):g}"'
    look += f' fill="{to_hex(tag.get_color())}"'
    look += f' text-anchor="{_ANCHORS[tag.get_horizontalalignment()]}"'
    if tag.get_path_effects():
        look += f' stroke="#ffffff" stroke-width="{unit * HALO_WIDTH:g}" paint-order="stroke"'
    words = with_subscripts(escape(tag.get_text()), _SUBSCRIPT)
    return f'<text x="{x:.0f}" y="{y:.0f}" dy=".35em" {look}>{words}</text>'
