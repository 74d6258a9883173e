"""Reading the instance that a verb is given."""

from __future__ import annotations

import sys
from contextlib import redirect_stdout

from ..formats import read_instance
from ..formats.files import StrPath
from ..problems import Instance
from .output import warn


def load(
    path: StrPath, format: str | None = None, bound: int | None = None, ignore_costs: bool = False
) -> Instance:
    """The instance in a file. Warnings go to stderr."""
    return read_instance(path, format=format, bound=bound, ignore_costs=ignore_costs, warn=warn)


def define(path: str | None) -> None:
    """Run the user's file that defines a problem, if one is named. What it prints goes to stderr."""
    if path is not None:
        from ..reductions.user_files import run

        with redirect_stdout(sys.stderr):
            run(path)
