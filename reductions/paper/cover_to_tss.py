"""Proposition 13: TSS is NP-hard in split graphs, with two weights."""

from __future__ import annotations

from ...problems import TSS, MinCover
from ...problems.logic import cases, first, some
from ..properties import split
from ..rules import Rules, rules


@rules("cover-to-tss", MinCover, TSS)
def cover_to_tss(r: Rules) -> None:
    """Proposition 13: each set opens a slot, which lasts one longer if an element joins it."""
    g, t = r.source, r.target
    r.promise(split)
    (c, d), x = g.sets.variables(2), g.elements.variable()
    n = g.sets.size

    member = r.item(t.nodes, "set", c, weight=n, clique=True)
    element = r.copy(t.nodes, x, weight=n + 1)
    r.fact(t.edges(member(c), member(d)), when=c != d)
    r.fact(t.edges(member(c), element(x)), when=~g.holds(c, x))
    # A bound above n would pay for a slot without a set.
    r.define(t.bound, n * n + cases((g.bound <= n, g.bound), n))
    r.size(t.nodes, at_most=n + g.elements.size)

    r.forward(t.slot(member(c)), c)
    r.forward(t.slot(element(x)), first(c, g.chosen(c) & g.holds(c, x)))
    r.backward(g.chosen(c), some(x, t.slot(element(x)) == t.slot(member(c))))
