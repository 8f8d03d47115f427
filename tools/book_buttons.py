"""The buttons under each chapter's title, which lead from the book to the notebook."""

import html
import re
from urllib.parse import quote

BINDER = "https://mybinder.org/v2"
# The address of a repository's front page, or one to clone it from.
ADDRESS = re.compile(
    r"(?:https?://|(?:ssh://)?git@)?(?:www\.)?(?P<host>github|gitlab)\.com[/:]"
    r"(?P<path>\w[\w.-]*(?:/[\w.][\w.-]*?)+?)(?:\.git)?/?",
    re.ASCII | re.IGNORECASE,
)


def binder_address(repository: str) -> str:
    """The address at which Binder starts the default branch of a repository."""
    if found := ADDRESS.fullmatch(repository.strip()):
        path = found["path"]
        if found["host"].lower() == "gitlab":  # Its groups can nest, so Binder takes them as one.
            return f"{BINDER}/gl/{quote(path, safe='')}/HEAD"
        if path.count("/") == 1:
            return f"{BINDER}/gh/{path}/HEAD"
    raise ValueError(
        f"`{repository}` is not the address of a repository on GitHub or GitLab. Give its front "
        "page, as https://github.com/OWNER/NAME or https://gitlab.com/GROUP/NAME, or leave out "
        "--repository for a book with no Binder buttons."
    )


def buttons(notebook: str, binder: str | None) -> str:
    """The buttons for the notebook with this file name, of which a copy lies beside the page."""
    look = 'class="btn btn-sm"'
    links = [f'<a {look} href="{quote(notebook)}" download>Download the notebook</a>']
    if binder:
        launch = f"{binder}?urlpath=lab/tree/notebooks/{quote(notebook)}"
        links.insert(0, f'<a {look} href="{html.escape(launch)}">Run it on Binder</a>')
    links.append('<a href="../docs/setup.html">How to run it on your computer</a>')
    return f'<p class="fw-launch">{" ".join(links)}</p>'
