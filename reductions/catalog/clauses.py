"""Words for the parts of a clause, which the reductions from SAT share. This file holds no reduction."""

from __future__ import annotations

from typing import NamedTuple

from ...problems.defined.classic import occurs
from ...problems.logic import first, some
from ...problems.logic.terms import TRUE, Term, substituted
from ...problems.logic.vocabulary import Vocabulary
from ..rules import Rules


def matters(g: Vocabulary, c: Term) -> Term:
    """The clause holds no variable with both signs. One that does is always satisfied."""
    x = g.variables.variable()
    twice = first(x, g.positive(c, x) & g.negative(c, x))  # for z3, a name is easier than a `some`
    found: Term = ~(some(x, True) & g.positive(c, twice) & g.negative(c, twice))
    return found


class Literal(NamedTuple):
    """A place in a clause. The other terms mean something only if it is `there`."""

    there: Term
    variable: Term
    positive: Term
    true: Term
    """It is there, and the source's witness makes it true."""


def three_literals(r: Rules, c: Term, when: Term = TRUE) -> dict[int, Literal]:
    """The places 1, 2 and 3 of a clause, by the order of the variables. Unless `when`, none is there."""
    g, x = r.source, r.source.variables.variable()
    found, another = {}, occurs(g, c, x)
    for place in (1, 2, 3):
        variable = first(x, another)
        there = when & substituted(another, {x: variable})
        positive = g.positive(c, variable)
        found[place] = Literal(there, variable, positive, there & (g.value(variable) == positive))
        another &= x != variable
    r.step("a clause has no fourth variable", ~another)
    return found
