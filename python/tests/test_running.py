"""Errors, warnings, progress and interruptions."""

import _thread
import signal
import threading

import hyperlens
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from conftest import run_program

RING = [(1, 2), (2, 3), (3, 4), (4, 1)]
WEIGHED = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 4], "w": [1, 2, "heavy"]})


@pytest.mark.parametrize(
    ("network", "options", "error", "message"),
    [
        ("absent.csv", {}, FileNotFoundError, "^absent.csv: "),
        (RING, {"pairs": "absent.csv"}, FileNotFoundError, "^absent.csv: "),
        (42, {}, TypeError, "not this int"),
        ({1: [2]}, {}, TypeError, "not this dict"),
        ([], {}, ValueError, "two columns and a row"),
        (nx.empty_graph(3), {}, ValueError, "no links"),
        (np.arange(5), {}, ValueError, "shape"),
        (np.ones((2, 50), int), {}, ValueError, "transpose"),
        (WEIGHED, {"weight": "w"}, ValueError, 'network, row 2: .*"heavy"'),
        (WEIGHED, {"weight": "x"}, ValueError, "no column 'x'"),
        (nx.Graph(RING), {"weight": "x"}, ValueError, "leave out weight="),
        (nx.Graph(RING), {"directed": True}, ValueError, "has no directions"),
        (nx.Graph(RING), {"columns": (0, 1)}, ValueError, "does not apply"),
        (nx.complete_graph(3), {"two_mode": True}, ValueError, "two_mode="),
        (RING, {"directed": "no"}, TypeError, "True or False"),
        (RING, {"temprature": 0.5}, TypeError, "did you mean 'temperature'"),
        (RING, {"q": 7}, ValueError, "q is 7"),
        (RING, {"q": [0.5, 0.6]}, TypeError, "one value"),
        (RING, {"threads": 0}, ValueError, "threads"),
        (RING, {"threads": 1025}, ValueError, "threads= must be a whole number from 1 to 1024"),
        (RING, {"top": 0}, ValueError, "top=: give a whole number from 1"),
        (RING, {"method": "magic"}, ValueError, "blend"),
        (RING, {"node": "--q"}, ValueError, 'no node "--q"'),
        (RING, {"pairs": [(1, 3), (1, 9)]}, ValueError, 'pairs, row 1: .*"9"'),
        (RING, {"pairs": [(8, 3), (1, 9)]}, ValueError, r'"9" \(row 1\)'),
        (RING, {"pairs": [(1, 3), (1, "line 3")]}, ValueError, 'pairs, row 1: .*"line 3"'),
        (WEIGHED.replace("heavy", "--directed"), {"weight": "w"}, ValueError, 'row 2: .*"--directed"'),
        (RING, {"sources": []}, ValueError, "holds no node"),
        (scipy.sparse.coo_array((10**9, 10**9)), {}, ValueError, "past the limit"),
        (RING, {"pairs": [(1, 3)], "top": 3}, ValueError, "not both"),
    ],
)
def test_bad_input_is_named(network, options, error, message):
    with pytest.raises(error, match=message):
        hyperlens.predict(network, **options)


def test_a_flag_with_a_value_becomes_a_keyword_and_a_file_keeps_its_lines(tmp_path):
    table = pd.DataFrame({"source": ["a", "b", "NA"], "target": ["b", "c", "a"], "w": [1, 2, "heavy"]})
    with pytest.warns(hyperlens.DataWarning, match='ignore="NA"'):
        hyperlens.Study(table)
    table.to_csv(tmp_path / "links.csv", index=False)
    with pytest.raises(hyperlens.InputError, match=r"links\.csv, line 4: "):
        hyperlens.Study(tmp_path / "links.csv", weight="w")


def test_warnings_point_at_the_callers_line_and_notes_stay_with_the_result():
    with pytest.warns(hyperlens.DataWarning, match="No unlinked pair") as caught:
        best = hyperlens.predict(nx.complete_graph(4), method="ra")
    assert caught[0].filename == __file__
    assert best.empty and "probability" in best and best.attrs["notes"][0].startswith("Read 4 nodes and 6 links")
    with pytest.warns(hyperlens.DataWarning, match="directed=True"):
        hyperlens.Study(nx.to_scipy_sparse_array(nx.DiGraph(RING)))


@pytest.mark.filterwarnings("error")
def test_a_plain_network_gets_no_warning_and_prints_nothing(links, graph, capfd):
    for network in (links, graph, links[["source", "target"]].to_numpy()):
        assert len(hyperlens.predict(network, method="ra")) == 100
    assert capfd.readouterr() == ("", "")


def test_the_bar_is_drawn_and_wiped(monkeypatch, capsys):
    monkeypatch.setattr("hyperlens._progress._DELAY", 0)
    hyperlens.generate(200_000, progress=True)
    drawn = capsys.readouterr().err.split("\r")
    assert "%" in drawn[1] and drawn[-2].isspace()


@pytest.fixture(scope="module")
def large():
    return hyperlens.generate(60_000)


@pytest.fixture
def hears_ctrl_c():
    """A process that a script starts in the background ignores it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("hears_ctrl_c")
def test_ctrl_c_from_another_thread_stops_the_work(large):
    at_work, shares = threading.Event(), []

    def follow(stage, share):
        shares.append(share)
        at_work.set()

    study = hyperlens.Study(large, progress=follow)
    at_work.clear()
    shares.clear()
    threading.Thread(target=lambda: at_work.wait() and _thread.interrupt_main(), daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        study.predict()
    assert 0 <= max(shares) < 0.5
    assert len(study.predict(3, method="pa")) == 3


def test_other_threads_run_while_the_engine_works(large):
    ticks, seen, done = [], [], threading.Event()

    def tick():
        while not done.wait(0.001):
            ticks.append(None)

    def follow(stage, share):
        seen.append(len(ticks))
        if len(seen) == 10:
            raise StopAsyncIteration

    threading.Thread(target=tick, daemon=True).start()
    with pytest.raises(StopAsyncIteration):
        hyperlens.predict(large, progress=follow, threads=1)
    done.set()
    # With the GIL held, the other thread would get at most one turn for each report.
    assert seen[-1] - seen[0] > 2 * len(seen)


def test_the_command_has_the_programs_exit_codes():
    assert run_program("--version").stdout.strip() == f"hyperlens {hyperlens.__version__}"
    assert [run_program(*words).returncode for words in (["info", "absent.csv"], ["info", "--bogus"])] == [1, 2]
