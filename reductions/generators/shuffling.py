"""Renumbering an instance, so that neither names nor order show how it was built."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...problems.edges import Edge
from ...problems.errors import InputError, positions, sequence
from ...problems.instance import Instance, Witness
from ...problems.min_cover import MinCover
from ...problems.scheduling import ETSS, TSS
from ...problems.three_colors import PrExt, TwoSim


def named(instance: Instance) -> Sequence[str]:
    """The items that have names: the elements of a cover, and otherwise the nodes."""
    if isinstance(instance, MinCover):
        return instance.elements
    if isinstance(instance, TSS | ETSS | PrExt | TwoSim):
        return instance.nodes
    raise InputError(f"a {instance.problem} instance cannot be renumbered")


def renumbered(instance: Instance, places: object) -> tuple[Instance, Callable[[Witness], Witness]]:
    """The isomorphic instance whose named item i is at `places[i]`, and the map of its witnesses.

    Names count from 1, as in DIMACS files. Edges and sets are sorted, which leaves nothing of their order.
    """
    old = named(instance)
    place = positions(sequence(places, "the renumbering", len(old)), "the renumbering", len(old))
    names = tuple(str(number + 1) for number in range(len(old)))
    name = {before: names[at] for before, at in zip(old, place, strict=True)}

    def moved(edges: Sequence[Edge]) -> list[Edge]:
        return [(place[u], place[v]) if place[u] < place[v] else (place[v], place[u]) for u, v in edges]

    if isinstance(instance, TSS):
        weights = tuple(weight for _, weight in sorted(zip(place, instance.weights, strict=True)))
        graph = TSS(names, weights, _sorted(moved(instance.edges), len(names)), instance.bound)
        return graph, lambda slots: [sorted((name[v] for v in slot), key=int) for slot in slots]
    if isinstance(instance, PrExt):
        precolored = tuple(place[v] for v in instance.precolored)
        extension = PrExt(names, _sorted(moved(instance.edges), len(names)), precolored)
        return extension, lambda colors: {name[v]: colors[v] for v in sorted(old, key=lambda v: int(name[v]))}
    if isinstance(instance, MinCover):
        sets, at = _ranked([tuple(sorted(place[x] for x in members)) for members in instance.sets])
        return MinCover(names, sets, instance.bound), lambda chosen: sorted(at[i] for i in chosen)
    if isinstance(instance, ETSS):
        rows, at = _ranked([(*e, w) for e, w in zip(moved(instance.edges), instance.weights, strict=True)])
        edges, weights = tuple((u, v) for u, v, _ in rows), tuple(row[2] for row in rows)
        multigraph = ETSS(names, weights, edges, instance.bound)
        return multigraph, lambda slots: [sorted(at[e] for e in slot) for slot in slots]
    if isinstance(instance, TwoSim):
        rows, at = _ranked(moved(instance.edges))
        m1, m2 = (tuple(at[e] for e in matching) for matching in (instance.m1, instance.m2))
        precoloring = TwoSim(names, tuple((u, v) for u, v in rows), m1, m2)
        return precoloring, lambda colors: [color for _, color in sorted(zip(at, colors, strict=True))]
    raise InputError(f"a {instance.problem} instance cannot be renumbered")


def _sorted(edges: Sequence[Edge], nodes: int) -> tuple[Edge, ...]:
    """Numbers sort several times faster than pairs, and a split graph has a million."""
    return tuple([divmod(code, nodes) for code in sorted([u * nodes + v for u, v in edges])])


def _ranked(rows: Sequence[tuple[int, ...]]) -> tuple[tuple[tuple[int, ...], ...], list[int]]:
    """The rows sorted, and where each went."""
    order = sorted(range(len(rows)), key=rows.__getitem__)
    return tuple(rows[i] for i in order), sorted(range(len(rows)), key=order.__getitem__)
