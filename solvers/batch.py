"""Solving many instances side by side. A worker's certificate counts once it has been checked here."""

from __future__ import annotations

import base64
import itertools
import zlib
from collections.abc import Generator, Iterable
from contextlib import closing
from fractions import Fraction

from ..certificates.certificate import Certificate, Proof, open_proof
from ..problems.errors import InputError, integer, shown
from ..problems.instance import Instance, Json
from ..problems.registry import from_json
from .executor import Executor
from .solution import Solution
from .solve import Epsilon, checked, known_solver, read_epsilon, solve


def solve_all(
    instances: Iterable[Instance],
    solver: str = "auto",
    *,
    epsilon: Epsilon = Fraction(1, 2),
    time_limit: float = 60,
    seed: int = 0,
    executor: Executor | None = None,
) -> Generator[Solution, None, None]:
    """Yield what `solve` makes of each instance, in order. The time limit is for each.

    Where the solver does not apply, the solution is undecided and its reason is the obstruction.

    >>> from slotproof.problems import TSS
    >>> [found.cost for found in solve_all(TSS(("a", "b"), (w, 1), ((0, 1),)) for w in (1, 5))]
    [2, 6]
    """
    if not (isinstance(time_limit, int | float) and time_limit > 0):
        raise InputError(f"the time limit must be a positive number of seconds, not {shown(time_limit)}")
    settings: Json = {"solver": known_solver(solver), "epsilon": str(read_epsilon(epsilon))}
    settings |= {"time_limit": float(time_limit), "seed": integer(seed, "the seed")}
    sent, kept = itertools.tee(instances)
    tasks = (settings | {"instance": each.to_json()} for each in sent)
    with closing((executor or Executor()).map(solve_task, tasks)) as reports:
        for report, instance in zip(reports, kept, strict=True):
            yield checked(_unpacked(instance, report))


def solve_task(task: Json) -> Json:
    """A worker's part."""
    instance = from_json(task.pop("instance"))
    try:
        found = solve(instance, **task)
    except InputError as error:
        found = Solution(instance, task["solver"], str(error), None, None, 0)
    report = {key: getattr(found, key) for key in ("solver", "reason", "seconds", "ruled_out")}
    if found.certificate is not None:
        proofs = {digest: _packed(proof) for digest, proof in found.certificate.proofs.items()}
        report["certificate"] = vars(found.certificate) | {"proofs": proofs}
    return report


def _packed(proof: Proof) -> str:
    with open_proof(proof) as stream:
        return base64.b64encode(zlib.compress(stream.read(), 1)).decode()


def _unpacked(instance: Instance, report: Json) -> Solution:
    certificate = None
    if claims := report.get("certificate"):
        proofs = {
            digest: zlib.decompress(base64.b64decode(text)) for digest, text in claims["proofs"].items()
        }
        certificate = Certificate(**claims | {"proofs": proofs})
    solver, reason, seconds = report["solver"], report["reason"], report["seconds"]
    return Solution(instance, solver, reason, certificate, None, seconds, report["ruled_out"])
