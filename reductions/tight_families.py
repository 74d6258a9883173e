"""The families that show the paper's bounds to be tight, repaired where proofs_notes/errata.md says so.

Each is a function of a size from 1 up, and gives an instance with a schedule that the family's
argument says is optimal. That is no certificate: whoever reports the optimum proves it first.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..problems.edges import Edge
from ..problems.errors import integer
from ..problems.scheduling import ETSS, TSS, Label, Scheduling


@dataclass(frozen=True)
class Member:
    """One instance of a family, with its optimal schedule."""

    instance: Scheduling
    slots: list[list[Label]]

    @property
    def optimum(self) -> int:
        return self.instance.cost(self.slots)


def disjoint_edges(size: int) -> Member:
    """Proposition 4's example: DW_COLOR's differential ratio is size / (2 size - 2), which tends to 1/2."""
    count = 2 * integer(size, "the size", 1)
    instance = TSS(_names(count), (1,) * count, tuple((v, v + 1) for v in range(0, count, 2)))
    return _member(instance, (v % 2 for v in range(count)))


def isolated_nodes(size: int) -> Member:
    """Proposition 4: on 2 size + 1 isolated nodes, DW_COLOR's differential ratio is exactly 1/2."""
    count = 2 * integer(size, "the size", 1) + 1
    return _member(TSS(_names(count), (1,) * count, ()), [0] * count)


def two_stars(size: int) -> Member:
    """Proposition 9's example, with `size` leaves on each star. Slots that respect the sides cost 4, not 3.

    A node's name starts with its side, l or r.
    """
    side = integer(size, "the size", 1) + 1
    nodes = tuple(f"{letter}{i + 1}" for letter in "lr" for i in range(side))
    edges = tuple(edge for i in range(1, side) for edge in ((0, side + i), (i, side)))
    return _member(TSS(nodes, (2, *[1] * size) * 2, edges), [0, *[1] * size] * 2)


def bridged_stars(size: int) -> Member:
    """Proposition 9, whichever two-colorings BIP_WCOLOR picks: it pays 4 m against 3 m + 2, for m = size + 1.

    The light path l2-r3-l3-r2 joins the two stars, so that the sides can no longer be chosen.
    """
    m = integer(size, "the size", 1) + 1
    edges = ((0, 4), (0, 5), (1, 3), (2, 3), (1, 5), (2, 5), (2, 4))
    instance = TSS(("l1", "l2", "l3", "r1", "r2", "r3"), (2 * m, m, 1) * 2, edges)
    return _member(instance, (0, 1, 2, 0, 1, 3))


def clique_tower(size: int, colors: int = 2) -> Member:
    """Remark 6: `size` weights, chromatic number `colors`, 1 + size (colors - 1) slots in every optimum.

    It has colors ** size nodes. Level i weighs (colors + 1) ** i, where the paper has 2 ** i.
    """
    integer(size, "the size", 1)
    integer(colors, "the number of colors", 1)
    weights, slot_of = [1] * colors, [(0, place) for place in range(colors)]
    edges: list[Edge] = list(itertools.combinations(range(colors), 2))
    for level in range(1, size):
        for node in range(len(weights)):
            edges += itertools.combinations([node, *range(len(weights), len(weights) + colors - 1)], 2)
            weights += [(colors + 1) ** level] * (colors - 1)
            slot_of += [(level, place) for place in range(colors - 1)]
    return _member(TSS(_names(len(weights)), tuple(weights), tuple(edges)), slot_of)


def heavy_leaved_tree(size: int) -> Member:
    """Remark 9: a tree of maximum degree `size` whose every optimum has 2 size - 1 slots."""
    integer(size, "the size", 1)
    edges = [(0, child + 1) for child in range(size)]
    weights, slot_of = [1] * size, list(range(size))
    for child, place in itertools.product(range(size), range(size - 1)):
        edges.append((child + 1, len(edges) + 1))
        weights.append(size + 1)
        slot_of.append(size + place)
    return _member(ETSS(_names(len(edges) + 1), tuple(weights), tuple(edges)), slot_of)


FAMILIES: dict[str, Callable[[int], Member]] = {
    family.__name__.replace("_", "-"): family
    for family in (disjoint_edges, isolated_nodes, two_stars, bridged_stars, clique_tower, heavy_leaved_tree)
}


def _names(count: int) -> tuple[str, ...]:
    return tuple(f"v{i}" for i in range(count))


def _member(instance: Scheduling, slot_of: Iterable[object]) -> Member:
    return Member(instance, instance.schedule(slot_of))
