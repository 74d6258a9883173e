"""Min-Cover: do at most `bound` of the sets cover every element?"""

from __future__ import annotations

from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Any

from .cnf import Formula
from .errors import InputError, integer, positions, record, sequence, shown
from .instance import (
    Encoding,
    Instance,
    Json,
    Witness,
    distinct_names,
    instance_fields,
    look_up,
    numbered,
    set_fields,
)
from .sums import at_most


@dataclass(frozen=True)
class MinCover(Instance):
    """`sets` hold positions in `elements`. Cover files state no bound, so it may be added later."""

    problem = "min-cover"
    elements: tuple[str, ...]
    sets: tuple[tuple[int, ...], ...]
    bound: int | None = None

    def __post_init__(self) -> None:
        elements = distinct_names(self.elements, "element")
        sets = [sorted(positions(members, f"set {i}", len(elements))) for i, members in enumerate(self.sets)]
        if self.bound is not None:
            integer(self.bound, "the bound")
        set_fields(self, elements=elements, sets=tuple(map(tuple, sets)))

    @classmethod
    def from_json(cls, data: object) -> MinCover:
        fields = instance_fields(data, ["elements", "sets"], ["bound"])
        elements = distinct_names(fields["elements"], "element")
        index = numbered(elements)
        sets = tuple(
            tuple({look_up(index, name, f"set {i}") for name in sequence(members, f"set {i}")})
            for i, members in enumerate(sequence(fields["sets"], "the sets"))
        )
        return cls(elements, sets, fields.get("bound"))

    def fields(self) -> Json:
        sets = [[self.elements[element] for element in members] for members in self.sets]
        return {"elements": list(self.elements), "sets": sets}

    @property
    def size(self) -> tuple[int, ...]:
        return len(self.sets) + len(self.elements), sum(map(len, self.sets)), self.bound or 0

    def fault(self, witness: Witness) -> str | None:
        """A witness lists the positions of the chosen sets."""
        try:
            chosen = positions(witness, "the cover", len(self.sets))
        except InputError as error:
            return str(error)
        if self.bound is not None and len(chosen) > self.bound:
            return f"the cover has {len(chosen)} sets, more than the bound {self.bound}"
        missed = set(range(len(self.elements))).difference(*(self.sets[i] for i in chosen))
        return f"the element {shown(self.elements[min(missed)])} is not covered" if missed else None

    def encode(self, hints: Mapping[str, Any] | None = None) -> Encoding:
        record(hints or {}, "the hints", [])
        if self.bound is None:
            raise InputError("a min-cover instance needs a bound; give one with --bound")
        formula = Formula()
        chosen = [formula.variable() for _ in self.sets]
        # Each element lies in a chosen set.
        holders: list[list[int]] = [[] for _ in self.elements]
        for variable, members in zip(chosen, self.sets, strict=True):
            for element in members:
                holders[element].append(variable)
        for variables in holders:
            formula.add(*variables)
        # Few sets are chosen.
        at_most(formula, [[(1, variable)] for variable in chosen], self.bound)

        def decode(model: Set[int]) -> Witness:
            return [i for i, variable in enumerate(chosen) if variable in model]

        return Encoding("cover/1", formula, decode, chosen)
