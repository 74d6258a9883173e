"""The steps that an author lays out for a proof for all sizes.

Each is proved from an obligation's premises and the steps before it, and only then joins the premises. So
a wrong step costs the proof, and never makes a wrong one. Induction is sound since each sort is finite:
if a statement fails anywhere, it fails at a first and at a last item.
"""

from __future__ import annotations

from dataclasses import replace

from ...problems.logic.binders import every
from ...problems.logic.terms import TRUE, Term, substituted
from . import all_sizes
from .all_sizes import Query
from .definition import Definition, Step
from .obligations import Obligation, _translation


def queries(rules: Definition, obligation: Obligation) -> list[Query]:
    """Those of the obligation's steps, and then its own. Steps without a witness are the construction's."""
    given = [rule for own in obligation.witness.values() for rule in own]
    unfold = _translation(rules, more=given, symbols=list(obligation.witness))
    found: list[Query] = []
    for step in rules.steps:
        if (subject := _subject(rules, step)) in (obligation.name, "construction"):
            statement = unfold(step.statement)
            if subject == obligation.name:
                goal = every(*statement.free, _hypothesis(step, statement) >> statement)
                found += all_sizes.queries(replace(obligation, goals=[(step.text, goal)]))
            obligation = replace(
                obligation, premises=[*obligation.premises, every(*statement.free, statement)]
            )
    return found + all_sizes.queries(obligation)


def _subject(rules: Definition, step: Step) -> str:
    for name, side in (("backward", rules.target), ("forward", rules.source)):
        if any(symbol in step.statement.uses for symbol in side.witness_symbols.values()):
            return name
    return "construction"


def _hypothesis(step: Step, statement: Term) -> Term:
    if (x := step.induction) is None or x not in statement.free:
        return TRUE
    fresh = {y: y.sort.variable() for y in statement.free}
    before = fresh[x] > x if step.downward else fresh[x] < x
    return every(*fresh.values(), before >> substituted(statement, fresh))
