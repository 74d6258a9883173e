"""One timed call of a solver as a library, for `wvcp.py`.

python benchmarks/wvcp_call.py slotproof|cp-sat FILE SECONDS

Reading the file is not timed, nor is a first call on a 5-cycle, which loads either solver's modules.
slotproof's time includes the check of its certificate.
"""

import json
import sys
import time

from slotproof.formats import read_instance
from slotproof.problems import TSS


def certified(instance, seconds):
    from slotproof.solvers.solving import solve

    found = solve(instance, "exact", time_limit=seconds)
    return found.cost, found.lower_bound


def main(solver, path, limit):
    if solver == "cp-sat":
        from wvcp_cpsat import solve
    else:
        solve = certified
    solve(TSS(tuple("abcde"), (5, 4, 3, 2, 1), [(i, (i + 1) % 5) for i in range(5)]), 10)
    instance = read_instance(path)
    start = time.monotonic()
    cost, lower = solve(instance, float(limit))
    print(json.dumps({"cost": cost, "lower_bound": lower, "seconds": round(time.monotonic() - start, 5)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
