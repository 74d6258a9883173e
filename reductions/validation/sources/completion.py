"""Filling in a draft so that it meets the problem's axioms, with the SAT solver."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import pairwise

from ....problems.cnf import FALSE, TRUE
from ....problems.logic.circuit import Number
from ....problems.logic.grounding import Grounded, Grounder, value_in
from ....problems.logic.terms import INT, Symbol, Term
from ....solvers import sat
from .draft import Cell, Draft, cells_of


class Completions:
    """The ways to give the `free` symbols values, beside a draft's other facts.

    A number without an upper end goes up to `most`.
    """

    def __init__(self, draft: Draft, free: Sequence[Symbol], most: int, axioms: Iterable[Term]) -> None:
        self._draft = draft
        sizes, tables = draft.vocabulary.bind(draft.structure())
        self._grounder = grounder = Grounder(sizes, {s: t for s, t in tables.items() if s not in free})
        for symbol in free:
            grounder.declare(symbol, most)
        for axiom in axioms:
            grounder.require(axiom)
        self._cells: dict[Cell, Grounded] = {
            cell: grounder.unknown[symbol][cell[1]]
            for symbol in free
            for cell in cells_of(symbol, draft.sizes)
        }

    def all(self, interchangeable: Sequence[str] = ()) -> Iterator[Draft]:
        """Every completion, less some that only renumber the items of the given sorts."""
        for sort in interchangeable:
            for a, b in pairwise(range(self._draft.sizes[sort])):
                self._order(sort, {a: b, b: a})
        formula = self._grounder.formula
        choices = [x for grounded in self._cells.values() for x in _literals(grounded)]
        with sat.cadical(formula.clauses()) as solver:
            while sat.solve_within(solver):
                model = sat.model_of(solver, formula)
                yield self._read(model)
                solver.add_clause([FALSE, *(-x if x in model else x for x in choices)])

    def near(self, wished: Draft, rng: random.Random, firm: Set[Cell] = frozenset()) -> Draft | None:
        """A completion that keeps the `firm` cells of a draft, and many of the others."""
        wishes = {
            x: cell in firm for cell, g in self._cells.items() for x in _being(g, wished.facts.get(cell, 0))
        }
        formula = self._grounder.formula
        with sat.cadical(formula.clauses()) as solver:
            order = rng.sample(list(wishes), len(wishes))
            while (found := sat.solve_within(solver, order, conflicts=2_000)) is False:
                core = [x for x in solver.get_core() or () if not wishes[x]]
                if not core:
                    return None
                order.remove(rng.choice(core))
            return self._read(sat.model_of(solver, formula)) if found else None

    def _read(self, model: Set[int]) -> Draft:
        return self._draft.changed({cell: int(value_in(model, g)) for cell, g in self._cells.items()})

    def _order(self, sort: str, swap: dict[int, int]) -> None:
        """Keep a completion only if it is lexicographically no larger than its image under a swap."""
        formula, circuit = self._grounder.formula, self._grounder.circuit
        same_so_far = TRUE
        for (name, at), own in self._cells.items():
            symbol = self._draft.vocabulary.instance_symbols[name]
            moved = (swap.get(p, p) if s.name == sort else p for s, p in zip(symbol.domain, at, strict=True))
            image = self._grounder.unknown[symbol][tuple(moved)]
            if symbol.sort.name == sort and symbol.sort is not INT:
                image = {p: image[swap.get(p, p)] for p in image}
            for x, y in zip(_literals(own), _literals(image), strict=True):
                if x != y:
                    formula.add(-same_so_far, -x, y)
                    same_so_far = circuit.all([same_so_far, circuit.any([x, -y])])


def _literals(grounded: Grounded) -> list[int]:
    if isinstance(grounded, Number):
        return [x for ladder in grounded.ladders for _, x in ladder]
    return list(grounded.values()) if isinstance(grounded, dict) else [grounded]


def _being(grounded: Grounded, value: int) -> list[int]:
    """The literals that say that a cell has this value."""
    if isinstance(grounded, Number):
        return [x for x in (grounded.reaches(value), -grounded.reaches(value + 1)) if x not in (TRUE, FALSE)]
    if isinstance(grounded, dict):
        return [grounded[value]] if value in grounded else []
    return [grounded if value else -grounded]
