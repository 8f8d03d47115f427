"""The `foodweb-kit` command."""

import argparse
import secrets
import sys
from importlib.metadata import version
from pathlib import Path

from foodweb_kit.errors import ModelError

from . import jupyter_lab
from .folders import copy_chapters
from .grading import make_course

DEFAULT_FOLDER = "foodweb_course"

# A random seed is below this. A choice: short enough to note down, and unlikely to come up twice.
SEED_LIMIT = 10**6


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("foodweb-kit", description="A course on food-web dynamics.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {version('foodweb_kit')}")
    commands = parser.add_subparsers(dest="command", required=True)

    def add_command(name: str, about: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=about, description=about)

    start = add_command(
        "start", "write the chapters where needed, and open JupyterLab at chapter 00"
    )
    start.add_argument("folder", nargs="?", default=DEFAULT_FOLDER, help="default: %(default)s")
    start.epilog = (
        "Options after the folder, such as --no-browser or --port=8890, go to JupyterLab."
    )

    copy = add_command("copy", "write the chapters to a folder, keeping any that you have changed")
    copy.add_argument("folder")

    course = add_command(
        "course", "for instructors: make an nbgrader folder with the five problem sets"
    )
    course.add_argument("folder", help="a new or empty folder")
    course.add_argument("--seed", type=int, help="fixes each student's numbers (default: random)")
    return parser


def _give_back_port(folder: str, lab_options: list[str]) -> tuple[str, list[str]]:
    """The folder and JupyterLab's options. In `--port 8890`, argparse takes 8890 for the folder."""
    if folder.isdigit():
        for place, option in enumerate(lab_options):
            if option.endswith("port") and "=" not in option:
                mended = list(lab_options)
                mended.insert(place + 1, folder)
                return DEFAULT_FOLDER, mended
    return folder, lab_options


def main() -> int:
    """Run the command line."""
    parser = _parser()
    options, rest = parser.parse_known_args()
    if rest and options.command != "start":
        parser.error(f"unrecognised arguments: {' '.join(rest)}")
    name, lab_options = _give_back_port(options.folder, rest)
    folder = Path(name).expanduser().resolve()
    try:
        if options.command == "course":
            seed = secrets.randbelow(SEED_LIMIT) if options.seed is None else options.seed
            make_course(folder, seed)
            print(
                f"Made {folder} with seed {seed}. Hand out the notebooks in {folder / 'release'}."
            )
            return 0
        print(*copy_chapters(folder), sep="\n", flush=True)
    except ModelError as error:
        print(error, file=sys.stderr)
        return 1
    except OSError as error:
        print(
            f"Cannot use {error.filename}: {error.strerror}. Choose a folder that you can write "
            "to.",
            file=sys.stderr,
        )
        return 1
    if options.command == "start":
        jupyter_lab.start(folder, lab_options)
    return 0
