"""The local search: walks whose noise falls again and again, while the jobs' prices learn who is hard to place."""

from __future__ import annotations

import itertools
import time

import numpy as np

from ..compiling import Array
from . import matrices, walking
from .bounds import Bounds, Strategy
from .opening import Core

_PRICE = 1000  # the mean
_HOT, _COLD = 0.5, 0.2  # the mean noise, as a share of the mean price
_ROUNDS = 20  # in the first cycle
_GROWTH = 1.5
_STEPS = 100  # in a round, for each job
_RISE = 150  # of the mean price in a round
_DECAY = 0.1
_TOLL = 2.0
_LEAN = 0.3


class Annealer:
    def __init__(self, core: Core, bounds: Bounds, seed: int) -> None:
        self.core, self.bounds, self.rng = core, bounds, np.random.default_rng(seed)
        graph = core.graph
        matrix = matrices.of_sets(graph.near, len(graph.near))
        self.conflicts = walking.Conflicts(
            matrix.view(np.uint8), np.zeros(0, np.int64), np.zeros(0, np.uint32)
        )
        if graph.density < 0.07:
            starts, rivals = np.cumsum([0, *matrix.sum(axis=1)]), np.nonzero(matrix)[1].astype(np.uint32)
            self.conflicts = self.conflicts._replace(starts=starts, rivals=rivals)
        shift = max(0, graph.weights[0].bit_length() - 44)  # sums must fit into 64 bits
        self.weights = np.array([-(-weight >> shift) for weight in graph.weights], np.int64)
        self.improved = time.process_time()
        """When the search last found a better schedule."""

    def descend(self) -> Strategy:
        """Cool in ever longer cycles."""
        bounds, weights = self.bounds, self.weights
        base = (weights / weights[0]) ** _LEAN + 0.01
        base *= _PRICE / base.mean()
        prices, known = base.copy(), None
        for cycle in itertools.count():
            for noise in np.geomspace(_HOT, _COLD, int(_ROUNDS * _GROWTH**cycle)):
                if bounds.schedule is not known:
                    slot_of = matrices.of_sets(bounds.schedule.slots, len(weights)).argmax(axis=0)
                    budget = self._cost(slot_of) - 1
                budget = self._round(weights, slot_of, prices, noise, budget, _RISE)
                known = bounds.schedule
                prices += _DECAY * (base - prices)
                prices *= _PRICE / prices.mean()
                yield

    def _round(
        self, weights: Array, slot_of: Array, prices: Array, heat: float, budget: int, rise: float
    ) -> int:
        """Walk for a while, and offer the best schedule on the way. Returns the new budget."""
        count = len(weights)
        slots = max(int(slot_of.max()) + 1, len(self.bounds.schedule.slots) + 2)
        noise = self.rng.exponential(heat * _PRICE, walking.NOISE + slots).astype(np.int32)
        record, seed = np.zeros(count, np.int64), int(self.rng.integers(1, 2**62))
        lowered, self.left = walking.walk(
            self.conflicts,
            weights,
            slot_of,
            prices,
            noise,
            budget,
            _STEPS * count,
            rise / _STEPS,
            _TOLL,
            seed,
            record,
        )
        if lowered < budget:
            found = self.core.schedule(self.core.graph.slots(record.tolist()))
            if found.cost < self.bounds.schedule.cost:
                self.improved = time.process_time()
                self.bounds.offer(found)
        return lowered

    def _cost(self, slot_of: Array) -> int:
        return int(self.weights[np.unique(slot_of, return_index=True)[1]].sum())
