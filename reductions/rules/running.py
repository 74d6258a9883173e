"""The first reading of rules: run on an instance.

A tag applied to arguments for which it makes no item gives `ABSENT`. No relation holds of that, an
integer function is 0 there, and a function to items gives `ABSENT` again.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from ...problems.logic.evaluation import Evaluator, Table, key_of
from ...problems.logic.terms import BOOL, INT, TRUE, Sort, Symbol
from ...problems.logic.vocabulary import Structure, Tables, Vocabulary
from ..reduction import Origin
from .definition import Definition, Item, Rule

ABSENT = -1


class IllFormed(ValueError):
    """The rules do not describe an instance or a witness here."""


class _Total(dict[Any, Any]):
    """A function's table, with one value for all other arguments."""

    other: Any = ABSENT

    def __missing__(self, key: Any) -> Any:
        return self.other


class Run:
    """The target that the rules build from one source, and the maps between their witnesses."""

    def __init__(self, rules: Definition, source: Structure, evidence: Mapping[Symbol, Table]) -> None:
        self.rules, self.source = rules, source
        self.sizes, self.tables = rules.source.bind(source)
        self.tables = {s: self._total(s, table) for s, table in self.tables.items()} | dict(evidence)
        self.sizes |= {sort: 0 for sort in rules.target.sorts.values() if not sort.labels}
        self.evaluator = Evaluator(self.sizes, self.tables)
        for item in rules.items:
            rows = sorted(self.evaluator.rows(item.variables, item.when, item.variables)())
            start = self.sizes[item.tag.sort]
            self.tables[item.tag] = _Total(
                zip(map(key_of, rows), range(start, start + len(rows)), strict=True)
            )
            self.sizes[item.tag.sort] += len(rows)
        self._build(rules.target.instance_symbols.values())

    @cached_property
    def target(self) -> Structure:
        side = self.rules.target
        sorts = [sort for sort in side.sorts.values() if not sort.labels]
        return Structure(
            {sort.name: self.sizes[sort] for sort in sorts},
            {name: self.tables[symbol] for name, symbol in side.instance_symbols.items()},
            {sort.name: self._names(sort) for sort in sorts if sort.named},
        )

    def forward(self, witness: Tables) -> Tables:
        return self._map(self.rules.forward, self.rules.source, self.rules.target, witness)

    def backward(self, witness: Tables) -> Tables:
        return self._map(self.rules.backward, self.rules.target, self.rules.source, witness)

    def assembled(self, rules: Mapping[Symbol, Sequence[Rule]], pieces: Mapping[Symbol, Table]) -> Tables:
        """A witness of the target, from the tables that its rules speak of."""
        tables = {**self.tables, **pieces}
        for symbol, own in rules.items():
            tables[symbol] = _table(symbol, own, Evaluator(self.sizes, tables))
        return {name: tables[symbol] for name, symbol in self.rules.target.witness_symbols.items()}

    def origins(self) -> dict[str, dict[str, Origin]]:
        found: dict[str, list[Origin]] = {sort: [] for sort in self.target.sizes}
        for item in self.rules.items:
            found[item.tag.sort.name] += [Origin(item.tag.name, names) for names in self._arguments(item)]
        return {sort: dict(zip(self.target.names_of(sort), found[sort], strict=True)) for sort in found}

    def unmet_claim(self) -> str | None:
        """A size that the target exceeds, or a promise that the rules' own evidence does not bear out."""
        for sort, term in self.rules.sizes.items():
            if self.target.sizes[sort] > (most := self.evaluator.value(term)):
                return f"the target has {self.target.sizes[sort]} {sort}, more than the {most} claimed"
        for promise in self.rules.provable_promises:
            if promise.symbol:
                self._build([promise.symbol])
                if not self.evaluator.value(promise.formula):
                    return (
                        f"the rules for {promise.symbol.name} do not show that it is {promise.property.name}"
                    )
        return None

    def _build(self, symbols: Iterable[Symbol]) -> None:
        for symbol in symbols:
            self.tables[symbol] = _table(symbol, self.rules.construction, self.evaluator)

    def _map(self, rules: Sequence[Rule], given: Vocabulary, made: Vocabulary, witness: Tables) -> Tables:
        tables = {s: self._total(s, witness[name], True) for name, s in given.witness_symbols.items()}
        evaluator = Evaluator(self.sizes, {**self.tables, **tables})
        labels: dict[tuple[Sort, int], int] = {}
        return {name: _table(s, rules, evaluator, labels) for name, s in made.witness_symbols.items()}

    def _total(self, symbol: Symbol, table: Table, always: bool = False) -> Table:
        """A function's table that also answers for what is no item, as `first` of nothing is."""
        if (
            symbol.sort is BOOL
            or not symbol.domain
            or (all(map(self.sizes.get, symbol.domain)) and not always)
        ):
            return table
        total = _Total(table if isinstance(table, Mapping) else enumerate(table))
        total.other = next(iter(total.values()), 0) if symbol.sort.labels else 0
        if symbol.sort in self.rules.target.sorts.values() and not symbol.sort.labels:
            total.other = ABSENT
        return total

    def _arguments(self, item: Item) -> list[tuple[str, ...]]:
        names = [self.source.names_of(sort.name) for sort in item.tag.domain]
        if len(names) == 1:
            return [(names[0][key],) for key in self.tables[item.tag]]
        return [tuple(own[p] for own, p in zip(names, key, strict=True)) for key in self.tables[item.tag]]

    def _names(self, sort: Sort) -> list[str]:
        """Copies keep their names, and other items take primes until theirs are free."""
        items = [item for item in self.rules.items if item.tag.sort is sort]
        names: dict[Item, list[str]] = {}
        taken: set[str] = set()
        for item in sorted(items, key=lambda item: not item.keeps_name):
            names[item] = []
            for arguments in self._arguments(item):
                name = ",".join(arguments)
                if not item.keeps_name:
                    name = f"{item.tag.name}({name})" if arguments else item.tag.name
                while name in taken:
                    name += "'"
                taken.add(name)
                names[item].append(name)
        return [name for item in items for name in names[item]]


