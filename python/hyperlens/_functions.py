"""One function for each command. Each makes a study, and asks it one question."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import _engine
from ._call import Call
from ._columns import frame
from ._input import Input
from ._options import (
    EvaluateOptions,
    Group,
    Kind,
    Network,
    Node,
    Options,
    Path,
    PredictOptions,
    Running,
    ShortlistOptions,
    check_keywords,
    flags_of,
    spelled,
)
from ._results import Explanation, Map, RandomGraph
from ._study import Study

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _study_and_rest(network: Network, options: Mapping[str, Any]) -> tuple[Study, dict[str, Any]]:
    own = {key: value for key, value in options.items() if key in Options.__annotations__}
    return Study(network, **own), {key: value for key, value in options.items() if key not in own}


def predict(network: Network, top: int | None = None, **options: Unpack[PredictOptions]) -> pd.DataFrame:
    """The links that are probably missing, the likeliest first.

    Args:
        network: A NetworkX or igraph graph, a DataFrame, a SciPy sparse matrix, an array or list of links, or a path.
        top: How many pairs to list; 100 if left out.
        method: "blend" if left out, or "posterior", "distance", "ra", "l3" and others.
        type: With `types`, the kind of link to predict. If left out, each pair gets its likeliest kind.
        pairs: Pairs to score instead of listing the best.
        node: Only pairs with this node.
        sources, targets: Only pairs with one end in each group: some nodes, "ATTRIBUTE=VALUE", or a side's name.
        inside, leaving: Only pairs with both ends, or just one end, in such a group.
        new: Nodes that have not been studied yet. Only their pairs are listed, and `probability` is that the link is
            seen once they have been.
        each: In place of `top`, this many partners for each node of `sources`, or else `targets`, `new` or all.
        region: Only pairs inside this region of the map, or the region of this node.
        nonlocal_only: Only pairs with no common neighbour.
        filter: Of the listed pairs, keep those with this text in a name or a label.
        distances: Fill the column `distance` even if the method needs no map.
        options: Those of `hyperlens.Options`, such as `q`, `seed`, `directed`, `two_mode`, `weight` and `time`.

    Returns:
        The columns source, target, score, probability, distance, common_neighbours and agreement, and with `types`
        also type. The ends are the caller's own objects. `attrs["notes"]` says what was read, and what the
        probabilities assume.

    >>> import hyperlens
    >>> best = hyperlens.predict("sample:us-flights", top=5, node="SEA", method="ra")
    >>> len(best), bool(((best.source == "SEA") | (best.target == "SEA")).all())
    (5, True)
    """
    check_keywords(options, PredictOptions.__annotations__)
    study, question = _study_and_rest(network, options)
    return study.predict(top, **question)


def embed(network: Network, **options: Unpack[Options]) -> Map:
    """A place in the hyperbolic disk for every node. The arguments are those of `predict` and `Options`.

    >>> import hyperlens, networkx
    >>> graph = networkx.les_miserables_graph()
    >>> disk = hyperlens.embed(graph)
    >>> disk.node[disk.r.idxmin()]
    'Valjean'
    >>> disk.positions().keys() == set(graph)  # For networkx.draw(graph, disk.positions()).
    True
    """
    return Study(network, **options).embed()


def explain(
    network: Network,
    source: Node,
    target: Node,
    *,
    method: str | None = None,
    new: Group = None,
    type: Kind = None,
    **options: Unpack[Options],
) -> Explanation:
    """Why two nodes are, or are not, likely to be linked.

    >>> import hyperlens
    >>> why = hyperlens.explain("sample:us-flights", "BHM", "MSP", method="ra")
    >>> why.linked, why.paths[0][0], why.paths[0][-1]
    (False, 'BHM', 'MSP')
    """
    return Study(network, **options).explain(source, target, method=method, new=new, type=type)


def doubt(
    network: Network,
    top: int | None = None,
    *,
    filter: str | None = None,
    type: Kind = None,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """The seen links that are probably wrong, the most doubtful first, as source, target and score.

    >>> import hyperlens, networkx
    >>> graph = networkx.les_miserables_graph()
    >>> doubted = hyperlens.doubt(graph, top=3)
    >>> [graph.has_edge(*link) for link in zip(doubted.source, doubted.target)]
    [True, True, True]
    """
    return Study(network, **options).doubt(top, filter=filter, type=type)


def patterns(network: Network, type: Kind, top: int | None = None, **options: Unpack[Options]) -> pd.DataFrame:
    """The paths over all kinds of link that predict the kind `type` best, the surest first. It needs `types`.

    Returns:
        The columns pattern, pairs, links, share, lift and example. `share` is that of the joined pairs which have the
        kind, and `lift` how many times more that is than among all pairs.
    """
    return Study(network, **options).patterns(type, top)


def evaluate(network: Network, **options: Unpack[EvaluateOptions]) -> pd.DataFrame:
    """Hides some links, and measures how well each method finds them.

    Args:
        type: With `types`, the kind of link to hide and to find.
        each_type: Evaluate each kind in turn, as if it were one more repeat.
        methods: The names of the methods to compare.
        q: The share of the links that is kept for training. With a history, the latest are hidden instead.
        test: Hidden links of the caller's own. All of the network is then used for training.
        repeats: How many splits to average.
        all_components: Train on every component of the kept links, and not only the largest.
        at_random: Hide links at random although they have times.
        hide_nodes: Hide all links of some nodes. `q` is then the share of the nodes that is kept.
        new: The nodes whose links to hide, or with `test` the nodes that are new.
        curves, calibration, plots: Files to write, as on the command line.

    Returns:
        The auc, aupr and precision of each method, on "all" links and on the "nonlocal" ones. If blend uses facts
        about the nodes, `aupr_without_facts` says what it would reach without them. With `types` there are also the
        filtered mrr, hits_at_1, hits_at_3 and hits_at_10.

    >>> import hyperlens
    >>> scores = hyperlens.evaluate("sample:us-flights", methods=["distance", "ra"])
    >>> scores.query("links == 'all' and auc > 0.9").method.tolist()
    ['distance', 'ra']
    """
    check_keywords(options, EvaluateOptions.__annotations__)
    study, comparison = _study_and_rest(network, options)
    return study.evaluate(**comparison)


def shortlist(network: Network, **options: Unpack[ShortlistOptions]) -> pd.DataFrame:
    """The pairs that are starred, rejected or tested, with their reasons. To keep changes, use a `Study` and save it.

    Args:
        star, reject, remove: A pair, a list of pairs, or a DataFrame such as `predict` returns.
        note: A note for the pairs that are starred, rejected or given a `result` here.
        options: Those of `hyperlens.Options`, such as `tested` and `result`.

    Returns:
        The columns source, target, mark, note, score, probability, reasons, paths, result, date and status. A tested
        pair has the probability that it had before. With `result` filled in, the table reads back as `tested`.
    """
    check_keywords(options, ShortlistOptions.__annotations__)
    tested, result = options.pop("tested", None), options.pop("result", None)
    study, marks = _study_and_rest(network, options)
    return study.shortlist(tested=tested, result=result, **marks)


def update(project: Path | Study, network: Network, path: Path | None = None, **options: Unpack[Options]) -> Study:
    """Carries a project or a study over to a new release of its network, and saves it to any `path`.

    The shortlist, notes, results, node facts, regions' names and settings carry over, and the map keeps its bearing.
    The old release becomes history. The new study's `changes` say what came and went, and what came true.
    """
    old = project if isinstance(project, Study) else Study.open(project)
    new = old.update(network, **options)
    if path is not None:
        new.save(path)
    return new


def report(
    network: Network,
    path: Path,
    top: int | None = None,
    *,
    method: str | None = None,
    type: Kind = None,
    **options: Unpack[Options],
) -> None:
    """Writes one HTML page with the map, the shortlist or else the `top` predictions, and how far to trust them."""
    Study(network, **options).report(path, top, method=method, type=type)


def check(
    network: Network, *, plots: Path | None = None, theme: str | None = None, **options: Unpack[Options]
) -> pd.DataFrame:
    """Compares a network with random graphs that are drawn from its own map. `attrs["notes"]` has the verdict."""
    return Study(network, **options).check(plots=plots, theme=theme)


def sweep(experiment: str, network: Network = None, **options: Any) -> pd.DataFrame:
    """Runs one of the paper's experiments, and returns its table.

    Args:
        experiment: "noise", "map-noise", "temperature", "missing", "grid", "theory" or "recovery".
        network: The network for "map-noise", or for "missing" in place of generated graphs.
        options: The flags of `hyperlens sweep EXPERIMENT`, such as `nodes`, `repeats`, `plots` and `output`.

    >>> import hyperlens
    >>> hyperlens.sweep("noise", nodes=200, repeats=1, temperatures=[0.3], amplitudes=[0, 0.5]).empty
    False
    """
    flags = flags_of(experiment)
    with Call(options.pop("threads", None), options.pop("progress", None)) as call:
        # The engine says which experiments there are.
        values = options if flags else {}
        check_keywords(values, flags.keys() - {"file"})
        if flags and network is not None:
            values = _with_network(call, network, values, flags)
        elif experiment == "map-noise":
            raise TypeError("map-noise needs a network")
        return frame(_engine.sweep(call, experiment, spelled(values, experiment)), None, call.notes)


def _with_network(call: Call, network: Network, options: dict[str, Any], flags: Mapping[str, Any]) -> dict[str, Any]:
    if "file" not in flags:
        raise TypeError("this experiment draws its own graphs, and takes no network")
    if "node_table" not in flags:
        return Input(call, network, options).values
    # Here `nodes` is the size of the generated graphs, so the table of nodes has another name.
    values = Input(call, network, {**options, "nodes": options.get("node_table")}).values
    return {**values, "nodes": None, "node_table": values["nodes"]}


def generate(
    nodes: int | None = None,
    *,
    degree: float | None = None,
    gamma: float | None = None,
    temperature: float | None = None,
    q: float | None = None,
    seed: int | None = None,
    unlike: float | None = None,
    **running: Unpack[Running],
) -> RandomGraph:
    """Draws a random hyperbolic graph with this mean degree, and removes all but a share q of its links.

    With `unlike` above 0 the nodes have one of two roles, and at 1 they link only to the other.

    >>> import hyperlens
    >>> seen = hyperlens.generate(500, q=0.8)
    >>> len(seen.coordinates), round(len(seen) / (len(seen) + len(seen.removed)), 1)
    (500, 0.8)
    """
    check_keywords(running, Running.__annotations__)
    values = {"nodes": nodes, "degree": degree, "gamma": gamma, "temperature": temperature, "q": q, "seed": seed}
    with Call(**running) as call:
        tables = _engine.generate(call, spelled(values | {"unlike": unlike}, "generate"))
    seen, coordinates, removed = (frame(table, None, call.notes) for table in tables)
    graph = RandomGraph(seen)
    graph.coordinates, graph.removed = coordinates, removed
    return graph


def show(network: Network, *, wait: bool = False, **options: Unpack[Options]) -> None:
    """Opens the window on a network, a `Map` or a `Study`. See `Study.show`."""
    if isinstance(network, Map | Study):
        check_keywords(options, ())
        network.show(wait=wait)
    else:
        Study(network, **options).show(wait=wait)
