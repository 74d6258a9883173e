"""Integer programs in the CPLEX LP format. Jobs and slots count from 1 in the variables' names."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..problems import Instance, MinCover
from ..problems.scheduling import Scheduling
from .cnf import exported

_Terms = Iterable[tuple[int, str]]
_Row = tuple[_Terms, str, int]


def write_lp(instance: Instance, hints: Mapping[str, Any] | None = None) -> str:
    """Scheduling and covering have their usual models; any other problem has its clauses as inequalities."""
    if isinstance(instance, Scheduling):
        return _schedule(instance)
    if isinstance(instance, MinCover):
        return _cover(instance)
    variables, clauses = exported(instance, hints)
    rows: list[_Row] = []
    for clause in map(set, clauses):
        if not any(-literal in clause for literal in clause):
            terms = [(1 if literal > 0 else -1, f"v_{abs(literal)}") for literal in sorted(clause, key=abs)]
            rows.append((terms, ">=", 1 - sum(literal < 0 for literal in clause)))
    binary = [f"v_{v + 1}" for v in range(variables)]
    return _program("clauses/1: v_I is variable I of the CNF", [(0, name) for name in binary], rows, binary)


def _schedule(instance: Scheduling) -> str:
    # By Corollary 1, the maximum degree + 1 slots suffice.
    slots = range(1, max(map(len, instance.neighbors), default=-1) + 2)
    jobs = list(enumerate(instance.weights, 1))
    total = [(1, f"length_{s}") for s in slots]
    # Each job sits in one slot, which lasts long enough.
    rows: list[_Row] = [([(1, f"x_{j}_{s}") for s in slots], "=", 1) for j, _ in jobs]
    rows += [([(1, f"length_{s}"), (-w, f"x_{j}_{s}")], ">=", 0) for j, w in jobs for s in slots]
    # Conflicting jobs sit apart.
    groups = [group for group in instance.groups if len(group) > 1]
    rows += [([(1, f"x_{j + 1}_{s}") for j in group], "<=", 1) for group in groups for s in slots]
    # The slots come longest first.
    rows += [([(1, f"length_{s - 1}"), (-1, f"length_{s}")], ">=", 0) for s in slots[1:]]
    if instance.bound is not None:
        rows.append((total, "<=", instance.bound))
    binary = [f"x_{j}_{s}" for j, _ in jobs for s in slots]
    return _program("assignment/1: x_J_S puts job J in slot S", total, rows, binary)


def _cover(instance: MinCover) -> str:
    total = [(1, f"set_{i + 1}") for i in range(len(instance.sets))]
    holders: list[list[tuple[int, str]]] = [[] for _ in instance.elements]
    for term, members in zip(total, instance.sets, strict=True):
        for element in members:
            holders[element].append(term)
    rows: list[_Row] = [(terms, ">=", 1) for terms in holders]
    if instance.bound is not None:
        rows.append((total, "<=", instance.bound))
    return _program("cover/1: set_I chooses set I", total, rows, [name for _, name in total])


def _program(title: str, objective: _Terms, rows: Iterable[_Row], binary: Sequence[str]) -> str:
    parts = [f"\\ slotproof {title}", "Minimize", f" cost: {_sum(objective)}", "Subject To"]
    parts += [f" c{i}: {_sum(terms)} {sign} {value}" for i, (terms, sign, value) in enumerate(rows, 1)]
    return "\n".join([*parts, "Binary", *(f" {name}" for name in binary), "End\n"])


def _sum(terms: _Terms) -> str:
    """Eight terms a line, since readers limit a line's length. They also refuse an empty sum."""
    words = [f"{factor:+} {name}" for factor, name in terms] or ["0 nothing"]
    return "\n  ".join(" ".join(words[i : i + 8]) for i in range(0, len(words), 8))
