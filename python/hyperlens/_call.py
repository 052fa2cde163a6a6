"""One call of the engine: its progress, its remarks, its failure, and the files that it needs for a moment."""

import logging
import numbers
import os
import tempfile
from collections.abc import Callable

from ._errors import Error, InputError, OutputError, warn
from ._messages import Message, worded
from ._networks import Held, Source, held
from ._options import Progress
from ._progress import Bar, has_audience

_LOG = logging.getLogger("hyperlens")
_EXCEPTIONS = {"input": InputError, "missing": FileNotFoundError, "output": OutputError, "internal": Error}


class Call:
    """The engine reads `threads`, and calls `advance`, `hear` and `failure`."""

    def __init__(self, threads: int | None = None, progress: Progress = None) -> None:
        if threads is not None and not (isinstance(threads, numbers.Integral) and 0 < threads < 2**32):
            raise InputError(f"threads is {threads!r}, but must be a whole number from 1 up")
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

    def hear(self, notes: list[Message], warnings: list[Message]) -> None:
        self._close_bar()
        for note in map(self._worded, notes):
            self.notes.append(note)
            _LOG.info("%s", note)
        for warning in warnings:
            warn(self._worded(warning))

    def failure(self, kind: str, message: Message) -> Exception:
        return _EXCEPTIONS[kind](self._worded(message))

    def _worded(self, message: Message) -> str:
        return worded(message, self.tables, self.reads_files)

    def _close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
