"""Section 3: approximation in general graphs."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ...problems.edges import Edge
from ...problems.scheduling import Scheduling
from ...reductions.tight_families import disjoint_edges, isolated_nodes
from ..search import brute_force as brute
from ..search.checked import solution, solver_cost
from ..search.claim import Section, expect, premise
from ..search.instances import changed
from ..search.spaces import all_graphs, members, random_graphs
from . import printed
from .ratios import differential, expect_differential, expect_standard, optimum

claims = Section()
GRAPHS = all_graphs(5), random_graphs(1000, 8)
FEWER_GRAPHS = all_graphs(4), random_graphs(600, 8)


def _best_density(instance: Scheduling, jobs: Sequence[int]) -> Fraction:
    return max(printed.density(instance, found) for found in brute.stable_sets(instance, jobs))


@claims.claim("proposition-2", *GRAPHS)
def logarithmic_factor(instance: Scheduling) -> None:
    """With an exact slave, W_COLOR is within log n of the optimum (to the base 2, and for n at least 2)."""
    count = len(instance.weights)
    premise(count >= 2)
    cost, best = brute.cost(instance, printed.w_color(instance, printed.slave_wc)), optimum(instance)
    expect(2**cost <= count**best, f"it costs {cost}, more than log {count} times the optimum {best}")


@claims.claim("proposition-2-repaired", *FEWER_GRAPHS)
def harmonic_factor(instance: Scheduling) -> None:
    """With a slave of ratio rho, W_COLOR is within H(n) / rho, H(n) being the n-th harmonic number."""
    harmonic = sum((Fraction(1, i + 1) for i in range(len(instance.weights))), Fraction(0))
    for slave in (printed.slave_wc, lambda graph, jobs: printed.first_fit(graph, jobs)[0]):
        slots, rho = printed.w_color(instance, slave), Fraction(1)
        for step, slot in enumerate(slots):
            left = [job for later in slots[step:] for job in later]
            rho = min(rho, printed.density(instance, slot) / _best_density(instance, left))
        expect_standard(instance, brute.cost(instance, slots), harmonic / rho, "W_COLOR")


claims.not_checkable(
    "lemma-1",
    "SLAVE_WC can be approximated within a ratio of the order log^2 n / n.",
    "asymptotic, and cited from Boppana and Halldorsson; lemma-1-slave tests the step that the paper adds",
)


@claims.claim("lemma-1-slave", *FEWER_GRAPHS)
def slave_is_as_good_as_its_stable_sets(instance: Scheduling) -> None:
    """Given maximum stable sets, Lemma 1's algorithm solves SLAVE_WC exactly."""
    premise(instance.weights)
    jobs = range(len(instance.weights))
    found, best = printed.slave_wc(instance, jobs), _best_density(instance, jobs)
    expect(brute.stable(instance, found), "its set is not stable")
    expect(printed.density(instance, found) == best, f"it misses a set with {best} jobs per unit of length")


claims.not_checkable(
    "proposition-3",
    "TSS can be approximated within O(n / log n).",
    "asymptotic; it follows from Proposition 2 and Lemma 1",
)


@claims.claim("proposition-3-solver", *FEWER_GRAPHS)
def w_color_ratio(instance: Scheduling) -> None:
    """`w-color` is within the ratio that it reports."""
    found = solution(instance, "w-color")
    expect(found.guarantee, "it reports no ratio")
    ratio = Fraction((found.guarantee or {})["standard"])
    expect_standard(instance, instance.cost(found.slots), ratio, "it")


def _expect_matchings_give_schedules(instance: Scheduling, pairs: set[Edge]) -> None:
    for matching in printed.heaviest_matchings(instance, pairs):
        slots = printed.paired(instance, matching)
        expect(all(brute.stable(instance, slot) for slot in slots), "two matched jobs conflict")
        cost, stated = brute.cost(instance, slots), sum(instance.weights) - printed.saving(instance, matching)
        expect(cost == stated, f"the schedule costs {cost}, not {stated}")


@claims.claim("lemma-2", *GRAPHS)
def matching_of_the_graph(instance: Scheduling) -> None:
    """A heaviest matching of the graph gives a schedule that costs the total weight less the matching's."""
    _expect_matchings_give_schedules(instance, set(instance.edges))


@claims.claim("lemma-2-repaired", *GRAPHS)
def matching_of_the_complement(instance: Scheduling) -> None:
    """The same, for a heaviest matching of the complement."""
    _expect_matchings_give_schedules(instance, printed.complement(instance))


