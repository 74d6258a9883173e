"""The walk to the boundary between yes and no.

Most random sources have the same answer, and a wrong reduction is usually right about those. So a
source is pushed one way, step by step, and the step at which its answer flips is found by bisection.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ....problems.logic.terms import BOOL, INT, Symbol
from .draft import Cell, Draft, cells_of
from .family import Family
from .sampling import Plan, drawn, extended

Answered = tuple[Draft, bool]
Path = tuple[Callable[[int], Draft | None], int]
"""The draft after any number of steps from the start, and the number of steps that there are."""

_LONGEST = 60


def around(family: Family, plan: Plan) -> list[Answered]:
    """A planned source, if there is one, and two beside each other that differ in their answer."""
    rng = random.Random(plan.seed)
    start = drawn(family, plan, rng)
    if start is None or (answer := family.answer(start)) is None:
        return []
    walks = [partial(_toggling, s) for s in family.symbols.values() if _can_toggle(family, s)]
    walks += [partial(_counting, s) for s in family.symbols.values() if s.sort is INT and s.domain]
    walks += [partial(_pointing, s) for s in family.symbols.values() if _points(family, s)]
    walks += [partial(_removing, sort) for sort in family.sorts]
    rng.shuffle(walks)
    if family.graphs is None:
        # The sort that its relations name first is most often the one whose items are constraints.
        leading = [symbol.domain[0].name for symbol in family.symbols.values() if symbol.domain]
        walks += [
            partial(_adding, plan, sort) for sort in sorted(family.sorts, key=lambda s: s not in leading)
        ]
    if family.dial is not None:
        walks.insert(0, partial(_turning))
    for walk in walks:
        for path in walk(family, start, rng):
            if pair := _flip(family, path, (start, answer)):
                if max(pair[0][0].sizes.values(), default=0) > max(start.sizes.values(), default=0):
                    pair = _thinned(family, pair, start, rng)
                return [*pair, (start, answer)] if rng.random() < 0.25 else [*pair]
    return [(start, answer)]


def settings_at_flip(family: Family, draft: Draft) -> list[Draft]:
    """The draft with its dial at the optimum and at one step past it, if there is an optimum."""
    if family.dial is None:
        return []
    cell, values = family.settings(draft)
    lowest = draft.changed({cell: values.start})
    if (answer := family.answer(lowest)) is None:
        return []
    path = (lambda steps: draft.changed({cell: values[steps]}), len(values) - 1)
    return [found for found, _ in _flip(family, path, (lowest, answer))]


def _flip(family: Family, path: Path, start: Answered) -> Sequence[Answered]:
    """The first source past a flip and the last one before it, or nothing."""
    after, far = path
    near, before, answer = 0, *start
    if far <= 0 or (past := after(far)) is None or family.answer(past) in (None, answer):
        return ()
    while far - near > 1:
        middle = (near + far) // 2
        if (draft := after(middle)) is None or (found := family.answer(draft)) is None:
            break
        if found == answer:
            near, before = middle, draft
        else:
            far, past = middle, draft
    return (past, not answer), (before, answer)


def _thinned(family: Family, pair: Sequence[Answered], start: Draft, rng: random.Random) -> list[Answered]:
    """A pair that was reached by adding items, less those of them that the flip does not need."""
    (draft, answer), other = pair
    for sort in (sort for sort in family.sorts if draft.sizes[sort] > start.sizes[sort]):
        for position in reversed(range(draft.sizes[sort])):
            fewer = draft.without([(sort, position)])
            if fewer is None or (found := family.answer(fewer)) is None:
                continue
            if found != answer:
                other = fewer, found
            elif rng.random() < 0.9:
                draft = fewer
    return [(draft, answer), other]


def _turning(family: Family, start: Draft, rng: random.Random) -> Iterator[Path]:
    cell, values = family.settings(start)
    for end in rng.sample([values.start, values.stop - 1], 2):
        yield _towards(start, [cell], end)


def _counting(symbol: Symbol, family: Family, start: Draft, rng: random.Random) -> Iterator[Path]:
    cells = cells_of(symbol, start.sizes)
    for cell in rng.sample(cells, min(len(cells), 3)):
        for step in rng.sample([-1, 1], 2):
            yield _towards(start, [cell], start.facts[cell] + step)
    if cells:
        low, high = family.ends(symbol, start)
        for end in (low or 0, 2 * max(start.facts[cell] for cell in cells) if high is None else high):
            yield _towards(start, rng.sample(cells, len(cells)), end)


def _towards(start: Draft, cells: Sequence[Cell], end: int) -> Path:
    """Move some numbers to a value in steps of 1, one number after the other."""

    def after(steps: int) -> Draft:
        values = {}
        for cell in cells:
            taken = min(steps, abs(end - start.facts[cell]))
            values[cell] = start.facts[cell] + (taken if end > start.facts[cell] else -taken)
            steps -= taken
        return start.changed(values)

    return after, sum(abs(end - start.facts[cell]) for cell in cells)


def _points(family: Family, symbol: Symbol) -> bool:
    return symbol.sort not in (BOOL, INT) and symbol.name not in family.graph_symbols


def _pointing(symbol: Symbol, family: Family, start: Draft, rng: random.Random) -> Iterator[Path]:
    """Let a function take another item as its value, in one step."""
    cells = cells_of(symbol, start.sizes)
    for cell in rng.choices(cells, k=2) if cells else ():
        yield [start, start.changed({cell: rng.randrange(start.sizes[symbol.sort.name])})].__getitem__, 1


def _can_toggle(family: Family, symbol: Symbol) -> bool:
    fixed = family.graphs is not None and family.graphs.regular and symbol.name in family.graph_symbols
    return symbol.sort is BOOL and not fixed


def _toggling(symbol: Symbol, family: Family, start: Draft, rng: random.Random) -> Iterator[Path]:
    """Add a relation's facts one by one, or take them away, wherever that leaves a source."""
    for value in rng.sample([0, 1], 2):
        cells = [cell for cell in cells_of(symbol, start.sizes) if start.facts.get(cell, 0) != value]
        drafts = [start]
        for tried, cell in enumerate(rng.sample(cells, min(len(cells), _LONGEST))):
            if family.instance(draft := drafts[-1].changed({cell: value})) is not None:
                drafts.append(draft)
            elif tried > 8 * len(drafts):
                break
        yield drafts.__getitem__, len(drafts) - 1


def _removing(sort: str, family: Family, start: Draft, rng: random.Random) -> Iterator[Path]:
    if family.graphs is not None and family.graphs.regular and sort in ("nodes", "edges"):
        return
    drafts = [start]
    for position in reversed(range(start.sizes[sort])):
        fewer = drafts[-1].without([(sort, position)])
        if fewer is not None and any(fewer.sizes.values()) and family.instance(fewer) is not None:
            drafts.append(fewer)
    yield drafts.__getitem__, len(drafts) - 1


def _adding(plan: Plan, sort: str, family: Family, start: Draft, rng: random.Random) -> Iterator[Path]:
    """Add items of one sort: clauses, say, until a formula has no model."""
    first, end = start.sizes[sort], start
    for steps in (3, 8, 20, 45):
        if (larger := extended(family, end, sort, first + steps, plan, rng)) is None:
            return
        end = larger
        yield partial(_first_items, end, sort, first), steps


def _first_items(draft: Draft, sort: str, first: int, more: int) -> Draft | None:
    return draft.without((sort, position) for position in range(first + more, draft.sizes[sort]))
