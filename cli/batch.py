"""`slotproof solve` on several files."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..formats.files import plain_name
from ..problems.errors import InputError
from ..solvers.solution import Solution
from . import output


def certificate_paths(files: Sequence[str], folder: Path | None) -> list[Path | None]:
    """Where each file's certificate goes. The folder is made now, and not at the end of a long run."""
    if folder is None:
        return [None] * len(files)
    owners: dict[Path, str] = {}
    for file in files:
        path = folder / f"{Path(plain_name(file)).stem}.cert.json"
        if path in owners:
            raise InputError(f"{owners[path]} and {file} would both have the certificate {path}")
        owners[path] = file
    folder.mkdir(parents=True, exist_ok=True)
    return [*owners]


def describe_all(
    files: Sequence[str], solutions: Iterable[Solution], paths: Sequence[Path | None], *, as_json: bool
) -> int:
    """Save each certificate as it comes, print the results, and return the exit status."""
    results = []
    with output.progress() as show:
        show("solving", 0)
        for solution, file, path in zip(solutions, files, paths, strict=True):
            saved = str(path) if path is not None and solution.certificate is not None else None
            if saved is not None:
                solution.save(saved)
            results.append({"file": file} | solution.to_json() | {"certificate": saved})
            show(f"{len(results)} of {len(files)} files", len(results) / len(files))
    counts = Counter(result["status"] for result in results)
    if as_json:
        output.print_json({"results": results})
    else:
        keys = ["file", "status", "cost", "lower_bound", "solver", "seconds"]
        output.print_table([key.replace("_", " ") for key in keys], ([*map(r.get, keys)] for r in results))
        for result in results:
            if result["checked"] is None:
                output.say(f"{result['file']}: {result['reason']}")
        output.say(", ".join(f"{count} {status}" for status, count in counts.most_common()))
    return output.UNDECIDED if counts["undecided"] else output.DONE
