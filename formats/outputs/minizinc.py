"""MiniZinc's streams of solutions, in JSON and in text. The last solution counts."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from ...problems.errors import InputError, shown
from ...problems.instance import Instance
from ...problems.scheduling import Scheduling
from ..cells import heading
from ..files import lines
from .result import Claims, Result, status_claims
from .structured import from_data, parse
from .text import SOLUTION, read_plain, split

_END = re.compile(r"^-{10}[ \t]*$", re.MULTILINE)
_STATUS = re.compile(r"^={5}([A-Za-z]*)={5}[ \t]*$", re.MULTILINE)
_MESSAGE = re.compile(r'^\s?\{\s*"type"\s*:\s*"(solution|status|statistics|error|warning|comment)"', re.M)


def is_minizinc(text: str) -> bool:
    """Ten equals signs alone are no sign of it: logs underline with them."""
    return bool(_END.search(text) or _MESSAGE.search(text)) or any(_STATUS.findall(text))


def read_minizinc(text: str, instance: Instance) -> Result:
    solution, status, notes = _json_stream(text) if _MESSAGE.search(text) else _text_stream(text)
    claims = status_claims(status or "") or Claims()
    if solution is None and claims.answer is None:
        ending = f"its status is {shown(status)}" if status else "it has no status"
        raise InputError(f"the MiniZinc stream holds no solution, and {ending}")
    if solution is None:
        return Result(claims)
    if status == "ERROR":
        notes.append("the run ended in ERROR; its last solution counts")
    result = _solution(solution, instance)
    return replace(result, claims=result.claims.updated(claims), notes=(*notes, *result.notes))


def _json_stream(text: str) -> tuple[Any, str | None, list[str]]:
    solution, status, notes = None, None, list[str]()
    for number, line in lines(text):
        if not line.lstrip().startswith("{"):
            continue
        try:
            message = parse(line)
        except InputError as error:
            if text.rstrip().endswith(line.rstrip()):
                notes.append(f"line {number} is cut short, and is passed over")
                continue
            raise InputError(f"line {number}: {str(error).removeprefix('line 1: ')}") from None
        if message.get("type") == "status":
            status = str(message.get("status"))
        elif message.get("type") == "solution" and isinstance(sections := message.get("output"), dict):
            solution = next(
                (sections[key] for key in ("json", "dzn", "default", "raw") if key in sections), None
            )
    return solution, status, notes


def _text_stream(text: str) -> tuple[Any, str | None, list[str]]:
    *solutions, rest = _END.split(text)
    status = _STATUS.search(rest)
    return solutions[-1] if solutions else None, (status[1] or "OPTIMAL") if status else None, []


def _solution(solution: Any, instance: Instance) -> Result:
    if isinstance(solution, str):
        text = re.sub(r"(?m)^%.*", "", solution).strip()
        solution = parse(text) if text.startswith("{") else _assignments(text)
        if not solution:
            return read_plain(text, instance, None)[1]
    if isinstance(solution, dict) and isinstance(instance, Scheduling):
        arrays = [key for key, value in solution.items() if isinstance(value, list)]
        if not set(map(heading, arrays)) & set(SOLUTION):
            fitting = [key for key in arrays if len(solution[key]) >= len(instance.weights)]
            if len(fitting) != 1:
                raise InputError(
                    f"it is not clear which of {shown(arrays)} holds the colors; call it `color`"
                )
            solution = {**solution, "color": solution[fitting[0]]}
    return from_data(solution, instance, dummies=True)


def _assignments(text: str) -> dict[str, Any]:
    """`name = value;` as MiniZinc writes data. Nothing if there is no array."""
    found: dict[str, Any] = {}
    for statement in text.split(";"):
        name, _, value = statement.partition("=")
        if name.strip().isidentifier() and value:
            start, end = value.rfind("["), value.rfind("]")
            entries = [entry.rpartition(":")[2] for entry in value[start + 1 : end].split(",")]
            found[name.strip()] = split(",".join(entries)) if 0 <= start < end else value.strip()
    return found if any(isinstance(value, list) for value in found.values()) else {}
