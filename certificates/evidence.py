"""Checking one piece of evidence. Each kind is a file in `bounds/` with a `lower_bound` function."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, BinaryIO

from ..problems.errors import InputError, shown
from ..problems.instance import Encoding
from ..problems.scheduling import Scheduling
from . import bounds
from .certificate import Proof, open_proof, proof_digest
from .lrat import Clauses

ProofChecker = Callable[[Clauses, BinaryIO], None]
"""Returns if the LRAT proof refutes the clauses, and raises InputError if not."""


@dataclass(frozen=True)
class Examiner:
    """What a kind of evidence may call on. Every failure is an InputError with the reason."""

    proofs: Mapping[str, Proof]
    proof_checker: ProofChecker

    def lower_bound(self, instance: Scheduling, evidence: Any) -> int:
        """The cost that the evidence shows every schedule of the instance to reach."""
        kind = evidence.get("kind") if isinstance(evidence, dict) else None
        if not isinstance(kind, str) or kind not in _kinds():
            raise InputError(f"the evidence has the unknown kind {shown(kind)}")
        module = importlib.import_module(f"{bounds.__name__}.{_kinds()[kind]}")
        return int(module.lower_bound(instance, evidence, self))

    def refute(self, encoding: Encoding, evidence: Mapping[str, Any]) -> None:
        """Check that the proof that the evidence cites refutes a formula that the checker built."""
        if evidence["encoding"] != encoding.name:
            raise InputError(
                f"the proof is for the encoding {shown(evidence['encoding'])}, not {encoding.name}"
            )
        digest = evidence["proof"]
        if not isinstance(digest, str) or digest not in self.proofs:
            raise InputError(f"the evidence cites the proof {shown(digest)}, which is not attached")
        if proof_digest(self.proofs[digest]) != digest:
            raise InputError("the proof does not match its digest: it was changed or cut short")
        with open_proof(self.proofs[digest]) as stream:
            self.proof_checker(encoding.formula.clauses(), stream)


@cache
def _kinds() -> dict[str, str]:
    return {found.name.replace("_", "-"): found.name for found in pkgutil.iter_modules(bounds.__path__)}
