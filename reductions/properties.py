"""What a reduction may assume of its source and promise of its target.

A class of graphs has a direct test, which names an obstruction, and a formula for the symbolic proofs.
The formula may speak of one more symbol, the evidence of membership: a side, a clique, the degree.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..problems.edges import Edge
from ..problems.errors import InputError, shown
from ..problems.logic.binders import count, every, some
from ..problems.logic.evaluation import Evaluator, Table
from ..problems.logic.terms import BOOL, INT, TRUE, Symbol, Term, Value, lift
from ..problems.logic.vocabulary import Problem, Structure, Vocabulary, closed
from ..solvers.graphs import bipartition, degrees


class Property(ABC):
    """A property of the instances of a problem."""

    name: str

    def symbol(self, p: Vocabulary) -> Symbol | None:
        """A fresh symbol for the evidence, if the formula needs any."""
        return None

    @abstractmethod
    def formula(self, p: Vocabulary, evidence: Any) -> Term:
        """Holds for some value of the evidence exactly if the instance has the property."""

    def promised(self, p: Vocabulary, evidence: Any) -> Term:
        """Like `formula`, of what rules build: ETSS and 2-SIM then still lose their isolated nodes."""
        return self.formula(p, evidence)

    @abstractmethod
    def evidence(self, problem: Problem, structure: Structure) -> Table:
        """The table of the evidence. Raises InputError with the obstruction if there is none."""

    def obstruction(self, problem: Problem, structure: Structure) -> str | None:
        """Why the instance lacks the property, or None if it has it."""
        try:
            self.evidence(problem, structure)
        except InputError as error:
            return str(error)
        return None


@dataclass(frozen=True)
class _Bipartite(Property):
    name = "bipartite"

    def symbol(self, p: Vocabulary) -> Symbol:
        return Symbol("left", (p.nodes,), BOOL)

    def formula(self, p: Vocabulary, left: Symbol) -> Term:
        if _is_multigraph(p):
            e = p.edges.variable()
            return every(e, left(p.tail(e)) != left(p.head(e)))
        u, v = p.nodes.variables(2)
        return every(u, v, p.edges(u, v) >> (left(u) != left(v)))

    def evidence(self, problem: Problem, structure: Structure) -> Table:
        """Nodes that the instance singles out go left where they can."""
        p = problem.shared_vocabulary
        edges = _edges(structure)
        marked = [name for name, s in p.instance_symbols.items() if s.sort is p.nodes and not s.domain]
        sides = bipartition(structure.names_of("nodes"), edges, [structure.tables[name] for name in marked])
        return [node for node, left in enumerate(sides) if left]


@dataclass(frozen=True)
class _Split(Property):
    name = "split"

    def symbol(self, p: Vocabulary) -> Symbol:
        return Symbol("clique", (p.nodes,), BOOL)

    def formula(self, p: Vocabulary, clique: Symbol) -> Term:
        u, v = p.nodes.variables(2)
        inside = every(u, v, (clique(u) & clique(v) & (u != v)) >> _adjacent(p, u, v))
        return inside & every(u, v, _adjacent(p, u, v) >> (clique(u) | clique(v)))

    def evidence(self, problem: Problem, structure: Structure) -> Table:
        """If any clique will do, the nodes of highest degree will (Hammer and Simeone, 1981)."""
        edges = list({(u, v) if u < v else (v, u) for u, v in _edges(structure)})
        degree = degrees(structure.sizes["nodes"], edges)
        ranked = sorted(range(len(degree)), key=lambda node: -degree[node])
        clique = {node for rank, node in enumerate(ranked) if degree[node] >= rank}
        inside = [(u in clique) + (v in clique) for u, v in edges]
        if 0 in inside or 2 * inside.count(2) != len(clique) * (len(clique) - 1):
            raise InputError("the graph is not split: no clique meets all of its edges")
        return sorted(clique)


@dataclass(frozen=True)
class _Simple(Property):
    name = "simple"

    def formula(self, p: Vocabulary, evidence: None) -> Term:
        if not _is_multigraph(p):
            return TRUE
        e, f = p.edges.variables(2)
        return every(e, f, ~parallel(p, e, f))

    def evidence(self, problem: Problem, structure: Structure) -> None:
        seen: dict[Edge, int] = {}
        for position, (u, v) in enumerate(_edges(structure) if "edges" in structure.sizes else ()):
            if (earlier := seen.setdefault((min(u, v), max(u, v)), position)) != position:
                raise InputError(f"the graph is not simple: edges {earlier} and {position} are parallel")


@dataclass(frozen=True)
class Regular(Property):
    """All nodes have the same degree: this one, or any."""

    degree: int | None = None

    def __post_init__(self) -> None:
        names = {None: "regular", 3: "cubic"}
        vars(self)["name"] = names.get(self.degree, f"{self.degree}-regular")

    def symbol(self, p: Vocabulary) -> Symbol | None:
        most = (p.edges if _is_multigraph(p) else p.nodes).size
        return Symbol("degree", (), INT, lift(0), most) if self.degree is None else None

    def formula(self, p: Vocabulary, evidence: Any) -> Term:
        v = p.nodes.variable()
        return every(v, _degree(p, v) == (evidence() if self.degree is None else self.degree))

    def promised(self, p: Vocabulary, evidence: Any) -> Term:
        if not p.normal_form:
            return self.formula(p, evidence)
        v = p.nodes.variable()
        wanted = evidence() if self.degree is None else self.degree
        return every(v, (_degree(p, v) == wanted) | (_degree(p, v) == 0))

    def evidence(self, problem: Problem, structure: Structure) -> int:
        edges = _edges(structure)
        if "edges" not in structure.sizes:
            edges = list({(u, v) if u < v else (v, u) for u, v in edges})
        found = degrees(structure.sizes["nodes"], edges)
        wanted = max(found, default=0) if self.degree is None else self.degree
        for node, degree in enumerate(found):
            if degree != wanted:
                name = shown(structure.names_of("nodes")[node])
                raise InputError(f"the graph is not {self.name}: {name} has degree {degree}, not {wanted}")
        return wanted


@dataclass(frozen=True)
class Condition(Property):
    """Any statement about an instance: `Condition("has a node", lambda p: p.nodes.size >= 1)`."""

    name: str
    statement: Callable[[Vocabulary], Value]

    def formula(self, p: Vocabulary, evidence: None) -> Term:
        return closed(self.statement(p), BOOL)

    def promised(self, p: Vocabulary, evidence: None) -> Term:
        v = p.nodes.variable() if p.normal_form else None
        return self.formula(p, evidence) & (v is None or every(v, _degree(p, v) >= 1))

    def evidence(self, problem: Problem, structure: Structure) -> None:
        p = problem.shared_vocabulary
        if not Evaluator(*p.bind(structure)).value(_formula(self, p)):
            raise InputError(f"the instance does not meet the condition {shown(self.name)}")


@cache
def _formula(condition: Condition, p: Vocabulary) -> Term:
    return condition.formula(p, None)


bipartite, split, simple, regular, cubic = _Bipartite(), _Split(), _Simple(), Regular(), Regular(3)


def parallel(p: Vocabulary, e: Term, f: Term) -> Term:
    """Two different edges of a multigraph have the same ends."""
    return (e != f) & _joins(p, f, p.tail(e), p.head(e))


def _joins(p: Vocabulary, e: Term, u: Term, v: Term) -> Term:
    joins: Term = (p.tail(e) == u) & (p.head(e) == v) | (p.tail(e) == v) & (p.head(e) == u)
    return joins


def _degree(p: Vocabulary, v: Term) -> Term:
    if not _is_multigraph(p):
        return count(u := p.nodes.variable(), p.edges(u, v))
    e = p.edges.variable()
    return count(e, p.tail(e) == v) + count(e, p.head(e) == v)


def _adjacent(p: Vocabulary, u: Term, v: Term) -> Term:
    return some(e := p.edges.variable(), _joins(p, e, u, v)) if _is_multigraph(p) else lift(p.edges(u, v))


def _is_multigraph(p: Vocabulary) -> bool:
    return "edges" in p.sorts


def _edges(structure: Structure) -> Sequence[Edge]:
    tables = structure.tables
    if "nodes" not in structure.sizes or not ("tail" in tables or "edges" in tables):
        raise InputError("the instance is not a graph")
    if "edges" in structure.sizes and "tail" in tables:
        ends = (map(tables[end].__getitem__, range(structure.sizes["edges"])) for end in ("tail", "head"))
        return list(zip(*ends, strict=True))
    return list(tables["edges"])
