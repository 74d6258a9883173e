"""Instances whose answers are known, and the check of certificates that replay a chain of reductions."""

from .folder_check import FolderCheck, check_folder
from .generation import Generated, Generation, generate
from .replay import ChainVerdict, check

__all__ = ["ChainVerdict", "FolderCheck", "Generated", "Generation", "check", "check_folder", "generate"]
