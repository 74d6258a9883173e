"""The hard families: which source each starts from, which reductions carry it, and how large it may be."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

from ...problems.errors import InputError
from ...problems.instance import Instance
from . import counting, parity, steiner
from .draws import Draws
from .links import Link, newest
from .parity_gadgets import as_cover, as_edge_precoloring, as_precoloring
from .replay import applications
from .source import Source

FAMILIES = {
    "bipartite": ("1-prext", ("prext-to-tss",)),
    "split": ("min-cover", ("cover-to-tss",)),
    "cubic": ("2-sim", ("sim-to-simple-etss",)),
    "regular": ("2-sim", ("sim-to-simple-etss",)),
    "1-prext": ("1-prext", ()),
    "min-cover": ("min-cover", ()),
    "2-sim": ("2-sim", ()),
}
"""Each family's source problem, and the reductions from there."""

SOURCES = ("parity", "counting", "steiner")

_FROM_FORMULAS = {
    ("sat", "min-cover"): ("sat-to-cover",),
    ("sat", "1-prext"): ("sat-to-3-sat", "3-sat-to-prext"),
    ("sat", "2-sim"): ("sat-to-3-sat", "3-sat-to-sim"),
    ("3-sat", "1-prext"): ("3-sat-to-prext",),
    ("3-sat", "2-sim"): ("3-sat-to-sim",),
}
_GADGETS = {"1-prext": as_precoloring, "min-cover": as_cover, "2-sim": as_edge_precoloring}
_MOST_PAIRS = 100
"""A split graph has an edge for nearly every set and element, so a large cover gets wider equations."""

Maker = Callable[[bool, Draws], Source]


@dataclass(frozen=True)
class Family:
    name: str
    degree: int = 3

    @property
    def problem(self) -> str:
        return FAMILIES[self.name][0]

    def chain(self, source: Instance) -> list[Link]:
        """The reductions that lead from this source into the family."""
        start = _FROM_FORMULAS.get((source.problem, self.problem), ())
        return list(map(newest, [*start, *FAMILIES[self.name][1], *["regular-lift"] * (self.degree - 3)]))

    def jobs(self, source: Instance) -> int:
        """The size of the source's image. The lifts are counted and not run, since each doubles it."""
        for step in applications(source, Family(self.name).chain(source)):
            source = step.target
        if self.degree == 3:
            return source.size[0]
        return source.size[0] // 3 * self.degree << self.degree - 3

    def too_small(self, size: int, least: int, source: str) -> InputError:
        degree = f" of degree {self.degree}" if self.name == "regular" else ""
        return InputError(
            f"the size {size} is too small for {self.name}{degree} from {source}; "
            f"the smallest that works is {least}"
        )


@cache
def largest(family: Family, source: str, size: int) -> Maker:
    """What makes the largest sources of this kind whose images have at most `size` jobs."""

    def jobs(make: Maker) -> int:
        return family.jobs(make(True, Draws(0)).instance)

    def fitting(maker: Callable[[int], Maker], fewest: int, step: int = 1) -> int:
        """The most variables that fit, or 0. Each variable adds the same number of jobs."""
        least = jobs(maker(fewest))
        if size < least:
            return 0
        return fewest + (size - least) // (jobs(maker(fewest + step)) - least) * step

    if source == "steiner":
        if family.problem != "min-cover":
            raise InputError("the steiner source is a cover, so it suits split and min-cover only")
        sizes = [order + order * (order - 1) // 6 for order in steiner.ORDERS]
        if size < sizes[0]:
            raise family.too_small(size, sizes[0], "the steiner source")
        order = steiner.ORDERS[bisect_right(sizes, size) - 1]
        return lambda solvable, draws: steiner.steiner(order, solvable, draws)

    if source == "counting":
        formulas = partial(_counting, "sat" if family.problem == "min-cover" else "3-sat")
        if count := fitting(formulas, counting.FEWEST):
            return formulas(min(count, 3 * _MOST_PAIRS) if family.name == "split" else count)
        raise family.too_small(size, jobs(formulas(counting.FEWEST)), "the counting source")

    # Equations of four variables, or narrower ones where there is no room for eight of those.
    gadgets = _GADGETS[family.problem]
    narrow = 3 if family.problem == "1-prext" else 2
    width, count = 4, fitting(lambda count: _parity(gadgets, count, 4), 4)
    if count < 8:
        step, fewest = 1 + narrow % 2, narrow + narrow % 2
        width, count = narrow, fitting(lambda count: _parity(gadgets, count, narrow), fewest, step)
        if not count:
            raise family.too_small(size, jobs(_parity(gadgets, fewest, narrow)), "the parity source")
    while family.problem == "min-cover" and count > _MOST_PAIRS:
        width += 1
        count = size // (3 + 2 ** (width - 1)) // 2 * 2
    return _parity(gadgets, count, width)


def _counting(problem: str, count: int) -> Maker:
    return lambda solvable, draws: counting.counting(problem, count, solvable, draws)


def _parity(gadgets: Callable[[parity.System], Source], count: int, width: int) -> Maker:
    return lambda solvable, draws: gadgets(parity.system(count, width, solvable, draws))
