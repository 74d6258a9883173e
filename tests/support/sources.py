"""Random sources for the paper's reductions."""

import itertools

from slotproof.problems import ETSS, MinCover, PrExt, TwoSim


def prext(rng):
    count = rng.randint(3, 7)
    left = [rng.random() < 0.6 for _ in range(count)]
    pairs = itertools.combinations(range(count), 2)
    edges = [(u, v) for u, v in pairs if left[u] != left[v] and rng.random() < 0.8]
    return PrExt([f"n{i}" for i in range(count)], edges, rng.sample(range(count), 3))


def cover(rng):
    count = rng.randint(0, 4)
    sets = [[x for x in range(count) if rng.random() < 0.5] for _ in range(rng.randint(0, 4))]
    return MinCover([f"x{i}" for i in range(count)], sets, rng.randint(0, 5))


def regular_bipartite(rng, side, degree):
    edges = [(u, side + v) for _ in range(degree) for u, v in enumerate(rng.sample(range(side), side))]
    edges = [edge if rng.random() < 0.5 else edge[::-1] for edge in rng.sample(edges, len(edges))]
    return [f"n{i}" for i in range(2 * side)], edges


def sim(rng):
    nodes, edges = regular_bipartite(rng, rng.randint(1, 3), 3)
    matchings = [], []
    for edge, ends in enumerate(edges):
        chosen = rng.choice(matchings)
        if rng.random() < 0.4 and not any(set(ends) & set(edges[other]) for other in chosen):
            chosen.append(edge)
    return TwoSim(nodes, edges, *matchings)


def regular_etss(rng):
    nodes, edges = regular_bipartite(rng, rng.randint(0, 2), rng.randint(1, 3))
    return ETSS(nodes, [rng.randint(1, 3) for _ in edges], edges, rng.randint(0, 7))


SOURCES = {
    "prext-to-tss": prext,
    "cover-to-tss": cover,
    "sim-to-etss": sim,
    "regular-lift": regular_etss,
    "simple-gadget": sim,
}
