"""SAT to 3-SAT (Cook, 1971; Karp, 1972)."""

from __future__ import annotations

from ...problems.defined.classic import SAT, THREE_SAT, occurs
from ...problems.logic import cases, first, some
from ...problems.logic.terms import Term
from ..rules import Rules, rules
from .clauses import matters


@rules("sat-to-3-sat", SAT, THREE_SAT)
def sat_to_3_sat(r: Rules) -> None:
    """A long clause becomes a chain (a b y) (-y c z) (-z d e); a short one stays as it is."""
    g, t = r.source, r.target
    c, (x, y) = g.clauses.variable(), g.variables.variables(2)

    def goes_on(v: Term) -> Term:
        return some(y, occurs(g, c, y) & (y > v))

    def after(v: Term) -> Term:
        return first(y, occurs(g, c, y) & (y > v))

    # The second literal gets a part of the chain, and so does each later one but the last.
    opening = first(y, occurs(g, c, y))
    start = cases((goes_on(opening), after(opening)), opening)
    linked = occurs(g, c, x) & matters(g, c) & (x > start) & goes_on(x)
    has_part = occurs(g, c, x) & matters(g, c) & ((x == start) | (x > start) & goes_on(x))
    kept = r.copy(t.variables, x)
    link = r.item(t.variables, "link", c, x, when=linked)
    part = r.item(t.clauses, "part", c, x, when=has_part)
    for v, when in ((opening, x == start), (x, True), (after(x), goes_on(x) & ~goes_on(after(x)))):
        r.fact(t.positive(part(c, x), kept(v)), when=has_part & when & g.positive(c, v))
        r.fact(t.negative(part(c, x), kept(v)), when=has_part & when & g.negative(c, v))
    r.fact(t.negative(part(c, x), link(c, x)), when=linked)
    r.fact(t.positive(part(c, x), link(c, after(x))), when=has_part & goes_on(x))

    # 3-SAT has no empty clause, so a contradiction stands in for it.
    has_empty = some(c, ~some(x, occurs(g, c, x)))
    absurd = r.item(t.variables, "absurd", when=has_empty)()
    r.fact(t.positive(r.item(t.clauses, "it holds", when=has_empty)(), absurd))
    r.fact(t.negative(r.item(t.clauses, "it fails", when=has_empty)(), absurd))

    r.forward(t.value(kept(x)), g.value(x))
    true_later = some(y, occurs(g, c, y) & (y >= x) & (g.value(y) == g.positive(c, y)))
    r.forward(t.value(link(c, x)), linked & true_later)
    r.backward(g.value(x), t.value(kept(x)))
    satisfied = some(y, occurs(g, c, y) & (t.value(kept(y)) == g.positive(c, y)))
    r.step(
        "a true link leads to a true literal", t.value(link(c, x)) >> satisfied, induction=x, downward=True
    )
