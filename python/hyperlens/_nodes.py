"""Between the engine's nodes and the caller's own objects."""

import contextlib
import unicodedata
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._columns import objects, text_of
from ._graphs import Listing
from ._networks import Source
from ._options import Node
from ._tables import LinkTable


def _as_read(name: str) -> str:
    """What a table's reader may make of a name."""
    name = unicodedata.normalize("NFC", name.strip().removeprefix("'"))
    return name.removesuffix(".0") if name[:-2].isdigit() else name


def _typed(nodes: list[Node]) -> NDArray[Any]:
    is_numbered = all(type(node) is int and abs(node) < 2**63 for node in nodes)
    return np.array(nodes, dtype=np.int64) if is_numbered else objects(nodes)


class Nodes:
    """A node that the caller gave no object for is its name."""

    def __init__(self, session: _engine.Session, source: Source, originals: Iterable[Node] = ()) -> None:
        self._names = session.names()
        self._sides = session.sides()
        if isinstance(source, Listing):
            self.objects = _typed(source.nodes + self._names[len(source.nodes) :])
        elif isinstance(source, LinkTable):
            self.objects = self._of_table(source, session.end_columns() or [0, 1])
        else:
            self.objects = _typed(self._found_among([list(originals)] * 2))

    def __len__(self) -> int:
        return len(self._names)

    def _of_table(self, table: LinkTable, ends: list[int]) -> NDArray[Any]:
        kinds = [table.frame.dtypes.iloc[end] for end in ends]
        if all(isinstance(kind, np.dtype) and (kind.kind in "iu" or kind == np.float64) for kind in kinds):
            # Such names read back exactly, far sooner than they are looked up. A node table may have added others.
            with contextlib.suppress(ValueError, OverflowError):
                number, dtype = (int, np.int64) if any(kind.kind in "iu" for kind in kinds) else (float, np.float64)
                return np.fromiter(map(number, self._names), dtype, len(self._names))
        return _typed(self._found_among([table.nodes_in(end) for end in ends]))

    def _found_among(self, ends: list[Iterable[Node]]) -> list[Node]:
        first, second = ({node if type(node) is str else text_of(node): node for node in nodes} for nodes in ends)
        by_side = [second | first, first | second]
        if not by_side[0].keys() >= set(self._names):
            by_side = [{_as_read(name): node for name, node in known.items()} | known for known in by_side]
        sides = self._sides[1] if self._sides else [0] * len(self._names)
        return [by_side[side].get(name, name) for name, side in zip(self._names, sides, strict=True)]

    @cached_property
    def keys(self) -> list[Node]:
        """The objects, or (side, object) for all of them if the two sides share any."""
        own: list[Node] = self.objects.tolist()
        if self._sides is None or len(set(own)) == len(own):
            return own
        return [(self._sides[0][side], node) for side, node in zip(self._sides[1], own, strict=True)]

    @cached_property
    def _name_of(self) -> dict[Node, str]:
        own = self.objects.tolist()
        names = {}
        if self._sides is not None:
            titles, sides = self._sides
            names = {
                (titles[side], node): f"{titles[side]}:{name}"
                for side, node, name in zip(sides, own, self._names, strict=True)
            }
        return names | {node: name for node, name in zip(own, self._names, strict=True) if isinstance(node, Hashable)}

    def has(self, node: object) -> bool:
        try:
            return node in self._name_of
        except TypeError:
            return False

    def name(self, node: Node) -> str:
        """For any other value it is its text, which may be a label, or else gets the engine's complaint."""
        return self._name_of[node] if self.has(node) else text_of(node)
