"""What `slotproof verify` reads, saves and prints."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..formats.files import blaming, read_text
from ..problems.files import parse_json
from ..problems.instance import Json, Witness
from ..reductions.validation import Result, Verification
from ..reductions.validation.saving import file_name
from . import output
from .output import print_table, say

STATUSES = {"holds": output.DONE, "refuted": output.REFUTED, "undecided": output.UNDECIDED}


def read_witness(path: Path) -> Witness:
    with blaming(path):
        return parse_json(read_text(path, output.warn))


def save(verification: Verification, out: Path) -> Iterator[Json]:
    """Several reductions each get a folder of their own."""
    names = [file_name(result.reduction) for result in verification.results]
    for number, (name, result) in enumerate(zip(names, verification.results, strict=True), 1):
        folder = out if len(names) == 1 else out / (name if names.count(name) == 1 else f"{name}-{number}")
        yield {"saved": str(folder), "replay": result.save(folder)}


def describe(verification: Verification, entries: Sequence[Json]) -> None:
    for result, entry in zip(verification.results, entries, strict=True):
        say("\n".join(_lines(result, entry)) + "\n")
    rows = [
        (r.reduction, r.verdict, r.strength, r.yes, r.no, r.second_opinions, f"{r.seconds:.1f}")
        for r in verification.results
    ]
    print_table(("reduction", "verdict", "strength", "yes", "no", "z3 agrees", "seconds"), rows)


def _lines(result: Result, entry: Json) -> Iterator[str]:
    if result.verdict == "holds":
        yield f"{result.reduction}: holds"
    else:
        yield str(result)
    found = result.counterexample
    if found is None:
        for step in result.evidence:
            yield f"  {step.strength}{'' if step.proved else ' (not reached)'}: {step.text}"
    elif found.fault and found.fault.kind.endswith(("map", "promise", "gap")) and result.yes + result.no:
        yield f"  the answers agreed on {result.yes} YES and {result.no} NO other sources"
    if result.undecided and result.verdict == "holds":
        yield f"  left out: {result.undecided} sources that were too hard to decide in time"
    if result.lemmas:
        yield f"  lemmas, each proved: {', '.join(lemma.partition(':')[0] for lemma in result.lemmas)}"
    if result.trusted:
        yield f"  trusted: {'; '.join(result.trusted)}"
    if "saved" in entry:
        yield f"  saved in {entry['saved']}"
    if entry.get("replay"):
        yield f"  to replay it: {entry['replay']}"
