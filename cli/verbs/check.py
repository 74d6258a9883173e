"""`slotproof check`."""

from __future__ import annotations

from typing import Annotated

import typer

from ..arguments import AsJson, Bound, FileFormat, IgnoreCosts, InstanceFile, ProblemFile


def command(
    file: InstanceFile,
    evidence: Annotated[
        str, typer.Argument(metavar="CERT", help="A certificate; for a CNF file, also an LRAT or DRAT proof.")
    ],
    bound: Bound = None,
    reference: Annotated[
        bool, typer.Option("--reference", help="Accept on the word of the plain Python checker alone.")
    ] = False,
    file_format: FileFormat = None,
    proof_format: Annotated[
        str | None, typer.Option(metavar="NAME", help="lrat or drat, if the proof is taken for the other.")
    ] = None,
    ignore_costs: IgnoreCosts = False,
    problem: ProblemFile = None,
    as_json: AsJson = False,
) -> None:
    """Check a certificate, or a proof that a CNF file is unsatisfiable."""
    from ...certificates import Certificate
    from ...solvers.checking import check
    from ...solvers.proofs import check_cnf, is_proof
    from .. import output
    from ..reading import define, load

    define(problem)
    if proof_format is not None or is_proof(evidence):
        verdict = check_cnf(file, evidence, format=proof_format, reference=reference)
    else:
        certificate = Certificate.load(evidence)
        instance = load(file, file_format, bound, ignore_costs)
        if isinstance(certificate.evidence, dict) and certificate.evidence.get("kind") == "chain":
            from ...reductions.generators import replay

            verdict = replay.check(instance, certificate, reference=reference)
        else:
            verdict = check(instance, certificate, reference=reference)
    if as_json:
        output.print_json(verdict.to_json())
    else:
        asked = "" if verdict.bound is None else f" for the bound {verdict.bound}"
        output.say(f"{'accepted' if verdict.valid else 'rejected'}{asked}: {verdict.reason}")
    raise typer.Exit(output.DONE if verdict.valid else output.REFUTED)
