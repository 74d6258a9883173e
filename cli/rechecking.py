"""What `slotproof claims` prints."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ..problems import ETSS, TSS, Instance, PrExt, TwoSim
from ..proofs_notes import ClaimResult, Recheck
from .output import print_table, say


def describe(result: Recheck) -> None:
    print_table(("claim", "verdict", "statement and grounds"), map(_row, result.claims))
    counts = Counter(claim.verdict for claim in result.claims)
    summary = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
    say(f"\n{summary}, in {result.seconds:.1f} s.")
    others = [claim.id for claim in result.claims if claim.verdict != claim.recorded]
    say(f"Not as the notes record: {', '.join(others)}." if others else "All are as the notes record.")


def _row(claim: ClaimResult) -> tuple[str, str, str]:
    verdict = (
        claim.verdict if claim.verdict == claim.recorded else f"{claim.verdict}\n(notes: {claim.recorded})"
    )
    searched = "; ".join(claim.range)
    if claim.counterexample is not None:
        grounds = f"fails on {_brief(claim.counterexample)}: {claim.reason}\nfound among: {searched}"
    else:
        grounds = f"{claim.reason}: {searched}" if searched else claim.reason
    return claim.id, verdict, f"{claim.statement}\n{grounds}\n"


def _brief(instance: Instance) -> str:
    """A small instance in one line, with each weight after a colon."""
    if not isinstance(instance, TSS | ETSS | PrExt | TwoSim):
        return str(instance.fields())
    names = instance.nodes
    edges = [f"{names[u]}-{names[v]}" for u, v in instance.edges]
    if isinstance(instance, TSS):
        parts = {"nodes": _weighted(names, instance.weights), "edges": edges}
    elif isinstance(instance, ETSS):
        parts = {"edges": _weighted(edges, instance.weights)}
    elif isinstance(instance, PrExt):
        parts = {"nodes": list(names), "edges": edges, "precolored": [names[v] for v in instance.precolored]}
    else:
        parts = {"edges": edges, "M1": [edges[e] for e in instance.m1], "M2": [edges[e] for e in instance.m2]}
    if instance.bound is not None:
        parts["bound"] = [str(instance.bound)]
    return ", ".join(f"{key} {' '.join(items) or 'none'}" for key, items in parts.items())


def _weighted(names: Iterable[str], weights: Iterable[int]) -> list[str]:
    return [f"{name}:{weight}" for name, weight in zip(names, weights, strict=True)]
