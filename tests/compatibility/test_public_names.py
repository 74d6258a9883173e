"""The public names are exactly those that the manual lists."""

import importlib
import re

import pytest
from support import ROOT

ROWS = dict(re.findall(r"(?m)^\| `([\w.]+)` \| (`.*?) \|", (ROOT / "docs" / "python.md").read_text()))


@pytest.mark.parametrize("name", ROWS)
def test_a_module_offers_what_the_manual_lists(name):
    module = importlib.import_module(f"slotproof.{name}")
    listed = re.findall(r"`(\w+)`", ROWS[name])
    assert sorted(listed) == sorted(module.__all__)
    assert not any(isinstance(getattr(module, public), type(module)) for public in listed)
