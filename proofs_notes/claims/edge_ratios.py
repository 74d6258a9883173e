"""Section 5.2: EW_COLOR and EC_SCHEME."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ...problems.scheduling import Scheduling
from ..search import brute_force as brute
from ..search.checked import solver_cost
from ..search.claim import Section, expect, premise
from ..search.instances import etss, restricted
from ..search.spaces import all_multigraphs, all_trees, members, random_multigraphs
from . import printed
from .ratios import expect_differential, expect_standard, optimum

claims = Section()
SUBCUBIC = all_multigraphs(4), random_multigraphs(500, 12)
PATHS = all_trees(6, 2, (1, 2, 4, 64))


def _subcubic(instance: Scheduling) -> None:
    premise(instance.weights and brute.max_degree(instance.edges) <= 3 and brute.is_bipartite(instance))


def _first_fit(instance: Scheduling) -> brute.Slots:
    """EW_COLOR's first schedule."""
    return printed.first_fit(instance, brute.heaviest_first(instance))


def _expect_five_slots(instance: Scheduling, fresh: bool) -> None:
    _subcubic(instance)
    counts = len(_first_fit(instance)), len(printed.ew_color_second(instance, fresh=fresh))
    expect(max(counts) <= 5, f"r = {counts[0]} and r' = {counts[1]}")


@claims.claim("lemma-6", all_multigraphs(4, weights=(1,)), random_multigraphs(20_000, 12))
def five_slots_with_fresh_colors(instance: Scheduling) -> None:
    """For degree 3, both of EW_COLOR's schedules have at most 5 slots, step 8 starting from empty ones."""
    _expect_five_slots(instance, fresh=True)


@claims.claim("lemma-6-repaired", all_multigraphs(5, weights=(1,)), random_multigraphs(1000, 24))
def five_slots(instance: Scheduling) -> None:
    """The same, when step 8 goes on filling the two slots of step 7."""
    _expect_five_slots(instance, fresh=False)


@claims.claim("proposition-17", all_multigraphs(4, weights=(1, 3)), random_multigraphs(500, 12))
def five_thirds(instance: Scheduling) -> None:
    """On bipartite multigraphs of degree 3, EW_COLOR is within 5/3, as printed and as `ew-color`."""
    _subcubic(instance)
    both = _first_fit(instance), printed.ew_color_second(instance, fresh=True)
    cost = min(brute.cost(instance, slots) for slots in both)
    expect_standard(instance, cost, Fraction(5, 3), "the printed algorithm")
    expect_standard(instance, solver_cost(instance, "ew-color"), Fraction(5, 3), "ew-color")


def _second_case(instance: Scheduling) -> Iterator[list[int]]:
    """The lengths of the optima that put Proposition 17's proof in its second case."""
    _subcubic(instance)
    third = [*brute.lengths(instance, _first_fit(instance)), 0, 0][2]
    premise(third)
    optima = ([*brute.lengths(instance, slots), 0, 0] for slots in brute.optimal_schedules(instance))
    found = [lengths for lengths in optima if lengths[2] < third]
    premise(found)
    return iter(found)


@claims.claim("proposition-17-equation-23", PATHS)
def second_slots_agree(instance: Scheduling) -> None:
    """If an optimum's third slot is shorter than first-fit's, its second is as long as that of step 7."""
    for lengths in _second_case(instance):
        second = brute.lengths(instance, printed.ew_color_second(instance, fresh=False))[1]
        expect(lengths[1] == second, f"the optimum's second slot lasts {lengths[1]}, and step 7's {second}")


@claims.claim("proposition-17-equation-25", PATHS)
def second_schedule_is_good(instance: Scheduling) -> None:
    """In that case, EW_COLOR's second schedule is within 5/3."""
    _second_case(instance)
    cost = brute.cost(instance, printed.ew_color_second(instance, fresh=False))
    expect_standard(instance, cost, Fraction(5, 3), "the second schedule")


@claims.claim("proposition-17-repaired", *SUBCUBIC, random_multigraphs(300, 10, 5, bipartite=False))
def first_fit_alone(instance: Scheduling) -> None:
    """On any multigraph, first-fit by nonincreasing weight is within 2 - 1/Delta by itself."""
    premise(instance.weights)
    ratio = 2 - Fraction(1, brute.max_degree(instance.edges))
    expect_standard(instance, brute.cost(instance, _first_fit(instance)), ratio, "first-fit")


@claims.claim("remark-10", *(random_multigraphs(150, 11, degree) for degree in (4, 5, 6)))
def any_degree(instance: Scheduling) -> None:
    """For a maximum degree Delta of 3 or more, `ew-color` is within (2 Delta - 1) / 3."""
    delta = brute.max_degree(instance.edges)
    premise(delta >= 3 and brute.is_bipartite(instance))
    expect_standard(instance, solver_cost(instance, "ew-color"), Fraction(2 * delta - 1, 3), "it")


