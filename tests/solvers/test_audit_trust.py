"""An audit confirms nothing that the checker has not accepted."""

from dataclasses import replace

import pytest

from slotproof.problems import TSS
from slotproof.solvers import audit, convert, solving

PATH = TSS(tuple("abcd"), (3, 1, 1, 3), ((0, 1), (1, 2), (2, 3)))  # its optimum is 5


def test_a_forged_proof_does_not_confirm_a_false_no(tmp_path):
    convert(PATH.with_bound(5), tmp_path / "f.cnf")
    (tmp_path / "f.lrat").write_text("999 0 1 0\n")
    (tmp_path / "answer.txt").write_text("s UNSATISFIABLE\n")
    found = audit(PATH, tmp_path / "answer.txt", cnf=tmp_path / "f.cnf", proof=tmp_path / "f.lrat")
    assert found.verdict == "refuted"


def test_our_own_solvers_word_does_not_confirm_optimality(tmp_path, monkeypatch):
    honest = solving.search

    def boasting(*arguments):
        found = honest(*arguments)
        claims = {"witness": [["a", "c"], ["b", "d"]], "cost": 6, "lower_bound": 6}
        return replace(found, certificate=replace(found.certificate, **claims))

    monkeypatch.setattr(solving, "search", boasting)
    (tmp_path / "slots.txt").write_text("a c\nb d\n")
    with pytest.raises(solving.RejectedCertificate):
        audit(PATH, tmp_path / "slots.txt", optimal=True)
