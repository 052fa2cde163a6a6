"""The window, in a process of its own: it needs a main thread, and a notebook has to go on meanwhile."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable

from . import _engine
from ._errors import Error

# A window that cannot open says so sooner than this, once Python has started.
_PATIENCE = 1.0


def open_window(title: str, save: Callable[[str], None], wait: bool) -> None:
    """`save` writes the project. The window's process removes it, as that may outlive this one."""
    folder = tempfile.mkdtemp(prefix="hyperlens-")
    try:
        project = os.path.join(folder, re.sub(r"[^\w -]", "_", title)[:60] + ".hyperlens")
        save(project)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    # The package may be on no path but this process's own.
    start = "import sys; sys.path[:] = sys.argv[2:]; from hyperlens._window import run; sys.exit(run(sys.argv[1]))"
    with tempfile.TemporaryFile() as complaints:
        window = subprocess.Popen(
            [sys.executable, "-c", start, project, *sys.path],
            stdin=subprocess.DEVNULL,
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
            has_failed = window.wait(None if wait else _PATIENCE) != 0
        except subprocess.TimeoutExpired:
            threading.Thread(target=window.wait, daemon=True).start()
            return
        if has_failed:
            complaints.seek(0)
            complaint = complaints.read().decode(errors="replace").strip().removeprefix("hyperlens: ")
            cause = complaint.split("\nThe command line")[0]
            raise Error(f"{cause}\nrender() draws the disk without a window.")


def run(project: str) -> int:
    print("started", flush=True)
    try:
        return _engine.run_program(["hyperlens", project])
    finally:
        # Work that the user has saved beside the project stays.
        os.remove(project)
        if not os.listdir(os.path.dirname(project)):
            os.rmdir(os.path.dirname(project))
