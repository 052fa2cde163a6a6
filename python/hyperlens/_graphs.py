"""Graphs and matrices, which list their nodes, so that nothing about them is guessed."""

import datetime
import numbers
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ._columns import Column, column, objects, text_of
from ._engine import MAX_NODES
from ._errors import InputError

_PLAIN = (str, numbers.Number, np.bool_, np.datetime64, datetime.date)


@dataclass
class Listing:
    """A graph as lists of its nodes and links. The engine reads all the fields but `nodes`."""

    kind: str
    nodes: list[Any]
    #: Pairs of 32-bit indices into `nodes`.
    links: bytes
    values: list[Column]
    is_directed: bool
    attributes: list[Column] = field(default_factory=list)
    #: If its rows and columns are different nodes: the number of rows, which come first.
    rows: int | None = None
    names: list[str] = field(init=False)

    def __post_init__(self) -> None:
        self.names = _distinct_names(self.nodes[: self.rows or 0]) + _distinct_names(self.nodes[self.rows or 0 :])

    def pairs(self) -> NDArray[np.object_]:
        """The names of the ends of each link."""
        return objects(self.names)[np.frombuffer(self.links, dtype=np.uint32).reshape(-1, 2)]


def _distinct_names(nodes: Sequence[Any]) -> list[str]:
    """A unique name for each node. Two nodes may print alike, as 1 and "1" do, and then the later gets a suffix."""
    names, taken = [], set()
    for place, node in enumerate(nodes):
        name = text_of(node) or repr(node)
        while (composed := unicodedata.normalize("NFC", name)) in taken:
            name = f"{name} #{place}"
        taken.add(composed)
        names.append(name)
    return names


def _packed(pairs: ArrayLike) -> bytes:
    return np.asarray(pairs, dtype=np.uint32).tobytes()


def _plain_columns(values: Mapping[Any, Iterable[Any]]) -> list[Column]:
    """The columns of texts, numbers and dates. Other values, such as lists, count as missing."""
    kept = {str(key): objects(one if isinstance(one, _PLAIN) else None for one in own) for key, own in values.items()}
    return [column(title, cells) for title, cells in kept.items() if pd.notna(cells).any()]


def _by_key(records: Sequence[Mapping[Any, Any]]) -> dict[Any, list[Any]]:
    keys = dict.fromkeys(key for record in records for key in record)
    return {key: [record.get(key) for record in records] for key in keys}


def _attributes(values: dict[Any, list[Any]]) -> list[Column]:
    """As in GraphML, a "name" is the label where there is no "label"."""
    if "name" in values and not any(str(key).lower() == "label" for key in values):
        values["label"] = values.pop("name")
    return _plain_columns(values)


def of_networkx(graph: Any) -> Listing:
    place = {node: place for place, node in enumerate(graph)}
    links = list(graph.edges(data=True))
    if graph.is_multigraph():
        links = [(a, b, {"key": key, **values}) for a, b, key, values in graph.edges(keys=True, data=True)]
    return Listing(
        "NetworkX graph",
        list(graph),
        _packed([(place[a], place[b]) for a, b, _ in links]),
        _plain_columns(_by_key([values for _, _, values in links])),
        graph.is_directed(),
        _attributes(_by_key([values for _, values in graph.nodes(data=True)])),
    )


def of_igraph(graph: Any) -> Listing:
    """Its nodes are its vertices' names if those tell them apart, and else their indices."""
    attributes = {key: graph.vs[key] for key in graph.vs.attributes()}
    is_named = len(set(attributes.get("name", [])) - {None}) == graph.vcount() > 0
    return Listing(
        "igraph graph",
        attributes.pop("name") if is_named else list(range(graph.vcount())),
        _packed(graph.get_edgelist()),
        _plain_columns({key: graph.es[key] for key in graph.es.attributes()}),
        graph.is_directed(),
        _attributes(attributes),
    )


def of_matrix(matrix: Any, two_mode: bool | None, directed: bool | None) -> Listing:
    """`matrix` is a sparse one, an array or a DataFrame. Each entry that is not zero is a link."""
    if matrix.ndim != 2:
        raise InputError(f"a matrix has two dimensions, but its shape is {matrix.shape}")
    if max(matrix.shape) > MAX_NODES:
        raise InputError(f"a matrix of shape {matrix.shape} is past the limit of {MAX_NODES:,} nodes")
    row_nodes: list[Any] = list(range(matrix.shape[0]))
    column_nodes: list[Any] = list(range(matrix.shape[1]))
    if isinstance(matrix, pd.DataFrame):
        row_nodes, column_nodes = list(matrix.index), list(matrix.columns)
        if not (matrix.index.is_unique and matrix.columns.is_unique):
            raise InputError("two rows or two columns of the matrix have the same label; give each its own")
    rows, columns, weights = _entries(matrix)
    if two_mode or set(row_nodes) != set(column_nodes):
        if two_mode is False or directed:
            raise InputError("the rows and the columns of this matrix are different nodes, so it can only be two-mode")
        links = _packed(np.column_stack([rows, columns + len(row_nodes)]))
        nodes = row_nodes + column_nodes
        return Listing("matrix", nodes, links, [column("weight", weights)], is_directed=False, rows=len(row_nodes))
    if column_nodes != row_nodes:
        place = {node: place for place, node in enumerate(row_nodes)}
        columns = np.array([place[node] for node in column_nodes])[columns]
    forward, backward = np.lexsort([columns, rows]), np.lexsort([rows, columns])
    mirrored = [(rows, columns), (columns, rows), (weights, weights)]
    is_symmetric = all(np.array_equal(one[forward], other[backward]) for one, other in mirrored)
    if is_symmetric and not directed:
        rows, columns, weights = (values[rows <= columns] for values in (rows, columns, weights))
    # One triangle is a common way to hold links with no direction.
    is_directed = bool((rows < columns).any() and (rows > columns).any())
    links = _packed(np.column_stack([rows, columns]))
    return Listing("matrix", row_nodes, links, [column("weight", weights)], is_directed)


def _entries(matrix: Any) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    if hasattr(matrix, "tocoo"):
        # A round trip adds up repeated entries, in a copy.
        entries = matrix.tocoo(copy=True).tocsr().tocoo()
        rows, columns, weights = entries.row, entries.col, entries.data
    else:
        try:
            is_frame = isinstance(matrix, pd.DataFrame)
            dense = matrix.to_numpy(dtype=float, na_value=0) if is_frame else matrix.astype(float)
        except (TypeError, ValueError) as error:
            raise InputError(f"a matrix holds only numbers: {error}") from None
        rows, columns = np.nonzero(dense)
        weights = dense[rows, columns]
    if weights.dtype.kind == "c":
        raise InputError("the matrix holds complex numbers; give their sizes, with abs()")
    is_link = (weights != 0) & ~np.isnan(weights)
    dtype = np.int64 if weights.dtype == bool else weights.dtype
    return rows[is_link], columns[is_link], weights[is_link].astype(dtype)
