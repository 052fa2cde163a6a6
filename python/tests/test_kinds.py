import hyperlens
import networkx as nx
import numpy as np
import pandas as pd
import pytest

RANDOM = np.random.default_rng(2)
BINDS = [(f"drug {drug}", f"gene {drug % 20}", "binds") for drug in range(100)]
CAUSES = [(f"gene {gene}", f"disease {gene // 2}", "causes") for gene in range(20)]
ALL_TREATS = [(f"drug {drug}", f"disease {drug % 20 // 2}", "treats") for drug in range(100)]
TREATS = [link for link in ALL_TREATS if RANDOM.random() < 0.8]
TRIPLES = pd.DataFrame(BINDS + CAUSES + TREATS, columns=["source", "target", "relation"])

pytestmark = pytest.mark.filterwarnings("ignore::hyperlens.DataWarning")


def test_a_frame_of_triples_gives_what_the_command_line_does(command, same):
    TRIPLES.to_csv("triples.csv", index=False)
    ours = hyperlens.predict(TRIPLES, 10, types="relation", type="treats", preset="fast")
    flags = ["--types", "relation", "--type", "treats", "--top", 10, "--preset", "fast"]
    same(ours, command("predict", "triples.csv", *flags))


def test_the_keys_of_a_multigraph_are_kinds_that_can_be_predicted_explained_and_measured():
    graph = nx.MultiGraph()
    graph.add_edges_from((a, b, kind, {}) for a, b, kind in BINDS + CAUSES + TREATS)
    study = hyperlens.Study(graph, types="key", preset="fast")
    assert study.types == ["binds", "treats", "causes"]
    best = study.predict(5, type="treats")
    missing = {frozenset(link[:2]) for link in set(ALL_TREATS) - set(TREATS)}
    assert all(frozenset(pair) in missing for pair in zip(best.source, best.target, strict=True))
    why = study.explain(best.source[0], best.target[0], type="treats")
    assert why.type == "treats" and why.typed_paths[0]["nodes"][0] == best.source[0]
    assert study.patterns("treats").share[0] > 0.6
    assert study.evaluate(type="treats", methods="blend").mrr[0] > 0.7
    with pytest.raises(hyperlens.Error, match="no link is of the kind"):
        study.predict(type="cures")
