"""The window, in a process of its own: it needs a main thread, and a notebook has to go on meanwhile."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from typing import IO

from ._errors import Error

# A window that cannot open says so sooner than this, once Python has started.
_STARTUP_SECONDS = 1.0
# The child gets this process's sys.path, because the package may not be installed anywhere else.
_PROGRAM = """
import sys
sys.path[:] = sys.argv[1:]
from hyperlens._engine import run_program
print("started", flush=True)
sys.exit(run_program(["hyperlens", "-"]))
"""


def open_window(save: Callable[[str], None], wait: bool) -> None:
    """`save` writes the project. The window reads it from standard input, so it never saves to a temporary file."""
    with tempfile.TemporaryFile() as project, tempfile.TemporaryFile() as complaints:
        _write(save, project)
        window = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
            stdin=project,
            stdout=subprocess.PIPE,
            stderr=complaints,
            # A notebook interrupts its whole group of processes, and the window may hold unsaved work.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert window.stdout is not None
        with window.stdout:
            window.stdout.readline()
        try:
            has_failed = window.wait(None if wait else _STARTUP_SECONDS) != 0
        except subprocess.TimeoutExpired:
            threading.Thread(target=window.wait, daemon=True).start()
            return
        if has_failed:
            complaints.seek(0)
            complaint = complaints.read().decode(errors="replace").strip().removeprefix("hyperlens: ")
            cause = complaint.split("\nThe command line")[0]
            raise Error(f"{cause}\nrender() draws the disk without a window.")


def _write(save: Callable[[str], None], project: IO[bytes]) -> None:
    with tempfile.TemporaryDirectory(prefix="hyperlens-") as folder:
        path = os.path.join(folder, "shown.hyperlens")
        save(path)
        with open(path, "rb") as saved:
            shutil.copyfileobj(saved, project)
    project.seek(0)
