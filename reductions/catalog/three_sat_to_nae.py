"""3-SAT to NAE-3-SAT (Schaefer, 1978)."""

from __future__ import annotations

from ...problems.defined.classic import NAE_THREE_SAT, THREE_SAT
from ..rules import Rules, rules
from .clauses import matters, three_literals


@rules("3-sat-to-nae", THREE_SAT, NAE_THREE_SAT)
def three_sat_to_nae(r: Rules) -> None:
    """A new variable z stands for false: (a b c) becomes (a b w) (-w c z), and (a b) becomes (a b z)."""
    g, t = r.source, r.target
    c, x = g.clauses.variable(), g.variables.variable()
    one, two, three = three_literals(r, c, matters(g, c)).values()

    kept, z = r.copy(t.variables, x), r.item(t.variables, "z")()
    w = r.item(t.variables, "w", c, when=three.there)(c)
    front = r.item(t.clauses, "front", c, when=matters(g, c))(c)
    back = r.item(t.clauses, "back", c, when=three.there)(c)
    for clause, literal in ((front, one), (front, two), (back, three)):
        r.fact(t.positive(clause, kept(literal.variable)), when=literal.there & literal.positive)
        r.fact(t.negative(clause, kept(literal.variable)), when=literal.there & ~literal.positive)
    r.fact(t.positive(front, w))
    r.fact(t.negative(back, w))
    r.fact(t.positive(back, z))
    r.fact(t.positive(front, z), when=~three.there)
    r.size(t.clauses, at_most=2 * g.clauses.size)

    r.forward(t.value(kept(x)), g.value(x))
    r.forward(t.value(w), ~one.true & ~two.true)
    r.backward(g.value(x), t.value(kept(x)) != t.value(z))
