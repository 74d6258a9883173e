"""3-SAT to 2-SIM in cubic bipartite multigraphs, the source of Proposition 14.

The plan is that of Even, Itai and Shamir (1976) for timetables: a ring for each variable, and a node for
each clause that needs the color 3 from a true literal. The gadgets are our own. A clause of three
literals costs 28 nodes and 42 edges, and only a clause of one literal brings parallel edges.
"""

from __future__ import annotations

from ...problems import TwoSim
from ...problems.defined.classic import THREE_SAT, occurs
from ...problems.logic import cases, first, some
from ...problems.logic.terms import Symbol, Term, Value, substituted
from ..properties import bipartite, cubic
from ..rules import Rules, rules
from .clauses import Literal, matters, three_literals


def _edge(
    r: Rules, name: str, at: tuple[Term, ...], when: Term, u: Term, v: Term, color: Value, fixed: bool = False
) -> Symbol:
    """An edge with its color under the forward map. If that is `fixed`, the edge is precolored."""
    matching = {f"m{color}": True} if fixed else {}
    edge = r.item(r.target.edges, name, *at, when=when, tail=u, head=v, **matching)
    r.forward(r.target.color(edge(*at)), color)
    return edge


def _rings(r: Rules, c: Term, x: Term, straight: Term) -> tuple[Term, Term]:
    """Six nodes for each occurrence. Returns the two, left and right, whose free edges carry its signal.

    The hub takes the color i from q_i, which therefore swaps the other two. If an occurrence is entered
    with the color 2, so is the next. Hence all are or none is, and that fixes every color in the ring.
    """
    g, t = r.source, r.target
    d = g.clauses.variable()
    here, there = (occurs(g, clause, x) & matters(g, clause) for clause in (c, d))
    start = first(d, there)
    following = cases((some(d, there & (d > c)), first(d, there & (d > c))), start)

    entry, leave, hub = (r.item(t.nodes, name, c, x, when=here, left=True) for name in ("in", "out", "hub"))
    q = {i: r.item(t.nodes, f"q{i}", c, x, when=here, left=False)(c, x) for i in (1, 2, 3)}
    for i in q:
        _edge(r, f"hub-q{i}", (c, x), here, hub(c, x), q[i], i, fixed=i != 3)

    def edge(name: str, u: Term, v: Term, if_true: Value, if_false: Value) -> Symbol:
        return _edge(r, name, (c, x), here, u, v, cases((g.value(x), if_true), if_false))

    inner = edge("in-q1", entry(c, x), q[1], 2, 3)
    edge("out-q1", leave(c, x), q[1], 3, 2)
    edge("out-q3", leave(c, x), q[3], 2, 1)
    onward = edge("next-q3", entry(following, x), q[3], 1, 2)
    turned = cases((straight, entry(c, x)), leave(c, x))
    turn = edge("turn-q2", turned, q[2], cases((straight, 3), 1), cases((straight, 1), 3))
    true = t.color(onward(start, x)) == 1
    r.backward(g.value(x), true)

    e = g.clauses.variable()
    comes_before = some(e, substituted(here & (following == d), {c: e}))
    r.step("the ring stays with its variable", here >> substituted(here, {c: following}))
    r.step(
        "the ring never merges", (here & there & (following == substituted(following, {c: d}))) >> (c == d)
    )
    r.step(
        "the ring reaches each occurrence",
        (here & there & ((c < d) | (d == start))) >> comes_before,
        induction=c,
        downward=True,
    )

    def two(clause: Term) -> Term:
        found: Term = t.color(onward(clause, x)) == 2
        return found

    r.step("the ring has the colors 1 and 2", here >> (two(c) | (t.color(onward(c, x)) == 1)))
    r.step("the color 2 passes on", two(c) >> two(following))
    r.step(
        "it goes round", (two(c) & there & ((c <= d) | (d == start))) >> two(d), induction=c, downward=True
    )
    r.step("the ring has one color", here >> (two(c) == two(start)))
    r.step("the signals follow", here >> (t.color(turn(c, x)) == cases((true == straight, 3), 1)))
    return cases((straight, leave(c, x)), entry(c, x)), q[2]


def _clause(r: Rules, c: Term, literals: dict[int, Literal], outlets: dict[int, list[Term]]) -> None:
    """Two mirror images, joined by rungs that take whichever color a node has left.

    The center's edge from the third literal is its signal. That from the second differs from the signal.
    That from the first passes three nodes, so that it avoids 3 if the literal is false and is else free.
    """
    t = r.target
    one, two, three = literals.values()

    def pair(name: str, when: Term, left: bool) -> list[Term]:
        return [r.item(t.nodes, name + mark, c, when=when, left=left == (not mark))(c) for mark in ("", "'")]

    def join(name: str, when: Term, ends: list[Term], others: list[Term], color: Value) -> None:
        for mark, u, v in zip(("", "'"), ends, others, strict=True):
            _edge(r, name + mark, (c,), when, u, v, color)

    def rung(name: str, when: Term, ends: list[Term], color: Value, fixed: bool = False) -> None:
        _edge(r, name, (c,), when, ends[0], ends[1], color, fixed)

    matter = matters(r.source, c)
    center = pair("center", matter, True)
    third = cases((three.true, 3), 1)
    second = cases((two.true & ~three.true, 3), 2)
    by_first = ~two.true & ~three.true

    join("third", three.there, center, outlets[3][::-1], third)
    rung("no third", matter & ~three.there, center, 1, fixed=True)

    w, signal = pair("w", two.there, False), cases((two.true, 1), 3)
    join("signal-w", two.there, outlets[2], w, signal)
    join("second", two.there, w, center, second)
    rung("w", two.there, w, 6 - signal - second)
    rung("no second", matter & ~two.there, center, 2, fixed=True)

    a, b, d = pair("a", matter, False), pair("b", matter, True), pair("d", matter, False)
    signal, passed = cases((one.true, 1), 3), cases((by_first, 3), 2)
    join("signal-a", matter, outlets[1], a, signal)
    join("a-b", matter, a, b, passed)
    join("b-d", matter, b, d, 5 - passed)
    join("first", matter, d, center, 6 - second - third)
    rung("a", matter, a, 6 - signal - passed)
    rung("b", matter, b, 1, fixed=True)
    rung("d", matter, d, second + third + passed - 5)


@rules("3-sat-to-sim", THREE_SAT, TwoSim)
def three_sat_to_sim(r: Rules) -> None:
    """A variable is a ring with two colorings, and a clause is a node that only a true literal gives a 3."""
    r.promise(bipartite)
    r.promise(cubic)
    g = r.source
    c, x = g.clauses.variable(), g.variables.variable()
    literals = three_literals(r, c)
    # The signal of a true literal is 1 and that of a false one is 3, but the reverse in the third place.
    straight = g.positive(c, x) != (literals[3].there & (x == literals[3].variable))
    outlets = _rings(r, c, x, straight)
    at_place = {i: [substituted(end, {x: literals[i].variable}) for end in outlets] for i in literals}
    _clause(r, c, literals, at_place)
    r.size(r.target.edges, at_most=42 * g.clauses.size)
