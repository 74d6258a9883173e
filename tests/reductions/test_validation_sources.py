"""The sources that reductions are tried on: none is missed, none is invalid, and rare answers are found."""

import itertools
import random

import networkx as nx
import pytest
from support import optimum

from slotproof.problems import ETSS, PrExt, TwoSim
from slotproof.problems.defined import graph, multigraph, problem
from slotproof.problems.defined.classic import EXACT_COVER, PARTITION, SAT, THREE_COLORING, THREE_SAT
from slotproof.problems.logic import count, every
from slotproof.reductions import Condition, bipartite, cubic, function, regular, simple, split
from slotproof.reductions.validation.sources.boundary import around
from slotproof.reductions.validation.sources.enumeration import of_size
from slotproof.reductions.validation.sources.family import Family
from slotproof.reductions.validation.sources.graphs import GraphClass
from slotproof.reductions.validation.sources.sampling import drawn, plans


def family(source, *assumptions):
    return Family(function("any", source, source, assume=assumptions)(lambda instance: instance))


@problem("test-digraph")
def DIGRAPH(p):
    p.given("arcs", nodes := p.items("nodes"), nodes)
    p.choose("anything", nodes)


@problem("test-mapping")
def MAPPING(p):
    p.given("next", points := p.items("points"), to=points)
    p.choose("anything", points)


@problem("test-multigraph", multigraph)
def MULTIGRAPH(p):
    p.choose("anything", p.nodes)


@problem("test-ordered-graph", graph)
def ORDERED(p):
    chosen, (u, v) = p.choose("chosen", p.nodes), p.nodes.variables(2)
    p.require(every(u, v, (p.edges(u, v) & (u < v)) >> (chosen(u) & ~chosen(v))))


@pytest.mark.parametrize(
    ("source", "assumptions", "counts"),
    [
        (THREE_COLORING, (), [1, 1, 2, 4, 11, 34]),  # OEIS A000088
        (THREE_COLORING, (bipartite,), [1, 1, 2, 3, 7, 13]),  # A033995
        (THREE_COLORING, (split,), [1, 1, 2, 4, 9, 21]),  # A048194
        (THREE_COLORING, (regular,), [1, 1, 2, 2, 4, 3, 8]),  # A005176
        (THREE_COLORING, (cubic,), [1, 0, 0, 0, 1, 0, 2]),  # A005638
        (DIGRAPH, (), [1, 2, 10, 104]),  # A000595
        (MAPPING, (), [1, 1, 3, 7, 19]),  # A001372
        (ORDERED, (), [1, 1, 2, 8]),  # all labelled graphs, since the order matters
        (PARTITION, (), [1, 3, 6, 10]),  # multisets of 1, 2 and 3
    ],
)
def test_the_enumeration_has_the_known_counts(source, assumptions, counts):
    sources = family(source, *assumptions)
    assert [len(of_size(sources, size)) for size in range(len(counts))] == counts


def test_set_systems_are_binary_matrices_up_to_permutations():
    square = [d for d in of_size(family(EXACT_COVER), 3).values() if set(d.sizes.values()) == {3}]
    assert len(square) == 36  # A028657


def test_multigraphs_have_the_known_counts():
    assert [len(list(GraphClass(False, regular=True, degree=3).all(n, 9))) for n in (2, 4, 6)] == [1, 3, 9]
    full = [d for d in of_size(family(MULTIGRAPH), 4).values() if set(d.sizes.values()) == {4}]
    assert len(full) == 11  # A003082


def test_precolored_graphs_match_brute_force():
    classes = set()
    pairs = list(itertools.combinations(range(5), 2))
    for flags in itertools.product((0, 1), repeat=len(pairs)):
        edges = list(itertools.compress(pairs, flags))
        if nx.is_bipartite(nx.Graph(edges)):
            swapped = [tuple(sorted({3: 4, 4: 3}.get(v, v) for v in edge)) for edge in edges]
            classes.add(min(tuple(edges), tuple(sorted(swapped))))
    assert len(of_size(family(PrExt, bipartite), 5)) == len(classes)


def test_an_enumeration_that_is_cut_short_returns_nothing():
    assert of_size(family(THREE_COLORING), 5, room=33) is None
    assert of_size(family(THREE_COLORING), 5, effort=10) is None


def test_keys_are_equal_exactly_for_isomorphic_graphs():
    sources, rng = family(THREE_COLORING), random.Random(1)
    graphs = [nx.random_regular_graph(3, 8, seed=seed) for seed in range(15)]
    graphs += [nx.gnm_random_graph(6, 7, seed=rng.randrange(10**6)) for _ in range(15)]
    keys = [sources.key(sources.graph_draft({"nodes": len(g)}, list(g.edges))) for g in graphs]
    verdicts = {
        (keys[i] == keys[j], nx.is_isomorphic(graphs[i], graphs[j]))
        for i, j in itertools.combinations(range(len(graphs)), 2)
    }
    assert verdicts == {(True, True), (False, False)}


@pytest.mark.parametrize(
    ("source", "assumptions"),
    [(TwoSim, (bipartite, cubic)), (ETSS, (regular, simple)), (THREE_COLORING, (cubic,)), (THREE_SAT, ())],
)
def test_nearly_every_plan_gives_a_source(source, assumptions):
    sources = family(source, *assumptions)
    drafts = [drawn(sources, plan, random.Random(plan.seed)) for plan in plans(sources, 6, 20, seed=1)]
    assert sum(sources.instance(draft) is not None for draft in drafts) >= 17


def test_plans_follow_the_seed():
    sources = family(SAT)
    assert plans(sources, 6, 10, seed=1) == plans(sources, 6, 10, seed=1) != plans(sources, 6, 10, seed=2)


def test_bounds_are_set_at_the_optimum_and_one_below():
    sources, slacks = family(ETSS, bipartite), []
    for plan in plans(sources, 4, 15, seed=0):
        pair = [sources.instance(draft) for draft, _ in around(sources, plan)[:2]]
        if len(pair) == 2:
            slacks.append(sorted(source.bound - optimum(source) for source in pair))
    assert len(slacks) >= 5
    assert all(slack == [-1, 0] for slack in slacks)


def distinct_variables(p):
    c, x = p.clauses.variable(), p.variables.variable()
    return every(c, count(x, p.positive(c, x) | p.negative(c, x)) == 3)


@pytest.mark.parametrize(
    "assumption",
    [
        Condition("three variables a clause", distinct_variables),
        lambda formula: all(len(set(map(abs, clause))) == 3 for clause in formula.clauses),
    ],
)
def test_the_walk_finds_unsatisfiable_formulas_of_full_clauses(assumption):
    sources = family(THREE_SAT, assumption)
    found = (draft for plan in plans(sources, 3, 25, 0) for draft, yes in around(sources, plan) if not yes)
    formula = sources.instance(next(found))
    assert len(formula.clauses) >= 8
    for signs in itertools.product((1, -1), repeat=formula.variables):
        assert formula.fault([sign * x for x, sign in enumerate(signs, 1)]) is not None
