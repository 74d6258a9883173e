"""The options of verbs that run for long. Pass the first three to `Executor`, in this order."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer


def _writable(path: str | None) -> str | None:
    """Refuse at the start what would otherwise fail at the end of a long run."""
    if path is not None and Path(path).is_dir():
        raise typer.BadParameter(f"{path!r} is a folder")
    if path is not None and not Path(path).parent.is_dir():
        raise typer.BadParameter(f"there is no folder {str(Path(path).parent)!r}")
    return path


Workers = Annotated[
    int | None, typer.Option("--workers", min=1, metavar="N", help="Local processes; by default, one a core.")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
]
Journal = Annotated[
    str | None,
    typer.Option(
        "--journal", metavar="FILE", callback=_writable, help="Record finished work here, and resume from it."
    ),
]
Report = Annotated[
    str | None,
    typer.Option(
        "--report", metavar="FILE.html", callback=_writable, help="Also write a report as one page."
    ),
]
