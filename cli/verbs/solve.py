"""`slotproof solve`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from ..arguments import AsJson, Bound, FileFormat, IgnoreCosts, Seed, TimeLimit
from ..running import Journal, Scheduler, Workers


def command(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Instances; - for standard input.")],
    solver: Annotated[str, typer.Option(metavar="NAME", help="A solver from `slotproof list`.")] = "auto",
    bound: Bound = None,
    epsilon: Annotated[
        str, typer.Option(metavar="E", help="For the schemes: reach the differential ratio 1 - E.")
    ] = "1/2",
    time_limit: TimeLimit = 60,
    seed: Seed = 0,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", metavar="CERT", help="Where to write the certificate; for a batch, a folder."
        ),
    ] = None,
    file_format: FileFormat = None,
    ignore_costs: IgnoreCosts = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    journal: Journal = None,
    as_json: AsJson = False,
) -> None:
    """Solve an instance and certify the result.

    Several files, or one with --workers, --scheduler or --journal, are a batch, solved side by side.
    """
    from ...solvers.solve import known_solver, read_epsilon, solve
    from .. import output
    from ..reading import load
    from ..solving import bounds_text, describe

    known_solver(solver)
    read_epsilon(epsilon)
    instances = [load(file, file_format, bound, ignore_costs) for file in files]
    if len(files) > 1 or (workers, scheduler, journal) != (None, None, None):
        from ...solvers.batch import solve_all
        from ...solvers.executor import Executor
        from ..batch import certificate_paths, describe_all

        executor = Executor(workers, scheduler, journal)
        found = solve_all(
            instances, solver, epsilon=epsilon, time_limit=time_limit, seed=seed, executor=executor
        )
        raise typer.Exit(describe_all(files, found, certificate_paths(files, out), as_json=as_json))
    with output.progress() as show:
        show("solving", None)
        solution = solve(
            instances[0],
            solver,
            epsilon=epsilon,
            time_limit=time_limit,
            seed=seed,
            progress=lambda cost, lower: show(bounds_text(cost, lower), lower / cost if cost else None),
        )
    saved = str(out) if out is not None and solution.certificate is not None else None
    if saved is not None:
        solution.save(saved)
    if as_json:
        output.print_json(solution.to_json() | {"certificate": saved})
    else:
        describe(solution, saved)
    raise typer.Exit(output.UNDECIDED if solution.status == "undecided" else output.DONE)
