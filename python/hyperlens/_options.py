"""The keywords, and how they are spelled as the engine's flags. The engine alone knows the defaults."""

import difflib
import os
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict

import numpy as np

from . import _engine
from ._errors import InputError

Path: TypeAlias = str | os.PathLike[str]
#: A graph, a DataFrame, an array or a list of links, a sparse matrix or a path. The libraries are all optional.
Network: TypeAlias = Any
Node: TypeAlias = Any
#: A kind of link, as the column of `types` has it.
Kind: TypeAlias = str | int | None
#: Some nodes, or the words for them, such as "state=AK".
Group: TypeAlias = str | Iterable[Node] | None
Progress: TypeAlias = bool | Callable[[str, float], object] | None
#: One pair of nodes, several, or a DataFrame with the columns source and target.
Pairs: TypeAlias = Any
#: Whether each pair was found, or the words of `--result`.
Results: TypeAlias = Mapping[tuple[Node, Node], bool | str | None] | str | Sequence[str] | None
Given: TypeAlias = list[tuple[str, list[str]]]


class Running(TypedDict, total=False):
    """How the work is run. It changes no result."""

    threads: int | None
    progress: Progress


class Options(Running, total=False):
    """How to read and model a network. Each is the command line's flag of that name, and None is its default.

    What the links mean:
        two_mode: Whether the two ends are different kinds of node. Found from the data if left out.
        directed: Whether links have a direction. A directed graph's have, unless this is False.
        weight: The column or link attribute with each link's strength. True is a matrix's entries, an array's third
            column, or else "weight".
        time: The column or link attribute that says when each link was first seen.
        earlier: In place of `time`, earlier releases of the network, oldest first.
        types: The column or link attribute with each link's kind. "key" is the keys of a NetworkX multigraph.
        node_types: The attribute with each node's kind, "prefix" for names such as "Gene::TP53", or "none".
        references: The column or link attribute that says where each link is reported, or "none".
        where: Tests that a link must pass, such as "score>=700".
        columns: The two columns with the ends.

    The model:
        q: The share of the true links that are seen.
        temperature, gamma: Fix T or the degree exponent, which are otherwise fitted.
        roles: The number of roles in the model of the map, which is otherwise chosen. 1 is the model of the paper.
        preset: "fast", "default", "thorough" or "paper".
        seed: The same network and seed give the same result.
        growth: With a history, a probability is that of the link coming before there are this share more.
        assume: Scale the probabilities to this q, and keep the ranking.
        scale: Multiply the odds of every probability by this, as a record of tests suggests.
        name_region: New names for regions, by their old names or one of their nodes.

    What goes with the network:
        nodes: Labels and facts: a DataFrame, a Series, an array with a row for each node, a file, or a list of those.
        similarity: How alike nodes are: a square DataFrame or array, rows of two nodes and a number, a file, or a list.
        linked_only: Leave out the nodes of `nodes` and `similarity` that have no link.
        add_node: New nodes and their facts, as in {"Pteropus novus": {"genus": "Pteropus", "partners": ["Hendra"]}}.
        coords: A `Map`, or a file of coordinates, to keep instead of embedding. `relax` lets its nodes move.
        confirm: Links that are known from elsewhere. They fill the column `confirmed`.
        tested: Pairs that were tested: a DataFrame or a file with a column `result` of True and False, or "found" and
            "not found", and any `date` and `note`. Found pairs become links, and the others leave the list.
        result: The same for a few pairs, as in {("bat", "Hendra"): True}. None takes a result back.

    The work:
        threads: One for each core if left out.
        progress: False for no bar, True for one even in a log, or a function of the stage and the share done.
    """

    two_mode: bool | None
    directed: bool | None
    weight: Hashable
    time: Hashable
    types: Hashable
    node_types: str | None
    references: Hashable
    earlier: Network | Sequence[Network]
    where: str | Sequence[str] | None
    columns: Sequence[Hashable] | None
    year_first: bool | None
    decimal_comma: bool | None
    day_first: bool | None
    q: float | None
    temperature: float | Literal["auto"] | None
    gamma: float | Literal["auto"] | None
    roles: int | Literal["auto"] | None
    preset: str | None
    seed: int | None
    growth: float | None
    assume: float | None
    scale: float | None
    fresh: bool | None
    name_region: Mapping[Node, str] | str | Sequence[str] | None
    nodes: Network
    similarity: Network
    linked_only: bool | None
    add_node: Mapping[Node, Mapping[str, Any]] | str | Sequence[str] | None
    coords: Network
    relax: bool | None
    confirm: Network
    tested: Network
    result: Results
    format: str | None
    header: bool | None
    separator: str | None
    skip: int | None
    comments: bool | None
    encoding: str | None
    sheet: str | int | None
    member: str | None
    split: str | None
    all_rows: bool | None
    ignore: str | Sequence[str] | None


