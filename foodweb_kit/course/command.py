"""The `foodweb-kit` command."""

import argparse
import os
import secrets
import sys
from importlib.metadata import version
from pathlib import Path

from foodweb_kit.errors import ModelError

from .folders import copy_chapters
from .grading import make_course


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("foodweb-kit", description="A course on food-web dynamics.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {version('foodweb_kit')}")
    commands = parser.add_subparsers(dest="command", required=True)
    about = {
        "start": "write the chapters where needed, and open JupyterLab at chapter 00",
        "copy": "write the chapters to a folder, keeping any that you have changed",
        "course": "for instructors: make an nbgrader folder with the five problem sets",
    }
    start, copy, course = (commands.add_parser(x, help=y, description=y) for x, y in about.items())
    start.add_argument("folder", nargs="?", default="foodweb_course", help="default: %(default)s")
    start.epilog = (
        "Options after the folder, such as --no-browser or --port=8890, go to JupyterLab."
    )
    copy.add_argument("folder")
    course.add_argument("folder", help="a new or empty folder")
    course.add_argument("--seed", type=int, help="fixes each student's numbers (default: random)")
    return parser


def _open_lab(folder: Path, options: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    arguments = [
        f"--ServerApp.root_dir={folder}",
        "--LabApp.default_url=/lab/tree/00_start_here.ipynb",
        f"--LabApp.app_settings_dir={Path(__file__).with_name('settings')}",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        arguments.append("--allow-root")
    # This environment's kernel, even if the user has registered another of the same name.
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    LabApp.launch_instance(argv=[*arguments, *options])


def main() -> int:
    """Run the command line."""
    parser = _parser()
    options, rest = parser.parse_known_args()
    if rest and options.command != "start":
        parser.error(f"unrecognised arguments: {' '.join(rest)}")
    if rest and options.folder.isdigit() and any("=" not in x and x.endswith("port") for x in rest):
        rest.insert(next(k for k, x in enumerate(rest) if x.endswith("port")) + 1, options.folder)
        options.folder = "foodweb_course"  # The number was the port's, and not a folder.
    folder = Path(options.folder).expanduser().resolve()
    try:
        if options.command == "course":
            seed = secrets.randbelow(10**6) if options.seed is None else options.seed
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
        _open_lab(folder, rest)
    return 0
