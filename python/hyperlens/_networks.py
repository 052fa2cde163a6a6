"""Tells what kind of thing a network is given as, and what the options mean for that kind."""

import os
import sys
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ._columns import Column
from ._errors import InputError, warn
from ._graphs import Listing, of_igraph, of_matrix, of_networkx
from ._options import Network
from ._tables import LinkTable

Source: TypeAlias = str | LinkTable | Listing
InMemoryFile: TypeAlias = list[Column] | Listing

_FOR_FILES = ("header", "separator", "skip", "comments", "encoding", "sheet", "member", "format")
_FOR_TABLES = ("columns", "split", "all_rows", "ignore")
# An array of links has at most the two ends, a weight and a time. A wider one may be a matrix.
_WIDEST_PLAIN_ARRAY = 4
ASYMMETRIC = "the matrix is not symmetric, and its directions were dropped; pass directed=True or directed=False"


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def is_parquet(value: Any) -> bool:
    return is_path(value) and os.fsdecode(value).lower().endswith((".parquet", ".pq"))


def as_frame(table: Any) -> Any:
    """A Parquet file or another library's table as a DataFrame. Anything else stays as it is."""
    if is_parquet(table):
        path = os.path.expanduser(os.fsdecode(table))
        try:
            return pd.read_parquet(path)
        except ImportError:
            raise InputError(f"{path}: reading Parquet needs pyarrow; install it with pip") from None
        except ValueError as error:
            raise InputError(f"{path}: it cannot be read as Parquet: {error}") from None
    if _is_a(table, "polars", "LazyFrame"):
        table = table.collect()
    if _is_a(table, "pyarrow", "Table"):
        return table.to_pandas()
    if not isinstance(table, pd.DataFrame | pd.Series) and hasattr(table, "columns") and hasattr(table, "to_dict"):
        return pd.DataFrame({title: np.asarray(table[title]) for title in table.columns})
    return table


def _is_a(value: object, module: str, name: str) -> bool:
    """An isinstance that imports nothing. If the caller has such a value, its module is loaded already."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def source_of(network: Network, options: Mapping[str, Any]) -> Source:
    network = as_frame(network)
    if is_path(network):
        return os.path.expanduser(os.fsdecode(network))
    if _is_a(network, "networkx", "Graph"):
        return of_networkx(network)
    if _is_a(network, "igraph", "Graph"):
        return of_igraph(network)
    if not isinstance(network, pd.DataFrame) and hasattr(network, "tocoo"):
        return of_matrix(network, options.get("two_mode"), options.get("directed"))
    table = _as_table(network)
    if isinstance(table, pd.DataFrame) and _has_titles(table):
        # Its titles and cells tell the engine whether it is a list or a matrix.
        return LinkTable(table, options.get("columns"), may_be_matrix=options.get("format") != "edge-list")
    is_settled = options.get("format") is not None or options.get("columns") is not None
    if options.get("format") == "matrix" or (not is_settled and _looks_like_a_matrix(table)):
        return of_matrix(table, options.get("two_mode"), options.get("directed"))
    if isinstance(table, np.ndarray):
        if not is_settled and table.shape[1] > _WIDEST_PLAIN_ARRAY:
            raise InputError(
                f'an array of shape {table.shape} is in doubt; pass format="matrix" if it is one, columns=(0, 1) if '
                "each row is a link, or its transpose if each column is"
            )
        table = pd.DataFrame(table)
    return LinkTable(table, options.get("columns"))


def _has_titles(table: pd.DataFrame) -> bool:
    """Whether the columns have other labels than the places that an array's have."""
    return table.columns.name is not None or not table.columns.equals(pd.RangeIndex(table.shape[1]))


