"""Which strategy runs where and for how long, judged by the size and density of the core."""

from __future__ import annotations

import time

from ...problems.scheduling import Scheduling
from . import workers
from .bounds import Bounds, Strategy
from .opening import Core
from .refuting import Refuter

TINY = 20
"""A core of so few jobs is left to SAT, within the calling process."""

_ALONE = 0.25  # seconds that SAT gets before there are workers
_DENSE = 0.45
_SPARSE = 0.25
_MOST_TO_COVER = 1200  # jobs


def close_gap(instance: Scheduling, core: Core, bounds: Bounds, deadline: float, seed: int) -> None:
    """Improve the bounds until they meet or the time is up."""
    graph = core.graph
    refuting = Refuter(instance, core, bounds, seed).climb()
    tiny, dense = len(graph.jobs) <= TINY, graph.density >= _DENSE
    until = time.process_time() + (_ALONE / 5 if dense else _ALONE)
    for _ in refuting:
        if time.monotonic() >= deadline:
            return
        if time.process_time() > until + 20 * _ALONE * tiny:
            break
    if bounds.settled:
        return

    def annealing() -> Strategy:
        from .annealing import Annealer

        yield from Annealer(core, bounds, seed).descend()

    def covering() -> Strategy:
        from .covering import Coverer

        if len(graph.jobs) <= _MOST_TO_COVER:
            yield from Coverer(instance, core, bounds).climb()

    def proving() -> Strategy:
        fresh = Refuter(instance, core, bounds, seed).climb()
        shares = [(fresh, lambda: 0.1 if dense else 1.0)]
        if graph.density >= _SPARSE:
            shares.insert(0, (covering(), lambda: 1.0))
        yield from workers.in_turn(*shares)

    workers.run(bounds, [annealing(), proving()], deadline)
