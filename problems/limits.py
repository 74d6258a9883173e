"""The limits on what is read, in one table. SLOTPROOF_MAX_<NAME> in the environment changes one."""

from __future__ import annotations

import os

from .errors import InputError

DEFAULTS = {
    "bytes": 1 << 30,  # of one file, decompressed; proofs are streamed and do not count
    "nodes": 20_000_000,  # that a header may declare
    "nesting": 64,  # of JSON values
}


def limit(name: str) -> int:
    """The current value of a limit."""
    variable = f"SLOTPROOF_MAX_{name.upper()}"
    text = os.environ.get(variable, str(DEFAULTS[name]))
    if not (text.isascii() and text.isdigit()):
        raise InputError(f"{variable} must be a whole number, not {text!r}")
    return int(text)


def within(name: str, amount: int, what: str) -> None:
    """Refuse an amount above its limit."""
    if amount > limit(name):
        raise InputError(
            f"{what} is over the limit of {limit(name):,}; SLOTPROOF_MAX_{name.upper()} raises it"
        )
