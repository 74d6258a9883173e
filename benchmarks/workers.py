"""How much faster a long enumeration runs on more workers.

python benchmarks/workers.py [--workers N] [--size N] [--rounds N]

The enumeration checks a reduction, written as a plain function, on every graph up to a size with every
bound. Each figure is for the whole command `slotproof verify`, and is the best of the rounds. The cores
must be otherwise idle: see that the CPU seconds are close to the workers times the wall seconds.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

REDUCTION = """
import networkx
from slotproof.reductions import function

@function("complement", "clique", "independent-set")
def complement(graph, k):
    return networkx.complement(graph), k
"""


def measure(file, size, workers):
    """Wall seconds, CPU seconds, and the numbers of YES and NO sources."""
    command = [Path(sys.executable).with_name("slotproof"), "verify", file, "--json", "--samples", "10"]
    command += ["--size", str(size), "--workers", str(workers), "--time-limit", "36000"]
    started, used = time.monotonic(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    (result,) = json.loads(subprocess.check_output(command))["results"]
    wall, cpu = time.monotonic() - started, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used
    return wall, cpu, (result["yes"], result["no"])


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--size", type=int, default=6)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    runs = {1: [], arguments.workers: []}
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "complement.py")).write_text(REDUCTION)
        for _ in range(arguments.rounds):
            for workers, found in runs.items():
                found.append(measure(file, arguments.size, workers))
    if len({sources for found in runs.values() for *_, sources in found}) != 1:
        sys.exit("the runs did not check the same sources")
    print("| workers | sources | wall s | CPU s | speed-up |\n" + "| ---: " * 5 + "|")
    for workers, found in runs.items():
        wall, cpu, sources = min(found)
        print(f"| {workers} | {sum(sources):,} | {wall:.1f} | {cpu:.1f} | {min(runs[1])[0] / wall:.2f} |")


if __name__ == "__main__":
    main()
