"""Checking a certificate, with the compiled proof checker where a proof is long enough to repay it."""

from __future__ import annotations

from typing import BinaryIO

from ..certificates import checker
from ..certificates.certificate import Certificate
from ..certificates.lrat import Clauses, check_lrat
from ..problems.instance import Instance


def check(instance: Instance, certificate: Certificate, *, reference: bool = False) -> checker.Verdict:
    """Check a certificate. With `reference`, by the standard library alone, however long its proofs."""
    return checker.check(instance, certificate, proof_checker=check_lrat if reference else check_proof)


def check_proof(clauses: Clauses, proof: BinaryIO) -> None:
    """Return if the LRAT proof refutes the clauses; raise InputError with the reason if not."""
    check_lrat(clauses, proof)
