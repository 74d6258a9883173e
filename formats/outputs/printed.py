"""A nested list or a dictionary that stands within a log, in JSON or as Python prints it."""

from __future__ import annotations

import json
import re
from typing import Any

from ...problems.errors import InputError
from .structured import parse

_START = re.compile(r"^(?:[\w ]{1,40}[:=])?[ \t]*(\[\s*[\[({]|\{\s*[^\s,:{}]+\s*:)", re.MULTILINE)
_TOKEN = re.compile(r"""'[^'\\\n]*'|"(?:[^"\\\n]|\\.)*"|[\w.+-]+|\S""")
_WORDS = {"True": "true", "False": "false", "None": "null"}


def embedded(text: str) -> tuple[Any, str] | None:
    """The value and the text around it, if there is exactly one such value."""
    if not ("[" in text or "{" in text) or (start := _START.search(text)) is None:
        return None
    tokens, opened = list[str](), list[int]()
    for found in _TOKEN.finditer(text, start.start(1)):
        token = found[0]
        if token in "[({":
            opened.append(len(tokens))
            token = "["
        elif token in "])}":
            del tokens[len(tokens) - (tokens[-1] == ",") :]
            token = "}" if tokens[opened.pop()] == "{" else "]"
        elif token == ":":  # only now is it plain that the brace opened no set
            tokens[opened[-1]] = "{"
            tokens[-1] = tokens[-1] if tokens[-1][0] == '"' else json.dumps(tokens[-1])
        elif token[0] == "'":
            token = json.dumps(token[1:-1])
        tokens.append(_WORDS.get(token, token))
        if not opened:
            rest = (
                text[: start.start()]
                + "\n" * text.count("\n", start.start(), found.end())
                + text[found.end() :]
            )
            try:
                return None if _START.search(rest) else (parse(" ".join(tokens)), rest)
            except InputError:
                return None
    return None
