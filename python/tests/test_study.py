"""A study's questions, its kept work, its projects and its pictures."""

import functools
import os
import pickle
import sys
from pathlib import Path

import hyperlens
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from IPython.core.formatters import DisplayFormatter
from matplotlib.figure import Figure


def ends(table):
    return [frozenset(pair) for pair in zip(table.source, table.target, strict=True)]


def test_pairs_and_groups_are_given_as_objects(graph):
    study = hyperlens.Study(nx.relabel_nodes(graph, lambda node: (node, "x")))
    best = study.predict(6, method="ra")
    pairs = list(zip(best.source, best.target, strict=True))
    for given in (pairs, best, nx.Graph(pairs)):
        assert set(ends(study.predict(pairs=given, method="ra"))) == set(ends(best))
    a, b = pairs[0]
    assert ends(study.predict(pairs=(a, b), method="ra")) == [{a, b}]
    assert ends(study.predict(sources=a, targets=[b], method="ra")) == [{a, b}]
    assert study.evaluate(test=pairs, methods="ra").auc[0] > 0.99


def test_a_part_is_given_as_objects(graph, tmp_path):
    study, part = hyperlens.Study(graph, name_region={0: "Home"}), set(list(graph)[:20])
    for keyword, count in [("inside", 2), ("leaving", 1)]:
        assert {len(pair & part) for pair in ends(study.predict(10, method="ra", **{keyword: part}))} == {count}
    study.render(tmp_path / "part.svg", only=part, label=[0, 7], legend={"seen link": "tie"})
    picture = (tmp_path / "part.svg").read_text()
    assert all(f">{text}<" in picture for text in (0, 7, "tie")) and ">5<" not in picture
    assert "Home" in set(study.embed().region)


def test_tables_go_with_a_network(graph):
    best = hyperlens.predict(graph, 4, method="ra")
    facts = pd.DataFrame({"label": [f"N{node}" for node in graph], "odd": [node % 2 for node in graph]}, list(graph))
    study = hyperlens.Study(graph, nodes=facts, confirm=best[:2])
    again = study.predict(4, method="ra")
    assert again.confirmed.tolist() == [1, 1, 0, 0] and again.source_label[0] == f"N{best.source[0]}"
    among_odd = study.predict(sources="odd=1", targets="odd=1", method="ra")
    assert {node % 2 for pair in ends(among_odd) for node in pair} == {1}
    disk = hyperlens.embed(graph, seed=9)
    assert np.allclose(hyperlens.embed(graph, coords=disk).theta, disk.theta)


def test_a_project_keeps_the_work_and_opens_on_the_command_line(graph, command, same):
    study = hyperlens.Study(graph, seed=4)
    best = study.predict(9)
    study.save("work.hyperlens")
    same(best, command("predict", "work.hyperlens", "--top", 9))
    opened = hyperlens.Study.open("work.hyperlens", graph)
    assert opened.predict(9).equals(best) and opened.embed().equals(study.embed())
    first = Path("work.hyperlens").read_bytes()
    hyperlens.Study.open("work.hyperlens").save("work.hyperlens")
    assert Path("work.hyperlens").read_bytes() == first
    study.save("work.graphml")
    assert len(nx.read_graphml("work.graphml").edges) == len(graph.edges) + 9


def test_an_input_is_never_written_over(graph, tmp_path):
    nx.write_graphml(graph, tmp_path / "graph.graphml")
    with pytest.raises(OSError, match="an input of this work"):
        hyperlens.Study(tmp_path / "graph.graphml").save(tmp_path / "graph.graphml")


def test_a_map_is_a_table_that_a_notebook_draws(graph):
    disk = hyperlens.embed(graph)
    shown, _ = DisplayFormatter().format(disk)
    assert shown.keys() == {"text/plain", "image/png"}
    assert type(disk.head()) is type(pickle.loads(pickle.dumps(disk))) is pd.DataFrame
    assert "text/html" in DisplayFormatter().format(disk.head())[0]


def test_positions_suit_networkx(graph):
    disk = hyperlens.embed(graph)
    axes = Figure().subplots()
    nx.draw(graph, disk.positions(), ax=axes)
    assert len(axes.collections[0].get_offsets()) == len(graph)
    true = np.array(list(disk.positions(spread=0).values())) @ [1, 1j]
    assert np.allclose(true, np.tanh(disk.r / 2) * np.exp(1j * disk.theta))
    assert np.allclose(disk.positions(centre=disk.node[5])[disk.node[5]], 0, atol=1e-3)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_show_says_when_there_is_no_display_and_leaves_nothing(graph, monkeypatch, tmp_path):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with pytest.raises(hyperlens.Error, match="needs a display"):
        hyperlens.show(graph, wait=True)
    assert os.listdir(tmp_path) == []


def test_the_example_in_the_manual_runs(tmp_path, monkeypatch, capsys):
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(nx, "draw", functools.partial(nx.draw, ax=Figure().subplots()))
    exec(page.split("```python")[1].split("```")[0], {})
    assert "Strongest paths" in capsys.readouterr().out
