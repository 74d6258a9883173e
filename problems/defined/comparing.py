"""Comparing a problem's requirements with its plain witness test, by brute force."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from itertools import compress, islice, product
from typing import Any

from ..instance import Instance, Witness
from ..logic.evaluation import Evaluator, Table
from ..logic.terms import BOOL, INT, Symbol
from .instances import DefinedInstance
from .tables import Items


def candidates(instance: DefinedInstance, most: int = 4096) -> Iterator[Witness]:
    """Everything of a witness's form that is within the declared ranges; nothing if that is above `most`."""
    problem = instance.definition
    structure, symbols = problem.structure(instance), problem.symbols.witness_symbols
    evaluator, items = Evaluator(*problem.symbols.bind(structure)), Items.of(structure)
    keys = [list(items.keys(symbol.domain)) for symbol in symbols.values()]
    values = [_values(symbol, evaluator)[: most + 1] for symbol in symbols.values()]
    places = [own for own, listed in zip(values, keys, strict=True) for _ in listed]
    amount = 1
    for own in places:
        amount = min(amount * len(own), most + 1)
    for choice in map(iter, product(*places)) if amount <= most else ():
        tables = {
            name: _table(symbol, listed, list(islice(choice, len(listed))))
            for (name, symbol), listed in zip(symbols.items(), keys, strict=True)
        }
        yield problem.witness(instance, tables)


def disagreement(instance: Instance, most: int = 4096) -> str | None:
    """A candidate that only one of the two tests accepts, in words. None without a plain test."""
    if not isinstance(instance, DefinedInstance) or (test := instance.definition.plain_test) is None:
        return None
    for witness in candidates(instance, most):
        text, fault = json.dumps(witness), instance.stated_fault(witness)
        if test(instance, witness):
            if fault:
                return f"the plain test of {instance.problem} accepts {text}, but {fault}"
        elif not fault:
            return f"the requirements of {instance.problem} accept {text}, but its plain test does not"
    return None


def _values(symbol: Symbol, evaluator: Evaluator) -> Sequence[int]:
    if symbol.sort is INT and symbol.low is not None and symbol.high is not None:
        return range(evaluator.value(symbol.low), evaluator.value(symbol.high) + 1)
    return (False, True) if symbol.sort is BOOL else range(evaluator.sizes[symbol.sort])


def _table(symbol: Symbol, keys: Sequence[Any], values: Sequence[int]) -> Table:
    if not symbol.domain:
        return values[0]
    return list(compress(keys, values)) if symbol.sort is BOOL else dict(zip(keys, values, strict=True))
