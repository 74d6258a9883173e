"""How the time of `slotproof audit` grows with the graph, and how soon an oversized file is refused.

python benchmarks/audit.py [--edges 10000 100000 1000000]

Each figure is the whole command, start-up included: the best of three runs. Oversized files are read
under a 1 GB cap on memory. The graphs have ten edges for each node, and a planted schedule of 20 slots.
"""

import argparse
import bz2
import gzip
import json
import lzma
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from multiprocessing import Process
from pathlib import Path

COMMAND = Path(sys.executable).with_name("slotproof")
SLOTS = 20


def write_planted(folder, edges):
    rng, nodes = random.Random(1), max(edges // 10, 100)
    pairs = {}
    while len(pairs) < edges:
        u, v = sorted(rng.sample(range(1, nodes + 1), 2))
        if (v - u) % SLOTS:
            pairs[u, v] = None
    with (folder / "graph.col").open("w") as stream:
        stream.write(f"p edge {nodes} {edges}\n")
        stream.writelines(f"n {node} {rng.randint(1, 100)}\n" for node in range(1, nodes + 1))
        stream.writelines(f"e {u} {v}\n" for u, v in pairs)
    (folder / "colors.txt").write_text("".join(f"{node % SLOTS}\n" for node in range(1, nodes + 1)))


def measure(folder, instance, expected, cap=None):
    def limit():
        if cap:
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))

    runs = []
    for _ in range(3):
        started, quiet = time.monotonic(), subprocess.DEVNULL
        command = [COMMAND, "audit", instance, "colors.txt"]
        process = subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet, preexec_fn=limit)
        _, status, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(status) != expected:
            raise SystemExit(f"{instance}: the exit status is not {expected}")
        runs.append((time.monotonic() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    best = (round(min(figures), 2) for figures in zip(*runs, strict=True))
    return dict(zip(("wall", "cpu", "megabytes"), best, strict=True)) | {"load": os.getloadavg()[0]}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--edges", type=int, nargs="+", default=[100_000, 300_000, 1_000_000, 2_000_000])
    sizes = parser.parse_args().edges
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for edges in sizes:
            # In a process of its own, or its memory would count toward that of the commands.
            writer = Process(target=write_planted, args=(folder, edges))
            writer.start()
            writer.join()
            print(json.dumps({"edges": edges, **measure(folder, "graph.col", 0)}), flush=True)
        oversized = {"header.col": b"p edge 1000000000000 1\ne 1 2\n"}
        for ending, packer in {"gz": gzip, "bz2": bz2, "xz": lzma}.items():
            oversized[f"bomb.{ending}"] = packer.compress(b"\n" * 2**22) * 2048
        for file, content in oversized.items():
            (folder / file).write_bytes(content)
            print(json.dumps({"refused": file, **measure(folder, file, 2, 2**30)}), flush=True)


if __name__ == "__main__":
    main()
