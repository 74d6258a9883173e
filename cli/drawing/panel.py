"""One instance in a picture: its heading, its graph or summary, and its schedule."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from ...problems import Instance, MinCover
from ...problems.instance import Witness
from ...problems.scheduling import Scheduling
from .charts import schedule_chart, summary
from .diagram import diagram, layout_of, legend
from .graphs import Graph, graph_of, node_and_edge_counts
from .layout import Layout
from .scene import FAINT, Scene, column, extent, paragraph, short

MAX_NODES = 40
_EDGES_PER_NODE = 2
_PROBLEMS = {"tss": "TSS", "etss": "ETSS", "1-prext": "1-PrExt", "2-sim": "2-SIM", "min-cover": "Min-Cover"}


@dataclass(frozen=True)
class Panel:
    heading: str
    caption: str
    """What is known of the instance."""
    key: str
    """How to read the body."""
    body: Scene
    chart: Scene
    graph: Graph | None = None
    layout: Layout | None = None

    @property
    def width(self) -> float:
        return max(280, *(extent(part)[1].real for part in (self.body, self.chart)))

    def head(self) -> Scene:
        heading = paragraph(self.heading, self.width, 10.5, bold=True)
        return column([heading, paragraph(self.caption, self.width)], 3)

    def foot(self) -> Scene:
        key = column([legend(self.graph) if self.graph else [], paragraph(self.key, self.width, 9, FAINT)], 5)
        return column([key, self.chart], 12)


def panel(
    instance: Instance,
    witness: Witness = None,
    caption: str = "",
    *,
    role: str = "",
    layout: str = "auto",
    max_nodes: int = MAX_NODES,
    added: tuple[Collection[int], Collection[int]] = ((), ()),
) -> Panel:
    """`added` holds the positions of the nodes and of the edges to mark."""
    heading = f"{role}: {describe(instance)}" if role else describe(instance)
    chart = schedule_chart(instance, witness) if isinstance(instance, Scheduling) and witness else []
    counts = node_and_edge_counts(instance)
    if counts is None or counts[0] > max_nodes or counts[1] > _EDGES_PER_NODE * max_nodes:
        return Panel(heading, caption, *summary(instance), chart)
    graph = graph_of(instance, witness)
    for items, positions in zip((graph.nodes, graph.edge_items), added, strict=True):
        for position in positions:
            items[position].marked = True
    places = layout_of(graph, layout)
    return Panel(heading, caption, graph.key, diagram(graph, places), chart, graph, places)


def describe(instance: Instance) -> str:
    """The problem, the size and the bound."""
    facts = [_PROBLEMS.get(instance.problem, instance.problem)]
    if isinstance(instance, MinCover):
        facts += _counted(len(instance.sets), "set"), _counted(len(instance.elements), "element")
    elif counts := node_and_edge_counts(instance):
        facts += _counted(counts[0], "node"), _counted(counts[1], "edge")
    return ", ".join(facts + ([] if instance.bound is None else [f"bound {short(instance.bound)}"]))


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + "s" * (number != 1)
