"""Validating a reduction: on one instance, on many, and by its symbolic proofs. See docs/verify.md."""

from .instance_check import Fault, InstanceCheck, check_instance
from .result import Result, Verification
from .shrinking import shrink
from .verifying import assert_holds, verify, verify_all

__all__ = [
    "Fault",
    "InstanceCheck",
    "Result",
    "Verification",
    "assert_holds",
    "check_instance",
    "shrink",
    "verify",
    "verify_all",
]
