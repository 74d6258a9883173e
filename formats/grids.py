"""Tables without named columns: edge lists and matrices."""

from __future__ import annotations

import re

from ..problems import ETSS, TSS, InputError, Instance
from ..problems.errors import shown
from .cells import Row, rows_of, separator
from .covers import detect_layout
from .numbers import Number, declared, is_number, number, weight, whole
from .source import Source
from .tables import from_pairs, has_header

_ATTRIBUTES = re.compile(
    r"[ \t]\{(?:[^{}\n]*?['\"]weight['\"]: *([^,{}\s]+))?[^{}\n]*\}[ \t]*$", re.MULTILINE
)


def _rows(source: Source) -> list[Row]:
    """The rows, with the attributes that networkx writes after an edge reduced to the weight."""
    text = _ATTRIBUTES.sub(r" \1", source.text) if "{" in source.text else source.text
    return rows_of(text, separator(text))


def _numeric(cells: list[str]) -> bool:
    return all(map(is_number, cells))


def _body(rows: list[Row]) -> list[Row]:
    """The rows without the lines of text above a block of numbers."""
    start = next((i for i, (_, cells) in enumerate(rows[:6]) if _numeric(cells)), 0)
    is_title = all(
        not all(map(str.isalnum, cells))
        or not any(map(is_number, cells))
        or len(cells) != len(rows[start][1])
        for _, cells in rows[:start]
    )
    return rows[start:] if start and is_title and all(_numeric(cells) for _, cells in rows[start:]) else rows


def detect_grid(source: Source) -> str:
    """The format of a file of rows and columns. Where two readings differ, the user must choose."""
    head = source.text[: 1 << 16]
    if has_header(rows_of(head, separator(head))):
        return "csv"
    rows = _body(_rows(source))
    if not rows:
        raise InputError("the file holds no data")
    if _labels_row(rows) is not None:
        return "matrix"
    widths = {len(cells) for _, cells in rows}
    if len(rows[0][1]) == 2 and _numeric(rows[0][1]) and not widths <= {1, 2}:
        return detect_layout(source.text)
    if widths <= {1, 2} and 2 in widths:
        shapes = ["edge-list"] + ["counted-edge-list"] * _starts_with_counts(rows)
    elif widths == {3}:
        shapes = ["edge-list"]
    elif all(is_number(text) for _, cells in rows[:20] for text in cells if text) and max(widths) > 1:
        shapes = []
    else:
        raise InputError(
            f"line {rows[0][0]}: the format cannot be told from {shown(' '.join(rows[0][1]))}; give --format"
        )
    square = widths == {len(rows)} and all(_numeric(cells) for _, cells in rows)
    if (
        square
        and shapes == ["edge-list"]
        and len(rows) == 3
        and any(u == v or w == "0" for _, (u, v, w) in rows)
    ):
        shapes = []  # no list of transmissions has a loop or a weight of zero
    if square or not shapes:
        shapes += ["matrix"] + ["adjacency"] * (square and _is_adjacency([cells for _, cells in rows]))
    if len(shapes) > 1:
        choices = " or ".join(f"--format {shape}" for shape in shapes)
        raise InputError(f"the numbers can be read in more than one way; give {choices}")
    return shapes[0]


def _starts_with_counts(rows: list[Row]) -> bool:
    first = rows[0][1]
    if len(first) != 2 or first[1] != str(len(rows) - 1):
        return False
    words = {text for _, cells in rows for text in cells} - {first[1]} | {first[0]}
    return all(re.fullmatch(r"[0-9]{1,18}", text) for text in words) and max(map(int, words)) == int(first[0])


def _is_adjacency(grid: list[list[str]]) -> bool:
    mirrored = grid == [list(cells) for cells in zip(*grid, strict=True)]
    return mirrored and all(set(cells) <= {"0", "1"} and cells[i] == "0" for i, cells in enumerate(grid))


def read_edge_list(source: Source) -> Instance:
    """Two names a line, or two names and a weight. A name alone is a node without edges."""
    everything = _rows(source)
    rows = _body(everything)
    if len(rows) < len(everything):
        source.warn(f"the text above line {rows[0][0]} is taken as a heading")
    width = max(2, len(rows[0][1])) if rows else 2
    for line, cells in rows:
        if width > 3 or "" in cells or (len(cells) != width and (width, len(cells)) != (2, 1)):
            expected = "two nodes and a weight" if width == 3 else "two nodes"
            raise InputError(f"line {line}: expected {expected}, not {shown(' '.join(cells))}")
    if any("." in text for _, cells in rows[:3] for text in cells[:2]) and all(
        _numeric(c[:2]) for _, c in rows
    ):
        for line, cells in rows:  # node numbers that were saved as floating point
            cells[:2] = [str(number(text, f"line {line}: a node")) for text in cells[:2]]
    pairs = [(line, cells[0], cells[1]) for line, cells in rows if len(cells) > 1]
    commas = width == 3 and separator(source.text) == ";"
    traffic = [
        weight(c[2], f"line {line}: the weight", comma_locale=commas) for line, c in rows if width == 3
    ]
    return from_pairs(source, pairs, traffic, tuple(cells[0] for _, cells in rows if len(cells) == 1))


