import io
import subprocess
import sys

import hyperlens
import networkx as nx
import pandas as pd
import pytest

TEXTS = ("source", "target", "node", "side", "region", "method", "links", "counting", "type")


def table_of(text):
    table = pd.read_csv(io.StringIO(text), sep="\t", dtype=str)
    # Python's own parser is exact, which that of pandas need not be.
    numbers = [title for title in table if title not in TEXTS and not title.endswith("label")]
    return table.assign(**{title: table[title].map(float) for title in numbers})


def run_program(*words):
    return subprocess.run([sys.executable, "-m", "hyperlens", *map(str, words)], capture_output=True, encoding="utf-8")


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs the command line in an empty folder, and gives its table with the nodes as text."""
    monkeypatch.chdir(tmp_path)

    def run(*words, raw=False):
        done = run_program(*words)
        assert done.returncode == 0, done.stderr
        return done.stdout if raw else table_of(done.stdout)

    return run


@pytest.fixture
def same():
    """Asserts that a result is the command line's, to the last bit."""

    def check(ours, theirs):
        assert len(ours) > 0
        ours = ours.assign(**{end: ours[end].map(str) for end in ("source", "target", "node") if end in ours})
        pd.testing.assert_frame_equal(ours, theirs, check_exact=True, check_dtype=False)

    return check


@pytest.fixture
def links():
    table = pd.DataFrame(hyperlens.generate(250, seed=3))
    return table.assign(strength=(table.source * 7 + table.target) % 10 / 4 + 0.25, year=2000 + table.index * 13 % 20)


@pytest.fixture
def graph(links):
    return nx.from_pandas_edgelist(links, edge_attr=True)
