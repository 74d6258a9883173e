"""3-Coloring to k-Coloring."""

from __future__ import annotations

from ...problems.defined.classic import COLORING, THREE_COLORING
from ..rules import Rules, rules


@rules("3-coloring-to-coloring", THREE_COLORING, COLORING)
def three_coloring_to_coloring(r: Rules) -> None:
    """The same graph, with the bound 3."""
    g, t = r.source, r.target
    u, v = g.nodes.variables(2)

    node = r.copy(t.nodes, v)
    r.fact(t.edges(node(u), node(v)), when=g.edges(u, v))
    r.define(t.bound, 3)

    r.forward(t.color(node(v)), g.color(v))
    r.backward(g.color(v), t.color(node(v)))
