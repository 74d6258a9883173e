import random

import pytest
from support import optimum, random_etss, random_tss

from slotproof.problems import TSS, MinCover
from slotproof.solvers import batch
from slotproof.solvers.executor import Executor
from slotproof.solvers.solve import RejectedCertificate

PATH = TSS(tuple("abcd"), (3, 1, 1, 3), ((0, 1), (1, 2), (2, 3)))
NO_COVER = MinCover(tuple("pqr"), [[0, 1], [1, 2], [0, 2]], 1)
HONEST = batch.solve_task


def boastful(task):
    """A worker that calls one slot for each job optimal."""
    jobs = task["instance"]["nodes"]
    report = HONEST(task)
    report["certificate"] |= {"witness": [[job] for job in jobs]}
    report["certificate"] |= dict.fromkeys(["cost", "lower_bound"], sum(jobs.values()))
    return report


def test_a_batch_finds_the_optima_in_order_and_its_journal_holds_the_proofs(tmp_path):
    rng = random.Random(3)
    instances = [make(rng, 7) for make in [random_tss, random_etss] * 5]
    executor = Executor(2, journal=tmp_path / "journal")
    first, again = (list(batch.solve_many([*instances, NO_COVER], executor=executor)) for _ in range(2))
    assert [(found.status, found.cost) for found in first[:-1]] == [
        ("optimal", optimum(i)) for i in instances
    ]
    assert first[-1].status == "no"
    assert first[-1].certificate.proofs
    assert [found.certificate for found in first] == [found.certificate for found in again]
    assert len((tmp_path / "journal").read_text().splitlines()) == 1 + len(first)


def test_a_worker_is_not_believed(monkeypatch):
    monkeypatch.setattr(batch, "solve_task", boastful)
    with pytest.raises(RejectedCertificate):
        list(batch.solve_many([PATH], executor=Executor(2)))
