"""One result of another solver, and the words in which outputs state their claims."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ...problems.errors import InputError, shown
from ...problems.instance import Witness
from ...problems.scheduling import Label
from ..cells import heading
from ..numbers import Number, number, written

Slots = dict[str, list[Label]]
"""What the output calls each slot, such as `color 19`, and its jobs."""


@dataclass(frozen=True)
class Claims:
    cost: Number | None = None
    optimal: bool = False
    lower_bound: Number | None = None
    answer: str | None = None
    """`yes` or `no`, for an instance that asks a question."""
    ratio: Number | None = None
    differential_ratio: Number | None = None

    def updated(self, later: Claims) -> Claims:
        """These claims, with those that `later` makes in their place."""
        made = {key: value for key, value in vars(later).items() if value is not None and value is not False}
        return replace(self, **made)

    def validate(self) -> None:
        if self.ratio is not None and self.ratio < 1:
            raise InputError(f"a ratio is at least 1; for {written(self.ratio)}, try --differential-ratio")
        if self.differential_ratio is not None and not 0 <= self.differential_ratio <= 1:
            raise InputError(f"a differential ratio is from 0 to 1, not {written(self.differential_ratio)}")


@dataclass(frozen=True)
class Result:
    """At most one of a schedule, a witness and a model, with what is claimed of it."""

    claims: Claims = Claims()
    slots: Slots | None = None
    witness: Witness = None
    """For a problem other than scheduling."""
    model: list[int] | None = None
    """Literals of the exported formula."""
    values: dict[str, int] | None = None
    """Constants of the exported SMT-LIB script."""
    fault: str | None = None
    """What is wrong and does not show in the slots."""
    place: str | None = None
    """Where it stands in an output of several results."""
    notes: tuple[str, ...] = ()
    shape: str | None = None
    """The shape that was told from the content, where others could have fitted."""
    scaled: bool = False
    """Whether its numbers are in the instance's whole weights, and not in the units of its file."""


class Ambiguous(InputError):
    """An output that makes different schedules in different formats."""


COST = (
    *("cost", "totalcost", "score", "xscore", "objective", "objectivevalue", "obj", "makespan"),
    *("bestcost", "bestscore", "xcost", "totalweight", "totallength"),
)
_LOWER_BOUND = ("lowerbound", "lb")
_OPTIMAL = ("optimal", "isoptimal", "provenoptimal", "provedoptimal", "optimality")
_RATIO = ("approximationratio", "standardratio")
_STATUS = ("status", "answer", "result", "solverstatus")
_PROVEN = Claims(optimal=True)
_STATUSES = {
    r"(found(an|the)?)?(prove[nd]|provably)?optim(al|um)(solution|schedule|colou?ring)?(found)?": _PROVEN,
    r"optimalityprove[nd]|(solved|proved|proven)(to)?optimal(ity|ly)": _PROVEN,
    r"yes|sat|satisfiable": Claims(answer="yes"),
    r"no|unsat|unsatisfiable|infeasible": Claims(answer="no"),
    r"feasible|satisfied|unknown|undecided|timeout|timelimit|(not|non|sub)optimal": Claims(),
}
_YES = ("true", "yes", "y", "1", "10", "x", "optimal", "proven", "proved")
_NO = ("false", "no", "n", "0", "00", "", "unknown", "feasible", "none", "na")


def status_claims(word: str) -> Claims | None:
    """What a status such as `OPTIMAL_SOLUTION` claims; None if it is no status."""
    spellings = re.sub(r"[\W_]", "", word.casefold()), heading(word)  # with what is in brackets, and without
    fitting = (
        claims for text in spellings for words, claims in _STATUSES.items() if re.fullmatch(words, text)
    )
    return next(fitting, None)


def field_claims(fields: Iterable[tuple[str, object]], *, comma_locale: bool = False) -> Claims:
    """The claims among the named values of a JSON object, a table's row or a line of text."""
    values = {heading(key): str(value).strip() for key, value in fields if value not in (None, "")}

    def amount(names: tuple[str, ...], what: str) -> Number | None:
        text = next((values[name] for name in names if name in values), None)
        return None if text is None else number(text, what, comma_locale=comma_locale)

    claims = Claims(
        cost=amount(COST, "the cost"),
        lower_bound=amount(_LOWER_BOUND, "the lower bound"),
        ratio=amount(_RATIO, "the ratio"),
        differential_ratio=amount(("differentialratio",), "the differential ratio"),
    )
    for name in _STATUS:
        claims = claims.updated(status_claims(values.get(name, "")) or Claims())
    for name in _OPTIMAL:
        if heading(values.get(name, "")) not in (*_YES, *_NO):
            raise InputError(f"{name} must be true or false, not {shown(values[name])}")
        claims = claims.updated(Claims(optimal=heading(values.get(name, "")) in _YES))
    return claims


def is_claim(key: str, value: object) -> bool:
    """Whether `field_claims` reads this field."""
    if isinstance(value, list | dict):
        return False
    if heading(key) in _STATUS:
        return status_claims(str(value)) is not None
    return heading(key) in (*COST, *_LOWER_BOUND, *_OPTIMAL, *_RATIO, "differentialratio")


_AMOUNT = r"[-+]?[0-9]+(?:[./][0-9]+)?(?:e[-+]?[0-9]+)?"
_STATED = re.compile(
    rf"\b(?P<optimal>optimal )?(?P<key>(?:total |best |x_)?(?:cost|score)|_?objective(?: value)?|makespan"
    rf"|lower[ _]bound|^o|^optimum)[ :=,;\t]*(?:is |of )?(?P<value>{_AMOUNT})"
)
_TELLING = re.compile(r"cost|score|objective|makespan|bound|optim|^o|sat|yes|no|feasible|undecided|time")
_FLAG = re.compile(r"\b(?:is_|proven )?optimal[ :=,;\t]+(true|false|yes|no|0|1)\b")


def line_claims(line: str) -> tuple[Claims, bool]:
    """The claims in a line such as `cost: 12 (optimal)`, and whether they are all that it says."""
    text = " ".join(line.lower().replace('"', "").split())[:1000]
    if not _TELLING.search(text):  # most lines of a log
        return Claims(), False
    claims = Claims()
    for found in _STATED.finditer(text):
        key = "cost" if found["key"] in ("o", "optimum") else found["key"]
        claims = claims.updated(field_claims([(key, found["value"])]))
        claims = claims.updated(Claims(optimal=bool(found["optimal"]) or found["key"] == "optimum"))
    rest = _STATED.sub("", text)
    claims = claims.updated(field_claims(("optimal", value) for value in _FLAG.findall(rest)))
    rest = re.sub(
        r"^s |\b(status|answer|result|with|(?:the )?(?:solution|schedule) is)\b", "", _FLAG.sub("", rest)
    )
    status = status_claims(rest)
    return claims.updated(status or Claims()), status is not None or not heading(rest)


def name_claims(name: str) -> Claims:
    """The cost in a file's name, as in `queen_score_215.csv`."""
    found = re.search(r"(?i)(?<![a-z])(?:score|cost)[_=-]([0-9]{1,99}(?:\.[0-9]+)?)(?![0-9a-z])", name)
    return Claims(number(found[1], "the cost") if found else None)
