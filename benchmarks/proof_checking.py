"""How long a long LRAT proof takes to check, against the time that CaDiCaL took to write it.

python benchmarks/proof_checking.py [--reference]

The formulas are a random 3-SAT formula at the threshold and a pigeonhole formula. The check is the
whole command `slotproof check`, start-up included.
"""

import argparse
import itertools
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from slotproof.problems.cnf import Formula
from slotproof.solvers import sat


def random_3sat(count=285, seed=2):
    formula, rng = Formula(), random.Random(seed)
    variables = [formula.variable() for _ in range(count)]
    for _ in range(int(4.4 * count)):
        formula.add(*(rng.choice([x, -x]) for x in rng.sample(variables, 3)))
    return formula


def pigeonhole(holes=10):
    formula = Formula()
    sits = [[formula.variable() for _ in range(holes)] for _ in range(holes + 1)]
    for row in sits:
        formula.add(*row)
    for first, second in itertools.combinations(sits, 2):
        for a, b in zip(first, second, strict=True):
            formula.add(-a, -b)
    return formula


def children_cpu():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed_check(*arguments):
    wall, cpu = time.monotonic(), children_cpu()
    command = [Path(sys.executable).with_name("slotproof"), "check", *arguments]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return {"wall": round(time.monotonic() - wall, 2), "cpu": round(children_cpu() - cpu, 2)}


def measure(formula, binary, folder, reference):
    clauses, cnf, proof = formula.clauses(), folder / "formula.cnf", folder / "proof.lrat"
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    cnf.write_text("\n".join([f"p cnf {formula.variables} {len(clauses)}", *lines, ""]))
    wall, cpu = time.monotonic(), time.process_time()
    with sat.cadical(clauses, proof=True, binary=binary) as solver:
        if solver.solve():
            raise SystemExit("the formula is satisfiable")
        write = {"wall": round(time.monotonic() - wall, 2), "cpu": round(time.process_time() - cpu, 2)}
        proof.write_bytes(sat.proof_of(solver))
    timed_check(cnf, proof)  # the first check after an installation compiles the checker
    row = {"megabytes": proof.stat().st_size // 10**6, "write": write, "check": timed_check(cnf, proof)}
    if reference:
        row["reference"] = timed_check(cnf, proof, "--reference")
    return row | {"ratio": round(row["check"]["wall"] / write["wall"], 3), "load": os.getloadavg()[0]}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--reference", action="store_true", help="also time the reference checker")
    reference = parser.parse_args().reference
    for build, binary in itertools.product([random_3sat, pigeonhole], [False, True]):
        with tempfile.TemporaryDirectory() as folder:
            row = measure(build(), binary, Path(folder), reference)
        print(json.dumps({"formula": build.__name__, "binary": binary, **row}), flush=True)


if __name__ == "__main__":
    main()
