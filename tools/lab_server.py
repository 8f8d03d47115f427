"""A throwaway JupyterLab server on loopback, which shares no settings with the user's own."""

import json
import os
import secrets
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

from foodweb_kit.course.jupyter_lab import OVERRIDES
from tools import lab_command

PRIVATE_FOLDERS = [
    "IPYTHONDIR",
    "JUPYTER_CONFIG_DIR",
    "JUPYTER_DATA_DIR",
    "JUPYTER_RUNTIME_DIR",
    "JUPYTERLAB_SETTINGS_DIR",
    "JUPYTERLAB_WORKSPACES_DIR",
]


@contextmanager
def serve(root: Path, scratch: Path, settings: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Serve the folder `root`, keeping all state in `scratch`; yield the address and token."""
    overrides = json.loads(OVERRIDES.read_text(encoding="utf-8")) | settings
    (scratch / "overrides.json").write_text(json.dumps(overrides), encoding="utf-8")
    token = secrets.token_hex(16)
    env = os.environ | {name: str(scratch / name) for name in PRIVATE_FOLDERS}
    env["JUPYTER_TOKEN"] = token
    env.pop("MPLBACKEND", None)
    options = [
        "--no-browser",
        "--expose-app-in-browser",
        "--ServerApp.ip=127.0.0.1",
        "--ServerApp.port=0",
        f"--LabApp.app_settings_dir={scratch}",
        "--LabApp.extension_manager=readonly",
    ]
    command = [sys.executable, *lab_command(root, options)]
    log = scratch / "server.log"
    with log.open("wb") as stream:
        server = subprocess.Popen(
            command, cwd=root, env=env, stdin=subprocess.DEVNULL, stdout=stream, stderr=stream
        )
    address = None
    try:
        address = _wait_for_address(server, scratch / "JUPYTER_RUNTIME_DIR", log)
        yield address, token
    finally:
        _stop(server, address, token)


def _wait_for_address(server: subprocess.Popen[bytes], runtime: Path, log: Path) -> str:
    deadline = time.monotonic() + 120
    while server.poll() is None and time.monotonic() < deadline:
        for path in runtime.glob("jpserver-*.json"):
            with suppress(OSError, ValueError):  # half written, or not yet listening
                info = json.loads(path.read_text(encoding="utf-8"))
                address = f"http://127.0.0.1:{info['port']}"
                _send(Request(f"{address}/api"))
                return address
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text('utf-8', errors='replace')}")


def _send(request: Request) -> None:
    build_opener(ProxyHandler({})).open(request, timeout=10).close()


def _stop(server: subprocess.Popen[bytes], address: str | None, token: str) -> None:
    """Ask before killing: only then does the server end its kernels on every platform."""
    with suppress(OSError, subprocess.TimeoutExpired):
        if address:
            headers = {"Authorization": f"token {token}"}
            _send(Request(f"{address}/api/shutdown", data=b"", headers=headers))
            server.wait(20)
    server.kill()
    server.wait()
