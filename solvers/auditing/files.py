"""Auditing one output file."""

from __future__ import annotations

import os
import re
import tempfile
import time
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import BinaryIO

from ...formats.files import StrPath, blaming, decode, open_stream, plain_name, read_rest, suffix, title
from ...formats.numbers import Number, number
from ...formats.outputs.reading import known_format, read_output
from ...formats.outputs.result import Claims, Result, name_claims
from ...formats.reading import Reading, read
from ...problems import InputError, Instance
from ...problems.errors import shown
from ...problems.scheduling import Scheduling
from ..proofs import PROOF_FORMATS, is_binary, proof_format
from .bounds import Bounds, Search
from .exported import Exported
from .findings import Audit, Finding
from .judging import Judge

Amount = int | float | str | Fraction

_PROOF_STEP = re.compile(rb"([0-9]+\s+)?(d\s+)?(-?[0-9]+\s+)*0")


def audit(
    instance: Instance | StrPath,
    output: StrPath,
    *,
    cost: Amount | None = None,
    optimal: bool = False,
    lower_bound: Amount | None = None,
    ratio: Amount | None = None,
    differential_ratio: Amount | None = None,
    bound: int | None = None,
    proof: StrPath | None = None,
    cnf: StrPath | None = None,
    format: str | None = None,
    instance_format: str | None = None,
    ignore_costs: bool = False,
    time_limit: float = 60,
    seed: int = 0,
    out: StrPath | None = None,
    _search: Search | None = None,
) -> Audit:
    """Check another solver's output file, and the claims that it or the arguments make. See docs/audit.md.

    `proof` is a DRAT or LRAT refutation of the exported formula, and `cnf` the file that holds that
    formula. The time limit covers the search for a proof or a cheaper schedule. `out` is where to write a
    certificate of what was established. Raises InputError if a file cannot be used or holds no solution.
    """
    started = time.monotonic()
    stated = stated_claims(cost, optimal, lower_bound, ratio, differential_ratio)
    format = format and known_format(format)
    if not (isinstance(time_limit, int | float) and time_limit > 0):
        raise InputError(f"the time limit must be a positive number of seconds, not {shown(time_limit)}")
    if isinstance(instance, Instance):
        path, reading = None, Reading(instance if bound is None else instance.with_bound(bound), "", 1, ())
    else:
        path = os.fspath(instance)
        if [path, output, proof, cnf].count("-") > 1:
            raise InputError("only one file can come from standard input")
        reading = read(path, format=instance_format, bound=bound, ignore_costs=ignore_costs)
    asked, warnings = reading.instance, list(reading.warnings)
    exported = Exported(asked, cnf)
    bounds = Bounds(exported.instance, time_limit, seed, _search)

    with ExitStack() as stack:
        kept = None if out is None else Path(stack.enter_context(tempfile.TemporaryDirectory()), "proof")
        with blaming(output):
            stream = stack.enter_context(open_stream(output))
            format = format or _proof_format(stream, output, asked)
            if format is not None and format in PROOF_FORMATS:
                results = [Result(Claims(answer="no"))]
            else:
                text = decode(
                    read_rest(stream), lambda message: warnings.append(f"{title(output)}: {message}")
                )
                format, results = read_output(text, asked, format, path and plain_name(path))
        if format in ("sat", *PROOF_FORMATS) or not bounds.has_costs:
            asked = exported.instance
        rejection = exported.learn(bounds, stream, format, kept) if format in PROOF_FORMATS else None
        if proof is not None:
            if format in PROOF_FORMATS:
                raise InputError(f"{title(output)} is a proof already, so --proof cannot be given")
            with blaming(proof):
                stream = stack.enter_context(open_stream(proof))
            rejection = exported.learn(bounds, stream, proof_format(stream), kept)
        if len(results) == 1 and bounds.has_costs and not results[0].scaled:
            results[0] = replace(results[0], claims=name_claims(Path(output).name).updated(results[0].claims))
        results = [exported.decoded(_claiming(result, stated, reading.scale)) for result in results]
        with blaming(output):
            findings = _findings(Judge(asked, bounds, reading.scale), results, rejection)
        certificate = None if out is None else bounds.certificate(asked)
        if out is not None and certificate is not None:
            certificate.save(out)

    refuted = any(claim.verdict == "refuted" for finding in findings for claim in finding.claims)
    return Audit(
        instance=path,
        output=os.fspath(output),
        problem=asked.problem,
        bound=asked.bound,
        scale=reading.scale,
        format=format,
        results=findings,
        lower_bound=bounds.lower if bounds.has_costs and bounds.lower else None,
        best_cost=bounds.upper if bounds.has_costs else None,
        counterexample=bounds.witness if refuted else None,
        certificate=None if out is None or certificate is None else os.fspath(out),
        warnings=tuple(warnings),
        seconds=round(time.monotonic() - started, 3),
    )


def stated_claims(
    cost: Amount | None = None,
    optimal: bool = False,
    lower_bound: Amount | None = None,
    ratio: Amount | None = None,
    differential_ratio: Amount | None = None,
) -> Claims:
    """The claims that the user makes on a solver's behalf."""

    def exact(value: Amount | None, what: str) -> Number | None:
        return None if value is None else number(str(value), what)

    claims = Claims(
        cost=exact(cost, "the cost"),
        optimal=optimal,
        lower_bound=exact(lower_bound, "the lower bound"),
        ratio=exact(ratio, "the ratio"),
        differential_ratio=exact(differential_ratio, "the differential ratio"),
    )
    claims.validate()
    return claims


def _claiming(result: Result, stated: Claims, scale: int) -> Result:
    """The result with the user's claims, which are in the units of the instance's file."""
    if result.scaled:
        cost, lower = stated.cost, stated.lower_bound
        stated = replace(stated, cost=cost and cost * scale, lower_bound=lower and lower * scale)
    return replace(result, claims=result.claims.updated(stated))


def _findings(judge: Judge, results: Sequence[Result], rejection: str | None) -> tuple[Finding, ...]:
    if rejection is None:
        return judge.findings(results)
    # A NO that came with a wrong proof is not rescued by a search of our own.
    findings = judge.findings([replace(one, claims=replace(one.claims, answer=None)) for one in results])
    return tuple(replace(finding, faults=(*finding.faults, rejection)) for finding in findings)


def _proof_format(stream: BinaryIO, path: StrPath, instance: Instance) -> str | None:
    """The format, if the output is a proof. Pairs such as `7 0` end in 0 too, but have no minus sign."""
    head = stream.read(1 << 16)
    stream.seek(0)
    if suffix(path) in (".drat", ".drup", ".lrat", ".rup") or (is_binary(stream) and b"\0" in head):
        return proof_format(stream)
    lines = head.splitlines()[: -1 if len(head) == 1 << 16 else None]
    steps = [line.strip() for line in lines if line.strip() and not line.startswith(b"c")]
    if not steps or not all(map(_PROOF_STEP.fullmatch, steps)):
        return None
    if isinstance(instance, Scheduling) and (len(steps) < 2 or b"-" not in b"".join(steps)):
        return None
    return proof_format(stream)
