"""Independent Set to Vertex Cover."""

from __future__ import annotations

from ...problems.defined.classic import INDEPENDENT_SET, VERTEX_COVER
from ...problems.logic import cases
from ..rules import Rules, rules


@rules("independent-set-to-vertex-cover", INDEPENDENT_SET, VERTEX_COVER)
def independent_set_to_vertex_cover(r: Rules) -> None:
    """The same graph: the nodes outside an independent set touch every edge."""
    g, t = r.source, r.target
    u, v = g.nodes.variables(2)

    node = r.copy(t.nodes, v)
    r.fact(t.edges(node(u), node(v)), when=g.edges(u, v))
    # No bound is negative. Where it would be, it is 0, and one more edge makes the answer NO.
    too_many = g.bound > g.nodes.size
    r.fact(t.edges(r.item(t.nodes, "a", when=too_many)(), r.item(t.nodes, "b", when=too_many)()))
    r.define(t.bound, cases((too_many, 0), g.nodes.size - g.bound))

    r.forward(t.chosen(node(v)), ~g.chosen(v))
    r.backward(g.chosen(v), ~t.chosen(node(v)))
