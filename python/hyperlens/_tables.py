"""A DataFrame or an array, which the engine takes as typed columns and reads as it would read a file."""

import re
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import pandas as pd

from ._columns import Column, by_text, encoded, text_of
from ._errors import InputError

#: What the entries of a matrix are called.
_ENTRIES = ("weight", "value")


def _with_index(frame: pd.DataFrame, may_be_matrix: bool) -> pd.DataFrame:
    """`frame`, with its index as the first column if that holds ends, or could label the rows of a matrix."""
    rows, columns = frame.index.name, frame.columns.name
    if may_be_matrix and (columns is not None or rows is None) and frame.shape[1] > (1 if columns is not None else 2):
        corner = "" if columns is None else f"{'' if rows is None else rows} \\ {columns}"
        return frame.reset_index(names=[corner], allow_duplicates=True)
    return frame.reset_index() if rows is not None and rows not in frame.columns else frame


class LinkTable:
    """Columns are picked by their labels. Those of an array are its indices, from 0."""

    def __init__(
        self, frame: pd.DataFrame, ends: Sequence[Hashable] | str | None = None, may_be_matrix: bool = False
    ) -> None:
        holds_numbers = all(map(pd.api.types.is_numeric_dtype, frame.dtypes))
        self.frame = frame = _with_index(frame, may_be_matrix and holds_numbers and ends is None)
        if frame.shape[1] < 2 or frame.empty:
            raise InputError(f"a table of links needs two columns and a row, but its shape is {frame.shape}")
        self.labels: list[Hashable] = list(frame.columns)
        self.titles = [text_of(label) for label in self.labels]
        ends = ends.split(",") if isinstance(ends, str) else ends
        if ends is not None and len(ends) != 2:
            raise InputError(f"columns takes the labels of two columns, not {ends!r}")
        self.has_titles = any(isinstance(label, str) for label in self.labels)
        first = int(self.titles[0] == "")
        places = [self.place_of(end, "columns") for end in ends] if ends is not None else [first, first + 1]
        if not self.has_titles:
            self.titles = [f"column {title}" for title in self.titles]
            self.titles[places[0]], self.titles[places[1]] = "source", "target"
        self.end_titles = None if ends is None else [self._name_at(place) for place in places]
        self._others = [place for place in range(first, len(self.labels)) if place not in places]

    def _name_at(self, place: int) -> str:
        """What the engine calls a column. It would take a number for a place, and a comma for the end of a title."""
        title = self.titles[place]
        return title if title and "," not in title and not title.isdigit() else str(place + 1)

    def place_of(self, label: Hashable, keyword: str) -> int:
        if label not in self.labels:
            raise InputError(f"there is no column {label!r}; {keyword} takes one of {self.labels[:20]}")
        return self.labels.index(label)

    def title_of(self, label: Hashable, keyword: str) -> str:
        """The engine's title for a column. A `label` of True means "weight", or else the only one beside the ends."""
        if label is True:
            if "weight" not in self.labels and len(self._others) == 1 and "\\" not in self.titles[0]:
                return self._name_at(self._others[0])
            label = "weight"
        if label in _ENTRIES and label not in self.labels and self.has_titles:
            return str(label)
        return self._name_at(self.place_of(label, keyword))

    def retitled(self, test: str) -> str:
        """Replaces the label that starts a test such as "2>0.5" with the engine's name for that column."""
        start = re.split("[<>=!]", test)[0]
        places = {text_of(label): place for place, label in enumerate(self.labels)}
        return (self._name_at(places[start.strip()]) if start.strip() in places else start) + test[len(start) :]

    @cached_property
    def _encoded(self) -> list[tuple[Column, Any]]:
        return [encoded(title, self.frame.iloc[:, place]) for place, title in enumerate(self.titles)]

    @property
    def columns(self) -> list[Column]:
        return [column for column, _ in self._encoded]

    def nodes_in(self, place: int) -> dict[str, Any]:
        """The distinct values of a column, by their texts."""
        column, distinct = self._encoded[place]
        if distinct is not None:
            return dict(zip(column.texts, distinct.tolist(), strict=True))
        values = self.frame.iloc[:, place].dropna()
        return by_text((values if column.kind == "texts" else values.drop_duplicates()).tolist())
