"""Sphinx settings for the book. Build it with `python -m tools.build_book`."""

import re
from importlib.util import find_spec
from typing import Any

project = html_title = "Food-web dynamics"
author = "the foodweb_kit developers"
copyright = f"{author}, MIT licence"
language = "en"

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.mathjax"]
extensions.append("sphinx.ext.githubpages")  # Without it, Pages can hide folders such as _static.
if find_spec("sphinx-mathjax-offline"):
    extensions.append("sphinx-mathjax-offline")
else:
    tags.add("online_maths")  # noqa: F821 (Sphinx provides `tags`)

nb_execution_mode = "off"
nb_render_markdown_format = "myst"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 4

smartquotes = False  # a preset's name must survive being pasted into Python
default_role = "literal"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_preserve_defaults = True
napoleon_use_ivar = True

html_theme = "sphinx_book_theme"
html_theme_options = {"use_download_button": False}
html_copy_source = False
html_scaled_image_link = False
html_static_path = ["static"]
# The build writes the explorers' script and style, and the frames and notebooks in as_they_are.
html_css_files = ["explorers.css", "chapters.css", "book.css"]
html_js_files = [(name, {"defer": "defer"}) for name in ("explorers.js", "checks.js")]
html_extra_path = ["as_they_are"]


def keep_equations(app: Any, what: str, name: str, obj: Any, options: Any, lines: list) -> None:
    """Show a docstring's indented equations line by line, as `help` does."""
    text = "\n".join(lines)
    lines[:] = re.sub(r"(?<!::)\n\n(?= {4}[^\s>][^\n]* = )", "\n\n::\n\n", text).split("\n")


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", keep_equations, priority=400)  # before Napoleon
