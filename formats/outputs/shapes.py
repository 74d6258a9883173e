"""The shapes in which a schedule is listed. A shape is told by what it covers, never by being valid."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...problems.errors import InputError, shown
from ...problems.scheduling import ETSS, Label, Scheduling
from ..numbers import is_number, number, whole
from .result import Ambiguous, Result, Slots

_NO_COLOR = ("", "-", "none", "null", "nan", "na", "n/a")


class Row(NamedTuple):
    place: str
    words: list[str]
    head: str | None = None
    """What stands before a colon: a slot's name, or a job."""


def plain_number(word: str) -> str:
    """`19` for `1.9e+01`, and any other word as it is."""
    if not is_number(word) or (word.isdigit() and (word[0] != "0" or word == "0")):
        return word
    return str(number(word, "a number"))


def by_colors(instance: Scheduling, colors: Sequence[str], *, dummies: bool = False) -> Result:
    """Each job's color, in the order of the jobs. With `dummies`, the list may go on past the last job."""
    count, surplus = len(instance.weights), len(colors) - len(instance.weights)
    slots = _grouped(zip(instance.labels, colors, strict=False))
    if surplus > 0 and dummies:
        return Result(slots=slots, notes=(f"the first {count} of the {len(colors)} colors count",))
    if surplus > 0:
        hint = "; if one is a count or a cost, write `cost` or `#` before it" if surplus == 1 else ""
        return Result(slots=slots, fault=f"there are {len(colors)} colors for {count} jobs{hint}")
    return Result(slots=slots)


def _grouped(pairs: Iterable[tuple[Label, str]]) -> Slots:
    """By the common convention, a job with a negative color has none."""
    members: dict[str, list[Label]] = defaultdict(list)
    for job, color in pairs:
        members[color].append(job)
    slots: Slots = {}
    words = [color for color in members if not is_number(color) and color.lower() not in _NO_COLOR]
    if words and any(map(is_number, members)):
        job = shown(members[words[0]][0])
        raise InputError(f"job {job} has the color {shown(words[0])}, but other colors are numbers")
    for color, jobs in members.items():
        if is_number(color):
            if (value := whole(color, "a color", None)) >= 0:
                slots.setdefault(f"color {value}", []).extend(jobs)
        elif color.lower() not in _NO_COLOR:
            slots[f"color {shown(color)}"] = jobs
    return slots


def _labels(instance: Scheduling, words: list[str]) -> tuple[list[Label], tuple[str, ...]]:
    """The jobs that the words name or, if more of them fit that way, that they count from 0 or 1."""
    named: dict[str, Label] = {str(label): label for label in instance.labels}
    if all(word in named for word in words):
        return [named[word] for word in words], ()
    words = [word if word in named else plain_number(word) for word in words]
    readings = {"": named} | {
        f"the jobs are taken to count from {first}, in the instance's order": {
            str(position): label for position, label in enumerate(instance.labels, first)
        }
        for first in (1, 0)
    }
    note, index = max(readings.items(), key=lambda reading: len(reading[1].keys() & words))
    # No label is a string in ETSS, but in TSS a word that is out of range may be another job's name.
    unknown = "{}" if isinstance(instance, ETSS) or not note else "number {}"
    return [index.get(word, unknown.format(word)) for word in words], (note,) if note else ()


def _colors(instance: Scheduling, rows: Sequence[Row]) -> Result:
    return by_colors(instance, [word for row in rows for word in _cells(row)])


def _cells(row: Row) -> list[str]:
    return row.words if row.head is None else [row.head, *row.words]


def _pairs(instance: Scheduling, rows: Sequence[Row]) -> Result:
    lists = list(map(_cells, rows))
    if isinstance(instance, ETSS) and lists and all(len(cells) in (3, 4) for cells in lists):
        return _by_ends(instance, lists)
    for row, cells in zip(rows, lists, strict=True):
        if len(cells) != 2:
            raise InputError(f"{row.place}: expected a job and its color, not {shown(' '.join(cells))}")
    jobs, notes = _labels(instance, [job for job, _ in lists])
    return Result(slots=_grouped(zip(jobs, (color for _, color in lists), strict=True)), notes=notes)


