"""Telling an output's format, and reading its results."""

from __future__ import annotations

import re
from dataclasses import replace

from ...problems.errors import InputError, shown
from ...problems.instance import Instance
from ...problems.scheduling import Scheduling
from .minizinc import is_minizinc, read_minizinc
from .models import (
    is_lp_solution,
    is_sat_output,
    is_smt_output,
    read_lp_solution,
    read_sat_output,
    read_smt_output,
)
from .printed import embedded
from .result import Result
from .shapes import SHAPES
from .structured import from_data, parse, read_json
from .table import is_table, read_table
from .text import read_plain, sort_lines

FORMATS = {
    "colors": "a color for each job, in order",
    "pairs": "a job and its color on each line",
    "slots": "a slot on each line",
    "json": "JSON, or a list or dictionary as Python prints it",
    "csv": "a table",
    "minizinc": "a MiniZinc stream",
    "sat": "a SAT solver's answer",
    "smt": "an SMT solver's answer",
    "lp": "an integer program's solution",
    "answer": "a bare yes or no",
    "lrat": "an LRAT proof",
    "drat": "a DRAT proof",
}


def known_format(name: str) -> str:
    if name.lower() not in FORMATS:
        raise InputError(f"the output format {shown(name)} is unknown; these are read: {', '.join(FORMATS)}")
    return name.lower()


def read_output(
    text: str, instance: Instance, format: str | None = None, subject: str | None = None
) -> tuple[str, list[Result]]:
    """The format and the results. `subject` picks the rows of a table that name that instance."""
    shape = format if format in SHAPES else None
    if format is None or (shape and _is_json(text)):
        format = _detect(text, instance)
    if format in (None, "json", *SHAPES) and not _is_json(text) and (found := embedded(text)):
        rows, claims, notes = sort_lines(found[1], instance)
        if not rows:
            notes += (f"the last of {found[2]} solutions counts",) * (found[2] > 1)
            result = from_data(found[0], instance, shape)
            return "json", [
                replace(result, claims=claims.updated(result.claims), notes=(*notes, *result.notes))
            ]
    if format == "json":
        return format, read_json(text, instance, shape)
    if format == "minizinc":
        return format, [read_minizinc(text, instance)]
    if format == "sat":
        return format, [read_sat_output(text)]
    if format == "smt":
        return format, [read_smt_output(text)]
    if format == "lp":
        return format, [read_lp_solution(text, instance)]
    if format == "csv" and isinstance(instance, Scheduling):
        return format, read_table(text, instance, subject)
    format, result = read_plain(text, instance, shape)
    return format, [result]


def _detect(text: str, instance: Instance) -> str | None:
    """None for plain text."""
    if is_minizinc(text):
        return "minizinc"
    if _is_json(text):
        return "json"
    if is_sat_output(text, instance):
        return "sat"
    if is_smt_output(text):
        return "smt"
    if is_lp_solution(text, instance):
        return "lp"
    return "csv" if is_table(text) else None


def _is_json(text: str) -> bool:
    """Lists are plain text if each has its own line."""
    if re.match(r'\s*(\[\s*)?\{\s*["}]', text):
        return True
    if not re.match(r"\s*\[", text):
        return False
    try:
        parse(text)
    except InputError:
        return False
    return True