def _table(
    symbol: Symbol, rules: Sequence[Rule], evaluator: Evaluator, labels: dict[Any, int] | None = None
) -> Table:
    rules = [rule for rule in rules if rule.symbol is symbol]
    if symbol.sort is BOOL:
        facts = [
            row
            for rule in rules
            for row in evaluator.rows(rule.variables, rule.value, rule.head.parts)()
            if ABSENT not in row
        ]
        if symbol.symmetric:
            facts = [row if row[0] <= row[1] else row[::-1] for row in facts]
        keys = list(dict.fromkeys(facts if len(symbol.domain) != 1 else map(key_of, facts)))
        return keys if symbol.domain else bool(keys)
    table = _Total()
    table.other = 0 if symbol.sort is INT else ABSENT
    for rule in rules:
        size = None if rule.value.sort.labels else evaluator.sizes.get(rule.value.sort)
        for key, value in _values(rule, evaluator):
            if size is not None and not 0 <= value < size:
                raise IllFormed(f"{symbol.name} gets a value that is none of the {rule.value.sort.name}")
            if labels is not None and symbol.sort.labels:
                value = labels.setdefault((rule.value.sort, value), len(labels))
            table[key] = value
    return table if symbol.domain else table[()]


def _values(rule: Rule, evaluator: Evaluator) -> Iterable[tuple[Any, Any]]:
    """The keys and values that a function's rule gives."""
    if len(rule.tags) == 1 and (tag := rule.tags[0]):
        value = evaluator.rows((), TRUE, [rule.value], rule.head.parts[0].parts)
        keys = evaluator.tables[tag].items()
        if len(tag.domain) == 1:
            return [(position, next(value(key))[0]) for key, position in keys]
        return [(position, next(value(*key))[0]) for key, position in keys]
    rows = evaluator.rows(rule.variables, TRUE, [rule.value, *rule.head.parts])()
    return [(key_of(row[1:]), row[0]) for row in rows if ABSENT not in row[1:]]
