"""How results look in a notebook. `problems.display` finds this through the entry point `slotproof.display`."""

from __future__ import annotations

from ..problems import Instance
from ..proofs_notes import Recheck
from ..solvers.solution import Solution
from . import report
from .drawing import draw


def display(result: object) -> dict[str, str]:
    """The result by media type, as Jupyter takes it."""
    if isinstance(result, Instance | Solution):
        return {"image/svg+xml": draw(result).render("svg").decode()}
    if isinstance(result, Recheck):
        return {"text/html": report.claims_page(result.to_json())}
    return {}
