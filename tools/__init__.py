"""What sets up, builds and drives the course. None of it is part of the installed package."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOTEBOOKS = ROOT / "notebooks"
# Run by its path, since importing the package needs libraries that may not be installed yet.
LAB_SCRIPT = ROOT / "foodweb_kit" / "course" / "jupyter_lab.py"


def lab_command(folder: Path, options: list[str]) -> list[str]:
    """The arguments that make Python serve `folder` in JupyterLab."""
    # -P keeps the script's neighbours from hiding other modules of the same name.
    return ["-P", str(LAB_SCRIPT), "start", str(folder), *options]


def chapters(pattern: str, numbers: list[str], folder: Path) -> list[Path]:
    """The chapter files in `folder` that match `pattern` and have these numbers (none: all)."""
    found = sorted(folder.glob(f"[0-9][0-9]_{pattern}"))
    known = [path.name[:2] for path in found]
    wanted = [number.zfill(2) for number in numbers]
    for number in wanted:
        if number not in known:
            raise LookupError(f"There is no chapter {number}. Choose from: {', '.join(known)}.")
    return [path for path in found if not wanted or path.name[:2] in wanted]
