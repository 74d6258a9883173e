"""A digest of what a definition says, which ties certificates to it."""

from __future__ import annotations

import hashlib
from functools import cache

from ..logic.terms import Term
from ..logic.vocabulary import Vocabulary


def fingerprint(p: Vocabulary) -> str:
    """Comments, messages and the names of Python variables do not count."""
    symbols = [
        [(s.name, [sort.name for sort in s.domain], s.sort.name, s.symmetric) for s in group.values()]
        for group in (p.instance_symbols, p.witness_symbols)
    ]
    conditions = [[_digest(term) for _, term in group] for group in (p.axioms, p.requirements)]
    return _sha256([[(sort.name, sort.named) for sort in p.sorts.values()], symbols, conditions])


@cache
def _digest(term: Term) -> str:
    """Variables occur only within binders, which number them."""
    data = term.data
    if term.op == "apply":
        b = data.binder
        data = [b.kind, *map(_digest, [*b.variables, b.condition, b.value])] if b else data.name
    return _sha256([term.op, term.sort.name, data, *map(_digest, term.parts)])


def _sha256(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()
