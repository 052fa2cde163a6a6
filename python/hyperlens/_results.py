"""The results that are more than a table."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import Look, Node, Path, View
    from ._study import Study

# A notebook shows a picture at half its pixels, so that it is sharp on a dense screen.
NOTEBOOK_WIDTH = 640


class Model(NamedTuple):
    """The parameters of a map."""

    temperature: float
    gamma: float
    radius: float
    q: float


@dataclass(frozen=True)
class Picture:
    """A PNG of the disk, which shows itself in a notebook."""

    png: bytes = field(repr=False)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.png, {"width": NOTEBOOK_WIDTH}


class _Table(pd.DataFrame):
    """A DataFrame with further attributes. Any table that is derived or unpickled from it is a plain DataFrame."""

    # pandas takes an attribute for a column unless its name is listed here.
    _internal_names_set: ClassVar[set[str]] = {"study", "model", "removed", "coordinates"}
    _internal_names_set |= vars(pd.DataFrame)["_internal_names_set"]

    def __init__(self, table: pd.DataFrame) -> None:
        super().__init__(table)  # type: ignore[call-arg]
        self.attrs = table.attrs

    def __reduce__(self) -> Any:
        return pd.DataFrame.copy, (self.copy(deep=False),)


class Map(_Table):
    """A DataFrame with the columns of `embed`: node, r, theta, degree and region. A notebook shows it as the disk.

    >>> import hyperlens
    >>> disk = hyperlens.embed("sample:us-flights")
    >>> len(disk), 0 < disk.model.temperature < 1
    (305, True)
    >>> x, y = disk.positions()["SEA"]
    >>> bool(x * x + y * y < 1)
    True
    """

    #: The study that made the map. It can go on to predict, without embedding again.
    study: Study
    model: Model

    def positions(self, **view: Unpack[View]) -> dict[Node, NDArray[np.float64]]:
        """Each node's x and y in the unit disk, for `networkx.draw`. See `Study.positions`."""
        return self.study.positions(**view)

    def render(self, path: Path | None = None, **look: Unpack[Look]) -> Picture | None:
        """Draws the disk. See `Study.render`."""
        return self.study.render(path, **look)

    def show(self, *, wait: bool = False) -> None:
        """Opens the window on it. See `Study.show`."""
        self.study.show(wait=wait)

    def _repr_html_(self) -> None:
        """Gives no HTML, because a notebook would show that in place of the picture."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]] | None:
        picture = self.render()
        return picture._repr_png_() if picture else None


class RandomGraph(_Table):
    """A DataFrame of the links that are seen, with the columns source and target."""

    #: The links that were removed.
    removed: pd.DataFrame
    #: The true r and theta of all nodes, lone ones too.
    coordinates: pd.DataFrame


@dataclass(frozen=True, repr=False)
class Explanation:
    """The evidence for one pair: the keys of `explain --json`, with the caller's own nodes. It prints as text."""

    source: Node
    target: Node
    method: str
    linked: bool
    score: float
    probability: float | None
    distance: float
    #: A sentence or two.
    reasons: str
    #: The log-odds that each kind of evidence adds, the largest first.
    contributions: dict[str, float]
    common_neighbours: list[Node]
    #: The strongest short paths from the source to the target.
    paths: list[list[Node]]
    greedy_route: list[Node]
    greedy_arrives: bool
    shortest_path: list[Node] | None
    text: str
    notes: list[str]
    #: Where links have kinds: the one that was asked about, or else the likeliest.
    type: str | None = None
    #: For an asked kind: the "nodes" and "types" of each path, and the "share" of such pairs that have the kind.
    typed_paths: list[dict[str, Any]] = field(default_factory=list)
    #: The roles of the source and the target on the map, counted from 1.
    roles: list[int] = field(default_factory=list)
    #: Where links have references: the "source", "target" and "references" of each such link along the paths.
    references: list[dict[str, Any]] = field(default_factory=list)

    def __repr__(self) -> str:
        return self.text.rstrip()
