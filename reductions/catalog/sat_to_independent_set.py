"""SAT to Independent Set (Karp, 1972, for the complement)."""

from __future__ import annotations

from ...problems.defined.classic import INDEPENDENT_SET, SAT
from ...problems.logic import count, first, some
from ..rules import Rules, rules


@rules("sat-to-independent-set", SAT, INDEPENDENT_SET)
def sat_to_independent_set(r: Rules) -> None:
    """A node for each literal of each clause, joined to those of its clause and to its opposites."""
    g, t = r.source, r.target
    (c, d), (x, y) = g.clauses.variables(2), g.variables.variables(2)

    plain = r.item(t.nodes, "x", c, x, when=g.positive(c, x))
    negated = r.item(t.nodes, "not", c, x, when=g.negative(c, x))
    r.fact(t.edges(plain(c, x), plain(c, y)), when=g.positive(c, x) & g.positive(c, y) & (x != y))
    r.fact(t.edges(negated(c, x), negated(c, y)), when=g.negative(c, x) & g.negative(c, y) & (x != y))
    r.fact(t.edges(plain(c, x), negated(c, y)), when=g.positive(c, x) & g.negative(c, y))
    r.fact(t.edges(plain(c, x), negated(d, x)), when=g.positive(c, x) & g.negative(d, x))
    r.define(t.bound, g.clauses.size)

    true, false = g.positive(c, y) & g.value(y), g.negative(c, y) & ~g.value(y)
    r.forward(t.chosen(plain(c, x)), some(y, true) & (x == first(y, true)))
    r.forward(t.chosen(negated(c, x)), ~some(y, true) & (x == first(y, false)))
    r.backward(g.value(x), some(c, g.positive(c, x) & t.chosen(plain(c, x))))
    picked = count(x, t.chosen(plain(c, x))) + count(x, t.chosen(negated(c, x)))
    r.step("a clause has at most one chosen node", picked <= 1)
    r.step("so it has one", picked >= 1)
