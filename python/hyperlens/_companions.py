"""What goes with a network, such as pairs to score. The engine reads each from columns, as it would a file."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from ._call import Call
from ._columns import column, objects, text_of
from ._errors import InputError
from ._graphs import Listing
from ._networks import as_frame, is_parquet, is_path, source_of
from ._nodes import Nodes
from ._options import Network, Pairs, Results
from ._tables import LinkTable


def links_path(call: Call, keyword: str, links: Network, nodes: Nodes | None = None) -> str | None:
    if links is None:
        return None
    if nodes is not None and isinstance(links, tuple) and len(links) == 2 and all(map(nodes.has, links)):
        links = [links]
    source = source_of(links, {"format": "edge-list"})
    if isinstance(source, str):
        return source
    if isinstance(source, Listing):
        source = LinkTable(pd.DataFrame(source.pairs()))
    cells = [source.frame.iloc[:, place] for place in range(len(source.titles))]
    if nodes is not None and source.titles[:2] == ["source", "target"]:
        cells[:2] = [ends.map(nodes.name, na_action="ignore") for ends in cells[:2]]
    return call.path_of(keyword, list(map(column, source.titles, cells)))


def results_paths(call: Call, tested: Any, nodes: Nodes | None = None) -> list[str | None]:
    """The paths that stand for one table of results, or for a list of such tables."""
    is_several = isinstance(tested, list) and all(is_path(one) or isinstance(one, pd.DataFrame) for one in tested)
    if is_several:
        return [links_path(call, f"tested[{place}]", one, nodes) for place, one in enumerate(tested)]
    return [] if tested is None else [links_path(call, "tested", tested, nodes)]


def spelled_results(results: Results, nodes: Nodes | None = None) -> str | Sequence[str] | None:
    """The words of `--result`."""
    if not isinstance(results, Mapping):
        return results
    name = nodes.name if nodes else text_of
    words = {None: "untested", True: "found", False: "not-found"}
    return [
        f"{name(a)},{name(b)}={found if isinstance(found, str) else words[found]}" for (a, b), found in results.items()
    ]


def spelled_pairs(pairs: Pairs, nodes: Nodes) -> list[str] | None:
    """The words of a flag such as `--star`."""
    if isinstance(pairs, pd.DataFrame):
        pairs = list(zip(pairs["source"], pairs["target"], strict=True))
    elif isinstance(pairs, str) or (isinstance(pairs, tuple) and len(pairs) == 2 and _is_one_pair(pairs, nodes)):
        pairs = [pairs]
    return None if pairs is None else [nodes.spelled(pair) for pair in pairs]


def _is_one_pair(two: tuple[Any, ...], nodes: Nodes) -> bool:
    return all(nodes.has(end) or not isinstance(end, tuple | list) for end in two)


def table_path(call: Call, keyword: str, table: Any) -> Any:
    """The path that stands for a table with a row for each node. The nodes may be in its index."""
    if table is None or (is_path(table) and not is_parquet(table)):
        return table
    table = as_frame(table)
    if not isinstance(table, pd.DataFrame):
        raise TypeError(f"{keyword} takes a DataFrame or a path, not this {type(table).__name__}")
    columns = [column(text_of(label), table.iloc[:, place]) for place, label in enumerate(table.columns)]
    if not any(one.title.lower() in ("id", "node") for one in columns):
        is_numbering = table.index.name is None and pd.api.types.is_integer_dtype(table.index)
        ids = column(text_of(table.index.name or ("index" if is_numbering else "id")), objects(table.index))
        columns.insert(len(columns) if is_numbering else 0, ids)
    return call.path_of(keyword, columns)


def group(call: Call, keyword: str, members: Any, nodes: Nodes) -> str | None:
    """The engine's words for a group: one node, several nodes, or a text such as "state=AK"."""
    if members is None:
        return None
    if nodes.has(members) or isinstance(members, str) or not isinstance(members, Iterable):
        return nodes.name(members)
    names = [nodes.name(member) for member in members]
    if not names:
        raise InputError(f"{keyword} holds no node; leave it out to mean all nodes")
    return "@" + call.path_of(keyword, [column("node", objects(names))])
