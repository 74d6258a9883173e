"""Section 4.2: BIP_WCOLOR and C_SCHEME."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ...problems.scheduling import Scheduling
from ...reductions.tight_families import bridged_stars, two_stars
from ..search import brute_force as brute
from ..search.checked import solver_cost
from ..search.claim import Section, expect, premise
from ..search.instances import restricted
from ..search.spaces import all_graphs, members, random_graphs
from . import printed
from .few_weights import BIPARTITE
from .ratios import expect_differential, expect_standard, optimum

claims = Section()
TWO_STARS = members(lambda size: two_stars(size).instance, 1, 6, "two stars of s leaves each, for s")
BRIDGED_STARS = members(lambda m: bridged_stars(m - 1).instance, 2, 40, "the bridged stars, for m")
WITH_A_HEAD = random_graphs(400, 14, BIPARTITE, least=10)


@claims.claim("proposition-9", all_graphs(5, BIPARTITE, (1, 2, 4)), random_graphs(400, 9, BIPARTITE))
def four_thirds(instance: Scheduling) -> None:
    """BIP_WCOLOR is within 4/3, as printed for every choice of the sides, and as `bip-wcolor`."""
    premise(instance.weights and brute.is_bipartite(instance))
    worst = max(printed.bip_wcolor(instance, side) for side in brute.bipartitions(instance))
    expect_standard(instance, worst, Fraction(4, 3), "the printed algorithm")
    expect_standard(instance, solver_cost(instance, "bip-wcolor"), Fraction(4, 3), "bip-wcolor")


def _expect_four_against_three(instance: Scheduling, merging: bool) -> None:
    side = [int(name.startswith("r")) for name in instance.nodes]
    cost, best = printed.bip_wcolor(instance, side, merging=merging), optimum(instance)
    expect((cost, best) == (4, 3), f"it costs {cost}, and the optimum is {best}")


@claims.claim("proposition-9-example", TWO_STARS)
def two_stars_split_by_side(instance: Scheduling, size: int) -> None:
    """On the two stars it costs 4 against 3, if step 3 splits the remaining nodes by side."""
    _expect_four_against_three(instance, merging=False)


@claims.claim("proposition-9-tight", TWO_STARS)
def two_stars_merged(instance: Scheduling, size: int) -> None:
    """On the two stars it costs 4 against 3, also if step 3 takes one slot where one will do."""
    _expect_four_against_three(instance, merging=True)


@claims.claim("proposition-9-tight-repaired", BRIDGED_STARS)
def bridged_stars_are_tight(instance: Scheduling, m: int) -> None:
    """With the stars bridged, it costs 4m against 3m + 2 under either reading, and so does `bip-wcolor`."""
    costs = {solver_cost(instance, "bip-wcolor")}
    for side in brute.bipartitions(instance):
        costs |= {printed.bip_wcolor(instance, side, merging=merging) for merging in (False, True)}
    best = optimum(instance)
    expect((costs, best) == ({4 * m}, 3 * m + 2), f"it costs {sorted(costs)}, and the optimum is {best}")


def _etas(instance: Scheduling) -> Iterator[int]:
    """The values of 1 / epsilon for which the graph is as large as C_SCHEME's head."""
    count = len(instance.weights)
    premise(count >= printed.c_scheme_head(1) and brute.is_bipartite(instance))
    return (eta for eta in range(1, count) if printed.c_scheme_head(eta) <= count)


@claims.claim("lemma-5", all_graphs(6, BIPARTITE, (1, 3)), random_graphs(200, 11, BIPARTITE, least=6))
def small_head(instance: Scheduling) -> None:
    """Any optimum of the 4 eta + 2 heaviest nodes has at most 2 eta + 2 slots, and is no dearer than one
    of the whole graph."""
    for eta in _etas(instance):
        head = restricted(instance, brute.heaviest_first(instance)[: printed.c_scheme_head(eta)])
        most = max(brute.slot_counts(head))
        expect(most <= 2 * eta + 2, f"for eta = {eta}, an optimum of the head has {most} slots")
        expect(optimum(head) <= optimum(instance), f"for eta = {eta}, the head costs more than the whole")


@claims.claim("proposition-11", WITH_A_HEAD)
def printed_scheme(instance: Scheduling) -> None:
    """On graphs as large as its head, C_SCHEME has a differential ratio of at least 1 - epsilon."""
    for eta in _etas(instance):
        head, tail = printed.head_and_tail(instance, printed.c_scheme_head(eta))
        cost = brute.cost(instance, head + printed.by_side(tail, next(brute.bipartitions(instance))))
        expect_differential(instance, cost, 1 - Fraction(1, eta), f"for epsilon = 1/{eta}, it")


@claims.claim("proposition-11-defined", all_graphs(4, BIPARTITE))
def scheme_is_defined(instance: Scheduling) -> None:
    """For epsilon = 1/2, C_SCHEME's steps can be carried out on every bipartite graph with an edge."""
    premise(instance.edges and brute.is_bipartite(instance))
    count, kept = len(instance.weights), printed.c_scheme_head(2)
    expect(count >= kept, f"step 4 asks for {kept} nodes, and there are {count}")


@claims.claim("proposition-11-repaired", all_graphs(3, BIPARTITE), random_graphs(100, 14, BIPARTITE))
def repaired_scheme(instance: Scheduling) -> None:
    """`c-scheme`, which solves small graphs exactly, meets 1 - epsilon for epsilon = 1/2 and 1/3."""
    premise(brute.is_bipartite(instance))
    for epsilon in (Fraction(1, 2), Fraction(1, 3)):
        cost = solver_cost(instance, "c-scheme", epsilon)
        expect_differential(instance, cost, 1 - epsilon, f"for epsilon = {epsilon}, it")
