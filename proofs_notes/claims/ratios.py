"""The three things said of a cost: that it is optimal, or within a standard or a differential ratio."""

from __future__ import annotations

from fractions import Fraction

from ...problems.scheduling import Scheduling
from ..search import brute_force, checked
from ..search.claim import expect, premise

_BRUTE_FORCE_JOBS = 14


def optimum(instance: Scheduling) -> int:
    small = len(instance.weights) <= _BRUTE_FORCE_JOBS
    return brute_force.optimum(instance) if small else checked.optimum(instance)


def expect_optimal(instance: Scheduling, cost: int, what: str) -> None:
    best = optimum(instance)
    expect(cost == best, f"{what} costs {cost}, and the optimum is {best}")


def expect_standard(instance: Scheduling, cost: int, ratio: Fraction, what: str) -> None:
    best = optimum(instance)
    expect(cost <= ratio * best, f"{what} costs {cost}, more than {ratio} times the optimum {best}")


def differential(instance: Scheduling, cost: int) -> Fraction:
    """The share of the way from the worst cost to the optimum. Where they are equal, there is no ratio."""
    worst, best = sum(instance.weights), optimum(instance)
    premise(worst > best)
    return Fraction(worst - cost, worst - best)


def expect_differential(instance: Scheduling, cost: int, ratio: Fraction, what: str) -> None:
    found = differential(instance, cost)
    expect(found >= ratio, f"{what} costs {cost}, for a differential ratio of {found}, below {ratio}")
