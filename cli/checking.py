"""What `slotproof check` prints."""

from __future__ import annotations

import os
from collections import Counter
from contextlib import suppress

from ..certificates import Certificate
from ..certificates.checker import Verdict
from ..formats.files import suffix
from ..problems.errors import InputError
from . import output


def sentence(verdict: Verdict) -> str:
    """With a bound, "accepted" alone would read as a yes."""
    if not verdict.valid or verdict.bound is None:
        return f"{'accepted' if verdict.valid else 'rejected'}: {verdict.reason}"
    if verdict.answer is None:
        return f"accepted, but it claims neither yes nor no for the bound {verdict.bound}: {verdict.reason}"
    reason = verdict.reason.removeprefix(f"{verdict.answer}: ")
    return f"accepted: {verdict.answer} for the bound {verdict.bound}: {reason}"


def is_evidence(path: str) -> bool:
    """Whether a file is plainly a certificate or a proof."""
    if not os.path.isfile(path):
        return False
    with suppress(InputError):
        Certificate.load(path)
        return True
    return suffix(path) in (".lrat", ".drat", ".drup", ".rup")


def check_generated(folder: str, reference: bool, as_json: bool) -> int:
    """Check a generated folder, print a line for each instance, and return the exit status."""
    from ..reductions.generators import check_folder

    with output.progress() as show:
        result = check_folder(folder, reference=reference, progress=show)
    counts = Counter("accepted" if verdict.valid else "rejected" for _, verdict in result.verdicts)
    counts += Counter({"not checked": len(result.errors)})
    if as_json:
        output.print_json(result.to_json())
    else:
        for path, verdict in result.verdicts:
            output.say(f"{path}: {sentence(verdict)}")
        for error in result.errors:
            output.say(f"not checked: {error}")
        output.say(", ".join(f"{count:,} {word}" for word, count in counts.items()))
    return output.REFUTED if counts["rejected"] else output.BAD_INPUT if result.errors else output.DONE
