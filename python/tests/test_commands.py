"""Each function gives what its command does."""

import json
from pathlib import Path

import hyperlens
import networkx as nx
import pandas as pd
import pytest
from conftest import table_of
from hyperlens import _options


def test_a_graph_gives_the_results_of_the_file_that_it_was_read_from(links, command, same):
    links[["source", "target"]].to_csv("links.txt", sep=" ", header=False, index=False)
    graph = nx.read_edgelist("links.txt", nodetype=int)
    study = hyperlens.Study(graph, seed=5, q=0.8)
    flags = ["links.txt", "--seed", 5, "--q", 0.8]
    same(study.predict(top=20), command("predict", *flags, "--top", 20))
    same(study.embed(), command("embed", *flags))
    same(study.doubt(7), command("doubt", *flags, "--top", 7))
    command("evaluate", *flags, "--methods", "distance,ra", "--repeats", 2, "-o", "scores.tsv", raw=True)
    scores = table_of(Path("scores.tsv").read_text())
    same(study.evaluate(methods=["distance", "ra"], repeats=2), scores)


def test_attributes_weights_and_directions_count_as_in_graphml(graph, command, same):
    graph = nx.DiGraph(list(graph.edges(data=True)))
    graph.add_node(999)
    nx.set_node_attributes(graph, {node: {"kind": "abc"[node % 3], "label": f"N{node}"} for node in graph})
    nx.write_graphml(graph, "graph.graphml")
    theirs = command("predict", "graph.graphml", "--directed", "--weight", "strength")
    same(hyperlens.predict(graph, weight="strength"), theirs)
    same(hyperlens.predict(graph, directed=False, method="ra"), command("predict", "graph.graphml", "--method", "ra"))


def test_a_history_is_read_from_dates_or_from_releases(links, graph, command, same):
    dated = links.assign(year=pd.to_datetime(links.year.astype(str), format="%Y", utc=True))
    dated.to_csv("dated.csv", index=False)
    theirs = command("predict", "dated.csv", "--time", "year", "--where", "strength>0.25")
    same(hyperlens.predict(dated, time="year", where="strength>0.25"), theirs)
    old = links[links.year < 2015]
    old.to_csv("old.tsv", sep="\t", index=False)
    theirs = command("predict", "dated.csv", "--earlier", "old.tsv")
    for earlier in (old, ["old.tsv"], [nx.from_pandas_edgelist(old)], list(zip(old.source, old.target, strict=True))):
        same(hyperlens.predict(dated, earlier=earlier), theirs)


def test_sides_are_found_from_the_headers_and_may_share_numbers(links, command, same):
    ratings = pd.DataFrame({"userId": links.source, "movieId": links.target})
    ratings.to_csv("ratings.csv", index=False)
    study = hyperlens.Study(ratings)
    same(study.predict(), command("predict", "ratings.csv"))
    shared = min(set(ratings.userId) & set(ratings.movieId))
    assert set(study.predict(node=("movieId", shared), method="l3").target) == {shared}
    assert {("userId", shared), ("movieId", shared)} < study.positions().keys()


def test_explain_has_the_keys_of_its_json(links, command):
    links.to_csv("links.csv", index=False)
    study = hyperlens.Study(links)
    a, b = study.predict(1).loc[0, ["source", "target"]].astype(int)
    ours, theirs = study.explain(a, b), json.loads(command("explain", "links.csv", a, b, "--json", raw=True))
    assert theirs.keys() < vars(ours).keys()
    assert (ours.score, ours.reasons) == (theirs["score"], theirs["reasons"])
    assert ours.paths == [[int(name) for name in path] for path in theirs["paths"]] != []
    assert str(ours) == command("explain", "links.csv", a, b, raw=True).rstrip()


def test_generate_and_render(command, same):
    seen = hyperlens.generate(300, degree=6, q=0.7, seed=2)
    same(seen, command("generate", "--nodes", 300, "--degree", 6, "--q", 0.7, "--seed", 2))
    assert len(seen.coordinates) == 300 and len(seen.merge(seen.removed)) == 0 < len(seen.removed)
    command("render", "sample:us-flights", "-o", "theirs.png", "--width", 300, "--pair", "SEA,BTV", raw=True)
    ours = hyperlens.Study("sample:us-flights").render(width=300, pair=("SEA", "BTV"))
    assert ours.png == Path("theirs.png").read_bytes()


@pytest.mark.parametrize(
    ("name", "keywords", "elsewhere"),
    [
        ("input", _options.Options, {"file"}),
        ("predict", _options.Question, {"top", "output", "raw_names"}),
        ("evaluate", _options.Comparison, {"json", "output"}),
        ("shortlist", _options.Marks, {"output", "raw_names"}),
        ("render", _options.Look, {"output"}),
    ],
)
def test_every_flag_has_a_keyword(name, keywords, elsewhere):
    assert _options.flags_of(name).keys() - elsewhere == keywords.__annotations__.keys() - {"threads", "progress"}
