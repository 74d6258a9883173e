"""The options of verbs that run for long. Pass the first three to `Executor`, in this order."""

from __future__ import annotations

from typing import Annotated

import typer

Workers = Annotated[
    int | None, typer.Option("--workers", min=1, metavar="N", help="Local processes; by default, one a core.")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
]
Journal = Annotated[
    str | None,
    typer.Option("--journal", metavar="FILE", help="Record finished work here, and resume from it."),
]
Report = Annotated[
    str | None, typer.Option("--report", metavar="FILE.html", help="Also write a report as one page.")
]
