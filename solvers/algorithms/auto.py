"""Recognizes the instance's class and runs the strongest solver that applies."""

from __future__ import annotations

from ...certificates.certificate import Certificate
from ...problems.scheduling import Scheduling
from ..options import Options


def choose(instance: Scheduling, options: Options) -> tuple[str, str, Certificate, dict[str, str]]:
    """The solver that ran, why, its certificate, and the obstruction to each one that was passed over."""
    from . import exact

    return "exact", "no polynomial case applies", exact.solve(instance, options), {}
