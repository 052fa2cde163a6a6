"""What goes with a network, such as pairs to score. The engine reads each from columns, as it would a file."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from ._call import Call
from ._columns import column, objects, text_of
from ._errors import InputError
from ._graphs import Listing
from ._networks import as_frame, is_parquet, is_path, source_of
from ._nodes import Nodes
from ._options import Network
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
