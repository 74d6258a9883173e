"""A canonical form, by refining colors and singling out items (McKay, Practical graph isomorphism, 1981)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

_MOST_LEAVES = 300


class Fact(NamedTuple):
    """A labelled tuple of items. With `unordered`, the order of its last two items means nothing."""

    label: tuple[Any, ...]
    items: tuple[int, ...]
    unordered: bool = False

    def under(self, colors: Sequence[int]) -> tuple[Any, ...]:
        seen = [colors[item] for item in self.items]
        if self.unordered and seen[-2] > seen[-1]:
            seen[-2:] = seen[-1], seen[-2]
        return self.label, *seen


def canonical_form(colors: Sequence[Any], facts: Collection[Fact]) -> tuple[Any, ...]:
    """Equal forms mean isomorphic structures. The converse fails only for the most symmetric ones."""
    places: list[list[tuple[Fact, int]]] = [[] for _ in colors]
    for fact in facts:
        last = len(fact.items) - (2 if fact.unordered else 1)
        for place, item in enumerate(fact.items):
            places[item].append((fact, min(place, last)))

    def refined(keys: Sequence[Any]) -> list[int]:
        current = _ranks(keys)
        while len(set(current)) < len(current):
            seen = {fact: fact.under(current) for fact in facts}
            finer = _ranks(
                [(c, *sorted([(p, seen[f]) for f, p in own])) for c, own in zip(current, places, strict=True)]
            )
            if finer == current:
                break
            current = finer
        return current

    def twins(a: int, b: int) -> bool:
        same = range(len(colors))
        swapped = [b if item == a else a if item == b else item for item in same]
        near = {fact for fact, _ in places[a] + places[b]}
        return {fact.under(same) for fact in near} == {fact.under(swapped) for fact in near}

    def leaves(keys: Sequence[Any]) -> Iterator[tuple[Any, ...]]:
        current = refined(keys)
        shared = min((color for color, count in Counter(current).items() if count > 1), default=None)
        if shared is None:
            yield tuple(sorted(fact.under(current) for fact in facts))
            return
        tried: list[int] = []
        for item, color in enumerate(current):
            if color == shared and not any(twins(item, other) for other in tried):
                tried.append(item)
                yield from leaves([(c, other != item) for other, c in enumerate(current)])

    return tuple(sorted(colors)), min(islice(leaves(colors), _MOST_LEAVES))


def _ranks(keys: Sequence[Any]) -> list[int]:
    rank = {key: position for position, key in enumerate(sorted(set(keys)))}
    return [rank[key] for key in keys]
