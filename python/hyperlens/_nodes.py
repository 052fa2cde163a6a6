"""Maps the engine's nodes to the caller's own objects, and back."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._columns import by_text, objects, text_of
from ._graphs import Listing
from ._networks import Source
from ._options import Node
from ._tables import LinkTable


def _typed(nodes: list[Node]) -> NDArray[Any]:
    is_numbered = all(type(node) is int and abs(node) < 2**63 for node in nodes)
    return np.array(nodes, dtype=np.int64) if is_numbered else objects(nodes)


class Nodes:
    """`objects` has the caller's object for each node, or its name where the caller gave none."""

    def __init__(self, session: _engine.Session, source: Source) -> None:
        self._session = session
        self._sides = session.sides()
        self._is_file = isinstance(source, str)
        if isinstance(source, Listing):
            nodes: list[Node] = list(self._names)
            for number, node in zip(session.given_order(), source.nodes, strict=False):
                nodes[number] = node
            self.objects = _typed(nodes)
        elif isinstance(source, LinkTable):
            self.objects = self._of_table(source, session.end_columns())
        else:
            self.objects = objects(self._names)

    def restore(self, originals: Iterable[Node]) -> None:
        """Replaces names with those of `originals` that have them as their text. Call it before any look-up."""
        known = by_text(originals)
        self.objects = self._matched(known, known)

    def restore_added(self, originals: Iterable[Node]) -> None:
        """Gives the nodes that facts have added their objects among `originals`. Call it before any look-up."""
        known = by_text(originals)
        if known and not self._is_file and self.objects.dtype == object:
            added = set(self._session.new_nodes())
            own = enumerate(self.objects.tolist())
            self.objects = _typed([known.get(node, node) if place in added else node for place, node in own])

    def __len__(self) -> int:
        return len(self.objects)

    @cached_property
    def _names(self) -> list[str]:
        return self._session.names()

    def _of_table(self, table: LinkTable, ends: list[int] | None) -> NDArray[Any]:
        if ends is None:
            # A matrix has its nodes down its first column and along its top, and an array of two rows in all its cells.
            cells = table.frame.to_numpy(dtype=object).ravel().tolist() if len(table.frame) == 2 else []
            return self._matched(by_text(cells) | table.nodes_in(0), by_text(table.labels))
        kinds = [table.frame.dtypes.iloc[end] for end in ends]
        is_numbered = all(isinstance(kind, np.dtype) and (kind.kind in "iu" or kind == np.float64) for kind in kinds)
        # Parsing the names is exact, and far quicker than matching. It fails if a node table added other names.
        if is_numbered and (packed := self._session.numbered_names()) is not None:
            numbers = np.frombuffer(packed, np.int64)
            return numbers if any(kind.kind in "iu" for kind in kinds) else numbers.astype(np.float64)
        return self._matched(*map(table.nodes_in, ends))

    def _matched(self, first: dict[str, Node], second: dict[str, Node]) -> NDArray[Any]:
        """Each node's object, from the objects of the two end columns by their texts. A side prefers its own column."""
        by_side = [second | first, first | second]
        if not by_side[0].keys() >= set(self._names):
            for side, known in enumerate(by_side):
                read_as = zip(self._session.nodes_of_cells(side, list(known)), known.values(), strict=True)
                by_side[side] = {self._names[number]: node for number, node in read_as if number is not None} | known
        sides = self._sides[1] if self._sides else [0] * len(self._names)
        return _typed([by_side[side].get(name, name) for name, side in zip(self._names, sides, strict=True)])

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
            nodes = zip(sides, own, self._names, strict=True)
            names = {(titles[side], node): f"{titles[side]}:{name}" for side, node, name in nodes}
        return names | {node: name for node, name in zip(own, self._names, strict=True) if isinstance(node, Hashable)}

    def named(self, side: int, names: list[str]) -> NDArray[Any]:
        """The object for each of `names`. A name that the network lacks stays text."""
        numbers, own = self._session.nodes_of_cells(side, names), self.objects.tolist()
        return _typed([name if number is None else own[number] for name, number in zip(names, numbers, strict=True)])

    def spelled(self, pair: Iterable[Node]) -> str:
        """A pair as a flag takes it."""
        return pair if isinstance(pair, str) else ",".join(map(self.name, pair))

    def has(self, node: object) -> bool:
        try:
            return node in self._name_of
        except TypeError:
            return False

    def name(self, node: Node) -> str:
        """The engine's name for `node`. Any other value becomes its text, which the engine may know as a label."""
        return self._name_of[node] if self.has(node) else text_of(node)
