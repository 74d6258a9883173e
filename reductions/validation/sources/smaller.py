"""The drafts that are a little smaller than a given one, the boldest cuts first."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from ....problems.logic.terms import BOOL, INT
from .draft import Cell, Draft
from .family import Family
from .graphs import bypasses

_FEW = 12
"""Up to so many items of a sort, pairs of them are tried too."""


def smaller(family: Family, draft: Draft) -> Iterator[Draft]:
    for cuts in (_without_items, _bypassed, _without_facts, _without_pairs, _with_lower_numbers):
        yield from (cut for cut in cuts(family, draft) if cut is not None)


def _runs(count: int) -> Iterator[range]:
    """Halves, then quarters, and so on down to single positions."""
    length = count
    while length > 0:
        length = (length + 1) // 2
        yield from (range(start, min(count, start + length)) for start in range(0, count, length)[::-1])
        length = 0 if length == 1 else length


def _without_items(family: Family, draft: Draft) -> Iterator[Draft | None]:
    for sort, count in draft.sizes.items():
        for run in _runs(count):
            yield draft.without((sort, position) for position in run)
    # An item with all those of other sorts that it is related to: a variable with its clauses.
    rows = [draft.items_in(cell) for cell in draft.facts]
    for item in dict.fromkeys(item for row in rows for item in row):
        if related := {other for row in rows if item in row for other in row if other[0] != item[0]}:
            yield draft.without({item, *related})


def _bypassed(family: Family, draft: Draft) -> Iterator[Draft | None]:
    if family.graphs is None or not family.graphs.regular:
        return
    for pair, ends in bypasses(family.edges(draft)):
        if family.is_multigraph:
            values: dict[Cell, int] = {
                (n, (e,)): end for e in ends for n, end in zip(("tail", "head"), ends[e], strict=True)
            }
            yield draft.changed(values).without(("nodes", v) for v in pair)
        else:
            joined = draft.changed({("edges", tuple(sorted(edge))): 1 for edge in ends.values()})
            yield joined.without(("nodes", v) for v in pair)


def _without_facts(family: Family, draft: Draft) -> Iterator[Draft | None]:
    cells = [cell for cell in sorted(draft.facts) if draft.symbol(cell).sort is BOOL]
    for run in _runs(len(cells)):
        yield draft.changed({cells[position]: 0 for position in run})


def _without_pairs(family: Family, draft: Draft) -> Iterator[Draft | None]:
    for sort, count in draft.sizes.items():
        for a, b in combinations(range(count if count <= _FEW else 0), 2):
            yield draft.without([(sort, a), (sort, b)])
            yield draft.merged((sort, b), (sort, a))


def _with_lower_numbers(family: Family, draft: Draft) -> Iterator[Draft | None]:
    numbers = {c: v for c, v in sorted(draft.facts.items()) if v and draft.symbol(c).sort is INT}
    lowered = {cell: value - 1 if value > 0 else value + 1 for cell, value in numbers.items()}
    yield draft.changed({cell: (value + 1) // 2 for cell, value in numbers.items()})
    for cell, value in numbers.items():
        for lower in dict.fromkeys((0, 1, value // 2, lowered[cell])):
            yield draft.changed({cell: lower})
    for cells in combinations(numbers if len(numbers) <= _FEW else (), 2):
        yield draft.changed({cell: lowered[cell] for cell in cells})
