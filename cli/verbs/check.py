"""`slotproof check`."""

from __future__ import annotations

import os
from typing import Annotated

import typer

from ..arguments import AsJson, Bound, FileFormat, IgnoreCosts, ProblemFile


def command(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="The instance; - for standard input; or a generated folder.")
    ],
    evidence: Annotated[
        str | None,
        typer.Argument(metavar="[CERT]", help="A certificate; for a CNF file, also an LRAT or DRAT proof."),
    ] = None,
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
    """Check a certificate, a proof that a CNF file is unsatisfiable, or a folder from `generate`."""
    from ...certificates import Certificate
    from ...formats.reading import read
    from ...problems import InputError
    from ...solvers.checking import check
    from ...solvers.proofs import check_cnf, is_proof
    from .. import checking, output
    from ..reading import define

    define(problem)
    if evidence is None:
        if not os.path.isdir(file):
            raise InputError(f"{file}: is no generated folder, so write `check FILE CERT`")
        if bound is not None or file_format or proof_format or ignore_costs:
            raise InputError("--bound, --format, --proof-format and --ignore-costs are not for a folder")
        raise typer.Exit(checking.check_generated(file, reference, as_json))
    scale = 1
    try:
        if proof_format is not None or is_proof(evidence):
            verdict = check_cnf(file, evidence, format=proof_format, reference=reference)
        else:
            certificate = Certificate.load(evidence)
            reading = read(file, format=file_format, bound=bound, ignore_costs=ignore_costs)
            instance, scale = reading.instance, reading.scale
            for warning in reading.warnings:
                output.warn(warning)
            if isinstance(certificate.evidence, dict) and certificate.evidence.get("kind") == "chain":
                from ...reductions.generators import replay

                verdict = replay.check(instance, certificate, reference=reference)
            else:
                verdict = check(instance, certificate, reference=reference)
    except InputError:
        if checking.is_evidence(file):
            hint = "are the arguments swapped? The instance comes first"
            raise InputError(f"{file}: is a certificate or a proof; {hint}") from None
        raise
    if as_json:
        output.print_json(verdict.to_json() | {"scale": scale})
    else:
        output.say(checking.sentence(verdict))
    raise typer.Exit(output.DONE if verdict.valid else output.REFUTED)
