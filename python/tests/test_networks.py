"""Every kind of network is read rightly, and its nodes come back as they were given."""

import datetime

import hyperlens
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from hyperlens import _columns, _engine


def scores(network, **options):
    """Of every pair with a common neighbour, by a method that does not depend on the order of the nodes."""
    best = hyperlens.predict(network, top=10**6, method="cn", **options).query("score > 0")
    return {frozenset((a, b)): score for a, b, score in zip(best.source, best.target, best.score, strict=True)}


def counted(graph):
    pairs = {frozenset(pair): len(list(nx.common_neighbors(graph, *pair))) for pair in nx.non_edges(graph)}
    return {pair: count for pair, count in pairs.items() if count}


KARATE = nx.karate_club_graph()
EDGES = np.array(KARATE.edges)


@pytest.mark.parametrize(
    "network",
    [
        KARATE,
        nx.MultiGraph(KARATE),
        igraph.Graph(list(KARATE.edges)),
        KARATE.edges,
        KARATE.edges(data=True),
        EDGES,
        EDGES.astype(np.uint64),
        EDGES.astype(np.float32),
        np.asfortranarray(EDGES.astype(float)),
        EDGES.tolist(),
        np.rec.fromarrays(EDGES.T, names="source,target"),
        nx.to_pandas_edgelist(KARATE),
        nx.to_pandas_edgelist(KARATE).astype("category"),
        nx.to_pandas_edgelist(KARATE).astype("Int64")[["weight", "source", "target"]],
        nx.to_pandas_edgelist(KARATE).assign(more=1).set_index(["source", "target"]),
        nx.to_pandas_edgelist(KARATE).set_index("source"),
        nx.to_pandas_edgelist(KARATE).rename(index="row {}".format),
        pd.DataFrame(EDGES).groupby([0, 1]).size(),
        nx.to_pandas_adjacency(KARATE).stack(),
        nx.to_pandas_adjacency(KARATE),
        nx.to_pandas_adjacency(KARATE).iloc[:, ::-1],
        nx.to_numpy_array(KARATE),
        nx.to_numpy_array(KARATE).tolist(),
        nx.to_scipy_sparse_array(KARATE),
        scipy.sparse.triu(nx.to_scipy_sparse_array(KARATE)).astype(bool).todok(),
    ],
    ids=lambda network: type(network).__name__,
)
def test_each_kind_holds_the_same_network(network):
    assert scores(network) == counted(KARATE)


def test_nodes_are_the_callers_own_objects():
    texts = ["1", "", "''", "NA", " a", "a", "\u00e9", "e\u0301"]
    odd = [1, *texts, (0, 1), 2.5, object(), datetime.date(2020, 1, 2), 10**30]
    graph = nx.relabel_nodes(KARATE, {node: odd[node] if node < len(odd) else f"n{node}" for node in KARATE})
    assert scores(graph) == counted(graph)
    study = hyperlens.Study(graph)
    assert all(ours is given for ours, given in zip(study.embed().node, graph, strict=True))
    for node in odd:
        best = study.predict(1, node=node, method="ra")
        assert any(end is node for end in (best.source[0], best.target[0]))
    assert study.explain("1", (0, 1), method="ra").greedy_route[0] == "1"


SPELLINGS = ["{:03}", ' a, "{}"', "'={}", "{}.0", "{}.0e0", "e\u0301{}"]


@pytest.mark.parametrize("name", [*(spelling.format for spelling in SPELLINGS), lambda node: (node, "x")])
def test_a_table_gives_its_own_cells_back(name):
    graph = nx.relabel_nodes(KARATE, name)
    assert scores(nx.to_pandas_edgelist(graph)) == scores(list(graph.edges)) == counted(graph)


@pytest.mark.parametrize("number", [3.0, 2.5, 1e15 - 1, 1e15])
def test_a_float_has_the_name_that_the_engine_gives_it(number):
    assert _engine.tabulate([_columns.column("x", np.array([number]))]).decode() == f"x\n{_columns.text_of(number)}\n"


def test_a_missing_end_does_not_turn_the_nodes_into_others():
    table = pd.concat([pd.DataFrame(EDGES), pd.DataFrame([[0, np.nan]])])
    assert scores(table) == counted(KARATE)


def test_igraph_names_are_the_nodes_unless_two_are_alike():
    graph = igraph.Graph(list(KARATE.edges), vertex_attrs={"name": [f"v{node}" for node in KARATE]})
    assert scores(graph) == counted(nx.relabel_nodes(KARATE, "v{}".format))
    graph.vs[1]["name"] = "v0"
    assert scores(graph) == counted(KARATE)


def test_the_columns_of_an_array_count_from_zero(links, command, same):
    links.to_csv("links.csv", index=False)
    theirs = command("predict", "links.csv", "--weight", "strength", "--where", "year>2003")
    same(hyperlens.predict(links.to_numpy(), weight=2, where="3>2003").astype({"source": int, "target": int}), theirs)
    moved = links[["year", "strength", "source", "target"]].to_numpy(dtype=object)
    same(hyperlens.predict(moved, columns=(2, 3), weight=1, where="0>2003"), theirs)


def test_a_float32_passes_the_test_that_it_prints_as_passing():
    table = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 1], "w": np.float32([0.7, 0.7, 0.6])})
    assert "2 links" in repr(hyperlens.Study(table, where="w>=0.7"))


def test_a_matrix_is_read_as_its_file_is(graph, command):
    square = nx.to_scipy_sparse_array(graph, weight="strength")
    for matrix, flags in [(square, []), (square[:100, 100:], []), (scipy.sparse.triu(square).T, ["--directed"])]:
        scipy.io.mmwrite("matrix.mtx", matrix)
        ours = hyperlens.predict(matrix, weight=True, directed=bool(flags), preset="fast")
        theirs = command("predict", "matrix.mtx", "--weight", "weight", "--preset", "fast", *flags)
        assert ours.score.tolist() == theirs.score.tolist()
        assert (ours.target + 1).tolist() == [int(name.removeprefix("column ")) for name in theirs.target]


def test_a_stored_zero_is_no_link_and_the_matrix_is_left_as_it_was():
    matrix = scipy.sparse.coo_array(([1, 1, 0, 1, -1], ([0, 1, 0, 2, 2], [1, 2, 2, 3, 3])), shape=(4, 4))
    assert "4 nodes and 2 links" in repr(hyperlens.Study(matrix))
    assert matrix.nnz == 5


def test_a_narrow_array_of_zeros_and_ones_is_a_matrix():
    matrix = np.arange(60).reshape(20, 3) % 7 < 3
    assert f"23 nodes and {matrix.sum()} links" in repr(hyperlens.Study(matrix))


def test_only_pairs_across_two_sides_are_predicted():
    graph = nx.davis_southern_women_graph()
    women, events = graph.graph["top"], graph.graph["bottom"]
    matrix = pd.DataFrame(nx.bipartite.biadjacency_matrix(graph, women, events).toarray(), women, events)
    typed = igraph.Graph(
        [[list(graph).index(end) for end in link] for link in graph.edges],
        vertex_attrs={"name": list(graph), "type": [node in events for node in graph]},
    )
    for network in (graph, nx.DiGraph(list(graph.edges)), matrix, typed):
        best = hyperlens.predict(network, top=1000, method="l3", two_mode=isinstance(network, nx.DiGraph) or None)
        assert len(best) == len(women) * len(events) - len(graph.edges)
        assert set(best.source) <= set(women) and set(best.target) <= set(events)
