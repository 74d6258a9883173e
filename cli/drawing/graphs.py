"""What each problem looks like as a graph, with a witness as its colors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...problems import ETSS, TSS, Instance, MinCover, PrExt, TwoSim
from ...problems.edges import Edge
from ...problems.instance import Witness
from ...problems.scheduling import Scheduling
from .scene import COLORS


@dataclass
class Item:
    """How a node or an edge is drawn."""

    name: str = ""
    label: str = ""
    """Inside a node, or on an edge."""
    color: int | None = None
    heavy: bool = False
    square: bool = False
    marked: bool = False


@dataclass
class Graph:
    nodes: list[Item]
    edges: Sequence[Edge]
    edge_items: list[Item]
    key: str = ""
    """What the labels and the heavy lines mean."""
    legend: dict[int, str] = field(default_factory=dict)
    sides: list[list[int]] | None = None


def node_and_edge_counts(instance: Instance) -> tuple[int, int] | None:
    """The size of the instance's graph, or None for a problem that has no picture as a graph."""
    if isinstance(instance, MinCover):
        return len(instance.sets) + len(instance.elements), sum(map(len, instance.sets))
    if isinstance(instance, TSS | ETSS | PrExt | TwoSim):
        return len(instance.nodes), len(instance.edges)
    return None


def graph_of(instance: Instance, witness: Witness = None) -> Graph:
    """The witness must be valid, except that a schedule may be over the bound."""
    if isinstance(instance, MinCover):
        return _cover(instance, witness)
    if not isinstance(instance, TSS | ETSS | PrExt | TwoSim):
        raise TypeError(f"{instance.problem} has no picture as a graph")
    graph = Graph([Item(name) for name in instance.nodes], instance.edges, [Item() for _ in instance.edges])
    if isinstance(instance, Scheduling):
        _weigh(graph.nodes if isinstance(instance, TSS) else graph.edge_items, instance, witness)
        graph.key = "Numbers are weights" + ("." if witness is None else "; colors are slots.")
        return graph
    if isinstance(instance, PrExt):
        items, fixed = graph.nodes, dict(zip(instance.precolored, (1, 2, 3), strict=True))
        colors = fixed if witness is None else {v: witness[name] for v, name in enumerate(instance.nodes)}
        graph.key = "Heavy rings are precolored."
    else:
        items, fixed = graph.edge_items, dict.fromkeys(instance.m1, 1) | dict.fromkeys(instance.m2, 2)
        colors = fixed if witness is None else dict(enumerate(witness))
        graph.key = "M1 must have color 1, and M2 color 2."
    for position, number in colors.items():
        item = items[position]
        item.color, item.heavy = number - 1, position in fixed
        item.label = str(number) if isinstance(instance, PrExt) else f"M{number}" * item.heavy
    graph.legend = {number - 1: f"color {number}" for number in sorted(set(colors.values()))}
    return graph


def _weigh(jobs: list[Item], instance: Scheduling, slots: Witness) -> None:
    for job, weight in zip(jobs, instance.weights, strict=True):
        job.label = str(weight)
    if slots is None:
        return
    for job, slot in zip(jobs, instance.slot_of(slots), strict=True):
        job.color = slot
        if len(slots) > len(COLORS):  # the colors repeat, so they no longer tell the slot
            if isinstance(instance, TSS):
                job.name += f" [{slot + 1}]"
            else:
                job.label += f" [{slot + 1}]"


def _cover(instance: MinCover, chosen: Witness) -> Graph:
    count = len(instance.sets)
    nodes = [Item(f"set {i}", square=True) for i in range(count)] + [Item(name) for name in instance.elements]
    edges = [(i, count + element) for i, members in enumerate(instance.sets) for element in members]
    for rank, i in reversed(list(enumerate(sorted(chosen or ())))):
        nodes[i].heavy = True
        for node in (i, *(count + element for element in instance.sets[i])):
            nodes[node].color = rank
    items = [Item(color=nodes[i].color) for i, _ in edges]
    key = "Squares are sets" + ("." if chosen is None else "; the colored ones are the cover.")
    return Graph(nodes, edges, items, key, sides=[list(range(count)), list(range(count, len(nodes)))])
