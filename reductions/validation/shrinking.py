"""From a source on which a reduction fails to a smallest one on which it fails in the same way."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator

from ...problems.instance import Instance, Witness
from ..reduction import Reduction
from .instance_check import InstanceCheck, check_instance
from .sources.boundary import around, settings_at_flip
from .sources.draft import Draft
from .sources.family import Family, family_of
from .sources.sampling import plans
from .sources.smaller import smaller

_FRESH_STARTS = 48


def shrink(
    reduction: Reduction,
    source: Instance,
    *,
    seed: int = 0,
    deadline: float | None = None,
    witness: Witness = None,
    afresh: bool = True,
) -> InstanceCheck:
    """The check of a source that has the fault of this one, and that no cut keeps the fault of.

    If this one has no fault, it is its own check. `witness` is one that a map is known to fail on. Cuts
    can end in a source that is not the smallest, so with `afresh` smaller random sources are tried too.
    """
    given = () if witness is None else (witness,)
    best = check_instance(
        reduction,
        source,
        seed=seed,
        deadline=deadline,
        source_witnesses=given,
        target_witnesses=given,
        smt_seconds=0,
    )
    if best.fault is None:
        return best
    family, kind = family_of(reduction), best.fault.kind
    draft, seen = family.draft(source), set[str]()

    def improved(candidates: Iterable[Draft]) -> bool:
        nonlocal best, draft
        for candidate in candidates:
            if deadline is not None and time.monotonic() > deadline:
                return False
            if (instance := family.instance(candidate)) is None:
                continue
            if (candidate := family.draft(instance)).size >= draft.size or instance.digest in seen:
                continue
            seen.add(instance.digest)
            check = check_instance(reduction, instance, seed=seed, deadline=deadline, only=kind)
            if check.fault is not None and check.fault.kind == kind:
                best, draft = check, candidate
                return True
        return False

    while improved(_cuts(family, draft)):
        pass
    most = max(
        (n for sort, n in draft.sizes.items() if not (family.is_multigraph and sort == "edges")), default=0
    )
    if afresh and most > 1:
        for plan in plans(family, min(most, 8), _FRESH_STARTS, seed):
            if deadline is not None and time.monotonic() > deadline:
                break
            if sum(plan.sizes.values()) <= draft.size[0] and improved(d for d, _ in around(family, plan)):
                while improved(_cuts(family, draft)):
                    pass
    return best


def _cuts(family: Family, draft: Draft) -> Iterator[Draft]:
    """A cut moves the optimum, so each is also tried with the bound moved after it."""
    for cut in smaller(family, draft):
        yield cut
        yield from settings_at_flip(family, cut)
