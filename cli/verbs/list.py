"""`slotproof list`."""

from __future__ import annotations

from typing import Annotated

import typer

from ..arguments import AsJson


def command(
    kind: Annotated[
        str | None,
        typer.Argument(metavar="[KIND]", help="reductions, problems, solvers, families or formats."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the reductions, problems, solvers, families of instances and file formats."""
    from .. import output
    from ..listing import listing

    found = listing(kind)
    if as_json:
        output.print_json(found)
        return
    for number, (name, rows) in enumerate(found.items()):
        if number:
            output.say("")
        cells = ([", ".join(c) if isinstance(c, list) else c for c in row.values()] for row in rows)
        output.print_table([name, *list(rows[0])[1:]], cells)
