"""The certificate format and its checker. Imports `problems` and the standard library, nothing else."""

from .certificate import Certificate
from .checker import Verdict, check

__all__ = ["Certificate", "Verdict", "check"]
