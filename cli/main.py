"""The `slotproof` command. Each verb is a file in `verbs/`."""

from __future__ import annotations

import importlib
import io
import pkgutil
import sys
import warnings
from typing import Any, TextIO

import typer

from . import verbs


def application() -> typer.Typer:
    """The command with all its verbs."""
    app = typer.Typer(
        help="Verified reductions and checked certificates.\n\n"
        "Exit status: 0 holds, valid or done; 1 refuted or rejected; 2 bad input; 3 undecided.",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # Rich's help pages alone would triple the start-up time
    )
    app.callback()(lambda: None)
    for found in pkgutil.iter_modules(verbs.__path__):
        app.command(found.name)(importlib.import_module(f"{verbs.__name__}.{found.name}").command)
    return app


def _warn(message: Warning | str, *_: object, **__: object) -> None:
    from .output import warn

    warn(message)


class _Outlet(io.FileIO):
    """Discards what a closed pipe no longer takes, so that the verb goes on to its own exit status."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except BrokenPipeError:
            return len(data)


def _outlasting(stream: TextIO) -> TextIO:
    """A stream that outlasts its reader. A name that the terminal cannot encode is escaped."""
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="backslashreplace")
    if stream not in (sys.__stdout__, sys.__stderr__) or stream.isatty():
        return stream
    return io.TextIOWrapper(
        io.BufferedWriter(_Outlet(stream.fileno(), "w", closefd=False)),
        stream.encoding,
        stream.errors,
        line_buffering=bool(stream.line_buffering or stream.write_through),
    )


def main() -> None:
    """Run the command, turning bad input into one message and exit status 2."""
    sys.stdout, sys.stderr = _outlasting(sys.stdout), _outlasting(sys.stderr)
    warnings.showwarning = _warn
    try:
        application()(prog_name="slotproof")
    except SystemExit as ending:
        if isinstance(ending.__context__, BrokenPipeError):  # one that is named as a file; Typer says 1
            sys.exit(141)
        raise
    except Exception as error:
        from .output import fail

        sys.exit(fail(error, as_json="--json" in sys.argv))
