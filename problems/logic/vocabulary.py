"""A problem stated in the logic: its sorts and symbols, and what instances and witnesses must meet."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..errors import InputError, shown
from ..instance import Instance, Witness
from .binders import every
from .evaluation import Table
from .terms import BOOL, INT, Sort, Symbol, Term, Value, lift

Tables = Mapping[str, Table]


@dataclass(frozen=True)
class Structure:
    """An instance as the logic sees it, by the names of its sorts and symbols."""

    sizes: Mapping[str, int]
    tables: Tables
    names: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For each sort whose items have names."""

    def names_of(self, sort: str) -> Sequence[str]:
        """The names of a sort's items; their positions if they have none."""
        return self.names[sort] if sort in self.names else [str(p) for p in range(self.sizes[sort])]


class Vocabulary:
    """The sorts and symbols of one problem. Each is an attribute; a constant is a term at once."""

    def __init__(self) -> None:
        self.sorts: dict[str, Sort] = {}
        self.instance_symbols: dict[str, Symbol] = {}
        self.witness_symbols: dict[str, Symbol] = {}
        self.axioms: list[tuple[str, Term]] = []
        """What every instance meets, each in words and as a term."""
        self.normal_form: list[Term] = []
        """What every instance meets because it is tidied up as it is made."""
        self.requirements: list[tuple[str, Term]] = []
        """What makes a witness."""
        self.is_graph = False
        """Whether `nodes` and `edges` are those of an undirected graph or multigraph without loops."""
        self.is_schedule = False
        """Whether a witness is a `slot` for each job, within a `bound` on the cost."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        known: dict[str, Any] = {**self.sorts, **self.instance_symbols, **self.witness_symbols}
        if name not in known:
            raise AttributeError(f"the problem has no {name!r}; it has {', '.join(known)}")
        found = known[name]
        return found() if isinstance(found, Symbol) and not found.domain else found

    def items(self, name: str, *, named: bool = True, labels: bool = False) -> Sort:
        """Declare a sort."""
        self.sorts[name] = Sort(self._unused(name), named and not labels, labels)
        return self.sorts[name]

    def given(
        self,
        name: str,
        *domain: Sort,
        to: Sort = BOOL,
        low: Value | None = None,
        high: Value | None = None,
        symmetric: bool = False,
    ) -> Any:
        """Declare a part of the instance: a relation, a function `to` a sort, or an integer from `low`."""
        symbol = self._symbol(name, domain, to, low, high, self.axioms, symmetric)
        if symmetric and not (len(domain) == 2 and domain[0] is domain[1]):
            raise InputError(f"to be symmetric, {name} must take two items of one kind")
        if symmetric and symbol.sort is not BOOL:
            x, y = domain[0].variables(2)
            self.axioms.append((f"{name} is symmetric", every(x, y, symbol(x, y) == symbol(y, x))))
        if name == "bound" and symbol.sort is INT and not domain and not (type(low) is int and low >= 0):
            self.axioms.append(("the bound is not negative", symbol() >= 0))
        self.instance_symbols[name] = symbol
        return getattr(self, name)

    def choose(
        self, name: str, *domain: Sort, to: Sort = BOOL, low: Value | None = None, high: Value | None = None
    ) -> Any:
        """Declare a part of the witness: a subset, a function `to` a sort, or integers `low` to `high`."""
        if (low is None) != (high is None) or (to is INT and low is None):
            raise InputError(f"the integers {name} need both low and high")
        self.witness_symbols[name] = self._symbol(name, domain, to, low, high, self.requirements, False)
        return getattr(self, name)

    def axiom(self, condition: Value, text: str = "") -> None:
        """State what every instance meets."""
        term = closed(condition, BOOL)
        if any(symbol in term.uses for symbol in self.witness_symbols.values()):
            raise InputError("an axiom speaks of the instance alone; use require for the witness")
        self.axioms.append((text or f"axiom {len(self.axioms) + 1}", term))

    def require(self, condition: Value, text: str = "") -> None:
        """State what a witness meets."""
        self.requirements.append(
            (text or f"requirement {len(self.requirements) + 1}", closed(condition, BOOL))
        )

    def bind(
        self, structure: Structure, witness: Tables | None = None
    ) -> tuple[dict[Sort, int], dict[Symbol, Table]]:
        """The sizes and tables that an `Evaluator` or a `Grounder` takes."""
        sizes = {sort: structure.sizes[name] for name, sort in self.sorts.items() if name in structure.sizes}
        symbols, tables = (
            {**self.instance_symbols, **self.witness_symbols},
            {**structure.tables, **(witness or {})},
        )
        return sizes, {symbol: tables[name] for name, symbol in symbols.items() if name in tables}

    def _unused(self, name: str) -> str:
        if not name.isidentifier() or name.startswith("_") or hasattr(self, name):
            raise InputError(
                f"{shown(name)} cannot name a part of the problem: it is taken, or is no identifier"
            )
        return name

    def _symbol(
        self,
        name: str,
        domain: tuple[Sort, ...],
        sort: Sort,
        low: Value | None,
        high: Value | None,
        conditions: list[tuple[str, Term]],
        symmetric: bool,
    ) -> Symbol:
        if not all(any(part is own for own in self.sorts.values()) for part in domain):
            raise InputError(f"the arguments of {name} must be kinds of items of this problem")
        least, most = (None if end is None else closed(end, INT) for end in (low, high))
        sort = sort if least is None and most is None else INT
        symbol = Symbol(self._unused(name), domain, sort, least, most, symmetric)
        at = [part.variable() for part in domain]
        if least is not None:
            conditions.append((f"{name} is not below its range", every(*at, symbol(*at) >= least)))
        if most is not None:
            conditions.append((f"{name} is not above its range", every(*at, symbol(*at) <= most)))
        return symbol


def closed(value: Value, sort: Sort) -> Term:
    """The value as a term, if it has no free variable."""
    term = lift(value, sort)
    if term.free:
        sorts = ", ".join(x.sort.name for x in term.free)
        raise InputError(f"a variable over the {sorts} is free here; bind it with every, some or count")
    return term


class Problem(ABC):
    """A problem in the logic, and the passage between its instances and their structures."""

    name: str

    @abstractmethod
    def vocabulary(self) -> Vocabulary:
        """A fresh vocabulary, so that source and target stay apart even if they are the same problem."""

    @cached_property
    def shared_vocabulary(self) -> Vocabulary:
        """One for all who only read it. Building a vocabulary costs more than evaluating a small instance."""
        return self.vocabulary()

    @abstractmethod
    def structure(self, instance: Any) -> Structure: ...

    @abstractmethod
    def instance(self, structure: Structure) -> Instance:
        """Raises InputError if the structure breaks an axiom."""

    @abstractmethod
    def tables(self, instance: Any, witness: Witness) -> Tables:
        """The tables of a valid witness."""

    @abstractmethod
    def witness(self, instance: Any, tables: Tables) -> Witness: ...
