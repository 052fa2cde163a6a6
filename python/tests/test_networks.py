"""Every kind of network is read rightly, and its nodes come back as they were given."""

import datetime
import tempfile

import hyperlens
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.io
import scipy.sparse


def scores(network, **options):
    """Of every pair with a common neighbour, by a method that does not depend on the order of the nodes."""
    best = hyperlens.predict(network, top=10**6, method="cn", **options).query("score > 0")
    return {frozenset((a, b)): score for a, b, score in zip(best.source, best.target, best.score, strict=True)}


def counted(graph):
    pairs = {frozenset(pair): len(list(nx.common_neighbors(graph, *pair))) for pair in nx.non_edges(graph)}
    return {pair: count for pair, count in pairs.items() if count}


KARATE = nx.karate_club_graph()
EDGES = np.array(KARATE.edges)
LINKS = nx.to_pandas_edgelist(KARATE)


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
        nx.to_pandas_adjacency(KARATE).gt(0).stack(),
        nx.to_pandas_adjacency(KARATE, nonedge=np.nan).stack(),
        pd.crosstab(LINKS.source, LINKS.target),
        pd.crosstab(LINKS.source, LINKS.target, margins=True),
        LINKS.pivot_table(index="source", columns="target", values=["weight"]),
        pl.DataFrame(LINKS.to_dict("list")),
        pl.LazyFrame(LINKS.to_dict("list")),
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
    table = pd.DataFrame({"source": [number, number], "target": ["a", "b"]})
    assert hyperlens.embed(table).node.tolist() == [number, "a", "b"]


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


def test_a_pivot_table_has_two_sides_that_may_share_numbers():
    visits = pd.DataFrame({"site": [1, 1, 2, 3, 3], "species": [1, 2, 2, 1, 4], "n": [5, 1, 2, 9, 3]})
    study = hyperlens.Study(visits.pivot_table(index="site", columns="species", values="n"), weight=True)
    assert "6 nodes and 5 links" in repr(study)
    best = study.predict(10, method="pa")
    assert set(zip(best.source, best.target, strict=True)) == {(1, 4), (2, 1), (2, 4), (3, 2)}


def test_a_matrix_without_an_index_names_its_rows_in_a_column():
    graph = nx.relabel_nodes(KARATE, "n{}".format)
    matrix = nx.to_pandas_adjacency(graph).reset_index(names="who")
    assert scores(pl.DataFrame(matrix.to_dict("list"))) == counted(graph)


def test_a_question_names_the_columns_by_their_labels():
    table = pd.DataFrame({"broker": list("aabbc"), "buyer": list("bcdab"), "seller": list("cdacd")})
    with pytest.warns(hyperlens.DataWarning, match=r"columns=\('buyer', 'seller'\)"):
        hyperlens.Study(table)


def test_parquet_is_read_and_a_damaged_file_is_named(tmp_path):
    LINKS.to_parquet(tmp_path / "links.parquet")
    assert scores(tmp_path / "links.parquet") == counted(KARATE)
    (tmp_path / "cut.parquet").write_bytes((tmp_path / "links.parquet").read_bytes()[:200])
    with pytest.raises(hyperlens.InputError, match=r"cut\.parquet: it cannot be read as Parquet"):
        hyperlens.Study(tmp_path / "cut.parquet")


def test_what_goes_with_a_network_needs_no_temporary_file(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "no such folder")
    clubs = pd.DataFrame.from_dict(dict(KARATE.nodes(data=True)), orient="index")
    study = hyperlens.Study(LINKS, nodes=clubs, confirm=[(0, 9)])
    best = study.predict(pairs=[(0, 9), (1, 33)], sources=[0, 2], targets="club=Officer", method="cn")
    assert best[["source", "target"]].to_numpy().tolist() == [[0, 9]]
