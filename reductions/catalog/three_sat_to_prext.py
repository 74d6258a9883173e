"""3-SAT to 1-PrExt in bipartite graphs, the source of Proposition 6.

Bodlaender, Jansen and Woeginger (1994) showed this problem hard. With a node of each color on each side,
any node can be denied any color, so the graph below is described by the colors that its nodes may take.
"""

from __future__ import annotations

from itertools import permutations

from ...problems import PrExt
from ...problems.defined.classic import THREE_SAT
from ...problems.logic import cases
from ..properties import bipartite
from ..rules import Rules, rules
from .clauses import matters, three_literals


@rules("3-sat-to-prext", THREE_SAT, PrExt)
def three_sat_to_prext(r: Rules) -> None:
    """A clause's color names a literal, and a path denies it that color if the literal is false."""
    g, t = r.source, r.target
    r.promise(bipartite)
    c, x = g.clauses.variable(), g.variables.variable()
    literals = three_literals(r, c, matters(g, c))

    v = {i: r.item(t.nodes, f"v{i}", left=True)() for i in (1, 2, 3)}
    u = {i: r.item(t.nodes, f"u{i}", left=False)() for i in (1, 2, 3)}
    for i, j in permutations(v, 2):
        r.fact(t.edges(v[i], u[j]))
    for i, precolored in zip(v, (t.v1, t.v2, t.v3), strict=True):
        r.define(precolored, v[i])
        r.forward(t.color(v[i]), i)
        r.forward(t.color(u[i]), i)

    # A variable has the color 1 if it is true, and 2 if it is false.
    variable = r.item(t.nodes, "x", x, left=True)
    r.fact(t.edges(variable(x), u[3]))
    r.forward(t.color(variable(x)), cases((g.value(x), 1), 2))
    r.backward(g.value(x), t.color(variable(x)) == 1)

    clause = r.item(t.nodes, "clause", c, when=matters(g, c), left=True)(c)
    named = cases((literals[1].true, 1), (literals[2].true, 2), 3)
    r.forward(t.color(clause), named)
    for i, literal in literals.items():
        r.fact(t.edges(clause, u[i]), when=~literal.there)
        # The path's first node may have 3, or the color that makes the literal false.
        end = r.item(t.nodes, f"a{i}", c, when=literal.there, left=False)(c)
        r.fact(t.edges(end, variable(literal.variable)))
        r.fact(t.edges(end, v[1]), when=literal.positive)
        r.fact(t.edges(end, v[2]), when=~literal.positive)
        r.forward(t.color(end), cases((named != i, 3), (literal.positive, 2), 1))
        if i != 3:
            # Two more nodes turn a forced 3 into a forced i.
            middle = r.item(t.nodes, f"b{i}", c, when=literal.there, left=True)(c)
            last = r.item(t.nodes, f"c{i}", c, when=literal.there, left=False)(c)
            for ends in ((end, middle), (middle, u[i]), (middle, last), (last, v[3])):
                r.fact(t.edges(*ends))
            r.forward(t.color(middle), cases((named == i, 3), 3 - i))
            r.forward(t.color(last), cases((named == i, 3 - i), i))
            end = last
        r.fact(t.edges(end, clause))
    r.size(t.nodes, at_most=6 + g.variables.size + 8 * g.clauses.size)
