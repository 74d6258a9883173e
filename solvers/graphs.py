"""Searches in plain graphs that several solvers share. None of them recurses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

from ..problems.edges import Edge
from ..problems.errors import InputError, shown

_MOST_NAMES = 15


class Forest:
    """Breadth-first trees that span a graph, grown from the nodes in `first` and then from the others."""

    def __init__(self, count: int, edges: Sequence[Edge], first: Sequence[int] = ()) -> None:
        adjacent: list[list[int]] = [[] for _ in range(count)]
        for u, v in edges:
            adjacent[u].append(v)
            adjacent[v].append(u)
        self.edges, self.adjacent = edges, adjacent
        self.parent = parent = [-1] * count
        self.left = left = [True] * count
        for root in chain(first, range(count)):
            if parent[root] >= 0:
                continue
            parent[root] = root
            queue = [root]
            for node in queue:
                side = not left[node]
                for other in adjacent[node]:
                    if parent[other] < 0:
                        parent[other], left[other] = node, side
                        queue.append(other)

    def path_to_root(self, node: int) -> list[int]:
        """The nodes from this one to the root of its tree."""
        path = [node]
        while self.parent[path[-1]] != path[-1]:
            path.append(self.parent[path[-1]])
        return path

    def odd_cycle(self) -> list[int] | None:
        """The nodes of an odd cycle in order, or None if `left` is a bipartition."""
        left, parent = self.left, self.parent
        for u, v in self.edges:
            if left[u] == left[v]:  # the search is breadth-first, so both ends are equally deep
                up, down = [u], [v]
                while up[-1] != down[-1]:
                    up.append(parent[up[-1]])
                    down.append(parent[down[-1]])
                return up[::-1] + down[:-1]
        return None


def bipartition(names: Sequence[str], edges: Sequence[Edge], first: Sequence[int] = ()) -> list[bool]:
    """For each node, whether it is on the left. Raises InputError, naming an odd cycle, if there is one.

    Searches start from the nodes in `first`, then from the others in order, and each start goes left.

    >>> bipartition("abc", [(0, 1), (1, 2)], first=[1])
    [False, True, False]
    """
    forest = Forest(len(names), edges, first)
    if cycle := forest.odd_cycle():
        raise InputError(f"the graph is not bipartite: it has the odd cycle {listed(names, cycle)}")
    return forest.left


def max_degree(count: int, edges: Iterable[Edge]) -> int:
    """The most edges at one node."""
    return max(degrees(count, edges), default=0)


def degrees(count: int, edges: Iterable[Edge]) -> list[int]:
    """The number of edges at each node."""
    found = [0] * count
    for u, v in edges:
        found[u] += 1
        found[v] += 1
    return found


def listed(names: Sequence[object], positions: Sequence[int]) -> str:
    """The names at these positions as they appear in a message, cut to a readable number."""
    text = ", ".join(shown(names[position]) for position in positions[:_MOST_NAMES])
    return text if len(positions) <= _MOST_NAMES else f"{text}, ... ({len(positions):,} in all)"
