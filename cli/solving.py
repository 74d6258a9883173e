"""What `slotproof solve` prints."""

from __future__ import annotations

import json
import textwrap

from ..problems.scheduling import Label, Scheduling
from ..solvers.solution import Solution
from .output import print_table, say

_MOST_SLOTS = 30
_MOST_JOBS = 20


def bounds_text(cost: int | None, lower_bound: int | None) -> str:
    """Both bounds, as far as they are known."""
    known = {"cost": cost, "lower bound": lower_bound}
    return ", ".join(f"{name} {value}" for name, value in known.items() if value is not None)


def describe(solution: Solution, saved: str | None) -> None:
    """Print the status, what it rests on, and the start of the schedule or witness."""
    instance = solution.instance
    asked = "" if instance.bound is None else f" for the bound {instance.bound}"
    bounds = bounds_text(solution.cost, solution.lower_bound)
    say(f"{solution.status}{asked}{': ' if bounds else ''}{bounds}")
    say(f"solver: {solution.solver} ({solution.reason})")
    if solution.solver == "exact":
        for name, obstruction in solution.ruled_out.items():
            say(f"  not {name}: {obstruction}")
    if solution.verdict is not None:
        say(f"checked: {solution.verdict.reason}")
    if saved is not None:
        say(f"certificate: {saved}")
    if isinstance(instance, Scheduling):
        if solution.slots:
            _print_slots(instance, solution.slots)
    elif solution.witness is not None:
        text = json.dumps(solution.witness, ensure_ascii=False)
        say(f"witness: {textwrap.shorten(text, 1000, placeholder=' ... (--json has all of it)')}")


def _print_slots(instance: Scheduling, slots: list[list[Label]]) -> None:
    weight = dict(zip(instance.labels, instance.weights, strict=True))
    rows = []
    for number, jobs in enumerate(slots[:_MOST_SLOTS], 1):
        more = f" and {len(jobs) - _MOST_JOBS:,} more" if len(jobs) > _MOST_JOBS else ""
        length = max((weight[job] for job in jobs), default=0)
        rows.append((number, length, ", ".join(map(str, jobs[:_MOST_JOBS])) + more))
    print_table(["slot", "length", "jobs"], rows)
    if len(slots) > _MOST_SLOTS:
        say(f"and {len(slots) - _MOST_SLOTS:,} more slots; --json and the certificate have them all")
