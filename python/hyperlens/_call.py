"""One call of the engine: its progress, its remarks, its failure, and the files that it needs for a moment."""

import logging
import numbers
import os
import re
import tempfile
from collections.abc import Callable

from ._errors import InputError, OutputError, warn
from ._networks import Held, Source, held
from ._options import Progress, in_keywords
from ._progress import Bar, has_audience

_LOG = logging.getLogger("hyperlens")
_MOST_THREADS = 1024


def _row_on(line: int) -> str:
    """Rows count from 0, and the header has the first line."""
    return f"row {line - 2}" if line > 1 else "the header"


class Call:
    """The engine reads `threads`, and calls `advance`, `hear` and `failure`."""

    def __init__(self, threads: int | None = None, progress: Progress = None) -> None:
        if threads is not None and not (isinstance(threads, numbers.Integral) and 1 <= threads <= _MOST_THREADS):
            raise InputError(f"threads is {threads!r}, but must be a whole number from 1 to {_MOST_THREADS}")
        self.threads = threads
        self.notes: list[str] = []
        self.held: list[tuple[str, Held]] = []
        #: The keyword of each table in memory, by the path that stands for it.
        self.tables: dict[str, str] = {}
        #: Else a line that a message names is a row of one of the `tables`.
        self.reads_files = False
        wants_bar = has_audience() if progress is None else not callable(progress) and progress
        self._bar = Bar() if wants_bar else None
        self._follow: Callable[[str, float], object] | None = progress if callable(progress) else self._bar
        self._folder: tempfile.TemporaryDirectory[str] | None = None

    def __enter__(self) -> "Call":
        return self

    def __exit__(self, *_: object) -> None:
        self._close_bar()
        if self._folder is not None:
            self._folder.cleanup()

    def path_of(self, keyword: str, source: Source) -> str:
        """Its own path, or one that stands for it among the `held`."""
        if isinstance(source, str):
            self.reads_files = True
            return source
        path = f"<{keyword}>"
        self.held.append((path, held(source)))
        self.tables[path] = keyword
        return path

    def file(self, keyword: str, content: bytes) -> str:
        """The path of a file that lasts as long as the call."""
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="hyperlens-")
        path = os.path.join(self._folder.name, keyword)
        with open(path, "wb") as file:
            file.write(content)
        self.tables[path] = keyword
        return path

    def advance(self, stage: str, fraction: float) -> None:
        if self._follow is not None and stage:
            self._follow(stage, fraction)

    def hear(self, notes: list[str], warnings: list[str]) -> None:
        self._close_bar()
        for note in map(self._reworded, notes):
            self.notes.append(note)
            _LOG.info("%s", note)
        for warning in warnings:
            warn(self._reworded(warning))

    def failure(self, kind: str, file: str | None, line: int | None, cause: str) -> Exception:
        cause = self._reworded(cause)
        if kind == "output":
            return OutputError(f"cannot write {file}: {cause}")
        if file is None:
            return InputError(cause)
        if file in self.tables:
            return InputError(f"{self.tables[file]}{f', {_row_on(line)}' if line else ''}: {cause}")
        message = f"{file}{f', line {line}' if line else ''}: {cause}"
        return FileNotFoundError(message) if cause == "there is no such file" else InputError(message)

    def _reworded(self, message: str) -> str:
        for path, keyword in self.tables.items():
            message = message.replace(path, keyword)
        if self.tables and not self.reads_files:
            message = re.sub(
                r'"[^"]*"|\bline (\d+)', lambda found: _row_on(int(found[1])) if found[1] else found[0], message
            )
        return in_keywords(message)

    def _close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
