"""The words beside a slider: a name's meaning, and its symbol as in the typeset equations."""

from html import escape
from typing import Any

from foodweb_kit.equations.typeset import name_text

# ipywidgets strips <sub> from a description, but keeps a span and its style.
_SUBSCRIPT = '<span style="vertical-align:sub;font-size:80%;line-height:0">{}</span>'


class Label(str):
    """Plain text, such as 'death rate δ', that also knows its other forms.

    Attributes:
        typed: The same words with the name as it is typed, such as 'death rate delta'.
        html: The same words with a true subscript, or None if plain text shows them as well.
    """

    typed: str
    html: str | None


def symbol_label(before: str, name: str, after: str) -> Label:
    """A name's symbol between two pieces of plain text."""
    words = Label(before + name_text(name) + after)
    words.typed = before + name + after
    lowered = name_text(name, _SUBSCRIPT)
    words.html = None if lowered == name_text(name) else escape(before) + lowered + escape(after)
    return words


def label_options(words: str) -> dict[str, Any]:
    """The arguments that give a slider its label, and a tooltip that says what to type."""
    html = words.html if isinstance(words, Label) else None
    return {
        # JupyterLab typesets descriptions, and a full-width sign does not start a formula.
        "description": (html or words).replace("$", "\uff04").replace("\\", "\uff3c"),
        "description_allow_html": html is not None,
        "tooltip": words.typed if isinstance(words, Label) else words,
    }
