"""HTML reports: one self-contained page that a referee can read without the tool.

Each function takes the result's JSON, the arguments after `slotproof` (`sys.argv[1:]`) and the path.
"""

from __future__ import annotations

import html
import json
import os
import shlex
from collections.abc import Sequence

from ..problems.files import replacing
from ..problems.instance import Json


def verify_report(result: Json, arguments: Sequence[str], path: str | os.PathLike[str]) -> None:
    _write(result, arguments, path)


def claims_report(result: Json, arguments: Sequence[str], path: str | os.PathLike[str]) -> None:
    _write(result, arguments, path)


def audit_report(result: Json, arguments: Sequence[str], path: str | os.PathLike[str]) -> None:
    _write(result, arguments, path)


def _write(result: Json, arguments: Sequence[str], path: str | os.PathLike[str]) -> None:
    text = shlex.join(["slotproof", *arguments]) + "\n" + json.dumps(result, indent=1)
    with replacing(path) as stream:
        stream.write(f"<!doctype html><meta charset=utf-8><pre>{html.escape(text)}</pre>".encode())
