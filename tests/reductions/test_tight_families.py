import pytest
from support import optimum

from slotproof.problems import InputError
from slotproof.reductions.tight_families import FAMILIES, clique_tower


@pytest.mark.parametrize("size", [1, 2, 3])
@pytest.mark.parametrize("name", FAMILIES)
def test_the_stated_schedule_is_optimal(name, size):
    member = FAMILIES[name](size)
    assert member.optimum == optimum(member.instance)


def test_a_tower_of_triangles_needs_five_slots():
    member = clique_tower(2, colors=3)
    assert (len(member.instance.nodes), len(member.slots)) == (9, 5)
    assert member.optimum == optimum(member.instance) == 11


@pytest.mark.parametrize("name", FAMILIES)
def test_sizes_start_at_one(name):
    with pytest.raises(InputError, match="at least 1"):
        FAMILIES[name](0)
