"""What has to be proved of rules, stated in the source's words alone.

Both symbolic strengths prove these same obligations. proofs_notes/encodings.md argues the restrictions.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

from ...problems.logic.binders import every, first, kind_of, largest, some, total
from ...problems.logic.terms import BOOL, INT, TRUE, Sort, Symbol, Term, all_of, lift, subterms
from ...problems.logic.vocabulary import Vocabulary
from .definition import Definition, Item, NotSymbolic, Rule
from .labels import MOST_LABELS, Labels, interval
from .translation import Translation


@dataclass(frozen=True)
class Slots:
    """The labels of an unknown schedule. They may be renamed at will."""

    length: Symbol
    jobs: Sequence[tuple[Term, Term]]
    """For each kind of job, its slot and the condition that it exists."""
    most: int | None
    """A number of slots that no schedule within the bound exceeds."""

    @property
    def sort(self) -> Sort:
        return self.length.domain[0]


@dataclass(frozen=True)
class Obligation:
    """Wherever the premises hold, so does each goal."""

    name: str
    premises: Sequence[Term]
    goals: Sequence[tuple[str, Term]]
    unknowns: Sequence[Symbol] = ()
    """The symbols of the witness that the premises speak of."""
    witness: Mapping[Symbol, Sequence[Rule]] = field(default_factory=dict)
    """How those make up the target's witness, if it is the target's."""
    slots: Slots | None = None
    at_absent: Mapping[Symbol, Term] = field(default_factory=dict)

    @property
    def subject(self) -> str:
        return self.name if self.name == "construction" else f"{self.name} map"


def obligations(rules: Definition) -> list[Obligation]:
    """The target is an instance in the promised class, and each map takes witnesses to witnesses."""
    if not (rules.forward and rules.backward):
        raise NotSymbolic("a symbolic proof needs both witness maps")
    premises = [term for _, term in rules.source.axioms] + [stated.formula for stated in rules.assumptions]
    premises += rules.source.normal_form
    unfold = unfolding(rules)
    goals = [(f"{rule.symbol.name} names an item", unfold.well_formed(rule)) for rule in rules.construction]
    goals += [
        (f"`first` has {s.name} to choose from", unfold(some(s.variable(), True))) for s in _searched(rules)
    ]
    goals += [(text, unfold(axiom)) for text, axiom in rules.target.axioms]
    goals += [(f"it is {p.property.name}", unfold(p.formula)) for p in rules.provable_promises]
    return [
        Obligation("construction", premises, _open(goals)),
        _forward(rules, premises),
        _backward(rules, premises),
    ]


def _searched(rules: Definition) -> list[Sort]:
    """The target sorts that a `first` ranges over. The translation takes it to name an item."""
    target = rules.target
    terms = [term for rule in (*rules.forward, *rules.backward) for term in (rule.head, rule.value)]
    terms += [term for _, term in (*target.axioms, *target.requirements)] + [
        p.formula for p in rules.promises
    ]
    found = {term.sort for term in subterms(*terms) if kind_of(term) == "first"}
    return [sort for sort in target.sorts.values() if sort in found]


def unfolding(
    rules: Definition,
    sorts: Sequence[Sort] = (),
    items: Sequence[Item] = (),
    more: Sequence[Rule] = (),
    symbols: Sequence[Symbol] = (),
) -> Translation:
    """The translation of the construction, and of some further sorts, items, rules and symbols."""
    return Translation(
        [*(sort for sort in rules.target.sorts.values() if not sort.labels), *sorts],
        [*rules.items, *items],
        [*rules.built_symbols, *symbols, *(rule.symbol for rule in more)],
        [*rules.construction, *more],
    )


def _forward(rules: Definition, premises: list[Term]) -> Obligation:
    source = rules.source
    unknowns = list(source.witness_symbols.values())
    jobs = [(source.slot(source.slot.domain[0].variable()), TRUE)] if _slot_sort(source) else []
    known, slots = _is_witness(source, jobs, lambda term: term)
    goals = _mapped(rules, rules.forward, rules.target, [], [])[1]
    return Obligation("forward", [*premises, *known], goals, unknowns + _length(slots), {}, slots)


def _is_witness(
    side: Vocabulary, jobs: Sequence[tuple[Term, Term]], unfold: Callable[[Term], Term]
) -> tuple[list[Term], Slots | None]:
    """A side's requirements as premises. Of a slot's length it is enough to know that its jobs fit."""
    if not _slot_sort(side):
        return [unfold(term) for _, term in side.requirements], None
    job, s = side.slot.domain[0].variable(), side.slots.variable()
    length = Symbol("length", (side.slots,), INT, lift(0), unfold(largest(job, side.weight(job))))
    (_, apart), _ = side.requirements
    fits = every(job, side.weight(job) <= length(side.slot(job))) & every(s, length(s) >= 0)
    ends = interval(unfold(side.bound))
    most = max(ends[1], 1) if ends and ends[1] <= MOST_LABELS else None
    return [*map(unfold, [apart, fits, total(s, length(s)) <= side.bound])], Slots(length, jobs, most)


def _length(slots: Slots | None) -> list[Symbol]:
    return [slots.length] if slots else []


def _backward(rules: Definition, premises: list[Term]) -> Obligation:
    """The target's witness is unknown: one fresh symbol for each of its symbols and each choice of tags."""
    target, base = rules.target, unfolding(rules)
    unknowns: list[Symbol] = []
    witness: dict[Symbol, list[Rule]] = {}
    needs: list[Term] = []

    def pieces(symbol: Symbol) -> list[Rule]:
        if any(s in end.uses for end in (symbol.low, symbol.high) if end is not None for s in witness):
            raise NotSymbolic(f"the range of {symbol.name} depends on another part of the witness")
        found = []
        low, high = (None if end is None else base(end) for end in (symbol.low, symbol.high))
        for items in product(*(base.items[sort] for sort in symbol.domain)):
            arguments = [[sort.variable() for sort in item.tag.domain] for item in items]
            variables = [x for own in arguments for x in own]
            name = "_".join([symbol.name, *(item.tag.name for item in items)])
            unknowns.append(Symbol(name, tuple(x.sort for x in variables), symbol.sort, low, high))
            head = symbol(*(item.tag(*own) for item, own in zip(items, arguments, strict=True)))
            found.append(Rule(head, unknowns[-1](*variables)))
        return found

    for symbol in target.witness_symbols.values():
        if symbol.sort not in base.items:
            witness[symbol] = pieces(symbol)
            continue
        # Any function to items is the first match in some relation.
        graph = Symbol(symbol.name, (*symbol.domain, symbol.sort), BOOL)
        *at, value = (sort.variable() for sort in graph.domain)
        needs.append(every(*at, some(value, graph(*at, value))))
        witness[graph], witness[symbol] = pieces(graph), []
        for items in product(*(base.items[sort] for sort in symbol.domain)):
            tags = [item.tag(*(sort.variable() for sort in item.tag.domain)) for item in items]
            witness[symbol].append(Rule(symbol(*tags), first(value, graph(*tags, value))))

    jobs, absent = [], {}
    if sort := _slot_sort(target):
        jobs = [(rule.value, base.exists(rule.head.parts[0])) for rule in witness[target.slot]]
        unknowns.append(Symbol("slot_of_nothing", (), sort))
        absent = {target.slot: unknowns[-1]()}
    given = [rule for own in witness.values() for rule in own]
    unfold, goals = _mapped(rules, rules.backward, rules.source, given, list(witness), absent)
    known, slots = _is_witness(target, jobs, unfold)
    premises = [*premises, *map(unfold, needs), *known]
    return Obligation("backward", premises, goals, unknowns + _length(slots), witness, slots, absent)


