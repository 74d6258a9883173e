"""Set cover files. All three layouts start with two counts, so only their whole content tells them apart.

scp      ELEMENTS SETS; each set's cost; for each element, how many sets hold it and which
rail     ELEMENTS SETS; for each set, its cost, how many elements it holds and which
steiner  SETS ELEMENTS; for each element, the three sets that hold it
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..problems import InputError, Instance, MinCover
from .numbers import Number, declared, is_number, number, whole
from .source import Source, split_loosely, word_rows


class _Cover(NamedTuple):
    elements: int
    sets: list[set[int]]
    costs: list[Number]


class _Words:
    """The file's words, one at a time."""

    def __init__(self, text: str) -> None:
        self._words = ((line, word) for line, words in _number_rows(text) for word in words)

    def take(self, what: str) -> tuple[str, str]:
        found = next(self._words, None)
        if found is None:
            raise InputError(f"the file ends where {what} should be")
        return found[1], f"line {found[0]}: {what}"

    def count(self, what: str) -> int:
        return declared(*self.take(what))

    def position(self, what: str, count: int) -> int:
        word, where = self.take(what)
        if (value := whole(word, where, 1)) > count:
            raise InputError(f"{where} must be at most {count}, not {value}")
        return value - 1

    def finish(self) -> None:
        if (found := next(self._words, None)) is not None:
            raise InputError(f"line {found[0]}: there are more numbers than the header calls for")


def _number_rows(text: str) -> list[tuple[int, list[str]]]:
    rows = list(word_rows(text))
    if "," in text or '"' in text:
        rows = [(line, kept) for line, words in rows if (kept := split_loosely(" ".join(words))) != [""]]
    start = next((i for i, (_, words) in enumerate(rows) if all(map(is_number, words))), 0)
    return rows[start:]  # without a title


def _by_element(elements: list[list[int]], sets: int) -> list[set[int]]:
    found: list[set[int]] = [set() for _ in range(sets)]
    for element, holders in enumerate(elements):
        for holder in holders:
            found[holder].add(element)
    return found


def _scp(words: _Words) -> _Cover:
    elements, sets = words.count("the number of elements"), words.count("the number of sets")
    costs = [number(*words.take("a cost")) for _ in range(sets)]
    rows = [[words.position("a set", sets) for _ in range(words.count("a count"))] for _ in range(elements)]
    return _Cover(elements, _by_element(rows, sets), costs)


def _rail(words: _Words) -> _Cover:
    cover = _Cover(words.count("the number of elements"), [], [])
    for _ in range(words.count("the number of sets")):
        cover.costs.append(number(*words.take("a cost")))
        cover.sets.append(
            {words.position("an element", cover.elements) for _ in range(words.count("a count"))}
        )
    return cover


def _steiner(words: _Words) -> _Cover:
    sets, elements = words.count("the number of sets"), words.count("the number of elements")
    rows = [[words.position("a set", sets) for _ in range(3)] for _ in range(elements)]
    if any(len(set(row)) < 3 for row in rows):
        raise InputError("an element lists one set twice")
    return _Cover(elements, _by_element(rows, sets), [1] * sets)


LAYOUTS: dict[str, Callable[[_Words], _Cover]] = {"scp": _scp, "rail": _rail, "steiner": _steiner}


def _parse(text: str, layout: str) -> _Cover:
    words = _Words(text)
    cover = LAYOUTS[layout](words)
    words.finish()
    return cover


def detect_layout(text: str) -> str:
    """The one layout that accounts for every number in the file."""
    fitting: dict[str, _Cover] = {}
    faults: dict[str, list[str]] = {}
    for layout in LAYOUTS:
        try:
            fitting[layout] = _parse(text, layout)
        except InputError as error:
            faults.setdefault(str(error), []).append(layout)
    if not fitting:
        reasons = "; ".join(f"as {' or '.join(layouts)}, {fault}" for fault, layouts in faults.items())
        raise InputError(
            f"its lines differ in length, so it is no edge list or matrix, nor is it a cover: {reasons}"
        )
    first, *others = fitting
    if any(fitting[other] != fitting[first] for other in others):
        choices = " or ".join(f"--format {layout}" for layout in fitting)
        raise InputError(f"the numbers make different covers in different layouts; give {choices}")
    return first


def read_cover(source: Source, layout: str) -> MinCover:
    elements, sets, costs = _parse(source.text, layout)
    if (costly := next((i for i, cost in enumerate(costs) if cost != 1), None)) is not None:
        if not source.ignore_costs:
            raise InputError(
                f"set {costly + 1} costs {costs[costly]}, but Min-Cover only counts the sets; "
                "--ignore-costs reads each cost as 1"
            )
        source.warn("the sets' costs are ignored")
    return MinCover(tuple(map(str, range(1, elements + 1))), tuple(map(tuple, sets)))


def write_scp(instance: Instance) -> str:
    if not isinstance(instance, MinCover):
        raise InputError(f"a {instance.problem} instance cannot be written as a cover file")
    holders: list[list[int]] = [[] for _ in instance.elements]
    for holder, members in enumerate(instance.sets, 1):
        for element in members:
            holders[element].append(holder)
    rows = [
        [len(holders), len(instance.sets)],
        [1] * len(instance.sets),
        *([len(row), *row] for row in holders),
    ]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
