"""Outputs that hold more than one schedule and its claims."""

import pytest

from slotproof.problems import TSS
from slotproof.solvers import audit

PATH = TSS(list("1234"), [3, 1, 1, 3], [(0, 1), (1, 2), (2, 3)])


def audited(folder, text):
    (folder / "run.txt").write_text(text)
    return audit(PATH, folder / "run.txt")


@pytest.mark.parametrize(
    ("text", "verdict", "cost"),
    [
        ("o 6\nv 1 2 1 2\no 5\nv 1 2 3 1\ns OPTIMUM FOUND\n", "holds", 5),
        ("cost 6\n1 2 1 2\ncost 5\n1 2 3 1\n", "holds", 5),
        ("1 3\n2 4\ncost 6\n1 4\n2\n3\ncost 5\n", "holds", 5),
        ("cost 6\n[[1, 3], [2, 4]]\ncost 5\n[[1, 4], [2], [3]]\n", "holds", 5),
        ("cost 5\n1 2 3 1\ncost 5\n1 2 1 2\n", "refuted", 6),
        ("cost 6\n1 2 1 2\ncost 5\n1 1 2 3\n", "refuted", None),
    ],
)
def test_the_last_solution_counts(tmp_path, text, verdict, cost):
    found = audited(tmp_path, text)
    assert (found.verdict, found.cost) == (verdict, cost)
    assert found.results[0].notes[0].startswith("the last of 2 solutions counts")


def test_costs_between_the_slots_do_not_split_a_schedule(tmp_path):
    found = audited(tmp_path, "1 4\ncost 3\n2\ncost 4\n3\ncost 5\n")
    assert (found.verdict, found.cost, found.results[0].notes) == ("holds", 5, ())


def test_a_fault_is_named_once(tmp_path):
    assert audited(tmp_path, '{"slots": [[1, 3, 1, 1], [2, 4]]}').results[0].faults == (
        "job '1' is listed more than once in the slot at position 1",
    )


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ('{"colors": [1, 2, 1, 2], "cost": 6, "optimal": false}', ()),
        ('{"colors": [1, 2, 1, 2], "kost": 5}', ("the key 'kost' is passed over",)),
        ('{"colors": [1, 2, 1, 2], "status": "best", "x": {}}', ("the keys 'status', 'x' are passed over",)),
        ('{"results": [{"colors": [1, 2, 1, 2]}], "optimal": true}', ("the key 'optimal' is passed over",)),
    ],
)
def test_keys_that_are_not_read_are_named(tmp_path, text, notes):
    assert audited(tmp_path, text).results[0].notes == notes
