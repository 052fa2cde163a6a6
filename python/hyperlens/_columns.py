"""Encodes columns for the engine, and decodes the tables that it returns."""

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

#: For each column, its title, its kind, and a list of texts or the bytes of an array.
Table: TypeAlias = list[tuple[str, str, Any]]


class Column(NamedTuple):
    title: str
    kind: str
    #: 64 bits for each row. For the kind "texts" they are indices into `texts`, and -1 is no value.
    values: bytes
    texts: list[str]


def text_of(value: object) -> str:
    """The name of a node, or any other value as a file would have it."""
    if isinstance(value, float | np.floating) and float(value).is_integer() and abs(float(value)) < 1e15:
        # One missing value turns a whole column of numbers into floats.
        return str(int(value))
    return value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)


def by_text(values: Iterable[object]) -> dict[str, Any]:
    return {text_of(value): value for value in values}


def objects(values: Iterable[object]) -> NDArray[np.object_]:
    """An array that holds each value as it is, tuples too."""
    return np.fromiter(values, dtype=object)


def column(title: str, values: "pd.Series[Any] | NDArray[Any]") -> Column:
    return encoded(title, values)[0]


def encoded(title: str, values: "pd.Series[Any] | NDArray[Any]") -> tuple[Column, Any]:
    """The column, and an array of the values that its `texts` stand for. That is None for numbers and for lists."""
    if isinstance(values.dtype, np.dtype):
        if values.dtype.kind in "iu" and np.can_cast(values.dtype, np.int64):
            return Column(title, "wholes", np.asarray(values, dtype=np.int64).tobytes(), []), None
        if values.dtype == np.float64:
            return Column(title, "numbers", np.asarray(values).tobytes(), []), None
        if values.dtype.kind in "fuSUO":
            # NumPy's own scalars print a float32 of 0.7 as 0.7, and not as 0.699999988.
            values = np.asarray(values)
    try:
        places, distinct = pd.factorize(values)
    except TypeError:
        return column(title, objects(None if value is None else text_of(value) for value in values)), None
    listed = distinct if isinstance(distinct, np.ndarray) else distinct.tolist()
    texts = [value if type(value) is str else text_of(value) for value in listed]
    return Column(title, "texts", places.astype(np.int64).tobytes(), texts), distinct


def frame(table: Table, nodes: NDArray[Any] | None, notes: list[str]) -> pd.DataFrame:
    """The engine's table as a DataFrame. `nodes` has the object of each node; without it, nodes stay numbers."""

    def cells(kind: str, values: Any) -> Any:
        if kind == "nodes":
            numbers = np.frombuffer(values, dtype=np.uint32).astype(np.int64)
            # The stated type keeps pandas from making dates or floats of the caller's objects.
            return numbers if nodes is None else pd.Series(nodes[numbers], dtype=nodes.dtype)
        return values if kind == "texts" else np.frombuffer(values, dtype=np.int64 if kind == "wholes" else np.float64)

    result = pd.DataFrame({title: cells(kind, values) for title, kind, values in table})
    result.attrs["notes"] = list(notes)
    return result
