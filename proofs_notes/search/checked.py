"""Answers that the checker has accepted, for instances too large for brute force and for the solvers."""

from __future__ import annotations

from fractions import Fraction

from ...certificates import Certificate
from ...problems.instance import Instance
from ...problems.scheduling import Scheduling
from ...solvers.checking import check
from ...solvers.decide import decide
from ...solvers.solution import Solution
from ...solvers.solving import solve
from . import brute_force
from .instances import changed


def decided(instance: Instance) -> Certificate:
    """The answer, with a witness or a refutation that the checker accepted."""
    certificate = decide(instance)
    if certificate is None:
        raise TimeoutError
    verdict = check(instance, certificate, reference=True)
    if not verdict.valid:
        raise RuntimeError(f"the checker rejected a certificate: {verdict.reason}")
    return certificate


def is_yes(instance: Instance) -> bool:
    return decided(instance).answer == "yes"


def optimum(instance: Scheduling) -> int:
    """The cost of a valid schedule for which "one less" was refuted."""
    first_fit = next(brute_force.schedules(instance, sum(instance.weights)))
    best = brute_force.cost(instance, first_fit)
    while best > 0 and (cheaper := decided(instance.with_bound(best - 1)).cost) is not None:
        best = cheaper
    return best


def optimum_and_fewest_slots(instance: Scheduling) -> tuple[int, int]:
    """With each weight w made `scale` w + 1, a schedule costs `scale` times as much, plus its slot count."""
    scale = max(map(len, instance.neighbors), default=0) + 2  # above the slot count, by Corollary 1
    return divmod(optimum(changed(instance, weights=tuple(scale * w + 1 for w in instance.weights))), scale)


def solution(instance: Scheduling, solver: str, epsilon: Fraction = Fraction(1, 2)) -> Solution:
    """The result of one of slotproof's solvers, which has a schedule."""
    found = solve(instance, solver, epsilon=epsilon)
    if found.slots is None:
        raise TimeoutError
    return found


def solver_cost(instance: Scheduling, solver: str, epsilon: Fraction = Fraction(1, 2)) -> int:
    return instance.cost(solution(instance, solver, epsilon).slots)
