"""From instance JSON to an instance of the problem that it names."""

from __future__ import annotations

import importlib
from collections.abc import Callable

from .errors import InputError, shown
from .instance import Instance
from .min_cover import MinCover
from .scheduling import ETSS, TSS
from .three_colors import PrExt, TwoSim

READERS: dict[str, Callable[[object], Instance]] = {
    kind.problem: kind.from_json for kind in (TSS, ETSS, PrExt, MinCover, TwoSim)
}
"""Defining a problem adds to this."""

SHIPPED = (
    *READERS,
    *("sat", "3-sat", "nae-3-sat", "coloring", "3-coloring", "independent-set", "vertex-cover", "clique"),
    *("hamiltonian-path", "exact-cover", "subset-sum", "partition"),
)


def load_classics() -> None:
    """Define the classic problems. That waits until one is asked for, since most runs need none."""
    importlib.import_module(".defined.classic", __package__)


def from_json(data: object) -> Instance:
    """The instance that an instance JSON object describes."""
    name = data.get("problem") if isinstance(data, dict) else None
    if name in SHIPPED and name not in READERS:
        load_classics()
    if not isinstance(name, str) or name not in READERS:
        found = "is missing" if name is None else f"is {shown(name)}"
        known = ", ".join(dict.fromkeys([*SHIPPED, *READERS]))
        own = "" if name is None else "; one of your own needs the file that defines it (--problem FILE.py)"
        raise InputError(f'the instance\'s "problem" {found}; known problems: {known}{own}')
    return READERS[name](data)
