"""SAT to Min-Cover, the source of Proposition 13."""

from __future__ import annotations

from ...problems import MinCover
from ...problems.defined.classic import SAT
from ..rules import Rules, rules


@rules("sat-to-cover", SAT, MinCover)
def sat_to_cover(r: Rules) -> None:
    """A literal covers its variable and its clauses, and the bound allows one literal for each variable."""
    g, t = r.source, r.target
    c, x = g.clauses.variable(), g.variables.variable()

    variable, clause = r.item(t.elements, "variable", x), r.item(t.elements, "clause", c)
    for name, holds, truth in (("true", g.positive, True), ("false", g.negative, False)):
        literal = r.item(t.sets, name, x)
        r.fact(t.holds(literal(x), variable(x)))
        r.fact(t.holds(literal(x), clause(c)), when=holds(c, x))
        r.forward(t.chosen(literal(x)), g.value(x) == truth)
        if truth:
            r.backward(g.value(x), t.chosen(literal(x)))
    r.define(t.bound, g.variables.size)
    r.size(t.sets, at_most=2 * g.variables.size)
