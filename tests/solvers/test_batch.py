import json
import random

import pytest
from support import optimum, random_etss, random_tss, slotproof, write_json

from slotproof.problems import TSS, MinCover
from slotproof.solvers import batch
from slotproof.solvers.executor import Executor
from slotproof.solvers.solve import RejectedCertificate

PATH = TSS(tuple("abcd"), (3, 1, 1, 3), ((0, 1), (1, 2), (2, 3)))
CYCLE = TSS(tuple("abcde"), (1, 2, 3, 2, 1), [(i, (i + 1) % 5) for i in range(5)])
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
    first, again = (list(batch.solve_all([*instances, NO_COVER], executor=executor)) for _ in range(2))
    assert [(found.status, found.cost) for found in first[:-1]] == [
        ("optimal", optimum(i)) for i in instances
    ]
    assert first[-1].status == "no"
    assert first[-1].certificate.proofs
    assert first == again  # the seconds too, so nothing ran twice


def test_a_worker_is_not_believed(monkeypatch):
    monkeypatch.setattr(batch, "solve_task", boastful)
    with pytest.raises(RejectedCertificate):
        list(batch.solve_all([PATH], executor=Executor(2)))


def test_a_solver_that_does_not_apply_leaves_that_instance_undecided():
    refused, solved = batch.solve_all([NO_COVER, PATH], "bipartite-two-weights", executor=Executor(1))
    assert (refused.status, solved.status) == ("undecided", "optimal")
    assert "does not apply" in refused.reason


def test_the_verb_solves_several_files(tmp_path):
    write_json(tmp_path / "path.json", PATH.to_json())
    write_json(tmp_path / "[b]cycle.json", CYCLE.to_json())
    run = slotproof("solve", "path.json", "[b]cycle.json", "-o", "out", "--json", cwd=tmp_path)
    results = json.loads(run.stdout)["results"]
    assert [(result["status"], result["cost"]) for result in results] == [
        ("optimal", 5),
        ("optimal", optimum(CYCLE)),
    ]
    assert slotproof("check", results[1]["file"], results[1]["certificate"], cwd=tmp_path).returncode == 0
    run = slotproof("solve", "path.json", "./path.json", "-o", "clash", cwd=tmp_path)
    assert (run.returncode, (tmp_path / "clash").exists()) == (2, False)
    assert "would both have the certificate" in run.stderr
