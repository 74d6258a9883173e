"""Random systems of parity equations, with as many equations as variables: the satisfiability threshold.

Each variable occurs an even number of times, so the left sides add up to 0, as in Tseitin's formulas.
A YES takes its right sides from a uniformly random assignment. That planting is quiet: the system is
distributed like a random one that happens to be solvable. A NO has one right side flipped.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from ...problems.instance import Json
from .draws import Draws, mix


@dataclass(frozen=True)
class System:
    """The variables in `rows[i]` add up to `sums[i]`, modulo 2."""

    rows: Sequence[Sequence[int]]
    sums: Sequence[int]
    solution: Sequence[int] | None

    def argument(self, atoms: Sequence[int]) -> Json | None:
        """Why there is no solution, if `atoms[x]` is true exactly when the variable x is 1."""
        if self.solution is not None:
            return None
        equations = [[[atoms[x] for x in row], bit] for row, bit in zip(self.rows, self.sums, strict=True)]
        return {"kind": "parity", "equations": equations}


def system(count: int, width: int, solvable: bool, draws: Draws) -> System:
    """`count` equations of `width` variables each. An odd width needs an even count above it."""
    rows = [[(i + step) % count for step in range(width - width % 2)] for i in range(count)]
    if width % 2:
        for i, row in enumerate(rows):
            row.append((i + width) // 2 * 2 % count)
    for column in range(width):  # one at a time, so that the degrees depend on the size alone
        mix(rows, (column,), draws)
    planted = [draws.below(2) for _ in range(count)]
    sums = [sum(planted[x] for x in row) % 2 for row in rows]
    if not solvable:
        sums[draws.below(count)] ^= 1
    return System(rows, sums, planted if solvable else None)


def violations(width: int, bit: int) -> Iterator[tuple[int, ...]]:
    """The values of an equation's variables that break it."""
    return (values for values in product((0, 1), repeat=width) if sum(values) % 2 != bit)
