import hyperlens
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

NODES, CLUBS, NEW = 160, 8, [160, 161]
RANDOM = np.random.default_rng(1)
GRAPH = nx.empty_graph(NODES)
GRAPH.add_edges_from((a, b) for a in GRAPH for b in range(a) if a % CLUBS == b % CLUBS and RANDOM.random() < 0.3)
ALL = np.arange(NODES + len(NEW))
VECTORS = RANDOM.normal(size=(CLUBS, 12))[ALL % CLUBS] + 0.2 * RANDOM.normal(size=(len(ALL), 12))
DISTANCES = np.linalg.norm(VECTORS[:, None] - VECTORS, axis=2)
CLUB = pd.Series([f"club {node % CLUBS}" for node in ALL], name="club")

pytestmark = pytest.mark.filterwarnings("ignore::hyperlens.DataWarning")


def stay_in_their_clubs(best):
    return len(best) == 10 and ((best.source - best.target) % CLUBS == 0).all()


@pytest.mark.parametrize(
    "facts",
    [
        {"nodes": CLUB},
        {"nodes": [pd.DataFrame({"shoe": ALL * 7 % 11}), CLUB.map(lambda club: [club, "member"])]},
        {"nodes": pd.Series(list(VECTORS), name="place")},
        {"similarity": pd.DataFrame(DISTANCES)},
        {"similarity": pd.DataFrame(np.exp(-DISTANCES)).stack()},
    ],
)
def test_a_new_node_is_predicted_from_any_kind_of_frame(facts):
    best = hyperlens.predict(GRAPH, new=NEW, each=5, preset="fast", **facts)
    assert best.source.tolist() == [160] * 5 + [161] * 5 and stay_in_their_clubs(best)


def test_the_rows_of_an_array_are_the_nodes_of_the_graph():
    graph = GRAPH.copy()
    graph.add_nodes_from(NEW)
    near = scipy.sparse.csr_array(np.where(DISTANCES < 2, np.exp(-DISTANCES), 0))
    for facts in [{"nodes": VECTORS}, {"similarity": np.exp(-DISTANCES)}, {"similarity": near}]:
        assert stay_in_their_clubs(hyperlens.predict(graph, 10, new=NEW, preset="fast", **facts))
    with pytest.raises(hyperlens.Error, match="nodes has 5 rows for 162 nodes"):
        hyperlens.Study(graph, nodes=VECTORS[:5])


def test_an_added_node_is_explained_by_its_facts_and_whole_nodes_can_be_hidden():
    added = {"guest, at last": {"club": "club 3", "partners": [11]}}
    study = hyperlens.Study(GRAPH, nodes=CLUB, linked_only=True, add_node=added, preset="fast")
    best = study.predict(3, new="guest, at last")
    assert all(node % CLUBS == 3 and node != 11 for node in best.target)
    why = study.explain("guest, at last", best.target[0], new=["guest, at last"])
    assert why.probability == pytest.approx(best.probability[0]) and "other nodes with club club 3" in why.reasons
    scores = study.evaluate(hide_nodes=True, methods="blend").iloc[0]
    assert scores.aupr > 3 * scores.aupr_without_facts
