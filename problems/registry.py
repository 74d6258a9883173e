"""From instance JSON to an instance of the problem that it names."""

from __future__ import annotations

from collections.abc import Callable

from .errors import InputError, shown
from .instance import Instance
from .min_cover import MinCover
from .scheduling import ETSS, TSS
from .three_colors import PrExt, TwoSim

READERS: dict[str, Callable[[object], Instance]] = {
    kind.problem: kind.from_json for kind in (TSS, ETSS, PrExt, MinCover, TwoSim)
}


def from_json(data: object) -> Instance:
    """The instance that an instance JSON object describes."""
    name = data.get("problem") if isinstance(data, dict) else None
    if not isinstance(name, str) or name not in READERS:
        found = "is missing" if name is None else f"is {shown(name)}"
        raise InputError(f'the instance\'s "problem" {found}; known problems: {", ".join(READERS)}')
    return READERS[name](data)
