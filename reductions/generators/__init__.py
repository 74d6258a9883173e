"""Instances whose answers are known, and the check of certificates that replay a chain of reductions."""

from .generation import Generated, Generation, generate
from .replay import ChainVerdict, check

__all__ = ["ChainVerdict", "Generated", "Generation", "check", "generate"]
