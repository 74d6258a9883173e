"""Running another solver on generated instances, auditing what it prints, and shrinking its first failure."""

from .search import Stress, stress
from .trials import Failure

__all__ = ["Failure", "Stress", "stress"]
