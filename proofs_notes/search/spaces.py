"""The instances that claims are tried on: all small ones of a class, then larger ones at random."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from random import Random

from networkx import Graph, graph_atlas_g, nonisomorphic_trees

from ...problems.edges import Edge
from ...problems.instance import Instance
from ...problems.scheduling import ETSS, TSS, Scheduling
from . import brute_force
from .claim import Search, Space
from .instances import etss, tss

Edges = tuple[Edge, ...]


def has_no_stable_triple(instance: Scheduling) -> bool:
    triples = itertools.combinations(range(len(instance.weights)), 3)
    return not any(brute_force.stable(instance, triple) for triple in triples)


def _pairs(rng: Random, pairs: Iterable[Edge]) -> list[Edge]:
    density = rng.uniform(0.1, 0.9)
    return [pair for pair in pairs if rng.random() < density]


def _any_graph(rng: Random, count: int) -> list[Edge]:
    return _pairs(rng, itertools.combinations(range(count), 2))


def _bipartite_graph(rng: Random, count: int) -> list[Edge]:
    side = [rng.random() < 0.5 for _ in range(count)]
    return _pairs(rng, ((u, v) for u, v in itertools.combinations(range(count), 2) if side[u] != side[v]))


def _cograph(rng: Random, count: int) -> list[Edge]:
    """Merge two parts at a time, by their union or their join."""
    parts, edges = [[node] for node in range(count)], list[Edge]()
    while len(parts) > 1:
        one, other = (parts.pop(rng.randrange(len(parts))) for _ in range(2))
        if rng.random() < 0.5:
            edges += itertools.product(one, other)
        parts.append(one + other)
    return edges


def _graph_without_stable_triple(rng: Random, count: int) -> list[Edge]:
    """The complement of a graph that grows at random while it has no triangle."""
    pairs = list(itertools.combinations(range(count), 2))
    apart: list[set[int]] = [set() for _ in range(count)]
    for u, v in _pairs(rng, rng.sample(pairs, len(pairs))):
        if not apart[u] & apart[v]:
            apart[u].add(v)
            apart[v].add(u)
    return [(u, v) for u, v in pairs if v not in apart[u]]


_CLASSES: dict[str, tuple[Callable[[Scheduling], bool], Callable[[Random, int], list[Edge]]]] = {
    "graphs": (lambda instance: True, _any_graph),
    "bipartite graphs": (brute_force.is_bipartite, _bipartite_graph),
    "cographs": (brute_force.is_cograph, _cograph),
    "graphs of stability number at most 2": (has_no_stable_triple, _graph_without_stable_triple),
}


def graphs_with_symmetries(kind: str, count: int) -> Iterator[tuple[Edges, list[tuple[int, ...]]]]:
    """One graph of each isomorphism class, with its automorphisms. NetworkX's atlas ends at 7 nodes."""
    for edges in _atlas()[count]:
        if _CLASSES[kind][0](tss([1] * count, edges)):
            either_way = {*edges, *((v, u) for u, v in edges)}
            orders = itertools.permutations(range(count))
            yield edges, [p for p in orders if all((p[u], p[v]) in either_way for u, v in edges)]


@cache
def weighted_graphs(kind: str, count: int, weights: tuple[int, ...]) -> tuple[TSS, ...]:
    """One weighted graph of each isomorphism class."""
    found = []
    for edges, symmetries in graphs_with_symmetries(kind, count):
        seen: set[tuple[int, ...]] = set()
        for weighting in itertools.product(weights, repeat=count):
            if weighting not in seen:
                seen.update(tuple(map(weighting.__getitem__, p)) for p in symmetries)
                found.append(tss(weighting, edges))
    return tuple(found)


@cache
def _atlas() -> list[list[Edges]]:
    by_count: list[list[Edges]] = [[] for _ in range(8)]
    for graph in graph_atlas_g():
        by_count[len(graph)].append(tuple(graph.edges))
    return by_count


def _listed(weights: Sequence[int]) -> str:
    return "weights " + ", ".join(map(str, weights))


def _random_weights(rng: Random, count: int, two: bool) -> list[int]:
    """From a narrow range for ties, or a wide one; with `two`, 1 and some t."""
    pool = (1, rng.randint(2, 4)) if two else range(1, rng.choice([2, 3, 5, 9, 30]) + 1)
    return rng.choices(pool, k=count)


