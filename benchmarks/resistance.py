"""Whether the exact solver or CP-SAT decides the largest generated instances in the time limit.

python benchmarks/resistance.py [FAMILY ...] [--time-limit S] [--solver exact|cp-sat]

Generating and checking are timed as whole commands. CP-SAT runs on two cores, with a Boolean for each
job and slot; a heavy clique names the first slots, and the bound limits how many more there are.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from slotproof.formats import read_instance
from slotproof.solvers.decide import heavy_clique
from slotproof.solvers.solving import solve

SIZES = {"bipartite": 5000, "split": 5000, "cubic": 30_000}


def cp_sat(instance, seconds):
    """The answer, or `undecided`. Building the model does not count against the time."""
    from ortools.sat.python import cp_model

    weights, clique = instance.weights, heavy_clique(instance)
    floors = [weights[job] for job in clique]
    floors += [0] * ((instance.bound - sum(floors)) // min(weights))
    model = cp_model.CpModel()
    lengths = [model.new_int_var(floor, max(weights), "") for floor in floors]
    model.add(sum(lengths) <= instance.bound)
    lasts = [{weight: model.new_bool_var("") for weight in set(weights)} for _ in floors]
    for length, row in zip(lengths, lasts, strict=True):
        for weight, long_enough in row.items():
            model.add(length >= weight).only_enforce_if(long_enough)
            model.add(length < weight).only_enforce_if(~long_enough)
    sits = []
    for job, others in enumerate(instance.neighbors):
        slots = [s for s in range(len(floors)) if s >= len(clique) or clique[s] not in others]
        sits.append(
            {slot: model.new_bool_var("") for slot in ([clique.index(job)] if job in clique else slots)}
        )
        model.add_exactly_one(sits[job].values())
        for slot, there in sits[job].items():
            model.add_implication(there, lasts[slot][weights[job]])
    for group in instance.groups:
        for slot in {slot for job in group[1:] for slot in sits[job]}:
            if len(rivals := [sits[job][slot] for job in group if slot in sits[job]]) > 1:
                model.add_at_most_one(rivals)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = seconds
    answers = {cp_model.OPTIMAL: "yes", cp_model.INFEASIBLE: "no", cp_model.UNKNOWN: "undecided"}
    return answers[solver.solve(model)]


def exact(instance, seconds):
    return solve(instance, "exact", time_limit=seconds).status


def slotproof(*arguments):
    command = [str(Path(sys.executable).with_name("slotproof")), *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def timed(label, function, *arguments):
    def clocks():
        usage = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return time.monotonic(), sum(used.ru_utime + used.ru_stime for used in usage)

    before, result = clocks(), function(*arguments)
    wall, cpu = (now - then for now, then in zip(clocks(), before, strict=True))
    outcome = result if isinstance(result, str) else "done"
    print(
        f"  {label:9} {outcome:9} {wall:5.1f} s, {cpu:5.1f} s of CPU, load {os.getloadavg()[0]:.1f}",
        flush=True,
    )
    return result


def main():
    solvers = {"exact": exact, "cp-sat": cp_sat}
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("families", nargs="*", default=list(SIZES))
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--size", type=int)
    parser.add_argument("--solver", choices=solvers, action="append")
    arguments = parser.parse_args()
    for family in arguments.families:
        for answer in ("yes", "no"):
            size = arguments.size or SIZES[family]
            print(f"{family}, at most {size} jobs, {answer}")
            with tempfile.TemporaryDirectory() as folder:
                request = family, "--size", size, "--answer", answer, "-o", folder
                (entry,) = timed("generate", slotproof, "generate", *request)["instances"]
                timed("check", slotproof, "check", entry["path"], entry["certificate"])
                instance = read_instance(entry["path"])
            for name in arguments.solver or solvers:
                if timed(name, solvers[name], instance, arguments.time_limit) not in (answer, "undecided"):
                    raise SystemExit(f"{name} contradicts the certificate")


if __name__ == "__main__":
    main()
