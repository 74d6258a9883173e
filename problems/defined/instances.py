"""An instance of a defined problem: its validation, its witness test and its CNF encoding."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self

from ..cnf import TRUE
from ..errors import InputError, integer, record, shown
from ..instance import Encoding, Instance, Json, Witness
from ..logic.binders import kind_of
from ..logic.circuit import Number
from ..logic.evaluation import Evaluator
from ..logic.grounding import Grounder
from ..logic.terms import BOOL, INT, Term
from ..logic.vocabulary import Structure, Tables

if TYPE_CHECKING:
    from .definition import DefinedProblem

ENCODING = "logic/1"


@dataclass(frozen=True, eq=False, repr=False)
class DefinedInstance(Instance):
    """An instance of a defined problem. Each field of its JSON is an attribute, with tuples for lists."""

    definition: DefinedProblem
    parts: Structure
    """Without the bound."""
    bound: int | None = None
    _clauses: Any = field(default=None)
    """A formula's clauses as they were written."""

    def __post_init__(self) -> None:
        p = self.definition.symbols
        vars(self)["problem"] = self.definition.name
        axioms = p.axioms
        if self.bound is None:
            axioms = [axiom for axiom in axioms if p.instance_symbols.get("bound") not in axiom[1].uses]
        elif "bound" not in p.instance_symbols:
            raise InputError(f"a {self.problem} instance has no bound")
        else:
            integer(self.bound, "the bound")
        if broken := self._broken(axioms, self.bounded):
            raise InputError(f"this is no {self.problem} instance: {broken}")

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or "definition" not in vars(self):
            raise AttributeError(name)
        if name not in self.definition.keys:
            known = ", ".join(self.definition.keys)
            raise AttributeError(f"a {self.problem} instance has no {name!r}; it has {known}")
        return vars(self).setdefault(name, frozen(self.fields()[name]))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.definition, self.parts, self.bound, self._clauses)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DefinedInstance) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<{json.dumps(self.to_json())}>"

    @cached_property
    def bounded(self) -> Structure:
        """The parts with the bound, if there is one."""
        limit = {} if self.bound is None else {"bound": self.bound}
        return replace(self.parts, tables={**self.parts.tables, **limit})

    def with_bound(self, bound: int | None) -> Self:
        return self if bound == self.bound else replace(self, bound=bound)

    def fields(self) -> Json:
        as_written = {} if self._clauses is None else {"clauses": list(map(list, self._clauses))}
        return self.definition.write(self.parts) | as_written

    def canonical(self) -> Any:
        return self.fields() if self.definition.shipped else [self.definition.fingerprint, self.fields()]

    @property
    def size(self) -> tuple[int, ...]:
        facts = magnitude = 0
        for key, table in self.bounded.tables.items():
            symbol = self.definition.symbols.instance_symbols[key]
            if symbol.sort is BOOL:
                facts += len(table) if symbol.domain else table
            elif symbol.sort is INT:
                values = table.values() if isinstance(table, dict) else table if symbol.domain else [table]
                magnitude += sum(map(abs, values))
        return sum(self.parts.sizes.values()), facts, magnitude

    def as_witness(self, value: object) -> Witness:
        """The JSON of a witness that is written with sets, generators or names that are no strings."""
        return self.definition.witness(self, self.definition.tables(self, plain(value), loose=True))

    def stated_fault(self, witness: Witness) -> str | None:
        """Like `fault`, without the plain test."""
        try:
            structure, tables = self.definition.structure(self), self.definition.tables(self, witness)
        except InputError as error:
            return str(error)
        return self._broken(self.definition.symbols.requirements, structure, tables)

    def fault(self, witness: Witness) -> str | None:
        fault, test = self.stated_fault(witness), self.definition.plain_test
        if fault is None and test is not None and not test(self, self.as_witness(witness)):
            return "the witness meets the requirements, but the plain test rejects it"
        return fault

    def _broken(
        self, conditions: Sequence[tuple[str, Term]], structure: Structure, witness: Tables | None = None
    ) -> str | None:
        """The first condition that fails, and where."""
        p = self.definition.symbols
        evaluator = Evaluator(*p.bind(structure, witness))
        for text, term in conditions:
            if not evaluator.value(term):
                place = ""
                if term.op == "not" and kind_of(term.parts[0]) == "some":
                    binder = term.parts[0].data.binder
                    row = next(evaluator.rows(binder.variables, binder.condition, binder.variables)())
                    place = " at " + ", ".join(
                        f"{x.sort.name.removesuffix('s')} {_label(structure, x.sort.name, position)}"
                        for x, position in zip(binder.variables, row, strict=True)
                    )
                return f"{shown(text)} fails{place}"
        return None

    def encode(self, hints: Mapping[str, Any] | None = None) -> Encoding:
        record(hints or {}, "the hints", [])
        p, structure = self.definition.symbols, self.definition.structure(self)
        grounder = Grounder(*p.bind(structure))
        for symbol in p.witness_symbols.values():
            grounder.declare(symbol)
        for _, requirement in p.requirements:
            grounder.require(requirement)

        def decode(model: Set[int]) -> Witness:
            tables = {key: grounder.table_in(model, symbol) for key, symbol in p.witness_symbols.items()}
            return self.definition.witness(self, tables)

        unknowns = [value for table in grounder.unknown.values() for value in table.values()]
        choices = [x for value in unknowns for x in _variables(value) if x > TRUE]
        return Encoding(ENCODING, grounder.formula, decode, choices)


def _label(structure: Structure, sort: str, position: int) -> str:
    return shown(structure.names[sort][position]) if sort in structure.names else str(position)


def _variables(unknown: Any) -> Iterable[int]:
    if isinstance(unknown, Number):
        return [literal for ladder in unknown.ladders for _, literal in ladder]
    return unknown.values() if isinstance(unknown, dict) else [unknown]


def frozen(data: Any) -> Any:
    """JSON that cannot be changed."""
    if isinstance(data, dict):
        return MappingProxyType(data)
    return tuple(map(frozen, data)) if isinstance(data, list | tuple) else data


def plain(value: Any) -> Any:
    """Lists for all iterables, but tuples stay, since they may be names. Sets get a fixed order."""
    if isinstance(value, dict | MappingProxyType):
        return {key: plain(entry) for key, entry in value.items()}
    if isinstance(value, str) or not isinstance(value, Iterable):
        return value
    entries = map(plain, sorted(value, key=repr) if isinstance(value, set | frozenset) else value)
    return tuple(entries) if isinstance(value, tuple) else list(entries)
