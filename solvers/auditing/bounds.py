"""What is established about an instance's optimum. Each claim says that it is at least so much."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ...certificates.certificate import Certificate
from ...problems import InputError, Instance, MinCover
from ...problems.instance import Witness
from ...problems.scheduling import Scheduling
from ..solution import Solution

Search = Callable[[Instance], Solution]
"""Takes the place of `solve`, and like it returns only what the checker has accepted."""


def cost_of(instance: Instance, witness: Witness) -> int | None:
    """The cost, if the problem has costs. Raises InputError with the fault if it is no witness."""
    if isinstance(instance, Scheduling):
        return instance.cost(witness)
    if (fault := instance.fault(witness)) is not None:
        raise InputError(fault)
    return len(witness) if isinstance(instance, MinCover) else None


class Bounds:
    """The best witness and the best lower bound so far, both checked.

    A problem without costs counts as one whose witnesses cost 0, so a NO is the lower bound 1.
    """

    def __init__(
        self, instance: Instance, time_limit: float, seed: int = 0, search: Search | None = None
    ) -> None:
        self.has_costs = isinstance(instance, Scheduling | MinCover)
        self.instance = instance.with_bound(None) if self.has_costs else instance
        self.witness: Witness = None
        self.upper: int | None = None
        self.lower = 0
        self.ground = "no cost is negative"
        """What the lower bound rests on."""
        self._evidence: Certificate | None = None
        self._seconds, self._seed, self._ask = time_limit, seed, search

    def offer(self, witness: Witness, cost: int | None) -> None:
        """Take note of a valid witness."""
        if self.upper is None or (cost or 0) < self.upper:
            self.witness, self.upper = witness, cost or 0

    def prove(self, lower: int, ground: str, evidence: Certificate | None) -> None:
        """Take note of a lower bound that the checker has accepted."""
        if lower > self.lower:
            self.lower, self.ground, self._evidence = lower, ground, evidence

    def above(self, instance: Instance) -> int:
        """The least cost that makes the answer NO for an instance with a bound."""
        return (instance.bound or 0) + 1 if self.has_costs else 1

    def at_least(self, cost: int) -> bool | None:
        """Whether every witness costs that much; None if the time that is left does not tell."""
        if self._known(cost) is None and self._seconds > 0:
            self._search(cost)
        return self._known(cost)

    def _known(self, cost: int) -> bool | None:
        if self.upper is not None and self.upper < cost:
            return False
        return True if self.lower >= cost else None

    def _search(self, cost: int) -> None:
        from ..solving import solve

        question = self.instance.with_bound(cost - 1) if self.has_costs else self.instance
        found = (
            self._ask(question) if self._ask else solve(question, time_limit=self._seconds, seed=self._seed)
        )
        self._seconds -= found.seconds
        if found.certificate is None:
            return
        if found.witness is not None:
            self.offer(found.witness, cost_of(question, found.witness))
        kind = (found.certificate.evidence or {}).get("kind")
        lower = found.lower_bound or (cost if found.status == "no" else 0)
        self.prove(lower, f"checked evidence: {kind}", found.certificate)

    def certificate(self, asked: Instance) -> Certificate | None:
        """What was established, as a certificate for the instance as it was given."""
        if isinstance(asked, Scheduling):
            if self.upper is None and self._evidence is None:
                return None
            answer = None
            if asked.bound is not None:
                answer = {True: "no", False: "yes", None: None}[self._known(asked.bound + 1)]
            found = Certificate(
                asked.problem, asked.digest, asked.bound, answer, self.upper, witness=self.witness
            )
            if self._evidence is None:
                return found
            evidence = self._evidence
            return replace(found, lower_bound=self.lower, evidence=evidence.evidence, proofs=evidence.proofs)
        if self._evidence is not None and asked.bound in (None, self._evidence.bound):
            return self._evidence
        if self.upper is None or asked.fault(self.witness) is not None:
            return None
        asked = asked.with_bound(self.upper) if self.has_costs and asked.bound is None else asked
        return Certificate(asked.problem, asked.digest, asked.bound, "yes", witness=self.witness)
