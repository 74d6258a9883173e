"""Notes on the paper's results, with the executable claims beside them."""

from .rechecking import ClaimResult, Recheck, recheck

__all__ = ["ClaimResult", "Recheck", "recheck"]
