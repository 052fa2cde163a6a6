#!/usr/bin/env python3
"""Reruns the end-to-end figures of docs/performance.md, on a Unix system.

Usage: scripts/figures.py [NETWORK...]

Generated networks are always measured. Each NETWORK is also embedded, predicted and evaluated.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
BINARY = PROJECT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "hyperlens"


def timed(title: str, *words: object) -> str:
    """Prints the time and memory of one command, and returns its output."""
    began = time.monotonic()
    with tempfile.TemporaryFile("w+") as output:
        child = subprocess.Popen([str(BINARY), "--quiet", *map(str, words)], stdout=output)
        _, status, usage = os.wait4(child.pid, 0)
        wall, cpu = time.monotonic() - began, usage.ru_utime + usage.ru_stime
        if status != 0:
            sys.exit(f"{title} failed")
        megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
        print(f"{title:<48} {wall:8.2f} s {cpu:8.2f} CPU s {megabytes:6.0f} MB", flush=True)
        output.seek(0)
        return output.read()


def promise(figure: str, network: Path) -> None:
    print(f"{figure}, {network.name}:", flush=True)
    subprocess.run(["cargo", "bench", "-q", "--bench", "promises", "--", figure, network], cwd=PROJECT, check=True)


def generated(folder: Path) -> None:
    rhgs = {nodes: folder / f"rhg-{nodes}.txt" for nodes in (10_000, 20_000, 60_000, 100_000, 200_000, 1_000_000)}
    for nodes, path in rhgs.items():
        timed(f"generate {nodes}", "generate", "--nodes", nodes, "--q", 1, "-o", path)
    timed("read a million links", "predict", rhgs[200_000], "--method", "pa", "--node", first_node(rhgs[200_000]))
    for nodes in (10_000, 100_000, 1_000_000):
        timed(f"embed {nodes}", "embed", rhgs[nodes], "-o", folder / "map.tsv")
    for threads in (1, 2):
        timed(
            f"embed 200000, {threads} threads", "embed", rhgs[200_000], "--threads", threads, "-o", folder / "map.tsv"
        )

    pairs = [(a, b) for a in range(2000) for b in range(a)]
    hard = {"star": [(0, leaf) for leaf in range(1, 100_001)], "dense": random.Random(1).sample(pairs, 500_000)}
    for name, links in hard.items():
        path = folder / f"{name}.txt"
        path.write_text("".join(f"{a} {b}\n" for a, b in links))
        timed(f"embed {name}", "embed", path)
        timed(f"predict {name}", "predict", path)
    promise("candidates", rhgs[20_000])
    promise("cancel", rhgs[60_000])


def first_node(path: Path) -> str:
    with path.open() as lines:
        return next(lines).split()[0]


def real(network: Path) -> None:
    timed(f"embed {network.name}", "embed", network)
    timed(f"predict {network.name}", "predict", network, "--top", 10_000)
    scores = timed(f"evaluate {network.name}", "evaluate", network, "--methods", "posterior", "--json")
    print(f"posterior AUC {json.loads(scores)[0]['auc']:.4f}", flush=True)


def main() -> None:
    subprocess.run(["cargo", "build", "--release"], cwd=PROJECT, check=True)
    # First, since a child's peak memory starts from that of this script.
    for network in sys.argv[1:]:
        real(Path(network))
    with tempfile.TemporaryDirectory() as folder:
        generated(Path(folder))


if __name__ == "__main__":
    main()
