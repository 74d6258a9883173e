"""Results in JSON: a bare schedule, an object that holds one, a list of those, or one on each line."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...problems.errors import InputError, shown
from ...problems.files import parse_json
from ...problems.instance import Instance
from ...problems.scheduling import Scheduling
from ..cells import heading
from ..files import lines
from ..numbers import number
from .result import Result, field_claims, is_claim
from .shapes import SHAPES, Row, by_colors, detect_shape
from .text import SOLUTION, split

JOB = ("job", "node", "vertex", "task", "edge", "jobid", "nodeid", "vertexid")
COLOR = ("color", "colour", "slot", "timeslot", "class")
JOBS = ("jobs", "nodes", "vertices", "members", "tasks", "edges")


def parse(text: str) -> Any:
    """JSON with its numbers exact."""
    return parse_json(text, lambda word: number(word, "a number"))


def read_json(text: str, instance: Instance, shape: str | None = None) -> list[Result]:
    try:
        data = parse(text)
    except InputError as error:
        if "Extra data" not in str(error):
            raise
        items = [(f"line {n}", line) for n, line in lines(text) if line.strip()]
        return [_placed(place, line, instance, shape) for place, line in items]
    if isinstance(data, dict) and isinstance(data.get("results"), list):
        others = [key for key in data if key != "results"]
        first, *rest = _results(data["results"], instance, shape)
        return [replace(first, notes=(*_passed_over(others), *first.notes)), *rest]
    return _results(data, instance, shape)


def _passed_over(keys: list[str]) -> tuple[str, ...]:
    more = f" and {len(keys) - 5} more" if len(keys) > 5 else ""
    named = ", ".join(map(shown, keys[:5])) + more
    return (f"the keys {named} are passed over" if keys[1:] else f"the key {named} is passed over",) * bool(
        keys
    )


def _results(data: Any, instance: Instance, shape: str | None) -> list[Result]:
    if (
        isinstance(data, list)
        and data
        and all(_solution(i) is not None and _named(i, JOB) is None for i in data)
    ):
        return [_placed(f"entry {n}", item, instance, shape) for n, item in enumerate(data, 1)]
    return [from_data(data, instance, shape)]


def _placed(place: str, item: Any, instance: Instance, shape: str | None) -> Result:
    try:
        return replace(
            from_data(parse(item) if isinstance(item, str) else item, instance, shape), place=place
        )
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def _named(data: Any, names: tuple[str, ...], kind: Any = object) -> Any:
    """The value under the first of the names that an object has."""
    values = {heading(key): value for key, value in data.items()} if isinstance(data, dict) else {}
    return next(
        (values[name] for name in names if isinstance(values.get(name), kind) and name in values), None
    )


def _solution(data: Any) -> Any:
    return _named(data, SOLUTION, list | dict | str)


def from_data(data: Any, instance: Instance, shape: str | None = None, *, dummies: bool = False) -> Result:
    """A schedule or witness, and the claims of the objects around it."""
    if isinstance(data, dict) and not (isinstance(instance, Scheduling) and data.keys() <= {*instance.nodes}):
        scalars = [(key, value) for key, value in data.items() if not isinstance(value, list | dict)]
        if isinstance(guarantee := data.get("guarantee"), dict):
            scalars += [(f"{kind} ratio", ratio) for kind, ratio in guarantee.items()]
        ours = "problem" in data and ("digest" in data or "checked" in data)
        inner = _solution(data)
        unread = [
            key
            for key, value in data.items()
            if not (value is inner or value is None or is_claim(key, value))
            and not (key == "guarantee" and isinstance(value, dict))
        ]
        notes = () if ours or dummies else _passed_over(unread)  # a MiniZinc model has other variables
        if inner is not None:
            if inner is _named(data, ("slots", "witness")):
                shape = shape or "slots"
            result = from_data(inner, instance, shape, dummies=dummies)
            claims = field_claims(scalars).updated(result.claims)
            return replace(result, claims=claims, notes=(*notes, *result.notes), scaled=ours)
        stated = _named(data, ("status", "answer"), str)
        if stated is not None and (claims := field_claims(scalars)).answer is not None:
            return Result(claims, notes=notes, scaled=ours)
        if stated is not None or "problem" in data or _named(data, ("cost", "score")) is not None:
            raise InputError(f"the JSON holds no solution under a key such as {', '.join(SOLUTION[:4])}")
    if not isinstance(instance, Scheduling):
        return Result(witness=data)
    if isinstance(data, str):
        data = split(data)
    if isinstance(data, dict):
        rows = [Row(f"key {shown(key)}", _words(value), key) for key, value in data.items()]
        nested = any(isinstance(value, list) for value in data.values())
        return SHAPES["slots" if nested else "pairs"](instance, rows)
    if not isinstance(data, list):
        raise InputError(f"expected a schedule, not {shown(data)}")
    if not any(isinstance(item, list | dict) for item in data):
        return by_colors(instance, _words(data), dummies=dummies)
    if all(_named(item, JOB) is not None for item in data):
        data, shape = [[_named(item, JOB), _named(item, COLOR)] for item in data], "pairs"
    elif all(_named(item, JOBS, list) is not None for item in data):
        data, shape = [_named(item, JOBS, list) for item in data], "slots"
    rows = [Row(f"position {position}", _words(item)) for position, item in enumerate(data, 1)]
    if shape in ("pairs", "slots"):
        return SHAPES[shape](instance, rows)
    return detect_shape(instance, rows, ("pairs", "slots"))[1]


def _words(value: Any) -> list[str]:
    items = value if isinstance(value, list) else [value]
    for item in items:
        if isinstance(item, list | dict | bool | float):
            raise InputError(f"expected a job or a color, not {shown(item)}")
        if not isinstance(item, int | str | None):
            raise InputError(f"a job or a color must be a name or a whole number, not {item}")
    return list(map(str, items))
