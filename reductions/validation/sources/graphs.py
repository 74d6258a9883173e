"""Graphs and multigraphs of a class, built directly: random ones would almost never be regular."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

import networkx

from .isomorphism import Fact, canonical_form

Edges = Sequence[tuple[int, int]]


@dataclass(frozen=True)
class GraphClass:
    simple: bool
    bipartite: bool = False
    split: bool = False
    regular: bool = False
    degree: int | None = None

    def all(self, nodes: int, most_edges: int) -> Iterator[Edges]:
        """The graphs up to isomorphism, and others too where `split` is asked for."""
        if not self.regular:
            yield from self._grown(nodes, most_edges, None)
            return
        for degree in range(2 * most_edges // max(nodes, 1) + 1):
            if nodes * degree % 2 == 0 and (self.degree in (None, degree) if nodes else degree == 0):
                edges = nodes * degree // 2
                yield from (graph for graph in self._grown(nodes, edges, degree) if len(graph) == edges)

    def _grown(self, nodes: int, most_edges: int, degree: int | None) -> Iterator[Edges]:
        level: list[Edges] = [[]]
        yield []
        for _ in range(most_edges):
            found: dict[object, Edges] = {}
            for edges in level:
                for edge in self._additions(nodes, edges, degree):
                    larger = sorted([*edges, edge])
                    facts = [Fact((count,), pair, True) for pair, count in Counter(larger).items()]
                    if found.setdefault(canonical_form([0] * nodes, facts), larger) is larger:
                        yield larger
            level = list(found.values())

    def _additions(self, nodes: int, edges: Edges, degree: int | None) -> Iterator[tuple[int, int]]:
        degrees = Counter(end for edge in edges for end in edge)
        short = [v for v in range(nodes) if degree is None or degrees[v] < degree]
        # In a regular graph any one node that is short of edges must get another.
        next_node = max(short, key=degrees.__getitem__, default=None)
        for edge in combinations(short, 2):
            if (degree is not None and next_node not in edge) or (self.simple and edge in edges):
                continue
            if not self.bipartite or networkx.is_bipartite(networkx.Graph([*edges, edge])):
                yield edge

    def drawn(self, rng: random.Random, nodes: int, density: float) -> tuple[int, Edges]:
        """A graph with about so many nodes, and its number of nodes."""
        if self.regular:
            nodes, edges = self._regular(rng, nodes)
        else:
            side = [rng.random() < 0.5 for _ in range(nodes)]
            pairs = list(combinations(range(nodes), 2))
            if self.bipartite or self.split:
                pairs = [(u, v) for u, v in pairs if side[u] != side[v]]
            if self.simple:
                edges = [pair for pair in pairs if rng.random() < density]
            else:
                edges = rng.choices(pairs, k=round(2 * density * nodes)) if pairs else []
            if self.split:
                edges += combinations([v for v in range(nodes) if side[v]], 2)
        name = rng.sample(range(nodes), nodes)
        return nodes, [(name[u], name[v]) for u, v in rng.sample(edges, len(edges))]

    def _regular(self, rng: random.Random, nodes: int) -> tuple[int, list[tuple[int, int]]]:
        degree = rng.choice((1, 2, 3, 3, 3, 4, 4, 5)) if self.degree is None else self.degree
        if self.degree is None:  # as many edges as a cubic graph would have
            nodes = nodes * 3 // max(degree, 3)
        nodes = max(nodes, 2, (2 * degree if self.bipartite else degree + 1) if self.simple else 0)
        nodes += nodes % 2 if self.bipartite or degree % 2 else 0
        ends = [v for v in range(nodes) for _ in range(degree)]
        half = len(ends) // 2
        if self.bipartite:
            edges = list(zip(ends[:half], rng.sample(ends[half:], half), strict=True))
        else:
            rng.shuffle(ends)
            edges = list(zip(ends[:half], ends[half:], strict=True))
        for _ in range(
            100 * half
        ):  # exchange ends until no edge is a loop, or is doubled where it may not be
            counts = Counter(frozenset(edge) for edge in edges)
            bad = (
                i for i, e in enumerate(edges) if e[0] == e[1] or (self.simple and counts[frozenset(e)] > 1)
            )
            if (i := next(bad, None)) is None:
                break
            j = rng.randrange(half)
            edges[i], edges[j] = (edges[i][0], edges[j][1]), (edges[j][0], edges[i][1])
        return nodes, edges


def bypasses(edges: Edges) -> Iterator[tuple[tuple[int, int], dict[int, tuple[int, int]]]]:
    """Ways to take out two adjacent nodes and keep all other degrees: those two, and some edges' new ends."""
    for u, v in dict.fromkeys(edges):
        at_u, at_v = (
            [(i, sum(edge) - end) for i, edge in enumerate(edges) if end in edge and set(edge) != {u, v}]
            for end in (u, v)
        )
        if len(at_u) == len(at_v) <= 4:
            for order in permutations(at_v):
                for kept, other in ((at_u, order), (order, at_u)):
                    yield (u, v), {i: (a, b) for (i, a), (_, b) in zip(kept, other, strict=True)}
