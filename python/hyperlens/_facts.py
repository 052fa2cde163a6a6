"""What is known about the nodes, as the tables that the engine reads: node tables, similarities and new nodes."""

import csv
import io
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._call import Call
from ._columns import column, objects, text_of
from ._companions import table_path
from ._errors import InputError
from ._graphs import Listing
from ._networks import Source, as_frame, is_path


class Facts:
    """Hands the facts of one network to `call`. `nodes` gathers the caller's objects for the nodes that they name."""

    def __init__(self, call: Call, source: Source) -> None:
        self._call, self._source = call, source
        self.nodes: list[Any] = []

    def values(self, options: Mapping[str, Any]) -> dict[str, list[str]]:
        """The engine's words for the keywords `nodes`, `similarity` and `add_node`."""
        return {
            "nodes": self._paths("nodes", options.get("nodes"), self._node_table),
            "similarity": self._paths("similarity", options.get("similarity"), self._similarity),
            "add_node": self._added(options.get("add_node", [])),
        }

    def _paths(self, keyword: str, given: Any, path_of: Callable[[str, Any], str]) -> list[str]:
        if not isinstance(given, list | tuple):
            return [] if given is None else [path_of(keyword, as_frame(given))]
        return [path_of(f"{keyword}[{place}]", as_frame(one)) for place, one in enumerate(given)]

    def _names_of_rows(self, keyword: str, count: int) -> list[str]:
        """An array has a row for each node of a graph or of one side of a matrix, or else row i is node i."""
        source = self._source
        if not isinstance(source, Listing):
            return [str(row) for row in range(count)]
        sides = {"": source.names}
        if source.rows is not None:
            sides = {"row:": source.names[: source.rows], "column:": source.names[source.rows :]}
        fitting = [side for side, names in sides.items() if len(names) == count]
        if len(fitting) != 1:
            sizes = " and ".join(str(len(names)) for names in sides.values())
            raise InputError(
                f"{keyword} has {count} rows for {sizes} nodes, so it is not clear whose they are; "
                "give a DataFrame with the nodes in its index"
            )
        shares_names = len(set(source.names)) < len(source.names)
        return [fitting[0] + name if shares_names else name for name in sides[fitting[0]]]

    def _node_table(self, keyword: str, table: Any) -> str:
        if isinstance(table, np.ndarray) or hasattr(table, "tocoo"):
            array = table.toarray() if hasattr(table, "tocoo") else table.reshape(len(table), -1)
            table = pd.DataFrame(array).add_prefix(f"{keyword} ")
            table.insert(0, "id", self._names_of_rows(keyword, len(array)))
        elif isinstance(table, pd.Series):
            table = table.to_frame(table.name or keyword)
        if isinstance(table, pd.DataFrame) and not table.empty:
            self.nodes += [*table.iloc[:, 0], *table.index]
            table = table.apply(lambda cells: cells.map(_as_cell) if cells.dtype == object else cells)
        return str(table_path(self._call, keyword, table))

    def _similarity(self, keyword: str, table: Any) -> str:
        if is_path(table):
            return str(table_path(self._call, keyword, table))
        if isinstance(table, np.ndarray) or hasattr(table, "tocoo"):
            table = self._labelled(keyword, table)
        elif isinstance(table, pd.DataFrame | pd.Series) and table.index.nlevels == 2:
            table = table.reset_index(allow_duplicates=True)
        if not isinstance(table, pd.DataFrame):
            raise TypeError(f"{keyword} takes a DataFrame, an array or a path, not this {type(table).__name__}")
        cells = [table.iloc[:, place] for place in range(table.shape[1])]
        if set(table.columns) <= set(table.index) and (len(table) == table.shape[1] or table.shape[1] > 3):
            self.nodes += list(table.index)
            columns = [column("", objects(table.index)), *map(column, map(text_of, table.columns), cells)]
        else:
            self.nodes += [node for ends in cells[:2] for node in ends.unique()]
            titles = [title if isinstance(title, str) else f"column {title}" for title in table.columns]
            columns = list(map(column, titles, cells))
        return self._call.path_of(keyword, columns)

    def _labelled(self, keyword: str, matrix: Any) -> pd.DataFrame:
        """A dense matrix with the nodes' names as its labels, or a sparse one as a list of pairs."""
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise InputError(f"{keyword} must be square, but its shape is {matrix.shape}")
        names = objects(self._names_of_rows(keyword, matrix.shape[0]))
        if not hasattr(matrix, "tocoo"):
            return pd.DataFrame(matrix, index=names, columns=names)
        entries = matrix.tocoo()
        return pd.DataFrame({"one": names[entries.row], "other": names[entries.col], "value": entries.data})

    def _added(self, given: Any) -> list[str]:
        if not isinstance(given, Mapping):
            return [given] if isinstance(given, str) else list(given)
        self.nodes += list(given)
        return [_spelled(node, dict(facts or {})) for node, facts in given.items()]


def _as_cell(value: Any) -> Any:
    """A list of tags, or a vector, as a file would have it. A mapping gives each key a value, as in `A:0.8;B:0.5`."""
    if isinstance(value, Mapping):
        return ";".join(f"{text_of(key)}:{number}" for key, number in value.items())
    if isinstance(value, set | frozenset):
        return ";".join(sorted(map(text_of, value)))
    return ";".join(map(text_of, value)) if isinstance(value, list | np.ndarray) else value


def _spelled(node: Any, facts: dict[str, Any]) -> str:
    """The value of `--add-node`, which is a row of CSV."""
    partners = facts.pop("partners", [])
    partners = [partners] if isinstance(partners, str) or not isinstance(partners, Iterable) else partners
    cells = [f"{name}={text_of(_as_cell(value))}" for name, value in facts.items() if value is not None]
    row = io.StringIO()
    csv.writer(row, lineterminator="").writerow([text_of(node), *cells, *map(text_of, partners)])
    return row.getvalue()
