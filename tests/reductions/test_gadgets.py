import itertools
import random

import networkx as nx
import pytest

from slotproof.problems import InputError, TwoSim
from slotproof.reductions import bipartite, cubic, find, simple
from slotproof.reductions.gadgets import Gadget, check_gadget, smallest_gadget
from slotproof.solvers import sat
from slotproof.solvers.solving import RejectedCertificate


def same_pair(a, b, c, d):
    return {a, b} == {c, d}


def colorings(gadget):
    """The port colors of all proper colorings, by brute force."""
    if gadget.colors_edges:
        pairs = itertools.combinations(enumerate(gadget.edges), 2)
        clashes = [(i, j) for (i, e), (j, f) in pairs if set(e) & set(f)]
    else:
        clashes = gadget.edges
    for colors in itertools.product(range(1, gadget.colors + 1), repeat=len(gadget.colored)):
        color = dict(zip(gadget.colored, colors, strict=True))
        if all(color[a] != color[b] for a, b in clashes):
            yield tuple(color[port] for port in gadget.ports)


@pytest.fixture(scope="module")
def figure_4():
    return smallest_gadget(same_pair, ["u", "u", "v", "v"], within=[simple])


def test_the_search_derives_the_gadget_that_the_reduction_uses(figure_4):
    assert figure_4.inner_nodes == 4 and sum(figure_4.refuted) > 100
    assert set(colorings(figure_4.gadget)) == {
        row for row in itertools.product((1, 2, 3), repeat=4) if same_pair(*row) and row[0] != row[1]
    }
    built = find("simple-gadget").apply(TwoSim(("u", "v"), ((0, 1),) * 3, (), ())).target
    assert nx.is_isomorphic(nx.Graph([*figure_4.gadget.edges, ("u", "v")]), nx.Graph(built.edges))


def test_a_narrower_class_has_the_same_smallest_gadget(figure_4):
    assert (
        smallest_gadget(same_pair, list("uuvv"), within=[simple, cubic, bipartite]).gadget == figure_4.gadget
    )


def test_a_fourth_color_breaks_the_gadget(figure_4):
    gadget = Gadget(figure_4.gadget.edges, figure_4.gadget.ports, colors=4)
    found = check_gadget(gadget, same_pair)
    assert found.verdict == "refuted" and not same_pair(*found.port_colors)
    assert tuple(found.coloring[port] for port in gadget.ports) == found.port_colors
    for (i, e), (j, f) in itertools.combinations(enumerate(gadget.edges), 2):
        assert not set(e) & set(f) or found.coloring[i] != found.coloring[j]


def test_the_check_agrees_with_brute_force():
    rng = random.Random(0)
    for _ in range(40):
        edges = [tuple(rng.sample("abcde", 2)) for _ in range(rng.randint(2, 5))]
        gadget = Gadget(edges, rng.choice([[0, 1], ["a", "b"]]), rng.randint(2, 3))
        realized = set(colorings(gadget))
        assert check_gadget(gadget, realized).verdict == "holds"
        found = check_gadget(gadget, realized ^ {(1, 2)})
        assert (found.verdict, found.port_colors) == ("refuted", (1, 2))
        assert (found.coloring is not None) == ((1, 2) in realized)


def test_a_solvers_false_no_does_not_prove_a_gadget(monkeypatch):
    monkeypatch.setattr(sat, "run", lambda formula, **limits: sat.Outcome(None, b"999999 0 0\n", 0))
    with pytest.raises(RejectedCertificate):
        check_gadget(Gadget([("a", "x")], ["a", "b"]), set())


def test_a_gadget_for_nodes():
    found = smallest_gadget(lambda a, b: a == b, ["a", "b"], colored="nodes")
    assert found.inner_nodes == 2 and set(colorings(found.gadget)) == {(1, 1), (2, 2), (3, 3)}


def test_a_search_that_ends_early_claims_no_gadget():
    short = smallest_gadget(same_pair, list("uuvv"), within=[simple], most=2)
    assert short.gadget is None and short.inner_nodes == 3
    late = smallest_gadget(same_pair, list("uuvv"), within=[simple], time_limit=0)
    assert late.gadget is None and "time ran out" in late.reason
    assert (
        check_gadget(Gadget([("a", "b")], ["a", "b"]), lambda a, b: a != b, time_limit=0).verdict
        == "undecided"
    )


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: Gadget([("a", "a")], [0]), "to itself"),
        (lambda: Gadget([("a", "b")], [1]), "less than 1"),
        (lambda: Gadget([("a", "b")], ["a", 0]), "all names or all positions"),
        (lambda: check_gadget(Gadget([("a", "b")], ["a"]), {(0,)}), "from 1 to 3"),
        (lambda: smallest_gadget(lambda a, b: a < b, ["a", "b"]), "tell colors apart"),
        (lambda: smallest_gadget(lambda a, b: False, ["a", "b"]), "no coloring"),
    ],
)
def test_bad_input_is_named(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()
