"""A graph as shapes: parallel edges bent apart, and each label where it covers the least."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from .graphs import Graph, Item
from .layout import Layout, lay_out
from .scene import (
    FAINT,
    INK,
    MARK,
    PAPER,
    RULE,
    Disk,
    Line,
    Scene,
    Shape,
    Text,
    box,
    color,
    extent,
    row,
    short,
    text_width,
    tint,
)

Curve = tuple[complex, complex, complex]

_BETWEEN_PARALLELS = 15
_LABEL_SPOTS = (0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8)


def layout_of(graph: Graph, name: str) -> Layout:
    bundle = max(Counter(map(frozenset, graph.edges)).values(), default=1)
    labeled = any(item.label for item in graph.edge_items)
    step = max(56 if labeled or bundle > 1 else 40, _BETWEEN_PARALLELS * bundle)
    return lay_out(len(graph.nodes), graph.edges, name, step=step, sides=graph.sides)


def diagram(graph: Graph, layout: Layout) -> Scene:
    curves = _curves(graph, layout.at)
    radius = 11 if any(node.label for node in graph.nodes) else 6
    edges = list(zip(graph.edge_items, curves, strict=True))
    scene: Scene = [Line(curve, MARK, 9, curved=True) for item, curve in edges if item.marked]
    scene += [Disk(layout.at[v], radius + 6, MARK, None) for v, node in enumerate(graph.nodes) if node.marked]
    for item, curve in sorted(edges, key=lambda edge: edge[0].color is not None):
        shade, width = (FAINT, 0.9) if item.color is None else (color(item.color), 3.6 if item.heavy else 1.9)
        scene.append(Line(curve, shade, width, curved=True))
    scene += _edge_labels(graph.edge_items, curves)
    for node, at, outward in zip(graph.nodes, layout.at, layout.outward, strict=True):
        scene += _node(node, at, outward, radius)
    top = extent(scene)[0].imag
    return scene + [Text(complex(x, top - 10), text, 9, 0.5, FAINT) for x, text in layout.headings]


def legend(graph: Graph) -> Scene:
    entries = [(color(index), text) for index, text in graph.legend.items()]
    if any(item.marked for item in (*graph.nodes, *graph.edge_items)):
        entries.append((MARK, "added by the reduction"))
    return row([[box(-4.5j, 9 + 9j, fill, RULE, 0.4), Text(13, text, 9)] for fill, text in entries], 10)


def _node(node: Item, at: complex, outward: complex, radius: float) -> list[Shape]:
    fill = PAPER if node.color is None else tint(color(node.color), 0.75)
    width = 2.6 if node.heavy else 1
    corner = radius * (1 + 1j)
    outline = (
        box(at - corner, 2 * corner, fill, INK, width) if node.square else Disk(at, radius, fill, INK, width)
    )
    name, label = short(node.name), node.label
    if len(label) > 3:
        name, label = f"{name}: {short(label)}", ""
    align = 0.5 if abs(outward.real) < 0.3 else float(outward.real < 0)
    spot = at + (radius + 7) * outward + 4j * outward.imag
    ink = PAPER if node.color is not None and color(node.color) in (color(0), color(6)) else INK
    inside = [Text(at, label, 10 if len(label) < 3 else 8.5, 0.5, ink, bold=True)] if label else []
    return [outline, *inside, Text(spot, name, 10, align)]


def _curves(graph: Graph, at: Sequence[complex]) -> list[Curve]:
    total, seen = Counter(map(frozenset, graph.edges)), Counter[frozenset[int]]()
    curves = []
    for edge in graph.edges:
        start, end, pair = at[min(edge)], at[max(edge)], frozenset(edge)
        aside = _BETWEEN_PARALLELS * (seen[pair] - (total[pair] - 1) / 2)
        seen[pair] += 1
        curves.append((start, (start + end) / 2 + 2j * aside * (end - start) / abs(end - start), end))
    return curves


def _point(curve: Curve, t: float) -> complex:
    return (1 - t) ** 2 * curve[0] + 2 * t * (1 - t) * curve[1] + t**2 * curve[2]


def _edge_labels(items: Sequence[Item], curves: Sequence[Curve]) -> Scene:
    traces = [[_point(curve, i / 30) for i in range(31)] for curve in curves]
    taken: list[complex] = []
    scene: Scene = []

    def crowding(spot: complex, own: int) -> float:
        others = (min(abs(spot - point) for point in trace) for i, trace in enumerate(traces) if i != own)
        cover = sum(max(0, 12 - gap) ** 2 for gap in others)
        return round(cover + 4 * sum(max(0, 19 - abs(spot - other)) ** 2 for other in taken))

    for own, item in enumerate(items):
        if item.label:
            spot = min((_point(curves[own], t) for t in _LABEL_SPOTS), key=lambda spot: crowding(spot, own))
            taken.append(spot)
            size = complex(text_width(label := short(item.label), 9) + 6, 12)
            outline = FAINT if item.color is None else color(item.color)
            scene += box(spot - size / 2, size, PAPER, outline, 0.8), Text(spot, label, 9, 0.5)
    return scene
