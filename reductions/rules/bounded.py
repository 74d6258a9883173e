"""The second reading of rules: one CNF formula for an obligation on all sources up to a size.

proofs_notes/encodings.md argues the renamings that the formula takes for granted.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Set
from itertools import pairwise, product

from ...problems.cnf import Formula
from ...problems.logic.binders import ordered_sorts
from ...problems.logic.evaluation import Table
from ...problems.logic.grounding import Grounder
from ...problems.logic.terms import BOOL, INT, Sort, Symbol, Term, all_of
from ...problems.logic.vocabulary import Structure
from .definition import Definition
from .obligations import Obligation, Slots


class Grounding:
    """The premises of an obligation as clauses; after `deny_goals`, a model is a counterexample."""

    def __init__(
        self, obligation: Obligation, sizes: Mapping[Sort, int], tables: Mapping[Symbol, Table]
    ) -> None:
        self.obligation = obligation
        sizes, slots = dict(sizes), obligation.slots
        self._jobs = list(_jobs(slots, sizes)) if slots else []
        if slots:
            sizes[slots.sort] = slots.most or max(1, len(self._jobs))
        self.grounder = Grounder(sizes, tables)

    @classmethod
    def up_to(cls, size: int, rules: Definition, obligation: Obligation) -> Grounding:
        """Of an unknown source with at most `size` items of each kind, and no larger number."""
        sorts = [sort for sort in rules.source.sorts.values() if not sort.labels]
        self = cls(obligation, dict.fromkeys(sorts, size), {})
        for sort in sorts:
            self.grounder.declare_size(sort)
        for symbol in (*rules.source.instance_symbols.values(), *(a.symbol for a in rules.assumptions)):
            if symbol:
                self.grounder.declare(symbol, size)
        self._put_constants_first()
        return self._with_premises()

    @classmethod
    def at(
        cls, obligation: Obligation, sizes: Mapping[Sort, int], tables: Mapping[Symbol, Table]
    ) -> Grounding:
        """Of one known source."""
        return cls(obligation, sizes, tables)._with_premises()

    @property
    def formula(self) -> Formula:
        return self.grounder.formula

    def deny_goals(self) -> Grounding:
        self.grounder.require(~all_of(*(goal for _, goal in self.obligation.goals)))
        return self

    def source_in(self, model: Set[int], rules: Definition) -> Structure:
        sorts = [sort for sort in rules.source.sorts.values() if not sort.labels]
        return Structure(
            {sort.name: self.grounder.size_in(model, sort) for sort in sorts},
            {name: self.grounder.table_in(model, s) for name, s in rules.source.instance_symbols.items()},
        )

    def unknowns_in(self, model: Set[int]) -> dict[Symbol, Table]:
        return {symbol: self.grounder.table_in(model, symbol) for symbol in self.obligation.unknowns}

    def _with_premises(self) -> Grounding:
        for symbol in self.obligation.unknowns:
            self.grounder.declare(symbol)
        if slots := self.obligation.slots:
            self._sort_slots(slots) if slots.most else self._name_slots()
        for premise in self.obligation.premises:
            self.grounder.require(premise)
        return self

    def _sort_slots(self, slots: Slots) -> None:
        for longer, shorter in pairwise(self.grounder.unknown[slots.length].values()):
            self.grounder.circuit.require_at_most(shorter, longer)

    def _name_slots(self) -> None:
        """There is a slot for each job, and a slot in use is that of its first job."""
        jobs = [
            (self.grounder.ground(slot, at), self.grounder.ground(there, at))
            for slot, there, at in self._jobs
        ]
        for own, (sits, exists) in enumerate(jobs):
            for slot, (leader_sits, leader_exists) in enumerate(jobs):
                for needed in [leader_sits[slot], leader_exists] if slot <= own else [-exists]:
                    self.formula.add(-exists, -sits[slot], needed)

    def _put_constants_first(self) -> None:
        """Where nothing depends on the order of the items, those that the source singles out come first."""
        ordered = ordered_sorts(*self.obligation.premises, *(goal for _, goal in self.obligation.goals))
        earlier: list[Sort] = []
        for symbol, table in self.grounder.unknown.items():
            if not symbol.domain and symbol.sort not in (BOOL, INT, *ordered):
                for position, literal in table[()].items():
                    if position > earlier.count(symbol.sort):
                        self.formula.add(-literal)
                earlier.append(symbol.sort)


def _jobs(slots: Slots, sizes: Mapping[Sort, int]) -> Iterator[tuple[Term, Term, dict[Term, int]]]:
    for slot, there in slots.jobs:
        for positions in product(*(range(sizes[x.sort]) for x in slot.free)):
            yield slot, there, dict(zip(slot.free, positions, strict=True))
