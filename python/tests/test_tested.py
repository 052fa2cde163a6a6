import hyperlens
import networkx as nx
import pytest


def pairs(table):
    return {frozenset(pair) for pair in zip(table.source, table.target, strict=True)}


def test_results_outlast_an_update_and_a_project_with_the_callers_own_nodes(graph, tmp_path):
    study = hyperlens.Study(graph, preset="fast")
    first = study.predict(4)
    listed = study.shortlist(star=first.head(3), note="plate 1")
    listed = study.shortlist(tested=listed.assign(result=[True, False, None]))
    assert listed.result.fillna("").tolist() == ["found", "not found", ""]
    assert listed.probability[:2].tolist() == first.probability[:2].tolist()
    assert pairs(study.predict(2000)).isdisjoint(pairs(first.head(2)))

    release = nx.Graph([*graph.edges, (first.source[2], first.target[2]), (1000, first.source[0])])
    new = hyperlens.update(study, release, tmp_path / "new.hyperlens")
    assert any("Of the 3 stars, 1 came true" in change for change in new.changes)
    kept = hyperlens.Study.open(tmp_path / "new.hyperlens", release).shortlist()
    assert pairs(kept) == pairs(first.head(3))
    assert set(kept.note) == {"plate 1"} and set(kept.status.dropna()) == {"linked"}
    new.report(tmp_path / "page.html", top=1)
    assert "Of 2 tested, 1 was found" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_result_is_the_command_lines(links, command, same):
    links[["source", "target"]].to_csv("links.csv", index=False)
    source, target = hyperlens.predict(links, 1, method="ra").loc[0, ["source", "target"]].astype(int)
    ours = hyperlens.predict(links, 20, preset="fast", result={(source, target): False})
    same(ours, command("predict", "links.csv", "--top", 20, "--preset", "fast", "--result", f"{source},{target}=no"))
    with pytest.raises(ValueError, match="is no result"):
        hyperlens.predict(links, tested=ours.assign(result="perhaps"))


def test_check_and_sweep_give_the_command_lines_tables(links, command):
    links[["source", "target"]].to_csv("links.csv", index=False)
    noise = {"nodes": 200, "repeats": 1, "temperatures": 0.3}
    for ours, words in [
        (hyperlens.check(links, preset="fast"), ["check", "links.csv", "--preset", "fast"]),
        (hyperlens.sweep("noise", **noise), ["sweep", "noise", *(f"--{key}={value}" for key, value in noise.items())]),
    ]:
        header, *rows = (line.split("\t") for line in command(*words, raw=True).splitlines())
        last = ours.select_dtypes(float).columns[-1]
        assert list(ours) == header
        cells = [row[header.index(last)] for row in rows]
        assert ours[last].dropna().tolist() == [float(cell) for cell in cells if cell]
    with pytest.raises(ValueError, match="noise"):
        hyperlens.sweep("nois")
