"""The engine's messages in Python's terms: keywords in place of flags, and rows in place of a table's lines."""

import json
from collections.abc import Hashable, Mapping, Sequence
from typing import Literal, TypeAlias

from ._options import flags_of

#: The pieces of a message. Each has a kind, a text, and for a flag perhaps the value to give it.
Message: TypeAlias = list[tuple[Literal["words", "file", "line", "flag"], str, str | None]]


def _as_keyword(name: str, value: str | None, labels: Sequence[Hashable]) -> str:
    for keyword, flag in flags_of("input", "predict", "evaluate", "render", "generate").items():
        if name == flag.opposite:
            return f"{keyword}=False"
        if name == flag.name and flag.kind == "switch":
            return f"{keyword}=True"
        if name == flag.name:
            name = keyword
            break
    if value is None or value.isdigit():
        return f"{name}={value or ''}"
    if name != "columns":
        return f"{name}={json.dumps(value)}"
    # The engine counts columns from 1, and a table in memory has labels for them.
    ends = (repr(labels[int(end) - 1]) if labels and end.isdigit() else end for end in value.split(","))
    return f"columns=({', '.join(ends)})"


def worded(message: Message, tables: Mapping[str, str], reads_files: bool, labels: Sequence[Hashable] = ()) -> str:
    """`tables` has the keyword of each table in memory, by the path that stands for it. `labels` head the network's."""
    # A line belongs to the file that was named last. Before any is named, it is a row only if no file is read at all.
    is_in_memory, text = bool(tables) and not reads_files, ""
    for kind, words, value in message:
        if kind == "file":
            is_in_memory, words = words in tables, tables.get(words, words)
        elif kind == "flag":
            words = _as_keyword(words, value, labels)
        elif kind == "line" and is_in_memory:
            # Rows count from 0, and the header has the first line.
            words = f"row {int(words) - 2}" if int(words) > 1 else "the header"
        elif kind == "line":
            words = f"line {words}"
        text += words
    return text.strip()
