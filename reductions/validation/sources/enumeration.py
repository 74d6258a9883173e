"""Every source up to a size, one of each isomorphism class."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations, product

from ....problems.logic.terms import INT
from .completion import Completions
from .draft import Draft
from .family import Family

LARGEST_NUMBER = 3


def of_size(
    family: Family, size: int, effort: int | None = None, room: int | None = None
) -> dict[str, Draft] | None:
    """By key and smallest first, the sources that have `size` items of their most numerous kind.

    None if they are more than `room`, or if more than `effort` candidates would have to be looked at.
    """
    found: dict[str, Draft] = {}
    for count, candidate in enumerate(_candidates(family, size)):
        if (instance := family.instance(candidate)) is not None:
            draft = family.draft(instance)  # a multigraph may have lost its isolated nodes
            if max(draft.sizes.values(), default=0) == size:
                found.setdefault(family.key(draft), draft)
        if (effort is not None and count >= effort) or (room is not None and len(found) > room):
            return None
    return dict(sorted(found.items(), key=lambda pair: pair[1].size))


def extent(family: Family, size: int) -> str:
    """In words, what the sizes up to this one cover."""
    text = "at most " + " and ".join(f"{size} {sort}" for sort in family.sorts)
    numbers = [s for s in family.symbols.values() if s.sort is INT and s is not family.dial]
    if endless := [s.name for s in numbers if s.high is None or s.low is None]:
        text += f", with {' and '.join(endless)} up to {LARGEST_NUMBER}"
    if family.dial is not None:
        top = "the sum of the other numbers" if numbers else "the number of items"
        text += f", and {family.dial.name} up to one above {top}"
    return text


def _candidates(family: Family, size: int) -> Iterator[Draft | None]:
    """None stands for work that led nowhere."""
    dial = family.dial
    free = [s for name, s in family.symbols.items() if name not in family.graph_symbols and s is not dial]
    if dial is not None and any(dial in end.uses for s in free for end in (s.low, s.high) if end is not None):
        free, dial = [s for name, s in family.symbols.items() if name not in family.graph_symbols], None
    in_graph = {"nodes", "edges"} if family.graphs else set()
    interchangeable = [sort for sort in family.sorts if sort not in family.ordered | in_graph]
    axioms = [axiom for axiom in family.axioms if dial not in axiom.uses]
    for frame in _frames(family, size):
        yield None
        for draft in Completions(frame, free, LARGEST_NUMBER, axioms).all(interchangeable):
            if dial is None:
                yield draft
            else:
                cell, values = family.settings(draft)
                yield from (draft.changed({cell: value}) for value in values)


def _frames(family: Family, size: int) -> Iterator[Draft]:
    """Drafts that have their sizes, and their graph if there is one."""
    counted = family.counted_sorts
    for counts in product(range(size + 1), repeat=len(counted)):
        sizes = dict(zip(counted, counts, strict=True))
        if size not in counts and not family.is_multigraph and counted:
            continue
        if family.graphs is None:
            yield Draft(family.vocabulary, sizes, {})
            continue
        nodes = sizes["nodes"]
        for edges in family.graphs.all(nodes, size if family.is_multigraph else nodes * (nodes - 1) // 2):
            frame = family.graph_draft(sizes, edges)
            if size in frame.sizes.values():
                yield from _numberings(family, frame)


def _numberings(family: Family, frame: Draft) -> Iterator[Draft]:
    """A graph in every order of those of its items whose order matters."""
    sorts = [sort for sort in ("nodes", "edges") if sort in family.ordered and sort in frame.sizes]
    same = {(sort, p): p for sort, count in frame.sizes.items() for p in range(count)}
    for orders in product(*(permutations(range(frame.sizes[sort])) for sort in sorts)):
        moved = {(sort, p): q for sort, order in zip(sorts, orders, strict=True) for p, q in enumerate(order)}
        yield frame.permuted(same | moved)
