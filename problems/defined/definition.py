"""A problem made from one definition, and the passage between its JSON and its tables."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from typing import Any

from ..errors import InputError, integer, record, sequence, shown
from ..instance import Json, Witness, distinct_names, instance_fields
from ..limits import within
from ..logic.statements import STATEMENTS
from ..logic.terms import BOOL, INT, Symbol
from ..logic.vocabulary import Problem, Structure, Tables, Vocabulary
from ..registry import READERS, SHIPPED, load_classics
from .fingerprint import fingerprint
from .instances import DefinedInstance, frozen, plain
from .shapes import Shape, formula, literals
from .tables import Items

Definition = Callable[[Vocabulary], object]
PlainTest = Callable[[Any, Any], bool]

_RESERVED = ("format", "problem", "definition", "parts")
_DEFINED: dict[tuple[str, str], DefinedProblem] = {}


def problem(name: str, *shapes: Shape) -> Callable[[Definition], DefinedProblem]:
    """Define a problem by a function that declares its witness, and any part that the shapes lack.

    >>> from slotproof.problems.defined import graph
    >>> from slotproof.problems.logic import every
    >>> @problem("two-coloring", graph)
    ... def TWO_COLORING(p):
    ...     red, (u, v) = p.choose("red", p.nodes), p.nodes.variables(2)
    ...     p.require(every(u, v, p.edges(u, v) >> (red(u) != red(v))))
    >>> TWO_COLORING(nodes=["a", "b"], edges=[("a", "b")]).fault(["a"])
    """
    if not isinstance(name, str) or not name or not all(isinstance(shape, Shape) for shape in shapes):
        raise InputError('write @problem("a-name", shape, ...) with shapes such as graph and bound')

    def define(definition: Definition) -> DefinedProblem:
        defined = DefinedProblem(name, shapes, definition)
        if name in SHIPPED and not defined.shipped:
            raise InputError(f"slotproof has a problem {shown(name)}; import that one, or rename yours")
        READERS[name], STATEMENTS[name] = defined.from_json, defined
        _DEFINED[name, defined.fingerprint] = defined
        return defined

    return define


class DefinedProblem(Problem):
    """What `problem` makes. Call it with the fields of the instance JSON to get an instance."""

    def __init__(self, name: str, shapes: Sequence[Shape], definition: Definition) -> None:
        self.name, self.shapes, self._definition = name, shapes, definition
        self.summary = (inspect.getdoc(definition) or "").partition("\n")[0]
        self.shipped = definition.__module__ == f"{__package__}.classic"
        self.plain_test: PlainTest | None = None
        self.symbols = p = self.vocabulary()
        self.fingerprint = fingerprint(p)
        folded = {part for shape in shapes for part in shape.parts}
        self.keys = [key for key in [*p.sorts, *p.instance_symbols] if key not in folded and key != "bound"]
        """Those of the instance JSON, but for the bound."""
        limit = p.instance_symbols.get("bound")
        if not p.witness_symbols:
            raise InputError(f"{name} has no witness; declare one with choose")
        if any(sort.labels for sort in p.sorts.values()):
            raise InputError(f"{name} cannot have labels; choose integers from low to high instead")
        if "bound" in p.sorts or (limit and (limit.domain or limit.sort is not INT)):
            raise InputError(f"{name} can call only a single integer its bound")
        if taken := [key for key in self.keys if key in _RESERVED or hasattr(DefinedInstance, key)]:
            raise InputError(f"{name} cannot call a part {shown(taken[0])}: instances use that name")

    def __repr__(self) -> str:
        return f"<problem {self.name}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _defined, (self.name, self.fingerprint)

    def test(self, function: PlainTest) -> PlainTest:
        """Decorate a plain witness test `function(instance, witness)`. A witness then has to pass both."""
        self.plain_test = function
        return function

    def vocabulary(self) -> Vocabulary:
        p = Vocabulary()
        for shape in self.shapes:
            shape.declare(p)
        self._definition(p)
        return p

    def __call__(self, **fields: Any) -> DefinedInstance:
        """Any iterable may stand for a list, and anything for the name that is its `str`."""
        return self._read(plain(fields), loose=True)

    def from_json(self, data: object) -> DefinedInstance:
        """The instance that an instance JSON object describes."""
        return self._read(data, loose=False)

    def _read(self, data: object, loose: bool) -> DefinedInstance:
        p = self.symbols
        fields = dict(instance_fields(data, self.keys, ["bound"] if "bound" in p.instance_symbols else []))
        clauses = fields["clauses"] if formula in self.shapes else None
        for shape in self.shapes:
            if shape.key:
                rows = sequence(fields[shape.key], f"the {shape.key}")
                fields |= dict(zip(shape.parts, shape.unfold(rows, fields), strict=True))
                fields[shape.key] = len(rows)
        sizes, names = {}, {}
        for key, sort in p.sorts.items():
            if sort.named:
                listed = sequence(fields[key], f"the {key}")
                names[key] = distinct_names(
                    list(map(str, listed)) if loose else listed, key.removesuffix("s")
                )
            sizes[key] = len(names[key]) if sort.named else integer(fields[key], f"the number of {key}")
            within("nodes", sizes[key], f"the number of {key}")
        if clauses is not None:
            names["variables"] = tuple(str(x + 1) for x in range(sizes["variables"]))
        items = Items(sizes, names, loose)
        tables = {key: items.read(s, fields[key]) for key, s in p.instance_symbols.items() if key != "bound"}
        return DefinedInstance(self, Structure(sizes, tables, names), fields.get("bound"), frozen(clauses))

    def write(self, structure: Structure) -> Json:
        """The fields of the instance JSON, but for the bound."""
        p, items = self.symbols, Items.of(structure)
        fields = {key: list(items.names[key]) if s.named else items.sizes[key] for key, s in p.sorts.items()}
        for key, symbol in p.instance_symbols.items():
            if key != "bound":
                fields[key] = items.write(symbol, structure.tables[key])
        for shape in self.shapes:
            if shape.key:
                fields[shape.key] = shape.fold(fields[shape.key], *map(fields.pop, shape.parts))
        return fields

    def instance(self, structure: Structure) -> DefinedInstance:
        limit = {"bound": structure.tables["bound"]} if "bound" in structure.tables else {}
        return self.from_json(self.write(structure) | limit)

    def structure(self, instance: DefinedInstance) -> Structure:
        if getattr(getattr(instance, "definition", None), "fingerprint", None) != self.fingerprint:
            raise InputError(f"the instance belongs to another definition than this one of {self.name}")
        if instance.bound is None and "bound" in self.symbols.instance_symbols:
            raise InputError(f"the {self.name} instance needs a bound; give one with --bound")
        return instance.bounded

    def tables(self, instance: DefinedInstance, witness: Witness, loose: bool = False) -> Tables:
        """A witness with one part is that part's JSON; one with more is an object of them."""
        symbols, items = self.symbols.witness_symbols, Items.of(instance.parts, loose)
        parts = (
            record(witness, "the witness", symbols) if len(symbols) > 1 else dict.fromkeys(symbols, witness)
        )
        tables = {}
        for key, symbol in symbols.items():
            if self._is_assignment(symbol):
                listed = set(literals(parts[key], "the assignment", items.sizes["variables"]))
                if clash := [x for x in listed if x > 0 and -x in listed]:
                    raise InputError(f"the assignment holds both {clash[0]} and -{clash[0]}")
                tables[key] = [x - 1 for x in listed if x > 0]
            else:
                tables[key] = items.read(symbol, parts[key])
        return tables

    def witness(self, instance: DefinedInstance, tables: Tables) -> Witness:
        items, parts = Items.of(instance.parts), {}
        for key, symbol in self.symbols.witness_symbols.items():
            table = sorted(set(tables[key])) if symbol.sort is BOOL and symbol.domain else tables[key]
            if self._is_assignment(symbol):
                true = set(table)
                parts[key] = [x + 1 if x in true else -x - 1 for x in range(items.sizes["variables"])]
            else:
                parts[key] = items.write(symbol, table)
        return parts if len(parts) > 1 else next(iter(parts.values()))

    def _is_assignment(self, symbol: Symbol) -> bool:
        """A set of a formula's variables is written as literals. Those left out are false."""
        return formula in self.shapes and symbol.sort is BOOL and symbol.domain == (self.symbols.variables,)


def _defined(name: str, digest: str) -> DefinedProblem:
    load_classics()
    if (name, digest) not in _DEFINED:
        raise InputError(f"the problem {shown(name)} is not defined in this process")
    return _DEFINED[name, digest]
