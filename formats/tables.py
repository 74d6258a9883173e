"""Tables whose columns have names: jobs with their conflicts, pairs of conflicting jobs, or transmissions."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass

from ..problems import ETSS, TSS, InputError, Instance
from ..problems.errors import shown
from .cells import Row, cell, column, heading, rows_of, separator
from .numbers import Number, weight
from .source import Source

JOB = ("job", "jobid", "jobname", "task", "node", "vertex", "name", "id", "label")
_WEIGHT = ("weight", "length", "duration", "processingtime", "time", "traffic", "demand", "w")
_CONFLICTS = ("conflicts", "conflictswith", "conflict", "incompatible", "incompatiblewith", "neighbors")
_ENDS = (
    *[(f"{noun}{a}", f"{noun}{b}") for noun in ("job", "task", "node", "vertex") for a, b in ("12", "ab")],
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("sender", "receiver"),
    ("from", "to"),
    ("first", "second"),
)
_GUARDED = re.compile(r"'*[-=+@#%]")
"""A name that would start a formula or a comment is written after an apostrophe, as spreadsheets do."""


@dataclass(frozen=True)
class _Header:
    name: int
    """The column of the job, or of a pair's first end."""
    other: int | None
    """The column of a pair's second end."""
    weight: int | None
    conflicts: int | None = None


def _header(cells: list[str], *, first: bool = True) -> _Header | None:
    if len(cells) < 2 or not any(text[:1].isalpha() for text in cells[:3]):
        return None
    names = [heading(text) for text in cells]
    pairs = (*_ENDS, ("u", "v")) if first and names[2:3] in (["weight"], ["w"]) else _ENDS
    for a, b in pairs:
        if a in names and b in names:
            return _Header(names.index(a), names.index(b), column(cells, _WEIGHT, "the weights"))
    if not set(names) & set(JOB) or not set(names) & {*_WEIGHT, *_CONFLICTS}:
        return None
    job = column(cells, JOB, "the jobs") or 0
    return _Header(
        job, None, column(cells, _WEIGHT, "the weights"), column(cells, _CONFLICTS, "the conflicts")
    )


def has_header(rows: list[Row]) -> bool:
    return any(_header(cells) for _, cells in rows[:20])


def _sections(rows: list[Row]) -> list[tuple[_Header, list[str], list[Row]]]:
    """The tables that stand one below the other. Whatever is above the first is a title."""
    found: list[tuple[_Header, list[str], list[Row]]] = []
    starts = {*JOB, *_WEIGHT, *_CONFLICTS, *(name for pair in _ENDS for name in pair)}
    for row in rows:
        cells = row[1]
        may_start = not found or all(not text or text[0].isalpha() for text in cells)
        header = (
            _header(cells, first=not found)
            if may_start and (not found or heading(cells[0]) in starts)
            else None
        )
        if header:
            found.append((header, cells, []))
        elif found:
            found[-1][2].append(row)
    if not found:
        raise InputError("no row names the columns; expected `job,weight,conflicts` or `source,target`")
    return found


def read_table(source: Source) -> Instance:
    mark = separator(source.text)
    jobs: dict[str, Number | None] = {}
    lists: list[tuple[int, str, list[str]]] = []
    pairs: list[tuple[int, str, str]] = []
    traffic: list[Number] = []
    sections, guarded = _sections(rows_of(source.text, mark)), "'" in source.text
    if not any(rows for _, _, rows in sections):
        raise InputError("the table has a header but no rows")
    for header, names, rows in sections:
        for line, cells in map(_unguarded, rows) if guarded else rows:
            name, spills = cell(cells, header.name), header.conflicts == len(names) - 1
            if not name or (header.other is not None and not cell(cells, header.other)):
                raise InputError(f"line {line}: a name is missing")
            if len(cells) > len(names) and not spills:
                raise InputError(f"line {line}: there are {len(cells)} cells under {len(names)} headings")
            value = None
            if header.weight is not None:
                value = weight(
                    cell(cells, header.weight), f"line {line}: the weight", comma_locale=mark == ";"
                )
            if header.other is not None:
                pairs.append((line, name, cells[header.other]))
                traffic += [] if value is None else [value]
                continue
            is_total = name.casefold().rstrip(":") in ("total", "sum", "grand total")
            if is_total and value == sum(filter(None, jobs.values())):
                raise InputError(f"line {line}: this row seems to hold the total and not a job; remove it")
            if jobs.setdefault(name, value) != value:
                raise InputError(f"line {line}: the job {shown(name)} is listed again with another weight")
            if header.conflicts is not None:
                lists.append(
                    (line, name, cells[header.conflicts :] if spills else [cell(cells, header.conflicts)])
                )
    if all(header.other is not None for header, _, _ in sections):
        if 0 < len(traffic) < len(pairs):
            raise InputError("some pairs have a weight and others have none")
        return from_pairs(source, pairs, traffic)
    if all(header.other is None and header.conflicts is None for header, _, _ in sections):
        raise InputError(
            "the table has jobs but no conflicts: add a column `conflicts`, or a table `job1,job2` below it, "
            "or name a folder that holds jobs.csv and conflicts.csv"
        )
    if traffic:
        source.warn("the weights of the conflicts are ignored; those of the jobs count")
    if all(header.weight is None for header, _, _ in sections if header.other is None):
        _refuse_unknown_columns(sections[0][0], sections[0][1])
        jobs |= {other: None for _, _, texts in lists for text in texts for other in _names(text, jobs)}
    pairs += [
        (line, job, other) for line, job, texts in lists for text in texts for other in _names(text, jobs)
    ]
    return _from_jobs(source, jobs, pairs)


