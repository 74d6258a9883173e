"""Ready shapes of instances. Each declares its sorts and symbols, and may give them a more familiar JSON."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, integer, sequence, shown
from ..instance import Json
from ..limits import within
from ..logic import statements
from ..logic.vocabulary import Vocabulary


@dataclass(frozen=True)
class Shape:
    """In the JSON, the list `key` stands for the sort of that name and for the symbols `parts`."""

    declare: Callable[[Vocabulary], object]
    key: str | None = None
    parts: tuple[str, ...] = ()
    unfold: Callable[[Any, Json], tuple[Any, ...]] = lambda rows, fields: ()
    """From the list, and the other fields, to the JSON of each part."""
    fold: Callable[..., list[Any]] = lambda: []
    """From the length of the list and the JSON of each part to the list."""


def _ends(edges: Any, fields: Json) -> tuple[list[Any], ...]:
    pairs = [sequence(edge, f"edge {position}", 2) for position, edge in enumerate(edges)]
    return [u for u, _ in pairs], [v for _, v in pairs]


def _declare_sets(p: Vocabulary) -> None:
    elements = p.items("elements")
    p.given("holds", p.items("sets", named=False), elements)


def _memberships(sets: Any, fields: Json) -> tuple[list[Any]]:
    return ([(s, x) for s, members in enumerate(sets) for x in sequence(members, f"set {s}")],)


def _grouped(count: int, pairs: Any) -> list[list[Any]]:
    groups: list[list[Any]] = [[] for _ in range(count)]
    for position, member in pairs:
        groups[position].append(member)
    return groups


def _declare_formula(p: Vocabulary) -> None:
    variables, clauses = p.items("variables", named=False), p.items("clauses", named=False)
    p.given("positive", clauses, variables)
    p.given("negative", clauses, variables)


def literals(value: object, what: str, variables: int) -> list[int]:
    """`value`, if it lists literals as DIMACS writes them."""
    for literal in sequence(value, what):
        if type(literal) is not int or not 0 < abs(literal) <= variables:
            raise InputError(f"{what} holds {shown(literal)}, which is no literal over {variables} variables")
    return list(sequence(value, what))


def _occurrences(clauses: Any, fields: Json) -> tuple[list[Any], ...]:
    within("nodes", variables := integer(fields["variables"], "the variables"), "the number of variables")
    found = [(c, x) for c, clause in enumerate(clauses) for x in literals(clause, f"clause {c}", variables)]
    return [(c, x - 1) for c, x in found if x > 0], [(c, -x - 1) for c, x in found if x < 0]


def _clauses(count: int, positive: Any, negative: Any) -> list[list[int]]:
    found = [(c, x + 1) for c, x in positive] + [(c, -x - 1) for c, x in negative]
    return [sorted(clause, key=abs) for clause in _grouped(count, found)]


graph = Shape(statements.graph)
"""`nodes`, and the symmetric relation `edges(u, v)`."""

multigraph = Shape(
    statements.multigraph,
    "edges",
    ("tail", "head"),
    _ends,
    lambda _, tails, heads: [list(ends) for ends in zip(tails, heads, strict=True)],
)
"""`nodes`, and `edges` as items with the ends `tail(e)` and `head(e)`."""

set_system = Shape(_declare_sets, "sets", ("holds",), _memberships, _grouped)
"""`elements`, `sets`, and the relation `holds(s, x)`."""

formula = Shape(_declare_formula, "clauses", ("positive", "negative"), _occurrences, _clauses)
"""`variables`, `clauses`, and the relations `positive(c, x)` and `negative(c, x)`."""

numbers = Shape(
    lambda p: p.given("number", p.items("numbers", named=False), low=1),
    "numbers",
    ("number",),
    lambda values, fields: (values,),
    lambda _, values: values,
)
"""`numbers`, which are places in a list, and the positive integer `number(i)` at each."""

bound = Shape(lambda p: p.given("bound", low=0))
"""The integer `bound`, which a file may leave to `--bound`."""
