"""The command, run in the tests' own process."""

import contextlib
import io
import sys
from types import SimpleNamespace
from unittest import mock

import pytest

from slotproof.cli.main import main


def slotproof(*arguments, cwd="."):
    """Run the command in this process, which saves a second of imports each time."""
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["slotproof", *map(str, arguments)]),
        contextlib.chdir(cwd),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    return SimpleNamespace(returncode=ended.value.code, stdout=out.getvalue(), stderr=err.getvalue())
