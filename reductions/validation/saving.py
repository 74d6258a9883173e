"""A result's evidence as files, for `slotproof check` and for other solvers."""

from __future__ import annotations

import json
import shlex
from pathlib import Path
from typing import TYPE_CHECKING

from ...formats import write_instance
from ...problems.files import replacing

if TYPE_CHECKING:
    from .result import Result


def save(result: Result, folder: Path) -> str | None:
    """Returns the command that replays the counterexample, if there is one and the reduction has a name."""
    folder.mkdir(parents=True, exist_ok=True)
    _write(folder / "result.json", json.dumps(result.to_json()).encode() + b"\n")
    for attempt in result.evidence:
        for name, data in attempt.files.items():
            (folder / attempt.strength).mkdir(exist_ok=True)
            _write(folder / attempt.strength / file_name(name), data)
    if (found := result.counterexample) is None or found.fault is None:
        return None
    sides = (
        ("source", found.source, found.source_certificate),
        ("target", found.target, found.target_certificate),
    )
    for side, instance, certificate in sides:
        if instance is not None:
            write_instance(instance, folder / f"{side}.json")
        if certificate is not None:
            certificate.save(folder / f"{side}.certificate.json")
    options = ["--seed", str(result.seed)]
    if found.fault.witness is not None:
        _write(folder / "witness.json", json.dumps(found.fault.witness).encode() + b"\n")
        options += ["--witness", str(folder / "witness.json")]
    if (named := result.command_name) is None:
        return None
    name = f"./{named}" if named.startswith("-") else named
    command = shlex.join(["slotproof", "verify", name, "--instance", str(folder / "source.json"), *options])
    _write(folder / "replay.sh", command.encode(errors="surrogateescape") + b"\n")
    return command


def file_name(name: str) -> str:
    """A user's name for something as one harmless part of a path."""
    return "".join(c if c.isalnum() or c in "-_.+ " else "_" for c in name).lstrip(".")[:120] or "_"


def _write(path: Path, data: bytes) -> None:
    with replacing(path) as stream:
        stream.write(data)
