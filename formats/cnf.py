"""DIMACS CNF."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..problems import InputError, Instance, from_json
from ..problems.errors import shown
from .dimacs import note_line
from .files import lines
from .numbers import declared, whole
from .source import Source, split_loosely


def parse_cnf(text: str) -> tuple[int, list[list[int]]]:
    """The number of variables and the clauses, in the file's order. Only `0` ends a clause."""
    variables, promised = -1, 0
    clauses: list[list[int]] = []
    clause: list[int] = []
    for line, content in lines(text):
        words = content.split()
        if not words or words[0][0] in "cC#":
            continue
        if words[0][0] == "%":  # SATLIB's end mark, which a stray 0 follows
            break
        if variables < 0:
            words = split_loosely(content.lower())
            if words[0] == "p":
                if len(words) != 4 or words[1] != "cnf":
                    raise InputError(f"line {line}: expected `p cnf VARIABLES CLAUSES`, not {shown(content)}")
                variables = declared(words[2], f"line {line}: the number of variables")
                promised = whole(words[3], f"line {line}: the number of clauses")
            elif all(word.lstrip("-").isdigit() for word in words):
                raise InputError(f"line {line}: the `p cnf VARIABLES CLAUSES` line must come first")
            continue
        try:
            literals = list(map(int, words))
        except ValueError:
            literals = [
                whole(word, f"line {line}: a literal", None) for word in split_loosely(content) if word
            ]
        for literal in literals:
            if not literal:
                clauses.append(clause)
                clause = []
            elif -variables <= literal <= variables:
                clause.append(literal)
            else:
                raise InputError(f"line {line}: the literal {literal} is beyond the {variables} variables")
    if variables < 0:
        raise InputError("there is no `p cnf VARIABLES CLAUSES` line")
    if clause:
        raise InputError("the last clause does not end in 0; the file may be cut short")
    if len(clauses) != promised:
        raise InputError(f"the header declares {promised} clauses, but the file has {len(clauses)}")
    return variables, clauses


def read_cnf(source: Source) -> Instance:
    variables, clauses = parse_cnf(source.text)
    return from_json({"problem": "sat", "variables": variables, "clauses": clauses})


def exported(instance: Instance, hints: Mapping[str, Any] | None) -> tuple[int, Sequence[Sequence[int]]]:
    """The variables and clauses that other solvers get: a formula itself, or else the instance's encoding."""
    if instance.problem == "sat":
        fields = instance.fields()
        return fields["variables"], fields["clauses"]
    formula = instance.encode(hints).formula
    return formula.variables, formula.clauses()


def write_cnf(instance: Instance, hints: Mapping[str, Any] | None = None) -> str:
    """The instance's encoding, under a comment that says how to build it again."""
    if instance.problem == "sat":
        note, (variables, clauses) = "", exported(instance, hints)
    else:
        encoding = instance.encode(hints)
        variables, clauses = encoding.formula.variables, encoding.formula.clauses()
        subject = {"problem": instance.problem, "digest": instance.digest, "bound": instance.bound}
        note = note_line({**subject, "encoding": encoding.name, "hints": dict(hints or {})})
    body = "".join([" ".join(map(str, [*clause, "0\n"])) for clause in clauses])
    return f"{note}p cnf {variables} {len(clauses)}\n{body}"
