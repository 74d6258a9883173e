"""Searching for an instance on which a solver's ratio is bad, by threshold accepting from small instances.

The search steers by a quick upper bound on the optimum, which can only make a ratio look better than it
is. Whoever reports a ratio certifies the optimum first.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ...problems.edges import Edge
from ...problems.errors import InputError, shown
from ...problems.scheduling import ETSS, TSS, Scheduling
from .draws import Draws

GRAPHS = ("graph", "multigraph", "bipartite", "bipartite-multigraph")
STEPS = 10_000

_HEAVIEST = 100
_BRANCHES = 3_000
_STEPS_PER_START = 1_000

Cost = Callable[[Scheduling], int | None]
"""The cost of the solver's schedule, or None where the solver does not apply."""


def ratio_of(kind: str, instance: Scheduling, cost: int, optimum: int) -> Fraction:
    """The standard ratio, 1 or more, or the differential one, 1 or less."""
    if cost == optimum:
        return Fraction(1)
    worst = sum(instance.weights)
    return Fraction(cost, optimum) if kind == "standard" else Fraction(worst - cost, worst - optimum)


@dataclass(frozen=True)
class _Sketch:
    """An instance that is easy to change. In a bipartite one, the even nodes are one side."""

    graphs: str
    weights: tuple[int, ...] = ()
    edges: tuple[Edge, ...] = ()

    @property
    def instance(self) -> Scheduling:
        if self.graphs.endswith("multigraph"):
            return ETSS(_names(max(map(max, self.edges)) + 1), self.weights, self.edges)
        return TSS(_names(len(self.weights)), self.weights, self.edges)

    def may_join(self, u: int, v: int) -> bool:
        return (u + v) % 2 == 1 if self.graphs.startswith("bipartite") else u != v

    def grown(self, weight: int, density: float, draws: Draws) -> _Sketch:
        """With one more job."""
        new = len(self.weights)
        if self.graphs.endswith("multigraph"):
            edges = [self._pair(new + 2, draws)]
        else:
            edges = [(v, new) for v in range(new) if self.may_join(v, new) and draws.share() < density]
        return _Sketch(self.graphs, (*self.weights, weight), (*self.edges, *edges))

    def changed(self, size: int, draws: Draws) -> _Sketch:
        jobs, move = len(self.weights), draws.share()
        job, near = draws.below(jobs), draws.choice(self.weights) + draws.below(3) - 1
        weight = min(_HEAVIEST, max(1, draws.choice((near, near, 1, 1 + draws.below(_HEAVIEST)))))
        if move < 0.04 and jobs < size:
            return self.grown(weight, draws.share(), draws)
        if move < 0.5 or jobs < 2:
            return replace(self, weights=(*self.weights[:job], weight, *self.weights[job + 1 :]))
        if self.graphs.endswith("multigraph"):
            return replace(
                self, edges=(*self.edges[:job], self._pair(jobs + 1, draws), *self.edges[job + 1 :])
            )
        return replace(self, edges=tuple(sorted({*self.edges} ^ {self._pair(jobs, draws)})))

    def _pair(self, nodes: int, draws: Draws) -> Edge:
        while not self.may_join(u := draws.below(nodes), v := draws.below(nodes)):
            pass
        return min(u, v), max(u, v)


def suited_graphs(cost: Cost) -> str:
    """The first class of graphs among those on which the solver applies most often."""

    def applies(graphs: str) -> int:
        return sum(cost(_start(graphs, 9, Draws(i)).instance) is not None for i in range(12))

    return max(GRAPHS, key=applies)


def search(cost: Cost, kind: str, graphs: str, size: int, steps: int, draws: Draws) -> Scheduling:
    """The instance with the worst ratio of this kind that was met in so many steps."""
    if graphs not in GRAPHS:
        raise InputError(f"there are no graphs {shown(graphs)}; choose from {', '.join(GRAPHS)}")

    def badness(sketch: _Sketch) -> float | None:
        instance = sketch.instance
        if (paid := cost(instance)) is None:
            return None
        ratio = ratio_of(kind, instance, paid, _cheaper(instance, paid))
        return float(ratio if kind == "standard" else -ratio)

    best: tuple[float, _Sketch] | None = None
    current = None
    for step in range(steps):
        left = 1 - step % _STEPS_PER_START / _STEPS_PER_START
        if current is None or left == 1:
            current, sketch = None, _start(graphs, min(size, 5 + draws.below(4)), draws)
        else:
            sketch = current[1].changed(size, draws)
        bad = badness(sketch)
        if bad is not None and (current is None or bad >= current[0] - 0.02 * left * draws.share()):
            current = bad, sketch
            if best is None or bad > best[0]:
                best = current
    if best is None:
        raise InputError(f"the solver applied to no instance of the class {graphs}; try other --graphs")
    return best[1].instance


def _start(graphs: str, jobs: int, draws: Draws) -> _Sketch:
    sketch, density, weights = _Sketch(graphs), draws.choice((0.3, 0.5, 1)), draws.choice((2, 9))
    for _ in range(jobs):
        sketch = sketch.grown(10 * (1 + draws.below(weights)), density, draws)
    return sketch


def _cheaper(instance: Scheduling, best: int) -> int:
    """The least cost that a bounded branch and bound finds, or else `best`."""
    weights, neighbors = instance.weights, instance.neighbors
    order = sorted(range(len(weights)), key=lambda job: -weights[job])
    left = _BRANCHES

    def extend(done: int, slots: Sequence[frozenset[int]], cost: int) -> None:
        nonlocal best, left
        left -= 1
        if cost >= best or left < 0:
            return
        if done == len(order):
            best = cost
            return
        job = order[done]
        for i, slot in enumerate(slots):
            if slot.isdisjoint(neighbors[job]):
                extend(done + 1, [*slots[:i], slot | {job}, *slots[i + 1 :]], cost)
        extend(done + 1, [*slots, frozenset([job])], cost + weights[job])

    extend(0, [], 0)
    return best


def _names(count: int) -> tuple[str, ...]:
    return tuple(str(number + 1) for number in range(count))
