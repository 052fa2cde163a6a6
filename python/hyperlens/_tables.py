"""A DataFrame or an array of links, which the engine reads as it would read its CSV file."""

import re
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import pandas as pd

from ._columns import Column, by_text, encoded, text_of
from ._errors import InputError


class LinkTable:
    """Columns are picked by their labels. Those of an array are its indices, from 0."""

    def __init__(self, frame: pd.DataFrame, ends: Sequence[Hashable] | str | None = None) -> None:
        if frame.shape[1] < 2 or frame.empty:
            raise InputError(f"a table of links needs two columns and a row, but its shape is {frame.shape}")
        self.frame = frame
        self.labels = list(frame.columns)
        # The engine would take a number for a position, and a comma for the end of a title.
        self.titles = [re.sub(r"^(?=\d+$)", "column ", text_of(label).replace(",", ";")) for label in self.labels]
        ends = ends.split(",") if isinstance(ends, str) else ends
        if ends is not None and len(ends) != 2:
            raise InputError(f"columns takes the labels of two columns, not {ends!r}")
        has_no_titles = not any(isinstance(label, str) for label in self.labels)
        places = [self.place_of(end, "columns") for end in ends] if ends is not None else [0, 1]
        if has_no_titles:
            self.titles[places[0]], self.titles[places[1]] = "source", "target"
        self.end_titles = None if ends is None else [self.titles[place] for place in places]
        self._others = [place for place in range(len(self.labels)) if place not in places]

    def place_of(self, label: Hashable, keyword: str) -> int:
        if label not in self.labels:
            raise InputError(f"there is no column {label!r}; {keyword} takes one of {self.labels[:20]}")
        return self.labels.index(label)

    def title_of(self, label: Hashable, keyword: str) -> str:
        """The engine's title for a column. A `label` of True means "weight", or else the only one beside the ends."""
        if label is True:
            if "weight" not in self.labels and len(self._others) == 1:
                return self.titles[self._others[0]]
            label = "weight"
        return self.titles[self.place_of(label, keyword)]

    def retitled(self, test: str) -> str:
        """Replaces the label that starts a test such as "2>0.5" with the engine's title for that column."""
        start = re.split("[<>=!]", test)[0]
        titles = {text_of(label): title for label, title in zip(self.labels, self.titles, strict=True)}
        return titles.get(start.strip(), start) + test[len(start) :]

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
