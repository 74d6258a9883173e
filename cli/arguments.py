"""The arguments that several verbs share."""

from __future__ import annotations

import math
from typing import Annotated

import typer


def _positive(seconds: float) -> float:
    if not (seconds > 0 and math.isfinite(seconds)):
        raise typer.BadParameter("must be a positive number of seconds")
    return seconds


AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object on stdout and nothing else.")]
Bound = Annotated[int | None, typer.Option(min=0, metavar="Q", help="The bound, in place of the file's.")]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="The seed of all random choices.")]
TimeLimit = Annotated[float, typer.Option(metavar="S", callback=_positive, help="The time limit in seconds.")]
InstanceFile = Annotated[str, typer.Argument(metavar="FILE", help="The instance; - for standard input.")]
FileFormat = Annotated[
    str | None, typer.Option("--format", metavar="NAME", help="The file's format, if it cannot be told.")
]
ProblemFile = Annotated[
    str | None,
    typer.Option("--problem", metavar="FILE.py", help="Run this program first; it defines the problem."),
]
IgnoreCosts = Annotated[bool, typer.Option("--ignore-costs", help="Read a cover file as if each set cost 1.")]