class Question(TypedDict, total=False):
    type: Kind
    method: str | None
    pairs: Network
    node: Node
    sources: Group
    targets: Group
    region: Node
    inside: Group
    leaving: Group
    new: Group
    each: int | None
    nonlocal_only: bool | None
    filter: str | None
    distances: bool | None


class Comparison(TypedDict, total=False):
    type: Kind
    methods: str | Sequence[str] | None
    test: Network
    repeats: int | None
    all_components: bool | None
    at_random: bool | None
    each_type: bool | None
    hide_nodes: bool | None
    new: Group
    curves: Path | None
    calibration: Path | None
    plots: Path | None
    theme: str | None


class Marks(TypedDict, total=False):
    type: Kind
    method: str | None
    star: Pairs
    reject: Pairs
    remove: Pairs
    note: str | None


class View(TypedDict, total=False):
    centre: Node
    spread: float | None
    native: bool | None


class Look(View, total=False):
    type: Kind
    hide_type: Kind | Sequence[Kind]
    top: int | None
    method: str | None
    node: Node
    pair: tuple[Node, Node] | None
    routes: bool | None
    until: object
    only: Group
    hide_rest: bool | None
    zoom: bool | None
    label: Group
    size: str | None
    text_size: float | None
    legend: Mapping[str, str] | str | Sequence[str] | None
    colour: str | None
    no_links: bool | None
    no_labels: bool | None
    no_regions: bool | None
    theme: str | None
    width: int | None


class PredictOptions(Options, Question, total=False):
    pass


class EvaluateOptions(Options, Comparison, total=False):
    pass


class ShortlistOptions(Options, Marks, total=False):
    pass


class Flag(NamedTuple):
    name: str
    kind: str
    opposite: str | None


# The flags whose keywords have other names. Python reserves "from" and "nonlocal".
_KEYWORDS = {"from": "sources", "to": "targets", "nonlocal": "nonlocal_only"}


@cache
def flags_of(*commands: str) -> dict[str, Flag]:
    """The flags of `commands`, by their Python keywords."""
    flags = (Flag(*flag) for command in commands for flag in _engine.flags_of(command))
    return {_KEYWORDS.get(flag.name, flag.name.replace("-", "_")): flag for flag in flags}


def check_keywords(values: Iterable[str], known: Collection[str]) -> None:
    for keyword in values:
        if keyword not in known:
            hints = "".join(f"; did you mean {close!r}?" for close in difflib.get_close_matches(keyword, known, 1))
            raise TypeError(f"unexpected keyword argument {keyword!r}{hints}")


def spelled(values: Mapping[str, Any], *commands: str) -> Given:
    """The flags of `commands` that `values` stand for."""
    flags = flags_of(*commands)
    return [(flags[key].name, _words(key, flags[key], value)) for key, value in values.items() if value is not None]


def _words(keyword: str, flag: Flag, value: Any) -> list[str]:
    if flag.kind == "switch":
        if not isinstance(value, bool | np.bool_):
            raise TypeError(f"{keyword} takes True or False, not {value!r}")
        return ["true" if value else "false"]
    if isinstance(value, Mapping) and keyword in ("name_region", "legend"):
        value = [f"{old}={new}" for old, new in value.items()]
    is_several = isinstance(value, Iterable) and not isinstance(value, str | bytes | os.PathLike)
    values = value if is_several else [value]
    words = [os.fsdecode(one) if isinstance(one, os.PathLike) else str(one) for one in values]
    if keyword == "columns":
        return [",".join(words)]
    if keyword == "methods":
        if not words:
            raise InputError("methods holds no method; leave it out for the usual ones")
        return [name.strip() for word in words for name in word.split(",")]
    if flag.kind == "one" and is_several:
        raise TypeError(f"{keyword} takes one value, not {value!r}")
    return words
