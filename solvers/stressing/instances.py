"""The instances to try, smallest first, and the smaller neighbors of one that fails."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, product

from ...problems import ETSS, TSS
from ...problems.edges import Edge

_EXHAUSTIVE = 3
"""Up to this many jobs, shrinking tries every graph with every order of the weights."""


@dataclass(frozen=True)
class Space:
    """The instances of one problem, up to a number of jobs and a weight. Nodes are called 1, 2, 3, ..."""

    kind: type[TSS] | type[ETSS]
    jobs: int
    heaviest: int

    def make(self, weights: Sequence[int], edges: Iterable[Edge]) -> TSS | ETSS:
        edges, count = tuple(edges), len(weights)
        if self.kind is ETSS:
            order = {node: i for i, node in enumerate(dict.fromkeys(end for edge in edges for end in edge))}
            edges, count = tuple((order[u], order[v]) for u, v in edges), len(order)
        capped = tuple(min(weight, self.heaviest) for weight in weights)
        return self.kind(tuple(str(node + 1) for node in range(count)), capped, edges)

    def ordinary(self) -> TSS | ETSS:
        """An instance that is no edge case, and whose schedule reads in one shape only."""
        edges = [*combinations(range(3), 2), *pairwise(range(2, 7))]
        return self.make([3, 1, 4, 2, 5, 2, 3, 1][: 7 if self.kind is TSS else len(edges)], edges)

    def instances(self, count: int, seed: int) -> Iterator[TSS | ETSS]:
        """The edge cases, then random instances of growing size. Huge weights come last."""
        generator, seen = random.Random(seed), set[TSS | ETSS]()
        special = sorted(dict.fromkeys(self._edge_cases()), key=lambda instance: len(instance.weights))
        if len(special) > count // 2:
            special = [special[i] for i in sorted(generator.sample(range(len(special)), count // 2))]
        seen.update(special)
        yield from special
        rest = count - len(special)
        for step in range(rest):
            jobs = min(self.jobs, 4 + 3 * step * max(0, self.jobs - 3) // (2 * rest))
            huge = 20 * step >= 19 * rest
            for _ in range(20):
                found = self.random(generator, jobs, self.heaviest if huge else generator.choice([3, 9, 50]))
                if found not in seen:
                    seen.add(found)
                    yield found
                    break

    def random(self, generator: random.Random, jobs: int, heaviest: int) -> TSS | ETSS:
        if generator.random() < 0.7:
            weights = [generator.randint(1, heaviest) for _ in range(jobs)]
        else:
            weights = generator.choices((1, heaviest), k=jobs)
        nodes = jobs if self.kind is TSS else generator.randint(2, jobs + 1)
        pairs = list(combinations(range(nodes), 2))
        if generator.random() < 0.3:
            side = [generator.random() < 0.5 for _ in range(nodes)]
            pairs = [(u, v) for u, v in pairs if side[u] != side[v]] or pairs
        if self.kind is ETSS:
            return self.make(weights, generator.choices(pairs, k=jobs))
        density = generator.uniform(0.15, 0.85)
        return self.make(weights, [pair for pair in pairs if generator.random() < density])

    def _edge_cases(self) -> Iterator[TSS | ETSS]:
        for nodes, edges in _graphs():
            if self.kind is TSS:
                jobs, edges = nodes, list(dict.fromkeys(edges))
            else:
                jobs = len(edges)
            if 0 < jobs <= self.jobs:
                yield self.make([1] * jobs, edges)
                yield self.make([3 if job in (0, jobs - 1) else 1 for job in range(jobs)], edges)
                yield self.make(range(1, jobs + 1), edges)

    def smaller(self, instance: TSS | ETSS) -> Iterator[TSS | ETSS]:
        """Instances one step away: a job or a conflict less, two nodes merged, or lower weights."""
        weights, edges = list(instance.weights), list(instance.edges)
        for job in range(len(weights) if len(weights) > 1 else 0):
            others = weights[:job] + weights[job + 1 :]
            if self.kind is ETSS:
                yield self.make(others, edges[:job] + edges[job + 1 :])
            else:
                yield self.make(others, _without(job, edges))
        if self.kind is TSS:
            for u, v in edges:
                merged = [(u if a == v else a, u if b == v else b) for a, b in edges if (a, b) != (u, v)]
                yield self.make(weights[:v] + weights[v + 1 :], _without(v, merged))
            for edge in range(len(edges)):
                yield self.make(weights, edges[:edge] + edges[edge + 1 :])
        else:
            for u, v in combinations(range(len(instance.nodes)), 2):
                if (u, v) not in edges and (v, u) not in edges:
                    yield self.make(weights, [(u if a == v else a, u if b == v else b) for a, b in edges])
        ranks = sorted(set(weights))
        yield self.make([1] * len(weights), edges)
        yield self.make([ranks.index(weight) + 1 for weight in weights], edges)
        for value in reversed(ranks):
            for lower in _lower(value):
                yield self.make([lower if weight == value else weight for weight in weights], edges)
        for job, value in enumerate(weights):
            for lower in _lower(value):
                yield self.make([*weights[:job], lower, *weights[job + 1 :]], edges)

    def fewer_jobs(self, jobs: int, seed: int) -> Iterator[TSS | ETSS]:
        """A way out of a local minimum: all tiny instances, then random ones with one job less."""
        shapes = set()
        for count in range(1, min(jobs, _EXHAUSTIVE + 1)):
            orders = [w for w in product(range(1, count + 1), repeat=count) if len(set(w)) == max(w)]
            pairs = list(combinations(range(count + (self.kind is ETSS)), 2))
            graphs = [edges for size in range(count + 1) for edges in combinations(pairs, size)]
            for weights, edges in product(orders, graphs):
                if self.kind is TSS or len(edges) == count:
                    found = self.make(weights, edges)
                    # Up to three jobs, the weights and degrees tell the graphs of conflicts apart.
                    shape = tuple(sorted(zip(weights, map(len, found.neighbors), strict=True)))
                    if shape not in shapes:
                        shapes.add(shape)
                        yield found
        generator = random.Random(seed)
        for _ in range(60 if jobs > _EXHAUSTIVE + 1 else 0):
            yield self.random(generator, jobs - 1, generator.choice([3, 9]))


def _without(node: int, edges: Iterable[Edge]) -> list[Edge]:
    return [(u - (u > node), v - (v > node)) for u, v in edges if node not in (u, v)]


def _lower(value: int) -> list[int]:
    """Ever closer to the value, so that a threshold such as 2^31 is found by bisection."""
    return [value - gap for gap in [(value - 1) >> shift for shift in range(value.bit_length())] if gap]


def _graphs() -> Iterator[tuple[int, list[Edge]]]:
    """Graphs on which solvers are known to go wrong, as their number of nodes and their edges."""
    for nodes in (1, 2, 3):
        yield nodes, []
        yield nodes + 2, [(0, 1)]  # isolated nodes last
        yield nodes + 2, [(nodes, nodes + 1)]  # and first
        yield 2, [(0, 1)] * nodes  # parallel jobs
    for nodes in (3, 4, 5, 6):
        yield nodes, list(pairwise(range(nodes)))
        yield nodes, list(pairwise([*range(nodes), 0]))
        yield nodes, list(combinations(range(nodes), 2))
    yield 4, [(0, 2), (2, 3), (3, 1)]  # a path on which first fit takes three slots
    yield 4, [(0, 1), (2, 3)]
    yield 5, [(0, leaf) for leaf in range(1, 5)]
    yield 3, list(combinations(range(3), 2)) * 2  # Shannon's triangle
    yield 6, [(2 * u, 2 * v + 1) for u, v in product(range(3), repeat=2) if u != v]  # a crown
    yield 6, [*pairwise([*range(5), 0]), *((node, 5) for node in range(5))]  # a wheel
    yield 8, [(node, node & (node - 1)) for node in range(1, 8)]  # a binomial tree
