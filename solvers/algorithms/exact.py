"""A cheapest schedule with a proof, or at the time limit the best schedule and the best proven bound."""

from __future__ import annotations

from dataclasses import replace

from ...certificates.certificate import Certificate
from ...problems.scheduling import Scheduling
from ..decide import decide, heavy_clique
from ..options import Options


def solve(instance: Scheduling, options: Options) -> Certificate:
    """Lower the cost until a bound is refuted. With a bound, stop once it is decided."""
    weights, bound = instance.weights, instance.bound
    slot_of = [-1] * len(weights)
    for job in sorted(range(len(weights)), key=lambda job: -weights[job]):
        taken = {slot_of[other] for other in instance.neighbors[job]}
        slot_of[job] = next(slot for slot in range(len(weights)) if slot not in taken)
    witness = instance.schedule(slot_of)
    clique = heavy_clique(instance)
    cost, lower = instance.cost(witness), sum(weights[job] for job in clique)
    best = Certificate(instance.problem, instance.digest, bound, solver="exact")
    best = replace(best, evidence={"kind": "layered-cliques", "cliques": [clique]})
    while lower < cost and (bound is None or lower <= bound < cost):
        options.progress(cost, lower)
        found = decide(instance.with_bound(cost - 1 if bound is None else bound), deadline=options.deadline)
        if found is None:
            break
        if found.answer == "yes":
            witness, cost = found.witness, instance.cost(found.witness)
        else:
            best, lower = replace(best, evidence=found.evidence, proofs=found.proofs), found.lower_bound or 0
    answer = None if bound is None else "yes" if cost <= bound else "no" if lower > bound else None
    return replace(best, answer=answer, cost=cost, lower_bound=lower, witness=witness)
