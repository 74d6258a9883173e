"""Strict reading of untrusted JSON, and writing that never leaves half a file."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import accumulate
from pathlib import Path
from typing import Any, BinaryIO

from .errors import InputError, shown
from .limits import within

_NO_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def parse_json(text: str | bytes, parse_float: Callable[[str], Any] = float) -> Any:
    """Like `json.loads`, but within the limits, and a repeated key is an error and not a silent loss."""

    def parse_int(digits: str) -> int:
        if len(digits) > 18:
            within("digits", len(digits), "the number of digits in a number")
        return int(digits)

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"the key {shown(key)} appears twice in one object")
            found[key] = value
        return found

    try:
        if isinstance(text, bytes):
            text = text.decode(json.detect_encoding(text))
        within("nesting", _depth(text), "the nesting of the JSON")
        return json.loads(text, object_pairs_hook=unique, parse_int=parse_int, parse_float=parse_float)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError as error:
        raise InputError(str(error)) from None


def _depth(text: str) -> int:
    """How deeply the brackets outside strings are nested."""
    marks = (
        text.encode(errors="replace")
        .replace(b"\\\\", b"")
        .replace(b'\\"', b"")
        .translate(None, _NO_STRUCTURE)
    )
    brackets = b"".join(marks.replace(b'""', b"").split(b'"')[::2])
    return max(accumulate(1 if mark in b"[{" else -1 for mark in brackets), default=0)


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
