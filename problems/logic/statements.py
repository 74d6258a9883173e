"""The paper's five problems in the logic, for rules to speak of. The checker does not use these."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from ..edges import Edge
from ..errors import InputError, shown
from ..instance import Instance, Witness
from ..min_cover import MinCover
from ..registry import load_classics
from ..scheduling import ETSS, TSS, Scheduling
from ..three_colors import COLORS, PrExt, TwoSim
from .binders import count, every, largest, some, total
from .terms import Sort, Term, all_of, any_of
from .vocabulary import Problem, Structure, Tables, Vocabulary


def graph(p: Vocabulary) -> None:
    """Declare `nodes` and the symmetric relation `edges`."""
    nodes = p.items("nodes")
    edges = p.given("edges", nodes, nodes, symmetric=True)
    v = nodes.variable()
    p.axiom(every(v, ~edges(v, v)), "no edge joins a node to itself")
    p.is_graph = True


def multigraph(p: Vocabulary) -> None:
    """Declare `nodes`, and `edges` as items with a `tail` and a `head`."""
    nodes, edges = p.items("nodes"), p.items("edges", named=False)
    tail, head = p.given("tail", edges, to=nodes), p.given("head", edges, to=nodes)
    e = edges.variable()
    p.axiom(every(e, tail(e) != head(e)), "no edge joins a node to itself")
    p.is_graph = True


def _without_isolated_nodes() -> Vocabulary:
    multigraph(p := Vocabulary())
    # Proofs need no more of it than this, and "each node has an edge" sends z3 along endless paths.
    p.normal_form.append(some(p.nodes.variable(), True) >> some(p.edges.variable(), True))
    return p


def meet(p: Vocabulary, e: Term, f: Term) -> Term:
    """Two different edges of a multigraph have an end in common."""
    return (e != f) & any_of(*(a(e) == b(f) for a in (p.tail, p.head) for b in (p.tail, p.head)))


def _schedule(p: Vocabulary, jobs: Sort, conflict: Any) -> None:
    weight, bound = p.given("weight", jobs, low=1), p.given("bound", low=0)
    slots, p.is_schedule = p.items("slots", labels=True), True
    slot = p.choose("slot", jobs, to=slots)
    (a, b), s = jobs.variables(2), slots.variable()
    p.require(every(a, b, conflict(a, b) >> (slot(a) != slot(b))), "conflicting jobs sit apart")
    p.require(total(s, largest(a, weight(a), when=slot(a) == s)) <= bound, "the cost meets the bound")


def _listed(structure: Structure, symbol: str, sort: str) -> tuple[Any, ...]:
    return tuple(map(structure.tables[symbol].__getitem__, range(structure.sizes[sort])))


def _ends(structure: Structure) -> tuple[Edge, ...]:
    return tuple(zip(_listed(structure, "tail", "edges"), _listed(structure, "head", "edges"), strict=True))


def _multigraph(nodes: Sequence[str], edges: Sequence[Edge], **tables: Any) -> Structure:
    tables |= {"tail": [u for u, _ in edges], "head": [v for _, v in edges]}
    return Structure({"nodes": len(nodes), "edges": len(edges)}, tables, {"nodes": nodes})


def _bound(instance: Instance) -> int:
    if instance.bound is None:
        raise InputError(f"the {instance.problem} instance needs a bound; give one with --bound")
    return instance.bound


class _Scheduling(Problem):
    def tables(self, instance: Scheduling, witness: Witness) -> Tables:
        return {"slot": instance.slot_of(witness)}

    def witness(self, instance: Scheduling, tables: Tables) -> Witness:
        return instance.schedule(tables["slot"][job] for job in range(len(instance.weights)))


class _TSS(_Scheduling):
    name = TSS.problem

    def vocabulary(self) -> Vocabulary:
        graph(p := Vocabulary())
        _schedule(p, p.nodes, p.edges)
        return p

    def structure(self, instance: TSS) -> Structure:
        tables = {"edges": instance.edges, "weight": instance.weights, "bound": _bound(instance)}
        return Structure({"nodes": len(instance.nodes)}, tables, {"nodes": instance.nodes})

    def instance(self, structure: Structure) -> TSS:
        weights, tables = _listed(structure, "weight", "nodes"), structure.tables
        return TSS(tuple(structure.names_of("nodes")), weights, tables["edges"], tables["bound"])


class _ETSS(_Scheduling):
    name = ETSS.problem

    def vocabulary(self) -> Vocabulary:
        p = _without_isolated_nodes()
        _schedule(p, p.edges, lambda e, f: meet(p, e, f))
        return p

    def structure(self, instance: ETSS) -> Structure:
        return _multigraph(instance.nodes, instance.edges, weight=instance.weights, bound=_bound(instance))

    def instance(self, structure: Structure) -> ETSS:
        weights = _listed(structure, "weight", "edges")
        return ETSS(tuple(structure.names_of("nodes")), weights, _ends(structure), structure.tables["bound"])


class _PrExt(Problem):
    name = PrExt.problem

    def vocabulary(self) -> Vocabulary:
        graph(p := Vocabulary())
        v = {i: p.given(f"v{i}", to=p.nodes) for i in COLORS}
        p.axiom(all_of(*(v[i] != v[j] for i, j in combinations(COLORS, 2))), "the precolored nodes differ")
        color = p.choose("color", p.nodes, low=1, high=3)
        x, y = p.nodes.variables(2)
        p.require(every(x, y, p.edges(x, y) >> (color(x) != color(y))), "adjacent nodes differ in color")
        p.require(all_of(*(color(v[i]) == i for i in COLORS)), "the precolored nodes keep their colors")
        return p

    def structure(self, instance: PrExt) -> Structure:
        tables = {"edges": instance.edges} | {f"v{i}": instance.precolored[i - 1] for i in COLORS}
        return Structure({"nodes": len(instance.nodes)}, tables, {"nodes": instance.nodes})

    def instance(self, structure: Structure) -> PrExt:
        precolored = tuple(structure.tables[f"v{i}"] for i in COLORS)
        return PrExt(tuple(structure.names_of("nodes")), structure.tables["edges"], precolored)

    def tables(self, instance: PrExt, witness: Witness) -> Tables:
        return {"color": [witness[name] for name in instance.nodes]}

    def witness(self, instance: PrExt, tables: Tables) -> Witness:
        return {name: tables["color"][node] for node, name in enumerate(instance.nodes)}


class _TwoSim(Problem):
    name = TwoSim.problem

    def vocabulary(self) -> Vocabulary:
        p = _without_isolated_nodes()
        m1, m2 = p.given("m1", p.edges), p.given("m2", p.edges)
        color = p.choose("color", p.edges, low=1, high=3)
        e, f = p.edges.variables(2)
        p.axiom(every(e, ~(m1(e) & m2(e))), "m1 and m2 are disjoint")
        for i, m in ((1, m1), (2, m2)):
            p.axiom(every(e, f, (m(e) & m(f)) >> ~meet(p, e, f)), f"m{i} is a matching")
            p.require(every(e, m(e) >> (color(e) == i)), f"m{i} has the color {i}")
        p.require(every(e, f, meet(p, e, f) >> (color(e) != color(f))), "edges that meet differ in color")
        return p

    def structure(self, instance: TwoSim) -> Structure:
        return _multigraph(instance.nodes, instance.edges, m1=instance.m1, m2=instance.m2)

    def instance(self, structure: Structure) -> TwoSim:
        m1, m2 = (tuple(structure.tables[name]) for name in ("m1", "m2"))
        return TwoSim(tuple(structure.names_of("nodes")), _ends(structure), m1, m2)

    def tables(self, instance: TwoSim, witness: Witness) -> Tables:
        return {"color": witness}

    def witness(self, instance: TwoSim, tables: Tables) -> Witness:
        return [tables["color"][edge] for edge in range(len(instance.edges))]


class _MinCover(Problem):
    name = MinCover.problem

    def vocabulary(self) -> Vocabulary:
        p = Vocabulary()
        sets, elements = p.items("sets", named=False), p.items("elements")
        holds, bound = p.given("holds", sets, elements), p.given("bound", low=0)
        chosen = p.choose("chosen", sets)
        c, x = sets.variable(), elements.variable()
        p.require(every(x, some(c, chosen(c) & holds(c, x))), "each element is covered")
        p.require(count(c, chosen(c)) <= bound, "the number of sets meets the bound")
        return p

    def structure(self, instance: MinCover) -> Structure:
        holds = [(c, x) for c, members in enumerate(instance.sets) for x in members]
        sizes = {"sets": len(instance.sets), "elements": len(instance.elements)}
        return Structure(sizes, {"holds": holds, "bound": _bound(instance)}, {"elements": instance.elements})

    def instance(self, structure: Structure) -> MinCover:
        sets: list[list[int]] = [[] for _ in range(structure.sizes["sets"])]
        for c, x in structure.tables["holds"]:
            sets[c].append(x)
        return MinCover(
            tuple(structure.names_of("elements")), tuple(map(tuple, sets)), structure.tables["bound"]
        )

    def tables(self, instance: MinCover, witness: Witness) -> Tables:
        return {"chosen": witness}

    def witness(self, instance: MinCover, tables: Tables) -> Witness:
        return sorted(tables["chosen"])


STATEMENTS: dict[str, Problem] = {p.name: p for p in (_TSS(), _ETSS(), _PrExt(), _TwoSim(), _MinCover())}


def statement(problem: Problem | type[Instance] | str) -> Problem:
    """A problem in the logic, given as itself, as its class of instances or by its name."""
    if isinstance(problem, Problem):
        return problem
    name = getattr(problem, "problem", problem)
    if not isinstance(name, str) or name not in STATEMENTS:
        load_classics()
    if not isinstance(name, str) or name not in STATEMENTS:
        raise InputError(f"there is no problem {shown(name)}; known problems: {', '.join(STATEMENTS)}")
    return STATEMENTS[name]
