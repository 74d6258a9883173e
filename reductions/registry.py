"""The reductions that come with slotproof: each one at the top of a file in `paper/` or `catalog/`."""

from __future__ import annotations

import difflib
import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from ..problems.errors import InputError, shown
from .reduction import Reduction

PAPER = ("prext-to-tss", "cover-to-tss", "sim-to-etss", "regular-lift", "simple-gadget")


def find(name: str) -> Reduction:
    """The shipped reduction of this name."""
    for folder in ("paper", "catalog"):
        if name in _reductions_in(folder):
            return _reductions_in(folder)[name]
    close = difflib.get_close_matches(str(name), shipped(), 1)
    hint = f"did you mean {close[0]}?" if close else "`slotproof list` shows them all"
    raise InputError(f"there is no reduction {shown(name)}; {hint}")


def shipped() -> Mapping[str, Reduction]:
    """All shipped reductions by name, the paper's first."""
    return {**_reductions_in("paper"), **_reductions_in("catalog")}


@cache
def _reductions_in(folder: str) -> Mapping[str, Reduction]:
    files = pkgutil.iter_modules([str(Path(__file__).with_name(folder))])
    modules = [importlib.import_module(f"{__package__}.{folder}.{file.name}") for file in files]
    return {r.name: r for module in modules for r in vars(module).values() if isinstance(r, Reduction)}
