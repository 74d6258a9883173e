"""Section 5.1: ETSS with two weights, and its number of slots."""

from __future__ import annotations

import itertools

from ...problems.scheduling import ETSS, Scheduling
from ...reductions.tight_families import heavy_leaved_tree
from ..search import brute_force as brute
from ..search.checked import optimum_and_fewest_slots, solver_cost
from ..search.claim import Section, expect, premise
from ..search.instances import etss
from ..search.spaces import all_multigraphs, all_trees, members, random_multigraphs
from . import printed
from .few_weights import heavy_weight
from .ratios import expect_optimal

claims = Section()


@claims.claim("proposition-16", all_multigraphs(4, weights=(1, 2)), all_trees(9, 3, (1, 2)))
def printed_flows(instance: Scheduling) -> None:
    """With the weights 1 and t on a bipartite multigraph, flows in N(r) for positive r find the optimum."""
    heavy_weight(instance)
    expect_optimal(instance, printed.edge_two_weights(instance), "the best coloring with a positive r")


@claims.claim(
    "proposition-16-repaired",
    all_multigraphs(4, weights=(1, 2)),
    random_multigraphs(400, 12, least=9, two_weights=True),
    random_multigraphs(100, 10, 5, two_weights=True),
)
def repaired_flows(instance: Scheduling) -> None:
    """`edge-two-weights`, which allows r = 0, gives an optimum."""
    premise(len(set(instance.weights)) <= 2 and brute.is_bipartite(instance))
    expect_optimal(instance, solver_cost(instance, "edge-two-weights"), "its schedule")


def _figure_5(t: int) -> Scheduling:
    """The union of the four matchings that Example 4 lists."""
    heavy, light = ["ae", "ad", "ce"], ["bd", "cf", "af", "cf"]
    return ETSS.from_json({"edges": [[*e, t] for e in heavy] + [[*e, 1] for e in light]})


@claims.claim("example-4", members(_figure_5, 2, 6, "the example's seven edges, for t"))
def example_of_flows(instance: Scheduling, t: int) -> None:
    """Two heavy slots leave two light ones and three leave none, so the optimum is min(2t + 2, 3t)."""
    splits = printed.edge_splits(instance)
    left = [printed.fewest_light_slots(splits, heavy) for heavy in (2, 3)]
    expect(left == [2, 0], f"they leave {left[0]} and {left[1]}")
    expect_optimal(instance, min(2 * t + 2, 3 * t), "the better of the two")


claims.not_checkable(
    "remark-8", "TSS is NP-complete on the line graphs of complete bipartite graphs.", "cited from Rendl"
)


def _complete_bipartite(n: int) -> Scheduling:
    return etss([1] * n * n, itertools.product(range(n), range(n, 2 * n)))


@claims.claim("remark-8-degree", members(_complete_bipartite, 1, 8, "K(n, n), for n"))
def line_graph_degree(instance: Scheduling, n: int) -> None:
    """In the line graph of K(n, n), every node has the degree 2n - 2."""
    degrees = set(map(len, instance.neighbors))
    expect(degrees == {2 * n - 2}, f"the degrees are {sorted(degrees)}")


@claims.claim("remark-9", all_multigraphs(4), random_multigraphs(500, 9), random_multigraphs(200, 8, 4))
def edge_slot_counts(instance: Scheduling) -> None:
    """With r weights on a bipartite multigraph, every optimum has at most 1 + r (Delta - 1) slots, and
    at most 2 Delta - 1."""
    premise(instance.weights and brute.is_bipartite(instance))
    delta, most = brute.max_degree(instance.edges), max(brute.slot_counts(instance))
    bound = 1 + min(len(set(instance.weights)), 2) * (delta - 1)
    expect(most <= bound, f"an optimum has {most} slots, more than {bound}")


@claims.claim("remark-9-tight", members(lambda s: heavy_leaved_tree(s).instance, 1, 5, "the tree, for s"))
def tree_needs_all_slots(instance: Scheduling, s: int) -> None:
    """The tree of degree s has the optimum s^2 + s - 1, and every optimum has 2s - 1 slots."""
    best, fewest = optimum_and_fewest_slots(instance)
    expect((best, fewest) == (s * s + s - 1, 2 * s - 1), f"an optimum costs {best} and has {fewest} slots")