def _unguarded(row: Row) -> Row:
    return row[0], [text.removeprefix("'") if _GUARDED.match(text) else text for text in row[1]]


def _refuse_unknown_columns(header: _Header, names: list[str]) -> None:
    for position, name in enumerate(names):
        if name and position not in (header.name, header.conflicts):
            raise InputError(
                f"no column holds weights; if {shown(name)} does, call it `weight`, else remove it"
            )


def _names(text: str, jobs: dict[str, Number | None]) -> list[str]:
    """The jobs that one cell lists. Spaces separate names only where they are not part of one."""
    if text in jobs:
        return [text]
    parts = [part.strip() for part in re.split(r"[,;|\n]", text)]
    return [name for part in parts for name in ([part] if part in jobs else part.split())]


def _from_jobs(source: Source, jobs: dict[str, Number | None], pairs: list[tuple[int, str, str]]) -> TSS:
    index = {name: position for position, name in enumerate(jobs)}
    for line, u, v in pairs:
        if u not in index or v not in index:
            raise InputError(f"line {line}: {shown(v if u in index else u)} is not among the jobs")
    source.warn_of_loops([line for line, u, v in pairs if u == v])
    stated = [value for value in jobs.values() if value is not None]
    if 0 < len(stated) < len(jobs):
        raise InputError("some jobs have a weight and others have none")
    weights = source.whole_weights(stated) if stated else source.unit_weights(len(jobs))
    return TSS(tuple(jobs), weights, tuple([(index[u], index[v]) for _, u, v in pairs if u != v]))


def from_pairs(
    source: Source, pairs: list[tuple[int, str, str]], traffic: list[Number], lone: tuple[str, ...] = ()
) -> Instance:
    """ETSS if the pairs have weights; if not, TSS with the pairs as its conflicts."""
    names = list(dict.fromkeys([*(name for _, u, v in pairs for name in (u, v)), *lone]))
    if traffic:
        for line, u, v in pairs:
            if u == v:
                raise InputError(
                    f"line {line}: a job joins {shown(u)} to itself; give its two ends different names"
                )
        source.warn("the weights are on the edges, so this is read as ETSS: each edge is a job")
        index = {name: position for position, name in enumerate(names)}
        return ETSS(
            tuple(names), source.whole_weights(traffic), tuple([(index[u], index[v]) for _, u, v in pairs])
        )
    numeric = all(re.fullmatch(r"0|[1-9][0-9]{0,17}", name) for name in names)
    if numeric:
        names.sort(key=int)
    beside = source.weights_beside()
    if beside is None:
        return _from_jobs(source, dict.fromkeys(names), pairs)
    if not numeric:
        raise InputError("the .w file lists weights by node number, but the nodes have names")
    ranges = [list(map(str, range(first, first + len(beside)))) for first in (0, 1)]
    fitting = [numbers for numbers in ranges if set(names) <= set(numbers)]
    if len(fitting) != 1:
        cause = "it is not clear if they count from 0 or 1" if fitting else f"the nodes run up to {names[-1]}"
        raise InputError(f"the .w file has {len(beside)} weights, but {cause}")
    return _from_jobs(source, dict(zip(fitting[0], beside, strict=True)), pairs)


def write_table(instance: Instance) -> str:
    rows: list[tuple[object, ...]]
    if not isinstance(instance, TSS | ETSS):
        raise InputError(f"a {instance.problem} instance cannot be written as CSV")
    names = ["'" * bool(_GUARDED.match(name)) + name for name in instance.nodes]
    for name in instance.nodes:
        if not name or name != name.strip() or not name.isprintable():
            raise InputError(f"the name {shown(name)} would not stay plain text in a spreadsheet; write JSON")
    if isinstance(instance, TSS):
        rows = [("job", "weight"), *zip(names, instance.weights, strict=True), (), ("job1", "job2")]
        rows += [(names[u], names[v]) for u, v in instance.edges]
    else:
        rows = [("source", "target", "weight")]
        rows += [(names[u], names[v], w) for (u, v), w in zip(instance.edges, instance.weights, strict=True)]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
