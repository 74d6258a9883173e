"""What `solve` returns: a solver's result, once the checker has accepted it."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..certificates.certificate import Certificate
from ..certificates.checker import Verdict
from ..problems.display import Displayed
from ..problems.errors import InputError
from ..problems.instance import Instance, Json, Witness
from ..problems.scheduling import Label, Scheduling


@dataclass(frozen=True)
class Solution(Displayed):
    """A checked result. The certificate and the verdict are None if the solver established nothing."""

    instance: Instance = field(repr=False)
    solver: str
    """The solver that ran; for `auto`, the one that it chose."""
    reason: str
    """Why that solver ran, or why it established nothing."""
    certificate: Certificate | None = field(repr=False)
    verdict: Verdict | None
    seconds: float
    ruled_out: Mapping[str, str] = field(default_factory=dict, repr=False)
    """The solvers that `auto` passed over, each with its obstruction."""

    @property
    def status(self) -> str:
        """`optimal` or `feasible` for an optimization, `yes` or `no` for a decision, or `undecided`."""
        if self.verdict is not None and self.verdict.answer is not None:
            return self.verdict.answer
        if self.cost is None or self.instance.bound is not None:
            return "undecided"
        return "optimal" if self.cost == self.lower_bound else "feasible"

    @property
    def cost(self) -> int | None:
        """The cost of the schedule."""
        return None if self.verdict is None else self.verdict.cost

    @property
    def lower_bound(self) -> int | None:
        """A cost that every schedule reaches."""
        return None if self.verdict is None else self.verdict.lower_bound

    @property
    def witness(self) -> Witness:
        """The schedule, coloring or cover that was found, or None."""
        return None if self.certificate is None else self.certificate.witness

    @property
    def slots(self) -> list[list[Label]] | None:
        """The schedule: for TSS, lists of node names; for ETSS, lists of edge positions."""
        return self.witness if isinstance(self.instance, Scheduling) else None

    @property
    def guarantee(self) -> Mapping[str, str] | None:
        """The approximation ratio that the cost and the lower bound prove, like `{"standard": "4/3"}`."""
        return None if self.certificate is None else self.certificate.guarantee

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, for `slotproof check`."""
        if self.certificate is None:
            raise InputError(f"there is no certificate to save: {self.reason}")
        self.certificate.save(path)

    def to_json(self) -> Json:
        found: Json = {"problem": self.instance.problem, "status": self.status, "bound": self.instance.bound}
        if isinstance(self.instance, Scheduling):
            found |= {"cost": self.cost, "lower_bound": self.lower_bound, "slots": self.slots}
            found["guarantee"] = None if self.guarantee is None else dict(self.guarantee)
        else:
            found["witness"] = self.witness
        return found | {
            "solver": self.solver,
            "reason": self.reason,
            "ruled_out": dict(self.ruled_out),
            "checked": None if self.verdict is None else self.verdict.reason,
            "seconds": round(self.seconds, 3),
        }