def _mapped(
    rules: Definition,
    mapping: Sequence[Rule],
    side: Vocabulary,
    given: list[Rule],
    symbols: list[Symbol],
    at_absent: Mapping[Symbol, Term] | None = None,
) -> tuple[Translation, list[tuple[str, Term]]]:
    """The goals that a map makes a witness of one side. The labels that it gives out become tags."""
    sort, labels, relabeled, ranges = _slot_sort(side), Labels(rules), [], []
    for rule in mapping:
        if sort and rule.head.sort is sort:
            value, in_range = labels.of(rule.value, sort)
            ranges.append((rule, in_range))
            rule = Rule(rule.head, value)
        relabeled.append(rule)
    more = [*given, *relabeled, *labels.rules]
    unfold = unfolding(
        rules, [sort] if sort else [], labels.items, more, [*symbols, *side.witness_symbols.values()]
    )
    unfold.at_absent |= at_absent or {}
    goals = [(f"{rule.symbol.name} names an item", unfold.well_formed(rule)) for rule in relabeled]
    for rule, in_range in ranges:
        there = all_of(*map(unfold.exists, rule.head.parts))
        goals.append(("the slots are those foreseen", every(*rule.variables, there >> unfold(in_range))))
    return unfold, _open([*goals, *((text, unfold(term)) for text, term in side.requirements)])


def _slot_sort(side: Vocabulary) -> Sort | None:
    labels = [sort for sort in side.sorts.values() if sort.labels]
    if labels and not side.is_schedule:
        raise NotSymbolic(f"the {labels[0].name} are labels, which proofs know only as a schedule's slots")
    return labels[0] if labels else None


def _open(goals: Sequence[tuple[str, Term]]) -> list[tuple[str, Term]]:
    return [(text, goal) for text, goal in goals if goal is not TRUE]
