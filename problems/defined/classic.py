"""The classic problems, defined as a user would define them."""

from __future__ import annotations

from ..logic import count, every, some, total
from ..logic.terms import Term, Value
from ..logic.vocabulary import Vocabulary
from .definition import problem
from .shapes import bound, formula, graph, numbers, set_system


def occurs(p: Vocabulary, c: Term, x: Term) -> Term:
    """The clause holds the variable, with either sign."""
    found: Term = p.positive(c, x) | p.negative(c, x)
    return found


def _has_literal(p: Vocabulary, c: Term, truth: bool) -> Term:
    x = p.variables.variable()
    return some(x, p.positive(c, x) & (p.value(x) == truth)) | some(
        x, p.negative(c, x) & (p.value(x) != truth)
    )


def _satisfied(p: Vocabulary) -> None:
    p.choose("value", p.variables)
    c = p.clauses.variable()
    p.require(every(c, _has_literal(p, c, True)), "each clause has a true literal")


def _one_to_three_literals(p: Vocabulary) -> None:
    """Said without counting, which proofs for all sizes find easier."""
    c, (w, x, y, z) = p.clauses.variable(), p.variables.variables(4)
    has = {v: occurs(p, c, v) for v in (w, x, y, z)}
    twice = {v: p.positive(c, v) & p.negative(c, v) for v in (x, y)}
    four = some(w, x, y, z, has[w] & has[x] & has[y] & has[z] & (w < x) & (x < y) & (y < z))
    two_more = twice[y] | some(z, has[z] & (z != x) & (z != y))
    four |= some(x, y, twice[x] & has[y] & (y != x) & two_more)
    p.axiom(every(c, some(x, has[x])), "each clause has a literal")
    p.axiom(every(c, ~four), "each clause has at most three literals")


@problem("sat", formula)
def SAT(p: Vocabulary) -> None:
    """Does an assignment make a literal of each clause true?"""
    _satisfied(p)


@problem("3-sat", formula)
def THREE_SAT(p: Vocabulary) -> None:
    """SAT with one to three literals in each clause."""
    _one_to_three_literals(p)
    _satisfied(p)


@problem("nae-3-sat", formula)
def NAE_THREE_SAT(p: Vocabulary) -> None:
    """3-SAT in which each clause needs a false literal as well."""
    _one_to_three_literals(p)
    _satisfied(p)
    c = p.clauses.variable()
    p.require(every(c, _has_literal(p, c, False)), "each clause has a false literal")


def _colored(p: Vocabulary, colors: Value) -> None:
    color, (u, v) = p.choose("color", p.nodes, low=1, high=colors), p.nodes.variables(2)
    p.require(every(u, v, p.edges(u, v) >> (color(u) != color(v))), "adjacent nodes differ in color")


@problem("coloring", graph, bound)
def COLORING(p: Vocabulary) -> None:
    """k-Coloring: do the colors from 1 to the bound suffice to tell adjacent nodes apart?"""
    _colored(p, p.bound)


@problem("3-coloring", graph)
def THREE_COLORING(p: Vocabulary) -> None:
    """Do the colors 1, 2 and 3 suffice to tell adjacent nodes apart?"""
    _colored(p, 3)


@problem("independent-set", graph, bound)
def INDEPENDENT_SET(p: Vocabulary) -> None:
    """Are there at least `bound` nodes of which no two are adjacent?"""
    chosen, (u, v) = p.choose("chosen", p.nodes), p.nodes.variables(2)
    p.require(every(u, v, p.edges(u, v) >> ~(chosen(u) & chosen(v))), "no two chosen nodes are adjacent")
    p.require(count(v, chosen(v)) >= p.bound, "the number of nodes meets the bound")


@problem("vertex-cover", graph, bound)
def VERTEX_COVER(p: Vocabulary) -> None:
    """Do at most `bound` nodes touch every edge?"""
    chosen, (u, v) = p.choose("chosen", p.nodes), p.nodes.variables(2)
    p.require(every(u, v, p.edges(u, v) >> (chosen(u) | chosen(v))), "each edge has a chosen end")
    p.require(count(v, chosen(v)) <= p.bound, "the number of nodes meets the bound")


@problem("clique", graph, bound)
def CLIQUE(p: Vocabulary) -> None:
    """Are there at least `bound` nodes of which every two are adjacent?"""
    chosen, (u, v) = p.choose("chosen", p.nodes), p.nodes.variables(2)
    p.require(every(u, v, (chosen(u) & chosen(v) & (u != v)) >> p.edges(u, v)), "chosen nodes are adjacent")
    p.require(count(v, chosen(v)) >= p.bound, "the number of nodes meets the bound")


@problem("hamiltonian-path", graph)
def HAMILTONIAN_PATH(p: Vocabulary) -> None:
    """Does a path visit every node once? The witness gives each node its place on the path, from 1."""
    place, (u, v) = p.choose("place", p.nodes, low=1, high=p.nodes.size), p.nodes.variables(2)
    # Distinct places follow. Saying it by neighbors keeps the CNF small and lets a solver argue by degrees.
    step = p.edges(u, v) & (place(u) + 1 == place(v))
    p.require(count(v, place(v) == 1) <= 1, "at most one node is first")
    p.require(every(v, count(u, step) == (place(v) != 1)), "each node but the first follows one neighbor")
    p.require(
        every(u, count(v, step) == (place(u) != p.nodes.size)), "each but the last precedes one neighbor"
    )


@problem("exact-cover", set_system)
def EXACT_COVER(p: Vocabulary) -> None:
    """Do some of the sets hold each element exactly once?"""
    chosen, (s, t), x = p.choose("chosen", p.sets), p.sets.variables(2), p.elements.variable()
    both = p.holds(s, x) & p.holds(t, x) & chosen(s) & chosen(t)
    p.require(every(x, some(s, p.holds(s, x) & chosen(s))), "each element is covered")
    p.require(every(x, s, t, both >> (s == t)), "no element is covered twice")


@problem("subset-sum", numbers)
def SUBSET_SUM(p: Vocabulary) -> None:
    """Do some of the numbers add up to the target?"""
    target, chosen, i = p.given("target", low=0), p.choose("chosen", p.numbers), p.numbers.variable()
    p.require(total(i, p.number(i), when=chosen(i)) == target, "the chosen numbers add up to the target")


@problem("partition", numbers)
def PARTITION(p: Vocabulary) -> None:
    """Do some of the numbers add up to half of all?"""
    chosen, i = p.choose("chosen", p.numbers), p.numbers.variable()
    half = total(i, p.number(i), when=chosen(i))
    p.require(2 * half == total(i, p.number(i)), "the chosen numbers add up to half of all")
