"""Strict reading of untrusted JSON, and writing that never leaves half a file."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from .errors import InputError, shown


def parse_json(text: str | bytes) -> Any:
    """Like `json.loads`, but a repeated key is an error and not a silent loss."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"the key {shown(key)} appears twice in one object")
            found[key] = value
        return found

    try:
        return json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError as error:
        raise InputError(str(error)) from None


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A file to write to, which takes the place of `path` only once it is complete."""
    final = Path(path)
    if final.exists() and not final.is_file() and not final.is_dir():
        with final.open("wb") as device:  # such as /dev/stdout, which cannot be replaced
            yield device
        return
    partial = final.parent / f".{final.name}.{os.getpid()}.part"
    try:
        with partial.open("wb") as stream:
            yield stream
        partial.replace(final)
    except OSError as error:
        raise InputError(f"{final}: cannot be written: {error.strerror}") from None
    finally:
        if partial.exists():
            partial.unlink()
