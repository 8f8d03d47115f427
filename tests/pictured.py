"""Ways to read a figure and to work an explorer, for the tests of both."""

import ast
from importlib.metadata import version

from foodweb_kit.explorer.lifetime import parts
from tools import ROOT


def lines(ax, label):
    return [line.get_xydata() for line in ax.lines if line.get_label() == label]


def curves(ax, label):
    """The lines with a label, after proving that the figure can be drawn."""
    ax.figure.canvas.draw()
    return lines(ax, label)


def widgets(explorer, kind):
    return [widget for widget in parts(explorer) if isinstance(widget, kind)]


def click(explorer, index, x, y):
    panel = explorer._panels[index]
    left, bottom, width, height = panel.cell
    across, up = panel.ax.transData.transform((x, y)) / 72
    message = {
        "panel": index,
        "across": (across - left) / width,
        "down": 1 - (up - bottom) / height,
    }
    explorer._clicked(None, message, None)


def gone(library, attribute, module):
    """The message for a private part of a library that a new release has dropped or changed."""
    path = module.__name__.replace(".", "/")
    return f"{library} {version(library)} has dropped or changed `{attribute}`. Mend {path}.py."


def syntax_trees():
    """The parsed source of each module of the package, by its path within the package."""
    package = ROOT / "foodweb_kit"
    return {
        path.relative_to(package).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
        for path in package.rglob("*.py")
    }