@claims.claim("corollary-3", *FEWER_GRAPHS)
def dw_color_cost(instance: Scheduling) -> None:
    """`dw-color` costs the total weight less that of a heaviest matching of the complement."""
    matching = printed.heaviest_matchings(instance, printed.complement(instance))[0]
    cost, stated = (
        solver_cost(instance, "dw-color"),
        sum(instance.weights) - printed.saving(instance, matching),
    )
    expect(cost == stated, f"it costs {cost}, not {stated}")


@claims.claim("lemma-3", *FEWER_GRAPHS)
def no_matching_is_better(instance: Scheduling) -> None:
    """No matching of the complement gives a cheaper schedule than `dw-color`."""
    cost = solver_cost(instance, "dw-color")
    for matching in brute.matchings(range(len(instance.weights)), printed.complement(instance)):
        other = sum(brute.lengths(instance, printed.paired(instance, matching)))
        expect(cost <= other, f"it costs {cost}, and a matching gives {other}")


@claims.claim("lemma-4", *GRAPHS)
def optimum_cut_into_pairs(instance: Scheduling) -> None:
    """Cut into pairs, heaviest jobs first, an optimum costs at most the mean of its cost and the worst."""
    twice_the_mean = sum(instance.weights) + optimum(instance)
    for slots in brute.optimal_schedules(instance):
        pairs = [slot[i : i + 2] for slot in slots for i in range(0, len(slot), 2)]
        cost = sum(brute.lengths(instance, pairs))
        expect(2 * cost <= twice_the_mean, f"the pairs cost {cost}, more than half of {twice_the_mean}")


@claims.claim("proposition-4", all_graphs(4), random_graphs(400, 9))
def dw_color_ratio(instance: Scheduling) -> None:
    """The differential ratio of `dw-color` is at least 1/2."""
    expect_differential(instance, solver_cost(instance, "dw-color"), Fraction(1, 2), "it")


@claims.claim("proposition-4-defined", all_graphs(4))
def differential_ratio_is_defined(instance: Scheduling) -> None:
    """The differential ratio is defined on every graph with an edge."""
    premise(instance.edges)
    expect(optimum(instance) < sum(instance.weights), "the optimum is also the worst cost: the ratio is 0/0")


DISJOINT_EDGES = members(lambda m: disjoint_edges(m).instance, 2, 10, "m disjoint edges, for m")
ISOLATED_NODES = members(lambda s: isolated_nodes(s).instance, 1, 10, "2s + 1 isolated nodes, for s")


@claims.claim("proposition-4-example", DISJOINT_EDGES)
def disjoint_edges_costs(instance: Scheduling, m: int) -> None:
    """On m disjoint edges of unit weights, for m from 2, the optimum is 2 and `dw-color` costs m."""
    cost, best = solver_cost(instance, "dw-color"), optimum(instance)
    expect((cost, best) == (m, 2), f"it costs {cost}, and the optimum is {best}")


def _expect_half(instance: Scheduling) -> None:
    ratio = differential(instance, solver_cost(instance, "dw-color"))
    expect(ratio == Fraction(1, 2), f"the differential ratio is {ratio}")


@claims.claim("proposition-4-tight", DISJOINT_EDGES)
def disjoint_edges_attain_half(instance: Scheduling, m: int) -> None:
    """On m disjoint edges, the ratio 1/2 is attained, and not only approached."""
    _expect_half(instance)


@claims.claim("proposition-4-tight-repaired", ISOLATED_NODES)
def isolated_nodes_attain_half(instance: Scheduling, size: int) -> None:
    """On an odd number of isolated nodes of unit weight, from three, the ratio is exactly 1/2."""
    _expect_half(instance)


claims.not_checkable(
    "proposition-5",
    "Unless P = NP, in no class of graphs does a polynomial algorithm come within a constant of the optimum.",
    "about all algorithms; by argument it fails on cographs, and needs a class on which TSS is NP-hard",
)


@claims.claim("proposition-5-scaling", all_graphs(5), random_graphs(300, 7))
def scaling(instance: Scheduling) -> None:
    """With all weights multiplied by c + 1, a schedule within c of the optimum is optimal (c = 1, 2, 5)."""
    best = optimum(instance)
    for c in (1, 2, 5):
        scaled = changed(instance, weights=tuple((c + 1) * weight for weight in instance.weights))
        for slots in brute.schedules(scaled, optimum(scaled) + c):
            cost = sum(brute.lengths(instance, slots))
            expect(cost == best, f"for c = {c}, such a schedule costs {cost}, and the optimum is {best}")
