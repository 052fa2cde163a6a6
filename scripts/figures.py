#!/usr/bin/env python3
"""Reruns the end-to-end figures of docs/performance.md, on a Unix system with at least two cores.

Generated networks are always measured. Each NETWORK is also embedded and predicted, and listed node by node.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
BINARY = PROJECT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "hyperlens"
SIZES = (2000, 12_000, 100_000, 200_000, 300_000, 1_000_000)


@dataclass
class Cost:
    wall: float
    cpu: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.wall:7.2f} s {self.cpu:7.2f} CPU s {self.megabytes:5.0f} MB"


def run(words: tuple[object, ...], copies: int = 1) -> Cost:
    """Runs some copies of one command at once, and gives the cost of the last to finish."""
    command, began = [str(BINARY), "--quiet", *map(str, words)], time.monotonic()
    for _ in [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(copies)]:
        _, status, usage = os.wait4(-1, 0)
        if status != 0:
            sys.exit(f"{' '.join(command[1:])} failed")
    megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return Cost(time.monotonic() - began, usage.ru_utime + usage.ru_stime, megabytes)


def timed(title: str, *words: object) -> Cost:
    cost = run(words)
    print(f"{title:<40} {cost}", flush=True)
    return cost


def on_one_thread(network: Path) -> None:
    timed(f"embed {network.name}", "embed", network, "--threads", 1)
    timed(f"predict {network.name}", "predict", network, "--top", 1000, "--threads", 1)


def beside_predict(network: Path, *questions: tuple[object, ...]) -> None:
    """Each question is a command and its flags. PROJECT among them stands for the project that `predict` has saved."""
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder, "saved.hyperlens")
        plain = timed(f"predict {network.name}", "predict", network, "--top", 1000, "-o", project)
        for command, *flags in questions:
            words = [project, *flags[1:]] if flags[:1] == ["PROJECT"] else [network, *flags]
            cost = timed("  " + " ".join(map(str, (command, *flags))), command, *words)
            print(f"  {cost.cpu / plain.cpu:.3f} times the CPU of predict", flush=True)


def promise(figure: str, network: Path) -> None:
    print(f"{figure}, {network.name}:", flush=True)
    subprocess.run(["cargo", "bench", "-q", "--bench", "promises", "--", figure, network], cwd=PROJECT, check=True)


def first_node(path: Path) -> str:
    with path.open() as lines:
        return next(lines).split()[0]


def second_thread(network: Path) -> None:
    """Medians of seven rounds. Virtual cores may share a real one, so two separate runs at once show the ceiling."""

    def wall(programs: int, threads: int) -> float:
        return run(("embed", network, "--threads", threads), programs).wall

    rounds = [(wall(1, 1), wall(1, 2), wall(2, 1)) for _ in range(7)]
    one, two, twins = map(statistics.median, zip(*rounds, strict=True))
    print(f"second thread: {one / two:.2f} times as fast; two separate runs: {2 * one / twins:.2f}", flush=True)


def scaling(rhgs: dict[int, Path]) -> None:
    timed("read a million links", "predict", rhgs[200_000], "--method", "pa", "--node", first_node(rhgs[200_000]))
    for nodes in (12_000, 100_000, 1_000_000):
        timed(f"embed {nodes}", "embed", rhgs[nodes])
    second_thread(rhgs[200_000])
    small, large = (timed(f"predict {nodes}", "predict", rhgs[nodes], "--top", 1000) for nodes in (100_000, 1_000_000))
    print(f"ten times the nodes: {large.cpu / small.cpu:.1f} times the CPU", flush=True)


def random_links(nodes: int, links: int) -> Iterator[tuple[int, int]]:
    """One at a time, since this script's memory counts towards that of its children."""
    draws, pairs = random.Random(1), nodes * (nodes - 1) // 2
    for passed, pair in enumerate(combinations(range(nodes), 2)):
        if draws.random() * (pairs - passed) < links:
            links -= 1
            yield pair


def hard_shapes(folder: Path) -> None:
    shapes = {"star": ((0, leaf) for leaf in range(1, 100_001)), "dense": random_links(2000, 500_000)}
    for name, links in shapes.items():
        path = folder / f"{name}.txt"
        with path.open("w") as file:
            file.writelines(f"{a} {b}\n" for a, b in links)
        on_one_thread(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", metavar="NETWORK", nargs="*", type=Path)
    arguments = parser.parse_args()
    subprocess.run(["cargo", "build", "--release"], cwd=PROJECT, check=True)
    for network in arguments.networks:
        on_one_thread(network)
        beside_predict(network, ("predict", "--each", 10))
    with tempfile.TemporaryDirectory() as folder:
        rhgs = {nodes: Path(folder, f"rhg-{nodes}.txt") for nodes in SIZES}
        for nodes, path in rhgs.items():
            timed(f"generate {nodes}", "generate", "--nodes", nodes, "--q", 1, "-o", path)
        scaling(rhgs)
        for nodes in (2000, 12_000, 200_000):
            beside_predict(rhgs[nodes], ("evaluate",))
        beside_predict(rhgs[300_000], ("predict", "PROJECT", "--node", first_node(rhgs[300_000])))
        hard_shapes(Path(folder))
        promise("candidates", rhgs[12_000])
        promise("cancel", rhgs[300_000])


if __name__ == "__main__":
    main()