def _as_table(network: Network) -> "pd.DataFrame | np.ndarray[Any, Any]":
    if isinstance(network, pd.DataFrame | pd.Series) and network.index.nlevels > 1:
        # As groupby() and stack() give: the ends are in the index.
        values = network.to_frame(network.name or "weight") if isinstance(network, pd.Series) else network
        usual = {0: "source", 1: "target"}
        levels = enumerate(values.index.names)
        names = [name if isinstance(name, str) else usual.get(at, f"level {at}") for at, name in levels]
        return values.reset_index(names=names, allow_duplicates=True)
    if isinstance(network, pd.DataFrame):
        # pivot_table() puts the name of the values above the labels of the columns.
        has_one_top_label = network.columns.nlevels == 2 and network.columns.get_level_values(0).nunique() == 1
        return network.droplevel(0, axis=1) if has_one_top_label else network
    if hasattr(network, "__array__") and not isinstance(network, pd.Series | pd.Index):
        array = np.asarray(network)
        if array.dtype.names:
            return pd.DataFrame(array)
        if array.ndim != 2:
            raise InputError(f"an array of links has a row for each, but its shape is {array.shape}")
        return array
    # Only a plain dict is refused: a view of NetworkX's edges is a mapping too, from pairs.
    rows: list[Any] = list(network) if isinstance(network, Iterable) and not isinstance(network, dict) else [None]
    if not all(isinstance(row, tuple | list | np.ndarray) for row in rows):
        raise TypeError(
            "a network is a NetworkX or igraph graph, a DataFrame, a sparse matrix, an array or a list of links, or "
            f"a path, and not this {type(network).__name__}"
        )
    if rows and all(len(row) == 3 and isinstance(row[2], Mapping) for row in rows):
        records = [{"source": None, "target": None, **values} | {"source": a, "target": b} for a, b, values in rows]
        return pd.DataFrame(records, dtype=object)
    if len(rows) > _WIDEST_PLAIN_ARRAY and all(len(row) == len(rows) for row in rows):
        return np.array(rows)
    return pd.DataFrame([tuple(row) for row in rows], dtype=object)


def _looks_like_a_matrix(table: "pd.DataFrame | np.ndarray[Any, Any]") -> bool:
    """For a table without titles, which is a list of links unless this holds."""
    frame, (height, width) = pd.DataFrame(table, copy=False), table.shape
    if min(height, width) <= 2 or not all(pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes):
        return False
    has_named_rows = frame.index.inferred_type == "string"
    if height == width and set(frame.index) == set(frame.columns):
        return has_named_rows or width > _WIDEST_PLAIN_ARRAY or frame.equals(frame.T)
    # As ends of links, these would make a network of two nodes, or one in which node 0 is in most links.
    first_two = frame.iloc[:, :2].to_numpy(dtype=float, na_value=0)
    is_sparse = (first_two == 0).mean(axis=0).min() >= 0.2
    return bool(np.isin(first_two, (0, 1)).all() or (has_named_rows and is_sparse))


def engine_options(options: Mapping[str, Any], source: Source) -> dict[str, Any]:
    """Translates `options` for this kind of `source`, and refuses those that do not apply to it."""
    own = {key: value for key, value in options.items() if value is not None}
    if own.get("weight") is False:
        del own["weight"]
    if isinstance(source, LinkTable):
        own.update({key: source.title_of(own[key], key) for key in ("weight", "time", "types") if key in own})
        if own.get("references", "none") != "none":
            own["references"] = source.title_of(own["references"], "references")
        tests = own.get("where", [])
        own["where"] = [source.retitled(test) for test in ([tests] if isinstance(tests, str) else tests)]
        own["columns"] = source.end_titles
        if _holds_objects(source):
            own.setdefault("split", "none")
    elif own.get("weight") is True:
        own["weight"] = "weight"
    if isinstance(source, str):
        return own
    layout = own.pop("format") if own.get("format") in ("matrix", "edge-list") else None
    for keyword in _FOR_FILES + (_FOR_TABLES if isinstance(source, Listing) else ()):
        if keyword in own:
            raise InputError(f"{keyword} does not apply to a {source.kind if isinstance(source, Listing) else 'table'}")
    if isinstance(source, Listing):
        _settle_direction(own, source)
    elif layout is not None or not source.has_titles:
        own["format"] = layout or "edge-list"
    return own


def _holds_objects(table: LinkTable) -> bool:
    """Whether nodes such as (0, 1) occur. They print with a comma, but must not be split into several names."""
    return any(isinstance(cell, tuple | frozenset) for row in table.frame.head(1000).itertuples(False) for cell in row)


def _settle_direction(options: dict[str, Any], graph: Listing) -> None:
    is_undecided = graph.is_directed and "directed" not in options and not options.get("two_mode")
    if graph.kind == "matrix":
        if is_undecided:
            warn(ASYMMETRIC)
    elif options.get("directed") and not graph.is_directed:
        raise InputError(f"this {graph.kind} has no directions; give a directed one, or leave out directed=True")
    elif is_undecided:
        has_sides = options.get("two_mode") is None and any(one.title == "bipartite" for one in graph.attributes)
        options["directed"] = not has_sides
