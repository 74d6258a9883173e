"""SAT to 3-SAT (Cook, 1971; Karp, 1972)."""

from __future__ import annotations

from ...problems.defined.classic import SAT, THREE_SAT, occurs
from ...problems.logic import first, some
from ...problems.logic.terms import Term
from ..rules import Rules, rules
from .clauses import matters


@rules("sat-to-3-sat", SAT, THREE_SAT)
def sat_to_3_sat(r: Rules) -> None:
    """A long clause becomes a chain (a b y) (-y c z) (-z d e); a short one stays as it is."""
    g, t = r.source, r.target
    c, (x, y) = g.clauses.variable(), g.variables.variables(2)

    def has_before(v: Term) -> Term:
        return some(z := g.variables.variable(), occurs(g, c, z) & (z < v))

    def has_after(v: Term) -> Term:
        return some(z := g.variables.variable(), occurs(g, c, z) & (z > v))

    def inner(v: Term) -> Term:
        return occurs(g, c, v) & has_before(v) & has_after(v)

    # Each inner literal gets a part of the chain. If there is none, the first literal gets the only part.
    anchors = occurs(g, c, x) & matters(g, c) & (inner(x) | ~has_before(x) & ~some(y, inner(y)))
    opens, closes = ~some(y, inner(y) & (y < x)), ~some(y, inner(y) & (y > x))
    kept = r.copy(t.variables, x)
    link = r.item(t.variables, "link", c, x, when=anchors & ~opens)
    part = r.item(t.clauses, "part", c, x, when=anchors)
    taken = anchors & ((y == x) | opens & ~has_before(y) | closes & ~has_after(y))
    r.fact(t.positive(part(c, x), kept(y)), when=g.positive(c, y) & taken)
    r.fact(t.negative(part(c, x), kept(y)), when=g.negative(c, y) & taken)
    r.fact(t.negative(part(c, x), link(c, x)), when=anchors & ~opens)
    r.fact(t.positive(part(c, x), link(c, first(y, inner(y) & (y > x)))), when=anchors & ~closes)

    # 3-SAT has no empty clause, so a contradiction stands in for it.
    has_empty = some(c, ~some(x, occurs(g, c, x)))
    absurd = r.item(t.variables, "absurd", when=has_empty)()
    r.fact(t.positive(r.item(t.clauses, "it holds", when=has_empty)(), absurd))
    r.fact(t.negative(r.item(t.clauses, "it fails", when=has_empty)(), absurd))

    r.forward(t.value(kept(x)), g.value(x))
    true_before = some(y, occurs(g, c, y) & (y < x) & (g.value(y) == g.positive(c, y)))
    r.forward(t.value(link(c, x)), occurs(g, c, x) & ~true_before)
    r.backward(g.value(x), t.value(kept(x)))
