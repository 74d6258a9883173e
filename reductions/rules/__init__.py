"""Reductions as rules, which are written once and then run, grounded to a size, or proved by z3."""

from .interpreted import rules
from .writing import Rules

__all__ = ["Rules", "rules"]