def bad_tail(k: int) -> Scheduling:
    """Unit weights. The head is a triple edge and disjoint edges; first-fit gives the tail four slots."""
    a, b, x, y, z = range(2, 7)
    disjoint = [(7 + 2 * i, 8 + 2 * i) for i in range(printed.ec_scheme_head(k) - 3)]
    edges = [*[(0, 1)] * 3, *disjoint, (a, x), (a, y), (a, y), (b, z), (b, y)]
    return etss([1] * len(edges), edges)


BAD_TAILS = members(bad_tail, 2, 12, "a triple edge, 3k + 2 disjoint edges and ax ay ay bz by, for k")


def _ec_scheme(instance: Scheduling, k: int, fresh: bool) -> None:
    head, tail = printed.head_and_tail(instance, printed.ec_scheme_head(k))
    slots = head + printed.first_fit(instance, tail) if fresh else printed.first_fit(instance, tail, head)
    expect_differential(instance, brute.cost(instance, slots), 1 - Fraction(1, k), f"for epsilon = 1/{k}, it")


@claims.claim("proposition-19", BAD_TAILS)
def tail_in_fresh_colors(instance: Scheduling, k: int) -> None:
    """EC_SCHEME meets 1 - epsilon when step (e) colors the tail greedily in new slots."""
    _ec_scheme(instance, k, fresh=True)


@claims.claim("proposition-19-three-colors", random_multigraphs(20_000, 11, least=8))
def three_colors_in_all(instance: Scheduling) -> None:
    """Step (e) can end with three slots in all, as it says: some optimum of the head has no more."""
    _subcubic(instance)
    premise(len(instance.weights) in (printed.ec_scheme_head(1), printed.ec_scheme_head(2)))
    fewest = min(brute.slot_counts(instance))
    expect(fewest <= 3, f"the head is the whole graph, and each optimum has at least {fewest} slots")


@claims.claim("proposition-19-defined", all_multigraphs(4))
def edge_scheme_is_defined(instance: Scheduling) -> None:
    """For epsilon = 1/2, EC_SCHEME's steps can be carried out on every bipartite multigraph of degree 3."""
    _subcubic(instance)
    premise(brute.max_degree(instance.edges) == 3)
    count, kept = len(instance.weights), printed.ec_scheme_head(2)
    expect(count >= kept, f"step (c) asks for {kept} edges, and there are {count}")


@claims.claim("proposition-19-continued", BAD_TAILS, random_multigraphs(200, 14, least=12))
def tail_in_the_same_colors(instance: Scheduling, k: int = 2) -> None:
    """EC_SCHEME meets 1 - epsilon when step (e) goes on with first-fit in the head's slots."""
    _subcubic(instance)
    _ec_scheme(instance, k, fresh=False)


def _expect_scheme(instance: Scheduling, k: int) -> None:
    cost = solver_cost(instance, "ec-scheme", Fraction(1, k))
    expect_differential(instance, cost, 1 - Fraction(1, k), f"for epsilon = 1/{k}, it")


@claims.claim("proposition-19-repaired", BAD_TAILS, all_multigraphs(3), random_multigraphs(60, 20, least=12))
def repaired_scheme(instance: Scheduling, k: int = 2) -> None:
    """`ec-scheme` meets 1 - epsilon on bipartite multigraphs of degree 3."""
    _subcubic(instance)
    _expect_scheme(instance, k)


def star_in_the_tail(delta: int) -> Scheduling:
    """Unit weights. The head for epsilon = 1/2 is a star and disjoint edges; the tail is a second star."""
    kept = printed.ec_scheme_head(2)
    first, second = ([(center, center + 1 + i) for i in range(delta)] for center in (0, delta + 1))
    disjoint = [(2 * (delta + 1 + i), 2 * (delta + 1 + i) + 1) for i in range(kept - delta)]
    return etss([1] * (kept + delta), [*first, *disjoint, *second])


STARS = members(star_in_the_tail, 3, 8, "two stars with 11 - Delta disjoint edges between, for Delta")


@claims.claim("remark-11", STARS)
def same_head_for_any_degree(instance: Scheduling, delta: int) -> None:
    """For any degree, keeping 3k + 5 edges meets 1 - epsilon, if the tail gets its best new slots."""
    head, tail = printed.head_and_tail(instance, printed.ec_scheme_head(2))
    cost = sum(brute.lengths(instance, head)) + optimum(restricted(instance, tail))
    expect_differential(instance, cost, Fraction(1, 2), f"for Delta = {delta} and epsilon = 1/2, it")


@claims.claim(
    "remark-11-repaired",
    STARS,
    random_multigraphs(40, 14, 2, least=10, bipartite=False),
    random_multigraphs(30, 20, 3, least=16, bipartite=False),
    random_multigraphs(10, 25, 4, least=22, bipartite=False),
)
def head_grows_with_the_degree(instance: Scheduling, delta: int | None = None) -> None:
    """`ec-scheme`, whose head grows with the degree, meets 1 - epsilon on any multigraph (epsilon = 1/2)."""
    _expect_scheme(instance, 2)
