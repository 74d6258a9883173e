"""networkx graphs, GraphML and graph6."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

from ..problems import ETSS, TSS, InputError, Instance, PrExt, TwoSim
from ..problems.errors import shown
from ..problems.instance import distinct_names, look_up, numbered
from ..problems.limits import within
from . import numbers
from .source import Source

if TYPE_CHECKING:
    import networkx

_Node = tuple[str, object]
_Link = tuple[str, str, object]
"""The last entry of each is a weight or None."""


def to_networkx(instance: Instance) -> networkx.Graph[str]:
    """A Graph for TSS and 1-PrExt; a MultiGraph, keyed by position, for ETSS and 2-SIM.

    Jobs have the attribute `weight`, and what is precolored has `color`.
    """
    import networkx

    if not isinstance(instance, TSS | ETSS | PrExt | TwoSim):
        raise InputError(f"a {instance.problem} instance is not a graph")
    names = instance.nodes
    if isinstance(instance, TSS | PrExt):
        graph: networkx.Graph[str] = networkx.Graph()
        graph.add_nodes_from(names)
        graph.add_edges_from((names[u], names[v]) for u, v in instance.edges)
        if isinstance(instance, TSS):
            networkx.set_node_attributes(graph, dict(zip(names, instance.weights, strict=True)), "weight")
        else:
            for color, node in enumerate(instance.precolored, 1):
                graph.nodes[names[node]]["color"] = color
        return graph
    if isinstance(instance, ETSS):
        data = {edge: {"weight": value} for edge, value in enumerate(instance.weights)}
    else:
        data = {edge: {"color": c} for c, edges in ((1, instance.m1), (2, instance.m2)) for edge in edges}
    multigraph: networkx.MultiGraph[str] = networkx.MultiGraph()
    multigraph.add_nodes_from(names)
    for edge, (u, v) in enumerate(instance.edges):
        multigraph.add_edge(names[u], names[v], key=edge, **data.get(edge, {}))
    return multigraph


def from_networkx(
    graph: networkx.Graph[Any],
    *,
    problem: str | None = None,
    weight: str = "weight",
    bound: int | None = None,
    warn: Callable[[str], None] | None = None,
) -> TSS | ETSS:
    """TSS, or ETSS if only the edges have the attribute `weight`; `problem` overrides that.

    Nodes are named by `str`. A multigraph whose keys are 0, 1, 2, ... keeps its edges in that order.
    """
    links: list[Any] = list(graph.edges(data=weight))
    if graph.is_multigraph():
        keyed: list[Any] = list(graph.edges(keys=True, data=weight))  # type: ignore[call-overload]
        if {key for _, _, key, _ in keyed} == set(range(len(keyed))):
            links = [(u, v, value) for u, v, _, value in sorted(keyed, key=lambda link: link[2])]
    source = Source("")
    nodes = [(str(node), data.get(weight)) for node, data in graph.nodes(data=True)]
    instance = _build(source, nodes, [(str(u), str(v), value) for u, v, value in links], problem)
    for message in source.warnings:
        (warn or warnings.warn)(message)
    return instance.with_bound(None if bound is None else bound * source.scale)


def _build(source: Source, nodes: Sequence[_Node], links: Sequence[_Link], problem: str | None) -> TSS | ETSS:
    names = distinct_names([name for name, _ in nodes], "node")
    index = numbered(names)
    on_nodes, on_edges = (any(item[-1] is not None for item in items) for items in (nodes, links))
    if problem not in (None, "tss", "etss"):
        raise InputError(f"a graph makes a tss or an etss instance, not {shown(problem)}")
    edges = tuple((look_up(index, u, "an edge"), look_up(index, v, "an edge")) for u, v, _ in links)
    if problem == "etss" or (problem is None and on_edges and not on_nodes):
        if problem is None:
            source.warn("the weights are on the edges, so this is read as ETSS: each edge is a job")
        return ETSS(names, _weights(source, [(f"{u}-{v}", value) for u, v, value in links]), edges)
    if problem is None and on_edges:
        source.warn("the weights of the edges are ignored; those of the nodes count")
    if loops := [names[u] for u, v in edges if u == v]:
        source.warn(f"self-loops are ignored, the first at {shown(loops[0])}")
    return TSS(names, _weights(source, nodes), tuple(edge for edge in edges if edge[0] != edge[1]))


def _weights(source: Source, jobs: Sequence[_Node]) -> tuple[int, ...]:
    if all(value is None for _, value in jobs):
        return source.unit_weights(len(jobs))
    for name, value in jobs:
        if value is None:
            raise InputError(f"{shown(name)} has no weight, though other jobs have one")
    return source.whole_weights(
        [numbers.weight(str(v).strip(), f"the weight of {shown(n)}") for n, v in jobs]
    )


def read_graphml(source: Source) -> Instance:
    """Read here and not by networkx, which reorders edges and turns weights into floating point."""
    if "<!ENTITY" in source.text:
        raise InputError(
            "the XML declares entities, which GraphML does not need and which can expand without end"
        )
    try:
        root = ElementTree.fromstring(source.text.lstrip())
    except ElementTree.ParseError as error:
        raise InputError(f"not valid XML: {error}") from None
    graphs = root.findall(".//{*}graph")
    if len(graphs) != 1 or root.find(".//{*}hyperedge") is not None:
        raise InputError("the GraphML must hold exactly one graph, without nested graphs or hyperedges")

    def weighed(kind: str) -> list[tuple[ElementTree.Element, str | None]]:
        keys = [
            key
            for key in root.findall("{*}key")
            if key.get("attr.name", key.get("id", "")).lower() == "weight"
            and key.get("for", "all") in (kind, "all")
        ]
        ids = {key.get("id") for key in keys}
        default = keys[0].findtext("{*}default") if keys else None
        return [
            (item, next((data.text or "" for data in item if data.get("key", "") in ids), default))
            for item in graphs[0].findall("{*}" + kind)
        ]

    nodes = [(node.get("id", ""), value) for node, value in weighed("node")]
    links = [(edge.get("source", ""), edge.get("target", ""), value) for edge, value in weighed("edge")]
    return _build(source, nodes, links, None)


def write_graphml(instance: Instance) -> str:
    if not isinstance(instance, TSS | ETSS):
        raise InputError(f"a {instance.problem} instance cannot be written as GraphML")
    if (name := next((name for name in instance.nodes if not name.isprintable()), None)) is not None:
        raise InputError(f"the name {shown(name)} cannot be written in XML; write JSON")
    add, kind = ElementTree.SubElement, "node" if isinstance(instance, TSS) else "edge"
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    add(root, "key", {"id": "weight", "for": kind, "attr.name": "weight", "attr.type": "long"})
    graph = add(root, "graph", edgedefault="undirected")
    names = instance.nodes
    nodes = [add(graph, "node", id=name) for name in names]
    edges = [add(graph, "edge", source=names[u], target=names[v]) for u, v in instance.edges]
    for job, value in zip(nodes if kind == "node" else edges, instance.weights, strict=True):
        add(job, "data", key="weight").text = str(value)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


def _declared_nodes(code: str) -> tuple[int, int]:
    """The number of nodes at the start of a graph6 code, and how many characters it takes."""
    skip, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    return sum((ord(c) - 63) << 6 * place for place, c in enumerate(reversed(code[skip:end]))), end


def is_graph6(text: str) -> bool:
    code = text.split(None, 1)[0]
    if code.startswith((">>graph6<<", ">>sparse6<<")) or re.fullmatch(r":[?-~]+", code):
        return True
    count, used = _declared_nodes(code)
    return (
        bool(re.fullmatch(r"[?-~]+", code))
        and len(code) == used + (count * (count - 1) // 2 + 5) // 6
        and not re.search(r"\S[ \t]+\S", text)
    )


def read_graph6(source: Source) -> Instance:
    """graph6 or sparse6. The nodes count from 0."""
    import networkx

    codes = re.sub(r"^>>(graph|sparse)6<<", "", source.text.strip()).split()
    if len(codes) != 1:
        raise InputError(
            f"the file holds {len(codes)} graphs; an instance is one, so put each in its own file"
        )
    if not re.fullmatch(r":?[?-~]+", code := codes[0]):
        raise InputError("graph6 has only the characters from ? to ~")
    within("nodes", _declared_nodes(code.lstrip(":"))[0], "the number of nodes")
    parse: Any = networkx.from_sparse6_bytes if code[0] == ":" else networkx.from_graph6_bytes
    try:
        graph = parse(code.encode())
    except (networkx.NetworkXError, IndexError, ValueError) as error:
        raise InputError(f"not valid graph6: {error}") from None
    beside = source.weights_beside(len(graph))
    nodes = [(str(node), beside[node] if beside else None) for node in range(len(graph))]
    return _build(source, nodes, [(str(u), str(v), None) for u, v in graph.edges()], "tss")
