"""SAT to Exact Cover."""

from __future__ import annotations

from ...problems.defined.classic import EXACT_COVER, SAT, occurs
from ...problems.logic import first
from ..rules import Rules, rules
from .clauses import matters


@rules("sat-to-exact-cover", SAT, EXACT_COVER)
def sat_to_exact_cover(r: Rules) -> None:
    """A truth value covers the occurrences that it makes false, and a clause needs one of the others."""
    g, t = r.source, r.target
    c, (x, y) = g.clauses.variable(), g.variables.variables(2)
    here = occurs(g, c, x) & matters(g, c)

    variable = r.item(t.elements, "variable", x)
    clause = r.item(t.elements, "clause", c, when=matters(g, c))
    occurrence = r.item(t.elements, "occurrence", c, x, when=here)
    true, false = r.item(t.sets, "true", x), r.item(t.sets, "false", x)
    for value, falsified in ((true, g.negative), (false, g.positive)):
        r.fact(t.holds(value(x), variable(x)))
        r.fact(t.holds(value(x), occurrence(c, x)), when=falsified(c, x))
    used, spare = r.item(t.sets, "used", c, x, when=here), r.item(t.sets, "spare", c, x, when=here)
    r.fact(t.holds(used(c, x), clause(c)), when=here)
    r.fact(t.holds(used(c, x), occurrence(c, x)), when=here)
    r.fact(t.holds(spare(c, x), occurrence(c, x)), when=here)

    picked = first(y, occurs(g, c, y) & (g.value(y) == g.positive(c, y)))
    r.forward(t.chosen(true(x)), g.value(x))
    r.forward(t.chosen(false(x)), ~g.value(x))
    r.forward(t.chosen(used(c, x)), x == picked)
    r.forward(t.chosen(spare(c, x)), here & (g.value(x) == g.positive(c, x)) & (x != picked))
    r.backward(g.value(x), t.chosen(true(x)))
