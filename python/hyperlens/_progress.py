"""A bar for work that takes long enough to notice."""

import html
import sys
import time
from typing import Any

_DELAY = 0.5
_INTERVAL = 0.2
_LINE_WIDTH = 78


def _is_in_notebook() -> bool:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return getattr(shell, "kernel", None) is not None


def is_interactive() -> bool:
    return _is_in_notebook() or (sys.stderr is not None and sys.stderr.isatty())


class Bar:
    """A progress bar in a notebook's cell, or else on standard error. Closing it erases it."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _DELAY
        self._is_drawn = False
        self._display: Any = None

    def __call__(self, stage: str, fraction: float) -> None:
        if time.monotonic() < self._due:
            return
        self._due, self._is_drawn = time.monotonic() + _INTERVAL, True
        if _is_in_notebook():
            self._show_in_cell({"text/html": f'<progress value="{fraction:.3f}"></progress> {html.escape(stage)}'})
        else:
            self._write(f"[{'#' * round(24 * fraction):-<24}] {fraction:4.0%}  {stage}")

    def close(self) -> None:
        if self._display is not None:
            self._show_in_cell({"text/html": "", "text/plain": ""})
        elif self._is_drawn:
            self._write("")

    def _show_in_cell(self, content: dict[str, str]) -> None:
        if self._display is None:
            self._display = sys.modules["IPython.display"].display(content, raw=True, display_id=True)
        else:
            self._display.update(content, raw=True)

    def _write(self, line: str) -> None:
        print(f"\r{line[:_LINE_WIDTH]:<{_LINE_WIDTH}}\r", end="", file=sys.stderr, flush=True)