def read_counted_edge_list(source: Source) -> Instance:
    """`NODES EDGES`, then the edges. Nodes count from 0 if there is a node 0, and else from 1."""
    rows = _body(_rows(source))
    if not rows or any(len(cells) != 2 for _, cells in rows):
        raise InputError("expected two numbers on each line")
    (line, (nodes, edges)), *rest = rows
    count = declared(nodes, f"line {line}: the number of nodes")
    if whole(edges, f"line {line}: the number of edges") != len(rest):
        raise InputError(f"line {line} declares {edges} edges, but {len(rest)} follow")
    ends = [(line, *(whole(text, f"line {line}: a node") for text in cells)) for line, cells in rest]
    first = 0 if any(0 in (u, v) for _, u, v in ends) else 1
    for line, u, v in ends:
        if max(u, v) >= first + count:
            raise InputError(
                f"line {line}: there is no node {max(u, v)} among {count} that count from {first}"
            )
    pairs = [(line, str(u), str(v)) for line, u, v in ends]
    return from_pairs(source, pairs, [], tuple(map(str, range(first, first + count))))


def _labels_row(rows: list[Row]) -> int | None:
    """The position of the row of column labels, if a matrix with labels stands here."""
    for start in range(min(6, len(rows) - 1)):
        labels, body = rows[start][1], [cells for _, cells in rows[start + 1 : start + 30]]
        width = max(map(len, body))
        words = not any(map(is_number, labels))
        numeric = [not text or is_number(text) for cells in body for text in cells[1:]]
        # Under an empty corner, a few cells that are no numbers are faults that the reader will name.
        if width < 2 or not (all(numeric) or (not labels[0] and 3 * sum(numeric) >= 2 * len(numeric))):
            continue
        if (not labels[0] and not all(not text or is_number(text) for text in labels)) or (
            words and width > 3 and len(labels) >= width - 1
        ):
            if len(labels) <= width or not labels[0]:
                return start
        elif not labels[0] and len(labels) >= width and all(cells[0] for cells in body) and all(labels[1:]):
            return start
    return None


def _matrix(source: Source) -> tuple[list[str], list[str], list[list[Number]]]:
    """The labels of the rows and of the columns, and the entries. An empty cell is 0."""
    rows, commas = _rows(source), separator(source.text) == ";"
    start = _labels_row(rows)
    labels = [] if start is None else rows[start][1]
    rows = _body(rows) if start is None else rows[start + 1 :]
    width = max((len(cells) for _, cells in rows), default=0)
    named = bool(labels and (not labels[0] or len(labels) == width - 1)) or any(
        cells[0] and not is_number(cells[0]) for _, cells in rows[:1]
    )
    width = max(width, len(labels)) - named
    columns = labels[len(labels) - width :] if labels else [str(i + 1) for i in range(width)]
    marked = separator(source.text) is not None
    entries = []
    for line, cells in rows:
        if len(cells) - named != width and not marked:
            raise InputError(f"line {line}: there are {len(cells) - named} entries, but {width} columns")
        values = [
            number(text or "0", f"line {line}: an entry", comma_locale=commas) for text in cells[named:]
        ]
        if min(values, default=0) < 0:
            raise InputError(f"line {line}: an entry is negative")
        entries.append(values)
    names = [cells[0] if named else str(i + 1) for i, (_, cells) in enumerate(rows)]
    if any(heading.casefold() in ("total", "sum") for heading in (*names[-1:], *columns[-1:])):
        raise InputError("the last row or column seems to hold totals; remove it")
    return names, columns, entries


def read_matrix(source: Source) -> ETSS:
    """A traffic matrix: each positive entry is a job between its row's sender and its column's receiver."""
    senders, receivers, entries = _matrix(source)
    nodes = (*(f"from {name}" for name in senders), *(f"to {name}" for name in receivers))
    jobs = [
        (i, len(senders) + j, value) for i, row in enumerate(entries) for j, value in enumerate(row) if value
    ]
    return ETSS(nodes, source.whole_weights([job[2] for job in jobs]), tuple([(u, v) for u, v, _ in jobs]))


def read_adjacency(source: Source) -> TSS:
    """A symmetric matrix in which a nonzero entry is a conflict."""
    names, columns, entries = _matrix(source)
    arcs = {(u, v) for u, row in enumerate(entries) for v, value in enumerate(row) if value and u != v}
    if len(names) != len(columns) or any((v, u) not in arcs for u, v in arcs):
        raise InputError("an adjacency matrix must be square and symmetric")
    beside = source.weights_beside(len(names))
    weights = source.unit_weights(len(names)) if beside is None else source.whole_weights(beside)
    return TSS(tuple(names), weights, tuple(sorted(arcs)))
