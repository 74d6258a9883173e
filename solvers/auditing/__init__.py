"""Auditing what another solver wrote: its schedules, models and proofs, and what it claims of them."""

from .files import audit
from .findings import Audit, Finding, FolderAudit, Judgment
from .folders import audit_folder

__all__ = ["Audit", "Finding", "FolderAudit", "Judgment", "audit", "audit_folder"]
