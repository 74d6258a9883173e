"""HTML reports: one self-contained page that a referee can read without the tool.

Each report takes the result's JSON, the arguments after `slotproof` (`sys.argv[1:]`) and the path.
"""

from __future__ import annotations

import base64
import datetime
import json
import os
import platform
import re
import shlex
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from ..problems import from_json
from ..problems.files import replacing
from ..problems.instance import Json
from ..solvers.pools.pool import code_digest
from .drawing.instances import counterexample_picture
from .drawing.picture import Picture
from .output import plain

StrPath = str | os.PathLike[str]


def verify_report(result: Json, arguments: Sequence[str], path: StrPath) -> None:
    _write(claims_page(result, arguments), path)


def claims_report(result: Json, arguments: Sequence[str], path: StrPath) -> None:
    _write(claims_page(result, arguments), path)


def audit_report(result: Json, arguments: Sequence[str], path: StrPath) -> None:
    _write(claims_page(result, arguments), path)


def claims_page(result: Json, arguments: Sequence[str] = ()) -> str:
    claims = result["claims"]
    pictures = {
        claim["id"]: counterexample_picture(from_json(claim["counterexample"]))
        for claim in claims
        if claim["counterexample"]
    }
    unexpected = [claim for claim in claims if claim["verdict"] != claim["recorded"]]
    return _page("claims.html", result, arguments, pictures=pictures, unexpected=unexpected)


def _page(template: str, result: Json, arguments: Sequence[str], **more: object) -> str:
    """With no arguments, a fragment for a notebook."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: value if isinstance(value, Markup) else plain(value),
        trim_blocks=True,
    )
    environment.filters |= {"json": json.dumps, "prose": _prose, "encoded": _encoded, "described": _described}
    return environment.get_template(template).render(
        result=result,
        command=_command(*arguments) if arguments else "",
        today=datetime.date.today().isoformat(),
        version=version("slotproof"),
        python=platform.python_version(),
        code=code_digest(),
        **more,
    )


def _write(page: str, path: StrPath) -> None:
    with replacing(path) as stream:
        stream.write(page.encode())


def _command(*arguments: str) -> str:
    return shlex.join(["slotproof", *arguments])


def _prose(text: str) -> Markup:
    """Text with what stands between backticks set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(plain(text)))))


def _encoded(picture: Picture) -> str:
    """As an image and not inline, a picture can neither run a script nor restyle the page."""
    return base64.b64encode(picture.render("svg")).decode()


def _described(picture: Picture) -> str:
    return " ".join(f"{panel['heading']}. {panel['caption']}" for panel in picture.to_json()["panels"])
