"""Rows of cells, from text separated by commas, semicolons, tabs, bars or spaces."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import islice

from ..problems.errors import InputError
from .files import lines

Row = tuple[int, list[str]]
"""A line's number and its cells."""

_QUOTED = re.compile(r'"[^"]*"')


def separator(text: str) -> str | None:
    """What separates the cells of the first lines; None for spaces."""
    content = (line for _, line in lines(text) if line.strip() and not _is_comment(line))
    sample = [_QUOTED.sub("", line) for line in islice(content, 40)]
    if sample and (declared := re.fullmatch(r"sep=([,;\t|])\s*", sample[0], re.IGNORECASE)):
        return declared[1]
    if "{" in text:
        sample = [line.partition("{")[0] for line in sample]  # networkx's edge attributes
    # The mark on the most lines wins, since a header has the separator but no decimal comma or list.
    votes = Counter({mark: sum(mark in line.strip(" ") for line in sample) for mark in "\t;,|"})
    mark, count = votes.most_common(1)[0]
    return mark if count and 2 * count >= len(sample) else None


def _is_comment(line: str) -> bool:
    """`#` and `%` start a comment, unless they start a cell such as `#` or `#1` in a table."""
    stripped = line.lstrip()
    return stripped[:1] in ("#", "%") and not re.match(r".[^\s,;]*[,;\t]", stripped)


def rows_of(text: str, mark: str | None) -> list[Row]:
    """The rows that hold something, without the empty cells at their ends."""
    if mark is None:
        rows = [(line, cells) for line, content in lines(text) if (cells := content.split())]
        if any(sign in text for sign in '#%"'):
            rows = [(line, cells) for line, words in rows if (cells := _quoted_words(words))]
        return rows
    csv.field_size_limit(max(csv.field_size_limit(), min(len(text), 2**31 - 1)))
    content = ("\n" if _is_comment(line) else line + "\n" for line in text.split("\n"))
    reader = csv.reader(content, delimiter=mark, skipinitialspace=True)
    rows = []
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells and cells[0].lower() not in ("sep=", "sep=,", "sep=;"):
                rows.append((reader.line_num, cells))
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None
    indent = min((next(i for i, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    return [(line, cells[indent:]) for line, cells in rows] if indent else rows


def _quoted_words(words: list[str]) -> list[str]:
    found = []
    for word in re.findall(r'"[^"]*"|\S+', " ".join(words)):
        if word[0] in "#%":
            break
        found.append(word[1:-1] if _QUOTED.fullmatch(word) else word)
    return found


def heading(cell: str) -> str:
    """A column's name without case, spaces, punctuation or a unit in brackets."""
    return re.sub(r"\([^()]*\)|\[[^\[\]]*\]|[\W_]", "", cell.casefold())


def column(cells: Sequence[str], names: Collection[str], what: str) -> int | None:
    """The position of the column that has one of the names. Earlier names are preferred."""
    headings = [heading(cell) for cell in cells]
    for name in names:
        if headings.count(name) > 1:
            raise InputError(f"two columns are called {name!r}, so it is not clear which holds {what}")
        if name in headings:
            return headings.index(name)
    return None


def cell(cells: Sequence[str], position: int | None) -> str:
    """A cell, or nothing if the row ends before it."""
    return cells[position] if position is not None and position < len(cells) else ""
