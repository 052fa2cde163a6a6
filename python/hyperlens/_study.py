"""A network that keeps its work."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _engine
from ._call import Call
from ._columns import Table, frame
from ._companions import group, links_path, results_paths, spelled_pairs, spelled_results
from ._errors import warn
from ._input import Input
from ._networks import ASYMMETRIC
from ._nodes import Nodes
from ._options import (
    Comparison,
    Group,
    Kind,
    Look,
    Marks,
    Network,
    Node,
    Options,
    Path,
    Question,
    Results,
    View,
    check_keywords,
    spelled,
)
from ._results import NOTEBOOK_WIDTH, Explanation, Map, Model, Picture
from ._tables import LinkTable
from ._window import open_window

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Study:
    """A network with all that has been computed for it, so that a second question costs little.

    It takes what `predict` takes, and reads the network at once. Later changes to the caller's graph do not reach it.

    >>> import hyperlens, tempfile
    >>> study = hyperlens.Study("sample:us-flights-withheld", seed=2)
    >>> study  # doctest: +ELLIPSIS
    <hyperlens.Study of ... nodes and ... links>
    >>> best = study.predict(top=5)
    >>> study.explain(best.source[0], best.target[0]).score == best.score[0].item()
    True
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     study.save(f"{folder}/work.hyperlens")
    ...     hyperlens.Study.open(f"{folder}/work.hyperlens").predict(top=5).equals(best)
    True
    """

    #: What was read, merged and dropped.
    notes: list[str]
    #: In a study that comes from `update`: what has changed since the old release, in sentences.
    changes: Sequence[str] = ()

    def __init__(self, network: Network, **options: Unpack[Options]) -> None:
        check_keywords(options, Options.__annotations__)
        self._threads, self._progress = options.pop("threads", None), options.pop("progress", None)
        with self._call() as call:
            given = Input(call, network, options)
            self._session = _engine.Session(call, spelled(given.values, "input"))
        is_table = isinstance(given.source, LinkTable)
        if is_table and "directed" not in options and self._session.is_asymmetric_matrix():
            warn(ASYMMETRIC)
        self._take_nodes(given, call)

    def _take_nodes(self, given: Input, call: Call) -> None:
        self.notes = call.notes
        self._nodes = Nodes(self._session, given.source)
        self._nodes.restore_added(given.facts.nodes)

    @classmethod
    def open(cls, path: Path, originals: Iterable[Node] = (), **options: Unpack[Options]) -> Study:
        """Opens a project, with its settings and results.

        A project holds each node as text. To get objects back, give them as `originals`; a NetworkX graph will do.
        """
        study = cls(os.fspath(path), **options)
        study._nodes.restore(originals)
        return study

    def __repr__(self) -> str:
        return f"<hyperlens.Study of {len(self._nodes):,} nodes and {self._session.link_count():,} links>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Study cannot be pickled; save() it as a project, and open() that")

    @property
    def types(self) -> list[str]:
        """The kinds of link, the most common first. Empty unless the study was made with `types`."""
        return self._session.kind_names()

    def predict(self, top: int | None = None, **question: Unpack[Question]) -> pd.DataFrame:
        """The links that are probably missing, the likeliest first. See `hyperlens.predict`."""
        check_keywords(question, Question.__annotations__)
        with self._call() as call:
            values = self._with_names(question, "node", "region")
            values.update(self._groups(call, values, "sources", "targets", "inside", "leaving", "new"))
            values.update(top=top, pairs=links_path(call, "pairs", values.get("pairs"), self._nodes))
            return self._frame(self._session.predict(call, spelled(values, "predict")), call)

    def embed(self) -> Map:
        """A place in the disk for every node. See `hyperlens.embed`."""
        with self._call() as call:
            table, model = self._session.embed(call)
        result = Map(self._frame(table, call))
        result.study, result.model = self, Model(*model)
        return result

    def explain(
        self, source: Node, target: Node, *, method: str | None = None, new: Group = None, type: Kind = None
    ) -> Explanation:
        """Why two nodes are, or are not, likely to be linked. See `hyperlens.explain`."""
        values = {"one": self._nodes.name(source), "other": self._nodes.name(target), "method": method, "type": type}
        with self._call() as call:
            values["new"] = group(call, "new", new, self._nodes)
            text, facts_json = self._session.explain(call, spelled(values, "explain"))
        facts = json.loads(facts_json)
        for key in ("source", "target"):
            facts[key] = self._nodes.objects[[facts[key]]].tolist()[0]
        for key in ("common_neighbours", "greedy_route", "shortest_path"):
            facts[key] = facts[key] and self._nodes.objects[facts[key]].tolist()
        facts["paths"] = [self._nodes.objects[path].tolist() for path in facts["paths"]]
        for path in facts["typed_paths"]:
            path["nodes"] = self._nodes.objects[path["nodes"]].tolist()
        for link in facts["references"]:
            link["source"], link["target"] = self._nodes.objects[[link["source"], link["target"]]].tolist()
        facts["contributions"] = {one["evidence"]: one["log_odds"] for one in facts["contributions"]}
        return Explanation(**facts, text=text, notes=call.notes)

    def doubt(self, top: int | None = None, *, filter: str | None = None, type: Kind = None) -> pd.DataFrame:
        """The seen links that are probably wrong, the most doubtful first. See `hyperlens.doubt`."""
        given = spelled({"top": top, "filter": filter, "type": type}, "doubt")
        with self._call() as call:
            return self._frame(self._session.doubt(call, given), call)

    def patterns(self, type: Kind, top: int | None = None) -> pd.DataFrame:
        """The paths over all kinds of link that predict one kind best. See `hyperlens.patterns`."""
        given = spelled({"type": type, "top": top}, "patterns")
        with self._call() as call:
            return self._frame(self._session.patterns(call, given), call)

    def shortlist(self, *, tested: Network = None, result: Results = None, **marks: Unpack[Marks]) -> pd.DataFrame:
        """Adds any marks and results to this study, and returns its shortlist. See `hyperlens.shortlist`.

        Later predictions learn from the results, and `save` keeps them all.

        >>> import hyperlens
        >>> study = hyperlens.Study("sample:us-flights")
        >>> listed = study.shortlist(star=study.predict(2), note="for March")
        >>> study.shortlist(tested=listed.assign(result=[True, False])).result.tolist()
        ['found', 'not found']
        """
        check_keywords(marks, Marks.__annotations__)
        pairs = {key: spelled_pairs(marks.get(key), self._nodes) for key in ("star", "reject", "remove")}
        with self._call() as call:
            results = {
                "tested": results_paths(call, tested, self._nodes),
                "result": spelled_results(result, self._nodes),
            }
            given = spelled({**marks, **pairs, **results}, "input", "shortlist")
            self._session, table = self._session.shortlist(call, given)
        listed = self._frame(table, call)
        for side, end in enumerate(("source", "target")):
            nodes = self._nodes.named(side, listed[end].tolist())
            listed[end] = pd.Series(nodes, dtype=nodes.dtype)
        # A column that is still empty must be able to take words.
        return listed.astype(dict.fromkeys(("mark", "note", "result", "date", "status"), object))

    def update(self, network: Network, **options: Unpack[Options]) -> Study:
        """A study of a new release, with this one's shortlist, results, facts and settings. See `hyperlens.update`.

        This study stays as it is.
        """
        check_keywords(options, Options.__annotations__)
        new = object.__new__(type(self))
        new._threads, new._progress = options.pop("threads", self._threads), options.pop("progress", self._progress)
        with new._call() as call:
            given = Input(call, network, options)
            new._session, new.changes = self._session.update(call, spelled(given.values, "input"))
        given.facts.nodes += self._nodes.objects.tolist()
        new._take_nodes(given, call)
        return new

    def report(self, path: Path, top: int | None = None, *, method: str | None = None, type: Kind = None) -> None:
        """Writes one HTML page to send to a colleague. See `hyperlens.report`."""
        given = spelled({"output": os.path.expanduser(path), "top": top, "method": method, "type": type}, "report")
        with self._call() as call:
            self._session.report(call, given)

    def check(self, *, plots: Path | None = None, theme: str | None = None) -> pd.DataFrame:
        """Compares the network with the graphs that its own map gives. See `hyperlens.check`."""
        with self._call() as call:
            return self._frame(self._session.check(call, spelled({"plots": plots, "theme": theme}, "check")), call)

    def evaluate(
        self, *, q: float | None = None, seed: int | None = None, **comparison: Unpack[Comparison]
    ) -> pd.DataFrame:
        """How well each method finds hidden links. See `hyperlens.evaluate`. `q` and `seed` replace the study's."""
        check_keywords(comparison, Comparison.__annotations__)
        with self._call() as call:
            test = links_path(call, "test", comparison.get("test"), self._nodes)
            values = {**comparison, **self._groups(call, comparison, "new"), "test": test, "q": q, "seed": seed}
            given = spelled(values, "input", "evaluate")
            return self._frame(self._session.evaluate(call, given), call)

    def positions(self, **view: Unpack[View]) -> dict[Node, NDArray[np.float64]]:
        """Each node's x and y in the unit disk, where the window draws it. They suit `networkx.draw(graph, pos)`.

        `spread=0` gives the true Poincaré disk, `native=True` a radius in proportion to r, and `centre` brings a node
        to the middle. If two sides share a node's object, as a matrix's do, the keys are (side, node).
        """
        check_keywords(view, View.__annotations__)
        with self._call() as call:
            places = self._session.positions(call, spelled(self._with_names(view, "centre"), "render"))
        points = np.array(places)
        return {self._nodes.keys[node]: points[node] for node in self._session.given_order()}

    def render(self, path: Path | None = None, **look: Unpack[Look]) -> Picture | None:
        """Draws the disk: to a .png or .svg file, or else as a picture that a notebook shows.

        The keywords are the flags of `hyperlens render`, such as `top`, `node`, `only`, `label` and `colour`.

        >>> import hyperlens
        >>> hyperlens.Study("sample:us-flights").render(colour="state", width=400).png[1:4]
        b'PNG'
        """
        check_keywords(look, Look.__annotations__)
        values = self._with_names(look, "node", "centre")
        if values.get("pair") is not None:
            values["pair"] = self._nodes.spelled(values["pair"])
        if path is None:
            values.setdefault("width", 2 * NOTEBOOK_WIDTH)
        with self._call() as call:
            values.update(self._groups(call, values, "only", "label"))
            png = self._session.render(call, spelled({**values, "output": path and os.path.expanduser(path)}, "render"))
        return None if path else Picture(png)

    def save(self, path: Path) -> None:
        """Writes the network with its map and its latest predictions.

        A .hyperlens project opens again here, in the window and on the command line. A .graphml, .gexf or .cyjs file is
        for other programs.
        """
        with self._call() as call:
            self._session.save(call, os.path.expanduser(path))

    def show(self, *, wait: bool = False) -> None:
        """Opens the window on a copy of this study. It returns at once, or with `wait` when the window closes."""
        open_window(self.save, wait)

    def _call(self) -> Call:
        return Call(self._threads, self._progress)

    def _frame(self, table: Table, call: Call) -> pd.DataFrame:
        return frame(table, self._nodes.objects, self.notes + call.notes)

    def _groups(self, call: Call, values: Mapping[str, Any], *keywords: str) -> dict[str, str | None]:
        return {key: group(call, key, values.get(key), self._nodes) for key in keywords}

    def _with_names(self, values: Mapping[str, Any], *keywords: str) -> dict[str, Any]:
        return {**values, **{key: self._nodes.name(values[key]) for key in keywords if values.get(key) is not None}}
