"""The counterexamples that errata.md prints do what it says. No search is given them."""

import pytest
from support import ROOT, optimum

from slotproof.problems import ETSS, TSS, PrExt, TwoSim
from slotproof.proofs_notes.claims import CLAIMS, answers
from slotproof.proofs_notes.search import checked
from slotproof.proofs_notes.search.claim import fault

ERRATA = " ".join((ROOT / "proofs_notes" / "errata.md").read_text(encoding="utf-8").split())


def words(text):
    assert f"`{text}`" in ERRATA
    return [(name, int(weight or 1)) for name, _, weight in (word.partition(":") for word in text.split())]


def graph(nodes, edges=""):
    return TSS.from_json({"nodes": dict(words(nodes)), "edges": [list(edge) for edge in edges.split()]})


def multigraph(edges, bound=None):
    return ETSS.from_json({"edges": [[*ends, weight] for ends, weight in words(edges)]}).with_bound(bound)


def two_sim(edges, m1, m2):
    return TwoSim.from_json({"edges": [list(ends) for ends, _ in words(edges)], "m1": m1, "m2": m2})


CASES = [
    ("proposition-6", lambda: PrExt(("a", "b", "c"), (), (0, 1, 2)), "answer is YES"),
    ("proposition-14", lambda: two_sim("ae af af bd be be cd cd cf", [1, 3], []), "answer is NO"),
    ("proposition-15-exactly", lambda: ETSS(("u", "v"), (1, 1, 1), ((0, 1),) * 3, 4), "has one of cost 12"),
    ("remark-7-any-weights", lambda: multigraph("ac:1 ad:1 ad:3 bc:1 bc:1 bd:3", 6), "answer is NO"),
    ("proposition-2", lambda: graph("a:1 b:2"), "costs 3"),
    ("proposition-7", lambda: graph("a:1 b:2 c:1 d:2", "ad bc"), "costs 4, and the optimum is 3"),
    (
        "proposition-16",
        lambda: multigraph("cx:1 cy:1 cz:1 xp:2 xp:2 yq:2 yq:2 zr:2 zr:2"),
        "costs 7, and the optimum is 6",
    ),
    ("lemma-6", lambda: multigraph("ax ax ay by by cz bz"), "r' = 6"),
    ("proposition-17-equation-23", lambda: multigraph("ab:16 bc:1 cd:2 de:2 ef:2 fg:16"), "lasts 2"),
    (
        "proposition-17-equation-25",
        lambda: multigraph("ab:16 bc:1 cd:2 de:2 ef:2 fg:16"),
        "costs 32, more than 5/3 times the optimum 19",
    ),
    ("remark-1-clique-number", lambda: multigraph("ab ac bc"), "is 3 and the maximum degree 2"),
    ("remark-1-line-graphs", lambda: multigraph("ab ac ad bc cd"), "in 4 maximal cliques"),
    ("remark-2", lambda: graph("a:3 b:1 c:1 d:3", "ab bc cd"), "at least 3 slots"),
    ("remark-12", lambda: graph("a:4 b:3 c:3 d:4 e:1", "ab bc cd be ce"), "costs 10, and the optimum is 9"),
]


@pytest.mark.parametrize(("id", "build", "said"), CASES, ids=[case[0] for case in CASES])
def test_the_counterexample_refutes_its_claim(id, build, said):
    assert said in fault(CLAIMS[id].test, (build(),))


def test_the_gadget_lowers_an_optimum():
    source = multigraph("ac:1 ad:1 ad:3 bc:1 bc:1 bd:3", 6)
    assert (optimum(source), checked.optimum(answers.target("simple-gadget-any-weights", source))) == (7, 6)


def test_the_printed_lift_narrows_the_gap():
    source = two_sim("ac ad ad bc bc bd", [0], [5])
    chain = ["sim-to-etss", "regular-lift", "regular-lift"]
    assert [checked.optimum(answers.scheduling(source, *chain[:steps])) for steps in (1, 2, 3)] == [8, 22, 64]