def all_graphs(most: int, kind: str = "graphs", weights: tuple[int, ...] = (1, 2, 3)) -> Space:
    def space(search: Search) -> Iterator[TSS]:
        limit = min(search.size(most), 7)
        cases = (case for count in range(limit + 1) for case in weighted_graphs(kind, count, weights))
        return search.every(f"all {kind} of up to {limit} nodes with {_listed(weights)}", cases)

    return space


def random_graphs(
    samples: int, most: int, kind: str = "graphs", *, least: int = 4, two_weights: bool = False
) -> Space:
    def draw(rng: Random) -> TSS:
        count = rng.randint(least, most)
        return tss(_random_weights(rng, count, two_weights), _CLASSES[kind][1](rng, count))

    return lambda search: search.sample(samples, f"{kind} of {least} to {most} nodes", draw)


@cache
def edge_sequences(count: int) -> tuple[Edges, ...]:
    """Every sequence of edges, with nodes numbered as they appear."""
    if count == 0:
        return ((),)
    found = []
    for edges in edge_sequences(count - 1):
        fresh = max(map(max, edges), default=-1) + 1
        found += [(*edges, e) for e in [*itertools.combinations(range(fresh + 1), 2), (fresh, fresh + 1)]]
    return tuple(found)


def _multigraphs_called(bipartite: bool) -> str:
    return "bipartite multigraphs" if bipartite else "multigraphs"


def all_multigraphs(most: int, *, bipartite: bool = True, weights: tuple[int, ...] = (1, 2, 3)) -> Space:
    """Edges come heaviest first and in every order, so every way of breaking ties is among the cases."""

    def space(search: Search) -> Iterator[ETSS]:
        limit = search.size(most)
        cases = (
            etss(weighting, edges)
            for count in range(limit + 1)
            for edges in edge_sequences(count)
            if not bipartite or brute_force.sides(2 * count, edges) is not None
            for weighting in itertools.combinations_with_replacement(sorted(weights, reverse=True), count)
        )
        what = f"all {_multigraphs_called(bipartite)} of up to {limit} edges with {_listed(weights)}"
        return search.every(what, cases)

    return space


def random_edges(rng: Random, count: int, degree: int, bipartite: bool) -> list[Edge]:
    """`count` edges out of `degree` random perfect matchings, on few nodes so that degrees are high."""
    half = -(-count // degree) + rng.choice([0, 0, 1])
    edges: list[Edge] = []
    for _ in range(degree):
        if bipartite:
            ends = [*range(half), *rng.sample(range(half, 2 * half), half)]
        else:
            ends = rng.sample(range(2 * half), 2 * half)
        edges += zip(ends[:half], ends[half:], strict=True)
    return rng.sample(edges, count)


def random_multigraphs(
    samples: int,
    most: int,
    degree: int = 3,
    *,
    least: int = 5,
    bipartite: bool = True,
    two_weights: bool = False,
) -> Space:
    def draw(rng: Random) -> ETSS:
        count = rng.randint(least, most)
        return etss(_random_weights(rng, count, two_weights), random_edges(rng, count, degree, bipartite))

    what = f"{_multigraphs_called(bipartite)} of {least} to {most} edges and degree at most {degree}"
    return lambda search: search.sample(samples, what, draw)


def all_trees(most: int, degree: int, weights: tuple[int, ...]) -> Space:
    """Trees with weighted edges; for the degree 2, paths."""

    def space(search: Search) -> Iterator[ETSS]:
        limit = search.size(most)
        cases = (
            etss(weighting, edges)
            for count in range(1, limit + 1)
            for edges in (tuple(Graph(tree).edges) for tree in nonisomorphic_trees(count + 1))
            if brute_force.max_degree(edges) <= degree
            for weighting in itertools.product(weights, repeat=count)
        )
        what = f"all trees of up to {limit} edges and degree at most {degree} with {_listed(weights)}"
        return search.every(what, cases)

    return space


def members(build: Callable[[int], Instance], least: int, most: int, what: str) -> Space:
    """The members of a family, each with its size. `what` describes them, and ends in the size's name."""

    def space(search: Search) -> Iterator[tuple[Instance, int]]:
        cases = ((build(size), size) for size in range(least, most + 1))
        return search.every(f"{what} from {least} to {most}", cases)

    return space
