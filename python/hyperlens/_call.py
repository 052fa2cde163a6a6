"""One call of the engine: its progress, its messages, its failure, and the tables that it hands over."""

import logging
import numbers
from collections.abc import Callable, Hashable

from ._errors import Error, InputError, OutputError, warn
from ._messages import Message, worded
from ._networks import InMemoryFile, Source
from ._options import Progress
from ._progress import Bar, is_interactive
from ._tables import LinkTable

_LOG = logging.getLogger("hyperlens")
_EXCEPTIONS = {"input": InputError, "missing": FileNotFoundError, "output": OutputError, "internal": Error}


class Call:
    """The engine reads `threads` and `in_memory`, and calls `advance`, `hear` and `failure`."""

    def __init__(self, threads: int | None = None, progress: Progress = None) -> None:
        if threads is not None and not (isinstance(threads, numbers.Integral) and 0 < threads < 2**32):
            raise InputError(f"threads is {threads!r}, but must be a whole number from 1 up")
        self.threads = threads
        self.notes: list[str] = []
        self.in_memory: list[tuple[str, InMemoryFile]] = []
        #: The keyword of each table in memory, by the path that stands for it.
        self.tables: dict[str, str] = {}
        #: The labels of the network's columns, if it is a table in memory.
        self.labels: list[Hashable] = []
        #: False if all input is in memory, so that any line in a message is a row of one of the `tables`.
        self.reads_files = False
        wants_bar = is_interactive() if progress is None else not callable(progress) and progress
        self._bar = Bar() if wants_bar else None
        self._follow: Callable[[str, float], object] | None = progress if callable(progress) else self._bar

    def __enter__(self) -> "Call":
        return self

    def __exit__(self, *_: object) -> None:
        self._close_bar()

    def path_of(self, keyword: str, source: Source | InMemoryFile) -> str:
        """The path of `source`. One in memory gets a made-up path, and is added to `in_memory`."""
        if isinstance(source, str):
            self.reads_files = True
            return source
        path = f"<{keyword}>"
        self.in_memory.append((path, source.columns if isinstance(source, LinkTable) else source))
        self.tables[path] = keyword
        return path

    def advance(self, stage: str, fraction: float) -> None:
        if self._follow is not None and stage:
            self._follow(stage, fraction)

    def hear(self, messages: list[tuple[bool, Message]]) -> None:
        """Each message comes with whether it is a warning."""
        self._close_bar()
        for is_warning, message in messages:
            text = worded(message, self.tables, self.reads_files, self.labels)
            if is_warning:
                warn(text)
            else:
                self.notes.append(text)
                _LOG.info("%s", text)

    def failure(self, kind: str, message: Message) -> Exception:
        return _EXCEPTIONS[kind](worded(message, self.tables, self.reads_files, self.labels))

    def _close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
