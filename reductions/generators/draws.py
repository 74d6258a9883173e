"""Random choices that are the same on every machine and in every version of Python."""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


class Draws:
    """Built on `random.random` alone, the one method whose sequence Python promises to keep."""

    def __init__(self, *seed: int | str) -> None:
        self.share = random.Random("/".join(map(str, seed))).random

    def below(self, count: int) -> int:
        return int(self.share() * count)

    def choice(self, items: Sequence[T]) -> T:
        return items[self.below(len(items))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        return sorted(items, key=lambda _: self.share())


def mix(rows: Sequence[list[int]], columns: Sequence[int], draws: Draws) -> None:
    """Swap entries of these columns at random, so that no row ever holds an entry twice."""
    for _ in range(10 * len(rows) * len(columns)):
        first, i, second, j = (
            draws.choice(rows),
            draws.choice(columns),
            draws.choice(rows),
            draws.choice(columns),
        )
        if first[i] not in second and second[j] not in first:
            first[i], second[j] = second[j], first[i]
