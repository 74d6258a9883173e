"""Writing an instance. The same instance always gives the same bytes."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from typing import Any

from ..problems import InputError, Instance
from ..problems.errors import shown
from .cnf import write_cnf
from .covers import write_scp
from .dimacs import write_dimacs
from .files import StrPath, suffix, write_text
from .graphs import write_graphml
from .lp import write_lp
from .tables import write_table

ENDINGS = {
    "json": ".json",
    "dimacs": ".col",
    "wcol": ".wcol",
    "csv": ".csv",
    "graphml": ".graphml",
    "scp": ".scp",
    "cnf": ".cnf",
    "lp": ".lp",
    "smtlib": ".smt2",
}
"""The formats that can be written, and the endings that stand for them."""

_WRITERS: dict[str, Callable[[Instance], str]] = {
    "json": lambda instance: json.dumps(instance.to_json(), check_circular=False) + "\n",
    "dimacs": write_dimacs,
    "wcol": lambda instance: write_dimacs(instance, "v"),
    "csv": write_table,
    "graphml": write_graphml,
    "scp": write_scp,
}


def output_format(path: StrPath, format: str | None) -> str:
    """The format that was asked for, or else the one that the name ends in, or else JSON."""
    if format is None:
        if suffix(path) in (".g6", ".s6", ".edgelist", ".edges", ".matrix", ".rail", ".steiner"):
            raise InputError(
                f"{suffix(path)} files can only be read; these can be written: {', '.join(ENDINGS)}"
            )
        return next((name for name, ending in ENDINGS.items() if ending == suffix(path)), "json")
    if format.lower() not in ENDINGS:
        raise InputError(f"the format {shown(format)} is unknown; these can be written: {', '.join(ENDINGS)}")
    return format.lower()


def write_instance(
    instance: Instance, path: StrPath, *, format: str | None = None, hints: Mapping[str, Any] | None = None
) -> None:
    """Write a whole file or none, compressed if the name says so; `-` is standard output.

    `hints` go to the CNF encoding and are recorded in the file. `slotproof.solvers.convert`
    finds good ones, and also writes SMT-LIB, which takes z3.
    """
    format = output_format(path, format)
    if format == "smtlib":
        raise InputError("SMT-LIB is written by slotproof.solvers.convert")
    if format in _WRITERS:
        write_text(path, _WRITERS[format](instance))
    else:
        write_text(path, (write_cnf if format == "cnf" else write_lp)(instance, hints))
