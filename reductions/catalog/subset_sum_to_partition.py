"""Subset Sum to Partition (Karp, 1972)."""

from __future__ import annotations

from ...problems.defined.classic import PARTITION, SUBSET_SUM
from ...problems.logic import cases, total
from ..rules import Rules, rules


@rules("subset-sum-to-partition", SUBSET_SUM, PARTITION)
def subset_sum_to_partition(r: Rules) -> None:
    """Two more numbers, too large to lie in the same half, leave room for the target beside one of them."""
    g, t = r.source, r.target
    i = g.numbers.variable()
    whole = total(i, g.number(i))

    kept = r.copy(t.numbers, i, number=g.number(i))
    beside = r.item(t.numbers, "beside the chosen", number=2 * whole + 1)()
    r.item(t.numbers, "beside the others", number=whole + 2 * g.target + 1)
    r.size(t.numbers, at_most=g.numbers.size + 2)

    r.forward(t.chosen(kept(i)), g.chosen(i))
    r.forward(t.chosen(beside), True)
    r.backward(g.chosen(i), t.chosen(kept(i)) == t.chosen(beside))
    half = total(i, g.number(i), when=t.chosen(kept(i)))
    answer = total(i, g.number(i), when=t.chosen(kept(i)) == t.chosen(beside))
    r.step("a half is a part of the whole", (half >= 0) & (half <= whole))
    r.step(
        "the answer is one half or the other",
        cases((t.chosen(beside), answer == half), answer == whole - half),
    )
