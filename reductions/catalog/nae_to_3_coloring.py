"""NAE-3-SAT to 3-Coloring."""

from __future__ import annotations

from itertools import combinations

from ...problems.defined.classic import NAE_THREE_SAT, THREE_COLORING
from ...problems.logic import cases
from ..rules import Rules, rules
from .clauses import matters, three_literals


@rules("nae-to-3-coloring", NAE_THREE_SAT, THREE_COLORING)
def nae_to_3_coloring(r: Rules) -> None:
    """Literals share two colors, and a clause is a triangle whose corners are joined to its literals."""
    g, t = r.source, r.target
    c, x = g.clauses.variable(), g.variables.variable()
    literals = three_literals(r, c, matters(g, c))

    base, truth = r.item(t.nodes, "base")(), r.item(t.nodes, "true")()
    plain, negated = r.item(t.nodes, "x", x), r.item(t.nodes, "not", x)
    for ends in [(base, truth), *combinations([base, plain(x), negated(x)], 2)]:
        r.fact(t.edges(*ends))
    corner = {i: r.item(t.nodes, f"corner{i}", c, when=matters(g, c))(c) for i in literals}
    for i, j in combinations(corner, 2):
        r.fact(t.edges(corner[i], corner[j]))
    # A short clause repeats its first literal.
    for i, literal in literals.items():
        for source, when in ((literal, literal.there), (literals[1], ~literal.there)):
            r.fact(t.edges(corner[i], plain(source.variable)), when=when & source.positive)
            r.fact(t.edges(corner[i], negated(source.variable)), when=when & ~source.positive)
    r.size(t.nodes, at_most=2 + 2 * g.variables.size + 3 * g.clauses.size)

    r.forward(t.color(base), 3)
    r.forward(t.color(truth), 1)
    r.forward(t.color(plain(x)), cases((g.value(x), 1), 2))
    r.forward(t.color(negated(x)), cases((g.value(x), 2), 1))
    own = cases((literals[1].true, 1), 2)
    second_differs = literals[2].there & (literals[2].true != literals[1].true)
    r.forward(t.color(corner[1]), 3 - own)
    r.forward(t.color(corner[2]), cases((second_differs, own), 3))
    r.forward(t.color(corner[3]), cases((second_differs, 3), own))
    r.backward(g.value(x), t.color(plain(x)) == t.color(truth))
    is_true = {
        i: (t.color(plain(at.variable)) == t.color(truth)) == at.positive for i, at in literals.items()
    }
    r.step(
        "a variable's nodes share two colors", t.color(plain(x)) + t.color(negated(x)) + t.color(base) == 6
    )
    for i, literal in literals.items():
        true = cases((literal.there, is_true[i]), is_true[1])
        avoided = cases((true, t.color(truth)), 6 - t.color(base) - t.color(truth))
        r.step(f"corner {i} avoids its literal's color", t.color(corner[i]) != avoided)
