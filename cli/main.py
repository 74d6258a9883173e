"""The `slotproof` command. Each verb is a file in `verbs/`."""

from __future__ import annotations

import importlib
import io
import pkgutil
import sys
import warnings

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


def main() -> None:
    """Run the command, turning bad input into one message and exit status 2."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name that the terminal cannot encode
    warnings.showwarning = _warn
    try:
        application()(prog_name="slotproof")
    except Exception as error:
        from .output import fail

        sys.exit(fail(error, as_json="--json" in sys.argv))
