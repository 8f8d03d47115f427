"""Make `.venv` and keep it in step with the project, using only the standard library.

`python -m tools.environment dev` prepares it with the linter and type checker too.
"""

import hashlib
import importlib.util
import json
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from tools import LAB_SCRIPT, ROOT

VENV = ROOT / ".venv"
EXTRAS = ["", "test", "dev"]  # each includes the one before
RECORD = "foodweb_kit.json"  # kept in the environment: what was installed, and for which folder


class SetupError(Exception):
    """Setting up failed. The message says what to do about it."""


def interpreter() -> Path:
    """The environment's Python."""
    return VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python"


def variables() -> dict[str, str]:
    """The environment variables of an activated `.venv`."""
    env = dict(os.environ)
    for name in ("PYTHONHOME", "PYTHONPATH"):  # either would let another Python's packages in
        env.pop(name, None)
    env["VIRTUAL_ENV"] = str(VENV)
    env["PATH"] = os.pathsep.join([str(interpreter().parent), env.get("PATH", os.defpath)])
    env["JUPYTER_PREFER_ENV_PATH"] = "1"  # our kernel, even if the user has one of the same name
    return env


def run(*arguments: str) -> int:
    """Run the environment's Python from the project's folder, and return its exit status."""
    return subprocess.run([interpreter(), *arguments], cwd=ROOT, env=variables()).returncode


def prepare(extra: str = "") -> None:
    """Bring `.venv` up to date. When it already is, this takes no time and no network."""
    record = read_record()
    moved = record.get("folder", str(ROOT)) != str(ROOT)
    if moved or record.get("unfinished") or not works():
        create()
        record = {}
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    extra = max(extra, record.get("extra", ""), key=EXTRAS.index)
    wanted = {"folder": str(ROOT), "recipe": recipe, "extra": extra}
    if record != wanted:
        write_record({"unfinished": True})
        try:
            install(extra)
        except SetupError:
            # pip downloads before it changes anything, so what worked offline still does.
            write_record(record or {"unfinished": True})
            raise
        write_record(wanted)
        warm_up()
    install_overrides()


def read_record() -> dict[str, Any]:
    """What is installed. Empty for an environment made by hand, which is used as it is found."""
    try:
        return dict(json.loads((VENV / RECORD).read_text(encoding="utf-8")))
    except FileNotFoundError:
        return {}
    except (OSError, TypeError, ValueError):
        return {"unfinished": True}


def write_record(record: dict[str, Any]) -> None:
    (VENV / RECORD).write_text(json.dumps(record), encoding="utf-8")


def works() -> bool:
    """Whether the environment runs and sees its pip; replacing the system's Python ends both."""
    check = "import sys, pip; sys.exit(sys.prefix == sys.base_prefix or sys.version_info < (3, 11))"
    try:
        command = [str(interpreter()), "-c", check]
        return subprocess.run(command, env=variables(), capture_output=True).returncode == 0
    except OSError:
        return False


def create() -> None:
    """Replace `.venv` with an empty environment."""
    if not all(importlib.util.find_spec(name) for name in ("venv", "ensurepip")):
        raise SetupError(
            "This Python cannot make virtual environments. On Debian or Ubuntu, run "
            f"`sudo apt install python3.{sys.version_info.minor}-venv`, then start again."
        )
    import venv

    print(f"Making a Python environment in {VENV}", flush=True)
    try:
        if VENV.exists():
            (VENV / "pyvenv.cfg").unlink(missing_ok=True)  # first, so half a removal never works
            shutil.rmtree(VENV)
        VENV.mkdir()
        write_record({"unfinished": True})
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        raise SetupError(
            f"Could not make {VENV} ({error}). Close any JupyterLab or terminal that uses it, "
            "check that you can write to the course folder, then start again."
        ) from error


def install(extra: str) -> None:
    print("Installing the course. This needs the network, and takes a few minutes.", flush=True)
    options = ["--disable-pip-version-check", "--prefer-binary", "--retries", "2"]
    status = run("-m", "pip", "install", *options, "-e", f".[{extra}]" if extra else ".")
    if status not in (0, 1, 2):  # not one of pip's own answers: it was killed part-way
        raise KeyboardInterrupt
    if status:
        raise SetupError(
            "The installation failed, most often for want of a network. Check your connection "
            "(behind a proxy, set HTTPS_PROXY) and start again. If you are online, pip's message "
            "above gives the reason, and docs/setup.md has other ways to install."
        )


def warm_up() -> None:
    print("Compiling the solver, so that the first chapter starts quickly.", flush=True)
    if run("-m", "foodweb_kit.course.warm_up"):
        print("That failed. If the chapters fail too, delete .venv and start again.", flush=True)


def install_overrides() -> None:
    """Give the course's settings even to a JupyterLab that is started from `.venv` by hand."""
    install_settings = runpy.run_path(str(LAB_SCRIPT))["install_settings"]
    install_settings(VENV)


if __name__ == "__main__":
    try:
        prepare(*sys.argv[1:])
    except SetupError as failure:
        sys.exit(str(failure))
