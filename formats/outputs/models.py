"""What SAT, SMT and integer programming solvers answer to an exported instance."""

from __future__ import annotations

import re
from fractions import Fraction

from ...problems import InputError, Instance, MinCover
from ...problems.scheduling import Scheduling
from ..files import lines
from ..numbers import Number, number, whole, written
from .result import Claims, Result, Slots, status_claims

_STATUS = re.compile(r"(?im)^[ \t]*s[ \t]+((?:UN)?SATISFIABLE|UNKNOWN|INDETERMINATE)\s*$")
_BARE_STATUS = re.compile(r"\s*(SAT|UNSAT|INDET|(?:UN)?SATISFIABLE)[ \t]*$(?=[-0-9v\s]*\Z)", re.MULTILINE)


def is_sat_output(text: str, instance: Instance) -> bool:
    if _STATUS.search(text) or _BARE_STATUS.match(text):
        return True
    values = re.findall(r"(?m)^v[ \t]+-?[0-9].*", text)
    ends = bool(values) and values[-1].split()[-1] == "0"
    return ends and (not isinstance(instance, Scheduling) or "-" in "".join(values))


def read_sat_output(text: str) -> Result:
    """The competitions' `s` and `v` lines, or MiniSat's file of `SAT` and the literals."""
    bare = _BARE_STATUS.match(text)
    statuses = {status.upper() for status in ([bare[1]] if bare else _STATUS.findall(text))}
    if len(statuses) > 1:
        raise InputError(f"the output gives different answers: {', '.join(sorted(statuses))}")
    status = statuses.pop() if statuses else "SATISFIABLE"
    claims = status_claims(status) or Claims()
    if claims.answer is None:
        raise InputError(f"the output holds no solution: the solver says {status}")
    model: list[int] | None = None
    for line, content in lines(text):
        words = content.split()
        if words[:1] in (["v"], ["V"]) or (bare and words and not words[0].isalpha()):
            model = model or []
            model += [whole(word, f"line {line}: a literal", None) for word in words if word.lower() != "v"]
    if model is None:
        return Result(claims)
    if claims.answer == "no":
        raise InputError("the output says unsatisfiable, and yet gives a model")
    if 0 in model[:-1]:
        raise InputError("the output holds more than one model; a 0 must stand only at the end")
    return Result(claims, model=[literal for literal in model if literal])


_SMT_STATUS = re.compile(r"\s*(?:success\s+)*(sat|unsat|unknown|timeout)\s*(?:\(|\Z)")
_SMT_VALUE = re.compile(
    r"\(\s*(?:define-fun\s+)?(\w+)\s+(?:\(\s*\)\s*(?:Bool|Int)\s+)?(true|false|[0-9]+|\(\s*-\s+[0-9]+\s*\))\s*\)"
)


def is_smt_output(text: str) -> bool:
    return _SMT_STATUS.match(text) is not None


def read_smt_output(text: str) -> Result:
    """`sat` or `unsat`, and the answer to `get-model` or `get-value` if there is one."""
    status = _SMT_STATUS.match(text)
    claims = status_claims(status[1]) if status else None
    if claims is None or claims.answer is None:
        raise InputError("the output holds no solution: it starts with neither sat nor unsat")
    values = {
        name: int(word == "true") if word.isalpha() else whole(re.sub(r"[()\s]", "", word), name, None)
        for name, word in _SMT_VALUE.findall(text)
    }
    return Result(claims, values=values if values and claims.answer == "yes" else None)


_NUMBER = r"([-+]?[0-9][0-9.]*(?:[eE][-+]?[0-9]+)?)"
_NAME = r"\b(x_[0-9]+_[0-9]+|set_[0-9]+|v_[0-9]+)"
_VALUE_FIRST = re.compile(rf" {_NUMBER} +Integer +{_NAME}")
_VALUE = re.compile(rf'{_NAME}(?:"[^<>]{{0,80}}?value="|[ \t*=]+){_NUMBER}')
_OBJECTIVE = re.compile(rf'(?i)objective ?(?:value)?[ \t:="]*(?:cost *= *)?{_NUMBER}')
_LP_STATUS = (
    r'(?im)^(?:[ \t]*(?:solution |model |scip )?status(?:string)?[ \t:="]*)?'
    r"(?:integer |problem is solved \[)?{}\b"
)
_TOLERANCE = Fraction(1, 10_000)


def is_lp_solution(text: str, instance: Instance) -> bool:
    if re.search(_LP_STATUS.format("infeasible"), text) and len(text.split()) > 1:
        return True
    found = _VALUE.search(text) or _VALUE_FIRST.search(text)
    return found is not None and not (isinstance(instance, Scheduling) and found[1] in instance.nodes)


def read_lp_solution(text: str, instance: Instance) -> Result:
    """Names and values, as HiGHS, SCIP, CBC and GLPK write them. See `formats.lp`."""
    if re.search(_LP_STATUS.format("(?:infeasible|empty)"), text):
        return Result(Claims(answer="no"))
    values: dict[str, Number] = {}
    for name, word in _VALUE.findall(text) or [pair[::-1] for pair in _VALUE_FIRST.findall(text)]:
        values.setdefault(name, number(word, f"the value of {name}"))  # dual values come later
    if not values:
        raise InputError("the output holds no solution: no variable of the exported program has a value")
    for name, value in values.items():
        if not any(-_TOLERANCE <= value - bit <= _TOLERANCE for bit in (0, 1)):
            return Result(fault=f"{name} is {written(value)}, not 0 or 1")

    def ones(kind: str) -> list[list[int]]:
        """The numbers in the names of the variables that are 1."""
        names = (name.split("_") for name, value in values.items() if 2 * value > 1)
        return [
            [whole(word, "a variable's number") for word in name[1:]] for name in names if name[0] == kind
        ]

    if not isinstance(instance, Scheduling | MinCover):
        return Result(Claims(answer="yes"), model=[variable for (variable,) in ones("v") if variable])
    objective = _OBJECTIVE.search(text)
    claims = Claims(
        number(objective[1], "the objective") if objective else None,
        optimal=bool(re.search(_LP_STATUS.format("optimal"), text)),
    )
    if isinstance(instance, MinCover):
        return Result(claims, witness=[chosen - 1 for (chosen,) in ones("set")])
    labels = dict(enumerate(instance.labels, 1))
    slots: Slots = {}
    for job, slot in ones("x"):
        slots.setdefault(f"slot {slot}", []).append(labels.get(job, f"number {job}"))
    weight = dict(zip(instance.labels, instance.weights, strict=True))
    cost = sum(max(weight.get(job, 0) for job in jobs) for jobs in slots.values())
    if claims.cost is not None and claims.cost > cost + _TOLERANCE and not claims.optimal:
        note = "the objective is above the cost: until it is optimal, the program lets a slot last too long"
        return Result(Claims(), slots, notes=(note,), scaled=True)
    return Result(claims, slots, scaled=True)
