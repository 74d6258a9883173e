"""The instances that the reductions start from, with their answers by brute force."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import cache
from random import Random

from ...problems import ETSS, MinCover, PrExt, TwoSim
from ...problems.edges import Edge
from . import brute_force as brute
from .claim import Search, Space
from .instances import etss, names
from .spaces import Edges, graphs_with_symmetries

Source = PrExt | TwoSim | MinCover


def is_yes(source: Source) -> bool:
    if isinstance(source, MinCover):
        chosen = brute.subsets(range(len(source.sets)))
        cover = next((c for c in chosen if _covered(source, c) == len(source.elements)), None)
        return cover is not None and len(cover) <= (source.bound or 0)
    if isinstance(source, PrExt):
        fixed = dict(zip(source.precolored, (1, 2, 3), strict=True))
        found = brute.colorings(len(source.nodes), source.edges, 3, fixed)
    else:
        fixed = dict.fromkeys(source.m1, 1) | dict.fromkeys(source.m2, 2)
        found = brute.colorings(len(source.edges), brute.meeting(source.edges), 3, fixed)
    return next(found, None) is not None


def _covered(source: MinCover, chosen: Sequence[int]) -> int:
    return len({element for index in chosen for element in source.sets[index]})


def all_precolored(most: int) -> Space:
    def sources(limit: int) -> Iterator[PrExt]:
        for count in range(3, limit + 1):
            for edges, symmetries in graphs_with_symmetries("bipartite graphs", count):
                for triple in itertools.permutations(range(count), 3):
                    if all(tuple(p[node] for node in triple) >= triple for p in symmetries):
                        yield PrExt(names(count), edges, triple)

    def space(search: Search) -> Iterator[PrExt]:
        limit = min(search.size(most), 7)
        return search.every(f"all bipartite 1-PrExt instances of up to {limit} nodes", sources(limit))

    return space


def random_precolored(samples: int, most: int) -> Space:
    """The precolored nodes share a side, since otherwise the answer is YES."""

    def draw(rng: Random) -> PrExt:
        count = rng.randint(7, most)
        left = rng.randint(3, count - 3)
        pairs = itertools.product(range(left), range(left, count))
        return PrExt(names(count), tuple(pair for pair in pairs if rng.random() < 0.55), (0, 1, 2))

    return lambda search: search.sample(samples, f"bipartite 1-PrExt instances of 7 to {most} nodes", draw)


def all_covers(most: int) -> Space:
    def sources(limit: int) -> Iterator[MinCover]:
        for elements, count in itertools.product(range(limit + 1), repeat=2):
            for sets in itertools.combinations_with_replacement(brute.subsets(range(elements)), count):
                yield from (MinCover(names(elements), sets, bound) for bound in range(count + 3))

    def space(search: Search) -> Iterator[MinCover]:
        limit = search.size(most)
        return search.every(f"all Min-Cover instances of up to {limit} sets and elements", sources(limit))

    return space


def random_covers(samples: int, most: int) -> Space:
    def draw(rng: Random) -> MinCover:
        elements, count = rng.randint(4, most), rng.randint(4, most)
        sets = tuple(tuple(e for e in range(elements) if rng.random() < 0.45) for _ in range(count))
        return MinCover(names(elements), sets, rng.randint(1, 4))

    what = f"Min-Cover instances of 4 to {most} sets and elements"
    return lambda search: search.sample(samples, what, draw)


def _renamings(half: int) -> list[tuple[int, ...]]:
    """The permutations that keep each of the sides, which are the first and the last `half` nodes."""
    sides = (itertools.permutations(range(start, start + half)) for start in (0, half))
    return [left + right for left, right in itertools.product(*sides)]


def _renamed(edges: Sequence[Edge], labels: Sequence[int], to: Sequence[int]) -> tuple[tuple[int, ...], ...]:
    return tuple(sorted((to[u], to[v], label) for (u, v), label in zip(edges, labels, strict=True)))


def _distinct(half: int, labeled: Iterator[tuple[Edges, Sequence[int]]]) -> list[tuple[Edges, Sequence[int]]]:
    """One of each class of edge-labeled bipartite multigraphs."""
    renamings, seen, found = _renamings(half), set[object](), []
    for edges, labels in labeled:
        if _renamed(edges, labels, renamings[0]) not in seen:
            seen.update(_renamed(edges, labels, to) for to in renamings)
            found.append((edges, labels))
    return found


@cache
def regular_graphs(half: int, degree: int) -> list[Edges]:
    """The regular bipartite multigraphs with `half` nodes a side, which are unions of perfect matchings."""
    matchings = [tuple(enumerate(ends)) for ends in itertools.permutations(range(half, 2 * half))]
    unions = (sum(chosen, ()) for chosen in itertools.combinations_with_replacement(matchings, degree))
    return [edges for edges, _ in _distinct(half, ((edges, [0] * len(edges)) for edges in unions))]


def _precolorings(edges: Edges) -> list[tuple[int, ...]]:
    """Every pair of disjoint matchings, as the label 1, 2 or 0 on each edge."""
    found: list[tuple[int, ...]] = [()]
    for position, edge in enumerate(edges):
        near = [other for other in range(position) if set(edges[other]) & set(edge)]
        found = [(*f, c) for f in found for c in (0, 1, 2) if c == 0 or all(f[other] != c for other in near)]
    return sorted(found, key=sum)


def _two_sim(edges: Sequence[Edge], labels: Sequence[int]) -> TwoSim:
    m1, m2 = (tuple(edge for edge, label in enumerate(labels) if label == color) for color in (1, 2))
    return TwoSim(names(2 * len(edges) // 3), tuple(edges), m1, m2)


@cache
def cubic_two_sims(half: int) -> list[TwoSim]:
    labeled = ((edges, labels) for edges in regular_graphs(half, 3) for labels in _precolorings(edges))
    return [_two_sim(*found) for found in _distinct(half, labeled)]


def all_two_sims(most: int, *, least: int = 0) -> Space:
    """Up to `most` nodes a side, and whatever the effort up to `least`."""

    def space(search: Search) -> Iterator[TwoSim]:
        limit = max(search.size(most), least)
        cases = (source for half in range(1, limit + 1) for source in cubic_two_sims(half))
        return search.every(f"all cubic bipartite 2-SIM instances of up to {2 * limit} nodes", cases)

    return space


def _random_regular(rng: Random, half: int, degree: int) -> list[Edge]:
    return sorted(edge for _ in range(degree) for edge in enumerate(rng.sample(range(half, 2 * half), half)))


def random_two_sims(samples: int, most: int) -> Space:
    def draw(rng: Random) -> TwoSim:
        edges = _random_regular(rng, rng.randint(4, most), 3)
        labels, taken = [0] * len(edges), set[tuple[int, int]]()
        for position in rng.sample(range(len(edges)), rng.randint(1, 6)):
            color = rng.randint(1, 2)
            ends = {(end, color) for end in edges[position]}
            if taken.isdisjoint(ends):
                labels[position] = color
                taken |= ends
        return _two_sim(edges, labels)

    what = f"cubic bipartite 2-SIM instances of 8 to {2 * most} nodes"
    return lambda search: search.sample(samples, what, draw)


def _near_the_optimum(instance: ETSS) -> list[tuple[ETSS]]:
    best = brute.optimum(instance)
    return [(instance.with_bound(bound),) for bound in (best, best - 1, best + 1)]


def all_regular(most: int, degree: int, weights: tuple[int, ...] = (1, 2, 3)) -> Space:
    """Weighted regular bipartite multigraphs, each with the three bounds around its optimum."""

    def sources() -> Iterator[tuple[ETSS]]:
        for half in range(1, most + 1):
            weightings = list(itertools.product(weights, repeat=half * degree))
            for edges, weighting in _distinct(
                half, itertools.product(regular_graphs(half, degree), weightings)
            ):
                yield from _near_the_optimum(etss(weighting, edges))

    graphs = f"{degree}-regular bipartite multigraphs of up to {2 * most} nodes"
    what = f"all {graphs} with weights {', '.join(map(str, weights))} and a bound within 1 of the optimum"
    return lambda search: search.every(what, sources())


def random_regular(samples: int, most: int, degree: int) -> Space:
    def draw(rng: Random) -> tuple[ETSS]:
        edges = _random_regular(rng, rng.randint(2, most), degree)
        return rng.choice(_near_the_optimum(etss(rng.choices(range(1, 9), k=len(edges)), edges)))

    what = f"{degree}-regular bipartite multigraphs of 4 to {2 * most} nodes"
    return lambda search: search.sample(samples, what, draw)
