"""Section 2: what optimal schedules look like, and how many slots they need."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...problems.scheduling import Scheduling
from ..search import brute_force as brute
from ..search.claim import Section, expect, premise
from ..search.spaces import all_graphs, all_multigraphs, random_graphs, random_multigraphs

claims = Section()
GRAPHS = all_graphs(5), random_graphs(1500, 9)
MULTIGRAPHS = all_multigraphs(4, bipartite=False), random_multigraphs(500, 8, 4, bipartite=False)


def _expect_at_most(instance: Scheduling, bound: int, what: str) -> None:
    premise(instance.weights)
    fewest = min(brute.slot_counts(instance))
    expect(fewest <= bound, f"every optimum has at least {fewest} slots, and {what} is {bound}")


@claims.claim("proposition-1", *GRAPHS)
def maximal_slots(instance: Scheduling) -> None:
    """Some optimum has nonempty slots, longest first, each maximal among the jobs that are still left."""

    def costs(left: Sequence[int]) -> Iterator[int]:
        # The longest slot holds a heaviest job.
        longest = max((instance.weights[job] for job in left), default=0)
        for slot in brute.stable_sets(instance, left):
            rest = [job for job in left if job not in slot]
            maximal = not any(instance.neighbors[job].isdisjoint(slot) for job in rest)
            if maximal and brute.lengths(instance, [slot]) == [longest]:
                yield longest + (min(costs(rest)) if rest else 0)

    cheapest, best = min(costs(range(len(instance.weights)))), brute.optimum(instance)
    expect(cheapest == best, f"the best such schedule costs {cheapest}, and the optimum is {best}")


@claims.claim("corollary-1", *GRAPHS)
def degree_bound(instance: Scheduling) -> None:
    """Some optimum has at most Delta + 1 slots."""
    _expect_at_most(instance, brute.max_degree(instance.edges) + 1, "Delta + 1")


@claims.claim("corollary-2", *MULTIGRAPHS)
def edge_degree_bound(instance: Scheduling) -> None:
    """Some optimal edge coloring of a multigraph has at most 2 Delta - 1 slots."""
    _expect_at_most(instance, 2 * brute.max_degree(instance.edges) - 1, "2 Delta - 1")


def _cliques_at_a_job_and_largest(instance: Scheduling) -> tuple[int, int]:
    premise(instance.weights)
    cliques = brute.maximal_cliques(instance)
    p = max(sum(job in clique for clique in cliques) for job in range(len(instance.weights)))
    return p, max(map(len, cliques))


@claims.claim("remark-1", *GRAPHS)
def clique_bound(instance: Scheduling) -> None:
    """Some optimum has at most p (omega - 1) + 1 slots, if no job is in more than p maximal cliques."""
    p, omega = _cliques_at_a_job_and_largest(instance)
    _expect_at_most(instance, p * (omega - 1) + 1, "p (omega - 1) + 1")


@claims.claim("remark-1-line-graphs", all_multigraphs(5, bipartite=False, weights=(1,)))
def two_cliques_at_an_edge(instance: Scheduling) -> None:
    """In a line graph, no job is in more than two maximal cliques."""
    p, _ = _cliques_at_a_job_and_largest(instance)
    expect(p <= 2, f"an edge lies in {p} maximal cliques of the line graph")


@claims.claim("remark-1-clique-number", all_multigraphs(4, bipartite=False, weights=(1,)))
def clique_number_is_degree(instance: Scheduling) -> None:
    """The clique number of a multigraph's line graph is the multigraph's maximum degree."""
    omega, delta = _cliques_at_a_job_and_largest(instance)[1], brute.max_degree(instance.edges)
    expect(omega == delta, f"the clique number is {omega} and the maximum degree {delta}")


@claims.claim("remark-2", *GRAPHS)
def sequential_bounds(instance: Scheduling) -> None:
    """Welsh and Powell's bound on the chromatic number, or Matula's, bounds the slots of some optimum."""
    premise(instance.weights)
    near = instance.neighbors
    degrees = sorted(map(len, near), reverse=True)
    welsh_powell = max(min(place, degree + 1) for place, degree in enumerate(degrees, 1))
    parts = (part for part in brute.subsets(range(len(near))) if part)
    matula = 1 + max(min(len(near[job] & set(part)) for job in part) for part in parts)
    _expect_at_most(instance, max(welsh_powell, matula), "the larger of the two bounds")


@claims.claim("remark-2-repaired", *GRAPHS)
def edge_bound(instance: Scheduling) -> None:
    """Some optimum has at most 1 + max min(d(u), d(v)) slots, the maximum taken over the edges uv."""
    near = instance.neighbors
    bound = 1 + max((min(len(near[u]), len(near[v])) for u, v in instance.edges), default=0)
    _expect_at_most(instance, bound, "the bound")
