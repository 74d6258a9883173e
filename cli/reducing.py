"""What `slotproof reduce` reads, writes and prints."""

from __future__ import annotations

import json
import re
import sys

from ..certificates.certificate import Certificate
from ..formats.files import blaming, read_text, title
from ..problems.errors import InputError
from ..problems.files import parse_json
from ..problems.instance import Instance, Json, Witness
from ..reductions.applying import Rejected, carry_back
from ..reductions.chains import Chain
from ..reductions.reduction import Application, Reduction
from ..solvers.converting import export
from . import output


def write_target(reduction: Reduction, application: Application, path: str, as_json: bool) -> None:
    target = application.target
    format, losses = export(target, path)
    for lost in losses:
        output.warn(f"{format} has no place for {lost}")
    summary: Json = _summary(reduction, application) | {"path": path, "format": format}
    if as_json:
        output.print_json(summary)
    elif path != "-":
        parts = [f"{count:,} {sort}" for sort, count in summary["sizes"].items()]
        parts += [] if target.bound is None else [f"bound {target.bound}"]
        kind = " ".join([*summary["promises"], target.problem])
        output.say(f"wrote {path} ({kind}: {', '.join(parts)}) by {', then '.join(summary['chain'])}")


def carried_back(application: Application, path: str, seconds: float) -> Certificate:
    with blaming(path):
        witness = _read_witness(read_text(path, output.warn), application.target)
    try:
        return carry_back(application, witness, time_limit=seconds)
    except Rejected as error:
        raise Rejected(f"{title(path)}: {error}") from None


def write_witness(
    reduction: Reduction, application: Application, certificate: Certificate, path: str | None, as_json: bool
) -> None:
    if path is not None:
        certificate.save(path)
    if as_json:
        found = {"valid": True, "witness": certificate.witness, "certificate": path}
        output.print_json(_summary(reduction, application) | found)
        return
    output.say(f"a witness of the {application.source.problem} source, which the checker accepted:")
    output.say(json.dumps(certificate.witness))
    if path is not None:
        output.say(f"wrote its certificate to {path}")


def report_failure(reason: str, status: int, as_json: bool) -> int:
    word = "rejected" if status == output.REFUTED else "undecided"
    if as_json:
        output.print_json({"valid": False, "status": word, "reason": reason})
    else:
        print(f"{word}: {output.plain(reason)}", file=sys.stderr)
    return status


def _summary(reduction: Reduction, application: Application) -> Json:
    target = application.target
    structure = reduction.target.structure(target)
    sizes = dict(structure.sizes)
    if "edges" in structure.tables:
        sizes["edges"] = len(structure.tables["edges"])
    return {
        "reduction": reduction.name,
        "chain": [link.name for link in (reduction.links if isinstance(reduction, Chain) else [reduction])],
        "source": application.source.problem,
        "target": target.problem,
        "promises": [promise.name for promise in reduction.promises],
        "sizes": sizes,
        "bound": target.bound,
    }


def _read_witness(text: str, target: Instance) -> Witness:
    """The witness in a certificate, or in any output of another solver that `audit` reads."""
    from ..formats.outputs.reading import read_output
    from ..solvers.auditing.exported import Exported

    if re.match(r'\s*\{\s*"format"', text) and "digest" in (data := parse_json(text)):
        witness = data.get("witness")
    else:
        result = Exported(target).decoded(read_output(text, target)[1][-1])
        if result.fault is not None:
            raise InputError(result.fault)
        witness = result.witness if result.slots is None else list(result.slots.values())
    if witness is None:
        raise InputError("it holds no schedule or other witness, and only a YES can be mapped back")
    return witness
