"""3-SAT to SAT."""

from __future__ import annotations

from ...problems.defined.classic import SAT, THREE_SAT
from ..rules import Rules, rules


@rules("3-sat-to-sat", THREE_SAT, SAT)
def three_sat_to_sat(r: Rules) -> None:
    """The same formula, so that what starts from SAT also takes 3-SAT."""
    g, t = r.source, r.target
    c, x = g.clauses.variable(), g.variables.variable()

    clause, variable = r.copy(t.clauses, c), r.copy(t.variables, x)
    r.fact(t.positive(clause(c), variable(x)), when=g.positive(c, x))
    r.fact(t.negative(clause(c), variable(x)), when=g.negative(c, x))

    r.forward(t.value(variable(x)), g.value(x))
    r.backward(g.value(x), t.value(variable(x)))
