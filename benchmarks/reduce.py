"""How `slotproof reduce` grows: `python benchmarks/reduce.py [EDGES]`.

Runs the whole command on a random source of EDGES edges and on one of a tenth as many. For Min-Cover the
size is the target's, since its clique is quadratic in the source.
"""

from __future__ import annotations

import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Json = dict[str, Any]


def matchings(rng: random.Random, edges: int) -> list[list[Any]]:
    """Three perfect matchings, one after another."""
    side = edges // 3
    return [[f"l{u}", f"r{v}"] for _ in range(3) for u, v in enumerate(rng.sample(range(side), side))]


def prext(rng: random.Random, edges: int) -> Json:
    pairs = [["l0", "r0"], ["l1", "r0"], ["l2", "r0"], *matchings(rng, edges)]
    nodes = [f"{side}{number}" for side in "lr" for number in range(edges // 3)]
    return {"problem": "1-prext", "nodes": nodes, "edges": pairs, "precolored": ["l0", "l1", "l2"]}


def cover(rng: random.Random, edges: int) -> Json:
    names = [str(number) for number in range(math.isqrt(2 * edges // 3))]
    return {
        "problem": "min-cover",
        "elements": names,
        "sets": [rng.sample(names, 5) for _ in names],
        "bound": 9,
    }


def sim(rng: random.Random, edges: int) -> Json:
    side = edges // 3
    marked = {"m1": list(range(0, side, 100)), "m2": list(range(side, 2 * side, 100))}
    return {"problem": "2-sim", "edges": matchings(rng, edges), **marked}


def etss(rng: random.Random, edges: int) -> Json:
    return {
        "problem": "etss",
        "edges": [[*e, rng.choice([1, 2, 4])] for e in matchings(rng, edges)],
        "bound": 7,
    }


SOURCES: dict[str, Callable[[random.Random, int], Json]] = {
    "prext-to-tss": prext,
    "cover-to-tss": cover,
    "sim-to-etss": sim,
    "regular-lift": etss,
    "simple-gadget": sim,
}


def measure(name: str, edges: int, folder: Path) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of processor time, and megabytes."""
    source = folder / "source.json"
    if (writer := os.fork()) == 0:  # so that the command does not inherit the source's memory
        source.write_text(json.dumps(SOURCES[name](random.Random(0), edges)))
        os._exit(0)
    os.waitpid(writer, 0)
    command = [
        Path(sys.executable).with_name("slotproof"),
        "reduce",
        name,
        source,
        "-o",
        folder / "target.json",
    ]
    started = time.monotonic()
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status:
        raise SystemExit(f"{name} failed")
    return time.monotonic() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    edges = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000
    print(f"| reduction | {edges // 10:,} edges | {edges:,} edges | growth | processor time | memory |")
    with tempfile.TemporaryDirectory() as folder:
        for name in SOURCES:
            (small, _, _), (large, busy, memory) = (
                measure(name, n, Path(folder)) for n in (edges // 10, edges)
            )
            times = f"{small:.1f} s | {large:.1f} s | {large / small:.1f} | {busy:.1f} s"
            print(f"| `{name}` | {times} | {memory:,.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
