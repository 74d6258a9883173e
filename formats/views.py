"""Instances of any problem as the Python objects that a function reduction takes and returns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import networkx

from ..problems import ETSS, TSS, InputError, Instance, PrExt, TwoSim, from_json
from ..problems.defined import DefinedInstance, DefinedProblem, formula, graph, multigraph, numbers
from ..problems.errors import shown
from ..problems.logic.terms import BOOL, Symbol
from ..problems.logic.vocabulary import Problem
from .graphs import from_networkx, to_networkx


def view(instance: Instance) -> Any:
    """A fresh networkx graph if the problem is about one, and else the instance, whose fields are attributes.

    What an instance says of single nodes or edges is in their attributes, and the rest, such as the bound,
    is in `.graph`. A multigraph's keys are its edges' positions.
    """
    if isinstance(instance, TSS | ETSS | PrExt | TwoSim):
        made: Any = to_networkx(instance)
    elif isinstance(instance, DefinedInstance) and {graph, multigraph} & set(instance.definition.shapes):
        made = _as_graph(instance)
    else:
        return instance
    if instance.bound is not None:
        made.graph["bound"] = instance.bound
    return made


def from_view(problem: Problem, value: Any) -> Instance:
    """The instance that a function means by its result.

    That is an instance, a dict of its JSON's fields, a networkx graph, a list of clauses or a list of
    numbers; or a pair of one of these and the bound, or the problem's only other number.
    """
    fields: dict[str, Any] = {}
    if isinstance(value, tuple) and len(value) == 2 and type(value[1]) is int and type(value[0]) is not int:
        value, fields = value[0], {_only_number(problem): value[1]}
    if isinstance(value, Instance):
        if value.problem != problem.name:
            raise InputError(f"the result is a {value.problem} instance, not a {problem.name} one")
        if fields.keys() <= {"bound"}:
            return value.with_bound(fields.get("bound", value.bound))
        value = value.to_json()
    if isinstance(value, networkx.Graph):
        if value.is_directed():
            raise InputError(f"the result is a directed graph, and the graphs of {problem.name} are not")
        if not isinstance(problem, DefinedProblem):
            return _paper_graph(problem.name, value, fields.get("bound", value.graph.get("bound")))
        value = _graph_fields(problem, value)
    elif (
        isinstance(problem, DefinedProblem) and isinstance(value, Iterable) and not isinstance(value, Mapping)
    ):
        if formula in problem.shapes:
            value = {"clauses": [list(c) if isinstance(c, Iterable) else c for c in value]}
            used = (abs(x) for c in value["clauses"] if isinstance(c, list) for x in c if type(x) is int)
            value["variables"] = max(used, default=0)
        elif numbers in problem.shapes:
            value = {"numbers": value}
    if not isinstance(value, Mapping) or not all(isinstance(key, str) for key in value):
        raise InputError(f"the result {shown(value)} does not describe a {problem.name} instance")
    if isinstance(problem, DefinedProblem):
        return problem(**{**value, **fields})
    return from_json({**value, **fields, "problem": problem.name})


def _only_number(problem: Problem) -> str:
    constants = [name for name, s in problem.vocabulary().instance_symbols.items() if not s.domain]
    return constants[0] if len(constants) == 1 else "bound"


def _attributes(problem: DefinedProblem, sort: str) -> dict[str, Symbol]:
    """What the JSON says of single nodes, or of single edges of a multigraph."""
    p = problem.symbols
    domain = (p.sorts.get(sort),)
    return {key: s for key, s in p.instance_symbols.items() if key in problem.keys and s.domain == domain}


def _as_graph(instance: DefinedInstance) -> Any:
    problem, fields = instance.definition, instance.fields()
    nodes: dict[Any, dict[str, Any]] = {name: {} for name in fields.pop("nodes")}
    ends = fields.pop("edges")
    edges: dict[Any, dict[str, Any]] = {position: {} for position in range(len(ends))}
    for sort, data in (("nodes", nodes), ("edges", edges)):
        for key, symbol in _attributes(problem, sort).items():
            table: Any = set(fields.pop(key)) if symbol.sort is BOOL else fields.pop(key)
            for item, own in data.items():
                own[key] = item in table if symbol.sort is BOOL else table[item]
    made: Any = networkx.MultiGraph() if multigraph in problem.shapes else networkx.Graph()
    made.graph.update(fields)
    made.add_nodes_from(nodes.items())
    made.add_edges_from((*ends[e], e, edges[e]) if made.is_multigraph() else ends[e] for e in edges)
    return made


def _edges(made: Any) -> list[tuple[Any, Any, dict[str, Any]]]:
    """In the order of their keys, if those are 0, 1, 2, ..."""
    if made.is_multigraph():
        by_key = {key: (u, v, data) for u, v, key, data in made.edges(keys=True, data=True)}
        if by_key.keys() == set(range(made.number_of_edges())):
            return [by_key[key] for key in sorted(by_key)]
    return list(made.edges(data=True))


def _graph_fields(problem: DefinedProblem, made: Any) -> dict[str, Any]:
    if not {graph, multigraph} & set(problem.shapes):
        raise InputError(f"the result is a graph, and a {problem.name} instance is none")
    edges = _edges(made)
    known = [*problem.keys, *problem.symbols.instance_symbols]
    fields = {key: value for key, value in made.graph.items() if key in known}
    fields |= {"nodes": list(made), "edges": [(u, v) for u, v, _ in edges]}
    for sort, data in (("nodes", dict(made.nodes)), ("edges", dict(enumerate(e[2] for e in edges)))):
        for key, symbol in _attributes(problem, sort).items():
            if symbol.sort is BOOL:
                fields[key] = [item for item, own in data.items() if own.get(key)]
            elif any(key not in own for own in data.values()):
                raise InputError(f"each of the result's {sort} needs the attribute {key}")
            else:
                values = {item: own[key] for item, own in data.items()}
                fields[key] = values if sort == "nodes" else list(values.values())
    return fields


def _paper_graph(name: str, made: Any, bound: int | None) -> Instance:
    """What is precolored has the attribute `color`, as `to_networkx` writes it."""
    if name not in (PrExt.problem, TwoSim.problem):
        if networkx.number_of_selfloops(made):
            raise InputError("an edge of the result joins a node to itself")
        return from_networkx(made, problem=name, bound=bound, warn=lambda _: None)
    edges = _edges(made)
    fields: dict[str, Any] = {"problem": name, "edges": [[str(u), str(v)] for u, v, _ in edges]}
    if name == TwoSim.problem:
        fields |= {f"m{i}": [e for e, edge in enumerate(edges) if edge[2].get("color") == i] for i in (1, 2)}
    else:
        colored = [[str(node) for node, color in made.nodes(data="color") if color == i] for i in (1, 2, 3)]
        if any(len(nodes) != 1 for nodes in colored):
            raise InputError("exactly one node of the result must have each `color` 1, 2 and 3")
        fields |= {"nodes": list(map(str, made)), "precolored": [node for (node,) in colored]}
    return from_json(fields).with_bound(bound)
