"""An LRAT refutation of the problem's own encoding, which the checker builds from the instance."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...problems.errors import InputError, integer, record
from ...problems.instance import Instance, Json
from ...problems.scheduling import Scheduling

if TYPE_CHECKING:
    from ..evidence import Examiner


def refute(instance: Instance, evidence: object, examiner: Examiner) -> None:
    """Check that the instance has no witness."""
    fields = record(evidence, "the evidence", ["kind", "encoding", "hints", "proof"], ["bound"])
    if fields["kind"] != "refutation" or not isinstance(fields["hints"], dict):
        raise InputError(f"a NO for {instance.problem} needs a refutation, with its hints as an object")
    examiner.refute(instance.encode(fields["hints"]), fields)


def lower_bound(instance: Scheduling, evidence: Json, examiner: Examiner) -> int:
    refuted = integer(evidence.get("bound"), "the refuted bound")
    refute(instance.with_bound(refuted), evidence, examiner)
    return refuted + 1
