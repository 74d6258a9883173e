"""A bad case for an approximation, from a tight family or a search, with its optimum certified."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import replace

from ...problems.errors import InputError
from ...problems.instance import Json
from ...problems.scheduling import Scheduling
from ...solvers.solution import Solution
from ...solvers.solving import checked, known_solver, read_epsilon, solve
from .. import tight_families
from . import worst
from .draws import Draws
from .hard import Made
from .request import WORST, Request


def bad_case(request: Request, number: int, time_limit: float) -> Made:
    """Names and order stay as they are, since they decide the solvers' ties."""
    facts: Json = {}
    if request.family == WORST:
        instance, facts["graphs"] = _searched(request, number, time_limit)
    else:
        instance = _member(request.family, request.size or 0)
    best = solve(instance, time_limit=time_limit)
    if best.status != "optimal" or best.cost is None or best.certificate is None:
        raise TimeoutError(f"the optimum was not proved within {time_limit:g} s")
    facts["optimum"] = best.cost
    if request.solver is not None:
        cost = _run(request, instance, time_limit).cost or 0
        facts["cost"] = cost
        for kind in ("standard", "differential"):
            facts[f"{kind}_ratio"] = str(worst.ratio_of(kind, instance, cost, best.cost))
    certificate = best.certificate
    if request.answer is not None:
        instance = instance.with_bound(best.cost - (request.answer == "no"))
        certificate = replace(
            certificate, digest=instance.digest, bound=instance.bound, answer=request.answer
        )
        checked(replace(best, instance=instance, certificate=certificate))
    return Made(instance, certificate, facts)


def _member(family: str, size: int) -> Scheduling:
    """The largest member with at most `size` jobs; where all have the same number, the `size`-th."""

    def jobs(index: int) -> int:
        return len(tight_families.FAMILIES[family](index).instance.weights)

    if size < jobs(1):
        raise InputError(f"the size {size} is too small for {family}; the smallest that works is {jobs(1)}")
    fits, beyond = 1, 2
    while beyond <= size and jobs(beyond) <= size:
        # Short strides, since one family doubles with each step.
        fits, beyond = beyond, beyond + 1 + beyond // 8
    fits += bisect_right(range(fits + 1, min(beyond, size + 1)), size, key=jobs)
    return tight_families.FAMILIES[family](fits).instance


def _searched(request: Request, number: int, time_limit: float) -> tuple[Scheduling, str]:
    if not request.size:
        raise InputError(f"the size 0 is too small for {WORST}; the smallest that works is 1")
    known_solver(request.solver or "")
    read_epsilon(request.epsilon or "1/2")
    promised: set[str] = set()

    def cost(instance: Scheduling) -> int | None:
        try:
            found = _run(request, instance, time_limit)
        except InputError:
            return None
        promised.update(found.guarantee or ())
        return found.cost

    graphs = worst.suited_graphs(cost)
    kind = request.ratio or ("differential" if promised == {"differential"} else "standard")
    graphs, steps = request.graphs or graphs, request.steps or worst.STEPS
    return worst.search(cost, kind, graphs, request.size, steps, Draws(request.seed, number)), graphs


def _run(request: Request, instance: Scheduling, time_limit: float) -> Solution:
    found = solve(instance, request.solver or "", epsilon=request.epsilon or "1/2", time_limit=time_limit)
    if found.cost is None:
        raise TimeoutError(f"{request.solver} found no schedule within {time_limit:g} s")
    return found
