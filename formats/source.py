"""What a reader is given, and the steps that the readers share."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..problems.errors import InputError
from .files import PACKERS, blaming, lines, plain_name, read_text
from .numbers import Number, is_number, scaled, weight


@dataclass
class Source:
    """A file's text. Readers add what the user should know about how they read it."""

    text: str
    path: Path | None = None
    ignore_costs: bool = False
    warnings: list[str] = field(default_factory=list)
    scale: int = 1
    """The factor that made the weights whole."""

    def warn(self, message: str) -> None:
        self.warnings.append(message)

    def whole_weights(self, weights: Sequence[Number]) -> tuple[int, ...]:
        """The weights, scaled exactly if some are fractions."""
        found, self.scale = scaled(weights)
        if self.scale > 1:
            self.warn(
                f"some weights are fractions, so weights, bounds and costs are multiplied by {self.scale}"
            )
        return found

    def unit_weights(self, count: int) -> tuple[int, ...]:
        self.warn("no weights found, so every job has unit weight")
        return (1,) * count

    def warn_of_loops(self, places: Sequence[int]) -> None:
        """One warning for the self-loops on these lines."""
        if places:
            more = f" (and {len(places) - 1} more, up to line {places[-1]})" if len(places) > 1 else ""
            self.warn(f"line {places[0]}: a self-loop is ignored{more}")

    def weights_beside(self, count: int | None = None) -> list[Number] | None:
        """The weights in NAME.w, one for each node in order, if that file exists."""
        if self.path is None:
            return None
        beside = next(filter(Path.is_file, weight_files(self.path)), None)
        if beside is None:
            return None
        with blaming(beside.name):
            rows = list(word_rows(read_text(beside)))
            if rows and not is_number(rows[0][1][0]):
                del rows[0]  # a heading
            found = [weight(word, f"line {line}: a weight") for line, words in rows for word in words]
            if count is not None and len(found) != count:
                raise InputError(f"there are {len(found)} weights for {count} nodes")
        return found


def weight_files(graph: Path) -> list[Path]:
    """Where the weights of a graph's file may lie."""
    return [graph.parent / f"{plain_name(graph)}.{w}{packed}" for w in "wW" for packed in ("", *PACKERS)]


def word_rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and words, without blank lines and `#` comments."""
    for line, content in lines(text):
        if words := content.partition("#")[0].replace(";", " ").split():
            yield line, words


def split_loosely(line: str) -> list[str]:
    """The words of a line that a spreadsheet may have saved with separators and quotes."""
    return re.split(r"[\s;\"]+" if ";" in line or "," not in line else r"[\s,\"]+", line.strip(' \t;,"'))
