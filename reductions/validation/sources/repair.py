"""From a random draft to a source, by drawing again what breaks an axiom (Moser and Tardos, 2010)."""

from __future__ import annotations

import random
from collections.abc import Iterator, Set

from ....problems.logic.binders import kind_of
from ....problems.logic.evaluation import Evaluator
from ....problems.logic.terms import BOOL, INT, Term
from .completion import Completions
from .draft import Cell, Draft, Item, cells_of
from .family import Family

_ROUNDS = 40
_MOST_CELLS = 100
"""The SAT solver takes over where drawing fails, but its formula grows fast."""


def repaired(family: Family, draft: Draft, rng: random.Random, firm: Set[Cell] = frozenset()) -> Draft | None:
    """A source like the draft, with the same graph and the same `firm` cells, or None."""
    free = [symbol for name, symbol in family.symbols.items() if name not in family.graph_symbols]
    loose = [cell for symbol in free for cell in cells_of(symbol, draft.sizes) if cell not in firm]
    about: dict[Item, list[Cell]] = {}
    for cell in loose:
        for item in dict.fromkeys(_arguments(draft, cell)):
            about.setdefault(item, []).append(cell)
    most = max((abs(v) for cell, v in draft.facts.items() if draft.symbol(cell).sort is INT), default=0)
    for _ in range(_ROUNDS):
        if not (breaches := list(_breaches(family, draft))):
            return draft if family.instance(draft) is not None else None
        values: dict[Cell, int] = {}
        for axiom, items in breaches:
            near = [cell for item in items for cell in about.get(item, ())] if items else loose
            near = [cell for cell in near if draft.symbol(cell) in axiom.uses]
            cells = [cell for cell in near if all(item in items for item in _arguments(draft, cell))] or near
            if values.keys().isdisjoint(cells):
                values |= drawn_again(family, draft, cells, most, rng)
        draft = draft.changed(values)
    if len(loose) > _MOST_CELLS:
        return None
    found = Completions(draft, free, most + 1, family.axioms).near(draft, rng, firm)
    return found if family.instance(found) is not None else None


def _arguments(draft: Draft, cell: Cell) -> list[Item]:
    return [(sort.name, position) for sort, position in zip(draft.symbol(cell).domain, cell[1], strict=True)]


def _breaches(family: Family, draft: Draft) -> Iterator[tuple[Term, list[Item]]]:
    """Each axiom that fails, once for each tuple of items at which it does."""
    pointing = (draft.items_in(c)[-1] for c in draft.facts if draft.symbol(c).sort not in (BOOL, INT))
    if any(position >= draft.sizes[sort] for sort, position in pointing):
        return  # into a sort without items, which nothing repairs
    evaluator = Evaluator(*draft.vocabulary.bind(draft.structure()))
    for axiom in family.axioms:
        if axiom.op == "not" and kind_of(axiom.parts[0]) == "some":
            binder = axiom.parts[0].data.binder
            for row in evaluator.rows(binder.variables, binder.condition, binder.variables)():
                yield (
                    axiom,
                    [(x.sort.name, position) for x, position in zip(binder.variables, row, strict=True)],
                )
        elif not evaluator.value(axiom):
            yield axiom, []


def drawn_again(
    family: Family, draft: Draft, cells: list[Cell], most: int, rng: random.Random
) -> dict[Cell, int]:
    """Mostly with few facts, since most axioms limit how many an item has."""
    density = min(0.5, rng.choice((1, 2, 2, 3, 3, 3, 4, 6)) / max(len(cells), 1))
    values = {}
    for cell in cells:
        symbol = draft.symbol(cell)
        if symbol.sort is BOOL:
            values[cell] = int(rng.random() < density)
        elif symbol.sort is not INT:
            values[cell] = rng.randrange(draft.sizes[symbol.sort.name])
        else:
            values[cell] = rng.choice(family.values(symbol, draft, most + 1))
    return values
