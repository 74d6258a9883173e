"""Seeded random instances of each solver's class, small enough for brute force."""

import itertools

from support import conflicts, random_etss, random_tss

from slotproof.problems import ETSS, TSS


def weights(rng, count, kinds=None):
    """Often tied, and now and then too large for a machine word."""
    scale = rng.choice([2, 3, 6, 6, 30, 1000, 10**30])
    values = [rng.randint(1, scale) for _ in range(kinds or rng.randint(1, count + 1))]
    return [rng.choice(values) for _ in range(count)]


def tss(rng, count, edges, kinds=None):
    """The graph with random weights and its nodes in random order."""
    new = rng.sample(range(count), count)
    return TSS(
        [f"v{i}" for i in range(count)], weights(rng, count, kinds), [(new[u], new[v]) for u, v in edges]
    )


def graph(rng, most=9):
    found = random_tss(rng, most)
    return tss(rng, len(found.nodes), found.edges)


def bipartite(rng, most=10, kinds=None):
    count, density = rng.randint(0, most), rng.random() ** 2
    side = [rng.random() < 0.5 for _ in range(count)]
    pairs = itertools.combinations(range(count), 2)
    return tss(rng, count, [(u, v) for u, v in pairs if side[u] != side[v] and rng.random() < density], kinds)


def cograph(rng, most=9):
    count, joining = rng.randint(0, most), rng.random()
    parts, edges = [[node] for node in range(count)], []
    while len(parts) > 1:
        first, second = parts.pop(rng.randrange(len(parts))), parts.pop(rng.randrange(len(parts)))
        if rng.random() < joining:
            edges += itertools.product(first, second)
        parts.append(first + second)
    return tss(rng, count, edges)


def no_stable_triple(rng, most=9):
    """The complement of a triangle-free graph, which often has odd cycles."""
    count = rng.randint(0, most)
    pairs = list(itertools.combinations(range(count), 2))
    rng.shuffle(pairs)
    fits = [set() for _ in range(count)]
    for u, v in pairs[: rng.randint(0, len(pairs))]:
        if not fits[u] & fits[v]:
            fits[u].add(v)
            fits[v].add(u)
    return tss(rng, count, [(u, v) for u, v in pairs if v not in fits[u]])


def multigraph(rng, most=9):
    found = random_etss(rng, most)
    return ETSS(found.nodes, weights(rng, len(found.edges)), found.edges)


def bipartite_multigraph(rng, most=10, kinds=None):
    left, right = rng.randint(1, most // 2), rng.randint(1, most // 2)
    edges = [(rng.randrange(left), left + rng.randrange(right)) for _ in range(rng.randint(0, most))]
    edges = [edge if rng.random() < 0.5 else edge[::-1] for edge in edges]
    return ETSS([f"v{i}" for i in range(left + right)], weights(rng, len(edges), kinds), edges)


def line_graph(instance):
    return TSS([f"e{i}" for i in range(len(instance.edges))], instance.weights, sorted(conflicts(instance)))


def either_form(rng, instance):
    """An ETSS instance, or the same as TSS."""
    return line_graph(instance) if rng.random() < 0.3 else instance


def heavy_fringe(rng):
    """Light edges whose ends on one side are crowded with heavy ones, so that stars prove too little."""
    light = rng.randint(1, 3)
    heavy, hubs, rim = light + rng.randint(1, 6), rng.randint(1, 2), rng.randint(2, 3)
    core = [(rng.randrange(hubs), hubs + rng.randrange(rim)) for _ in range(rng.randint(2, 6))]
    fringe = [(v, v + rim) for v in range(hubs, hubs + rim) for _ in range(rng.choice([1, 2, 2]))]
    rows = [
        (edge[:: rng.choice([1, -1])], weight)
        for part, weight in ((core, light), (fringe, heavy))
        for edge in part
    ]
    rng.shuffle(rows)
    return ETSS([f"v{i}" for i in range(hubs + 2 * rim)], [row[1] for row in rows], [row[0] for row in rows])


def low_degree_multigraph(rng, bipartite):
    """Degree at most 2 or 3, with enough edges to outgrow EC_SCHEME's head."""
    count, most = 2 * rng.randint(1, 7), rng.choice([2, 2, 3])
    degree, edges = [0] * count, []
    for _ in range(rng.choice([0, 5, 40, 40, 40])):
        u, v = rng.sample(range(count), 2)
        if max(degree[u], degree[v]) < most and ((u + v) % 2 or not bipartite) and len(edges) < 14:
            edges.append((u, v))
            degree[u] += 1
            degree[v] += 1
    return ETSS([f"v{i}" for i in range(count)], weights(rng, len(edges)), edges)