def _by_ends(instance: ETSS, lists: list[list[str]]) -> Result:
    """`END END COLOR` or `END END WEIGHT COLOR`. Edges that look alike are taken in their order."""
    weighed = all(len(cells) == 4 for cells in lists)
    waiting: dict[tuple[object, ...], deque[int]] = defaultdict(deque)
    for job, ((u, v), weight) in enumerate(zip(instance.edges, instance.weights, strict=True)):
        waiting[frozenset((instance.nodes[u], instance.nodes[v])), weighed and str(weight)].append(job)
    pairs: list[tuple[Label, str]] = []
    for start, end, *rest in lists:
        alike = waiting[frozenset((start, end)), weighed and plain_number(rest[0])]
        pairs.append((alike.popleft() if alike else f"{start}-{end}", rest[-1]))
    return Result(slots=_grouped(pairs))


def _slots(instance: Scheduling, rows: Sequence[Row]) -> Result:
    labels, notes = _labels(instance, [word for row in rows for word in row.words])
    jobs = iter(labels)
    slots: Slots = {}
    for row in rows:
        name = f"the slot at {row.place}" if row.head is None else f"slot {row.head}"
        slots.setdefault(name, []).extend(next(jobs) for _ in row.words)
    return Result(slots=slots, notes=notes)


SHAPES: dict[str, Callable[[Scheduling, Sequence[Row]], Result]] = {
    "colors": _colors,
    "pairs": _pairs,
    "slots": _slots,
}


def detect_shape(
    instance: Scheduling, rows: Sequence[Row], among: Collection[str] = SHAPES
) -> tuple[str, Result]:
    """The shape that comes closest to giving each job one slot."""
    widths = {len(_cells(row)) for row in rows}
    plausible = {
        "colors": (widths == {1} or len(rows) == 1)
        and all(is_number(word) for row in rows for word in _cells(row)),
        "pairs": widths == {2} or (isinstance(instance, ETSS) and widths <= {3, 4}),
        "slots": True,
    }
    if (
        "colors" in among
        and plausible["colors"]
        and widths == {1}
        and len({row.words[0] for row in rows if row.words}) < len(rows)
    ):
        plausible["slots"] = len(rows) != len(instance.weights)  # a word that repeats is a color and no job
    readings, refusals = {}, []
    for shape in filter(plausible.__getitem__, among):
        try:
            readings[shape] = SHAPES[shape](instance, rows)
        except InputError as error:
            refusals.append(error)
    flaws = {shape: _flaws(instance, result) for shape, result in readings.items()}
    if "colors" in flaws:
        flaws["colors"] = abs(sum(len(_cells(row)) for row in rows) - len(instance.weights))
    if refusals and 0 not in flaws.values():
        raise refusals[0]
    best, *rivals = (shape for shape in flaws if flaws[shape] == min(flaws.values()))
    if not flaws[best] and any(_partition(readings[rival]) != _partition(readings[best]) for rival in rivals):
        choices = " or ".join(f"--format {shape}" for shape in (best, *rivals))
        raise Ambiguous(f"the output makes different schedules in different formats; give {choices}")
    return best, replace(readings[best], shape=best)


def is_whole(instance: Scheduling, rows: Sequence[Row]) -> bool:
    """Whether the rows, in some shape, give each job one slot."""
    try:
        result = detect_shape(instance, rows)[1]
    except InputError as error:
        return isinstance(error, Ambiguous)
    return result.fault is None and not _flaws(instance, result)


def _flaws(instance: Scheduling, result: Result) -> int:
    """How many jobs are missing, and how many entries are no job or repeat one."""
    listed = [job for jobs in (result.slots or {}).values() for job in jobs]
    return len(instance.weights) + len(listed) - 2 * len(set(instance.labels).intersection(listed))


def _partition(result: Result) -> set[frozenset[Label]]:
    return {frozenset(jobs) for jobs in (result.slots or {}).values() if jobs}
