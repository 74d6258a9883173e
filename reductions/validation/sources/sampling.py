"""Random sources. Hypothesis draws a plan for each, and the plan's own seed fills in the rest."""

from __future__ import annotations

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import hypothesis
from hypothesis import strategies

from ....problems.logic.terms import BOOL, INT
from .draft import Cell, Draft, cells_of
from .family import Family
from .repair import drawn_again, repaired

T = TypeVar("T")

_TRIES = 80
_DENSITIES = (0.0, 0.15, 0.25, 0.35, 0.5, 0.6, 0.75, 0.9)
_MAGNITUDES = (2, 3, 4, 5, 7, 9, 12, 20)


@dataclass(frozen=True)
class Plan:
    sizes: Mapping[str, int]
    densities: Mapping[str, float]
    magnitude: int
    """How many values a number without an upper end may take."""
    seed: int


def plans(family: Family, most: int, count: int, seed: int) -> list[Plan]:
    """About `count` plans for sources with up to `most` items of each kind."""

    @strategies.composite
    def plan(draw: strategies.DrawFn) -> Plan:
        # Only Booleans are drawn. Hypothesis takes some integers from the text of the modules that
        # happen to be loaded, so they would differ from one worker to the next.
        def bits(width: int) -> int:
            return sum(draw(strategies.booleans()) << place for place in range(width))

        def pick(options: Sequence[T]) -> T:
            width = (len(options) - 1).bit_length()
            return options[bits(width) * len(options) >> width]

        sizes = {sort: pick(range(min(2, most - 1), most + 1)) for sort in family.sorts}
        if sizes:  # small ones are soon all known, so one kind of item is near its most
            sizes[pick(family.counted_sorts)] = most - bits(1)
        shared = bits(1) and pick(_DENSITIES)
        densities = {name: shared or pick(_DENSITIES) for name in family.symbols}
        return Plan(sizes, densities, pick(_MAGNITUDES), seed)

    found: list[Plan] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=count,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(plan())
    def collect(drawn: Plan) -> None:
        found.append(replace(drawn, seed=(drawn.seed << 16) + len(found)))

    collect()
    return found


def drawn(family: Family, plan: Plan, rng: random.Random) -> Draft | None:
    """A source after the plan, or None if none came of it."""
    draft = Draft(family.vocabulary, plan.sizes, {})
    if family.graphs is not None:
        density = plan.densities[family.graph_symbols[0]] or 0.4
        nodes, edges = family.graphs.drawn(rng, plan.sizes["nodes"], density)
        draft = family.graph_draft({**plan.sizes, "nodes": nodes}, edges)
    if (found := repaired(family, filled(family, draft, plan, rng), rng)) is not None or family.graphs:
        return found
    sort = rng.choice(family.sorts) if family.sorts else None
    if sort is None:
        return None
    bare = filled(family, replace(draft, sizes={**draft.sizes, sort: 0}), plan, rng)
    return extended(family, bare, sort, draft.sizes[sort], plan, rng)


def extended(
    family: Family, draft: Draft, sort: str, count: int, plan: Plan, rng: random.Random
) -> Draft | None:
    """The draft with `count` items of a sort, or None.

    Each new item is drawn until it makes a source on its own. That also meets an assumption about every
    item which is a Python function, and so cannot be looked into.
    """
    larger = filled(family, replace(draft, sizes={**draft.sizes, sort: count}), plan, rng, draft.sizes)
    bare = draft.without((sort, position) for position in range(draft.sizes[sort]))
    if bare is not None and bare.sizes == {**draft.sizes, sort: 0}:
        alone = filled(family, replace(bare, sizes={**bare.sizes, sort: 1}), plan, rng, bare.sizes)
        own = [s for s in family.symbols.values() if any(part.name == sort for part in s.domain)]
        cells = [cell for symbol in own for cell in cells_of(symbol, alone.sizes)]
        for position in range(draft.sizes[sort], count if all(alone.sizes.values()) else 0):
            tries = (drawn_again(family, alone, cells, plan.magnitude, rng) for _ in range(_TRIES))
            if (
                values := next((v for v in tries if family.instance(alone.changed(v)) is not None), None)
            ) is None:
                break
            larger = larger.changed({_moved(larger, cell, sort, position): v for cell, v in values.items()})
    firm = {cell for symbol in family.symbols.values() for cell in cells_of(symbol, draft.sizes)}
    return repaired(family, larger, rng, firm)


def _moved(draft: Draft, cell: Cell, sort: str, position: int) -> Cell:
    places = zip(draft.symbol(cell).domain, cell[1], strict=True)
    return cell[0], tuple(position if part.name == sort else p for part, p in places)


def filled(
    family: Family, draft: Draft, plan: Plan, rng: random.Random, known: Mapping[str, int] | None = None
) -> Draft:
    """The draft with random values, except in its graph and among the first `known` items of each sort."""
    for name, symbol in family.symbols.items():
        if name in family.graph_symbols:
            continue
        cells = cells_of(symbol, draft.sizes)
        if known is not None:
            cells = sorted(set(cells) - set(cells_of(symbol, known)))
        values: dict[Cell, int]
        if symbol.sort is BOOL:
            values = {cell: rng.random() < plan.densities[name] for cell in cells}
        elif symbol.sort is not INT:
            values = {cell: rng.randrange(max(1, draft.sizes[symbol.sort.name])) for cell in cells}
        else:
            allowed = family.values(symbol, draft, plan.magnitude)
            values = {cell: rng.choice(allowed) for cell in cells}
        draft = draft.changed({cell: int(value) for cell, value in values.items()})
    return draft
