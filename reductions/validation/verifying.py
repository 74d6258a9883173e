"""`verify`: certified checks on sources first, and then the symbolic proofs."""

from __future__ import annotations

import base64
import json
import math
import os
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from typing import Any

from ...formats import read_instance
from ...problems.errors import InputError, integer, shown
from ...problems.instance import Instance, Json, Witness
from ...solvers.child import ChildCrashed
from ...solvers.executor import Executor
from ..reduction import Attempt, Reduction
from ..references import Named, command_name, look_up, look_up_one, reference_to
from ..registry import PAPER
from . import tasks
from .instance_check import KINDS, InstanceCheck, check_instance
from .result import STRENGTHS, Result, Verification
from .shrinking import shrink
from .sources.draft import Draft
from .sources.enumeration import extent
from .sources.family import family_of
from .trial import ENOUGH, Trial

TIME_LIMIT = 120
SAMPLES = 200

_CHECKER = "slotproof's checker, and the CNF encodings of the two problems"
_GRACE = 10
"""The seconds by which a proof may overrun before its process is ended."""


def verify(reduction: Named, **options: Any) -> Result:
    """Validate one reduction: itself, its name, or the path of a Python file. See `verify_all`.

    >>> verify("prext-to-tss-printed").counterexample.fault.text
    'a YES becomes a NO'
    """
    seconds = _checked_limit(options.get("time_limit", TIME_LIMIT))
    return verify_all(look_up_one(reduction, seconds), **options).results[0]


def assert_holds(reduction: Named, **options: Any) -> None:
    """For a test suite: raise AssertionError, with the counterexample, unless all that is named holds."""
    __tracebackhide__ = True  # pytest then points at the caller
    failed = [result for result in verify_all(reduction, **options).results if result.verdict != "holds"]
    if failed:
        raise AssertionError("\n".join(map(str, failed)))


def verify_all(
    *reductions: Named,
    instance: Instance | str | os.PathLike[str] | None = None,
    witness: Witness = None,
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    size: int | None = None,
    samples: int = SAMPLES,
    executor: Executor | None = None,
    proofs: bool = True,
    files: bool = False,
    progress: Callable[[str, float], None] = lambda text, share: None,
) -> Verification:
    """Validate reductions; by default, the paper's five. A file stands for all of its reductions.

    With `instance`, only that source is checked, and `witness` is among those that go through the maps.
    Otherwise the aim is `samples` sources of each answer, and with `size` a proof or an enumeration up to
    so many items of each kind. `time_limit` is in seconds, for each reduction. Without `proofs` the
    symbolic ones are left out; with `files`, their queries are kept for `Result.save`.
    """
    started, time_limit = time.monotonic(), _checked_limit(time_limit)
    seed, samples = integer(seed, "the seed"), integer(samples, "the number of samples", ENOUGH)
    if size is not None and instance is not None:
        raise InputError("a size is for all instances, so it does not go with one instance")
    if size is not None:
        integer(size, "the size", 1)
    if witness is not None and instance is None:
        raise InputError("a witness needs the instance that it belongs to")
    found = [reduction for named in reductions or PAPER for reduction in look_up(named, time_limit)]
    if instance is not None:
        source = instance if isinstance(instance, Instance) else read_instance(instance)
        results = [_on_instance(reduction, source, witness, seed, time_limit) for reduction in found]
        return Verification(results, time.monotonic() - started)
    executor = executor or Executor()
    portable = executor.scheduler is not None or executor.journal is not None
    with ExitStack() as stack:
        references = [stack.enter_context(reference_to(reduction, portable)) for reduction in found]
        runs = []
        for number, (reduction, reference) in enumerate(zip(found, references, strict=True)):
            progress(f"{reduction.name}: checking sources", 0.7 * number / len(found))
            trial = Trial(reference, executor, seed, samples, time_limit, time.monotonic() + time_limit)
            runs.append(_Run(reduction, trial, size, proofs and _has_proofs(reduction)))
            runs[-1].try_sources()
        waiting = [run for run in runs if run.proofs and run.trial.finding is None and run.stopped is None]
        if waiting:
            _prove(waiting, executor, files, progress)
        return Verification([run.result() for run in runs], time.monotonic() - started)


def _has_proofs(reduction: Reduction) -> bool:
    return type(reduction).attempts is not Reduction.attempts


def _checked_limit(seconds: object) -> float:
    if not (isinstance(seconds, int | float) and 0 < seconds < math.inf):
        raise InputError(f"the time limit must be a positive number of seconds, not {shown(seconds)}")
    return float(seconds)


def _prove(
    runs: Sequence[_Run], executor: Executor, files: bool, progress: Callable[[str, float], None]
) -> None:
    """One task for each reduction, side by side. Each has the time that its sources left it."""
    seconds = {run.reduction.name: max(run.trial.time_limit - run.seconds, 0.001) for run in runs}
    waiting = [
        run.trial.task("prove", size=run.size, seed=run.trial.seed, files=files, seconds=run.trial.time_limit)
        for run in runs
    ]
    deadline = time.monotonic() + sum(seconds.values()) + _GRACE
    with suppress(TimeoutError), closing(tasks.run_all(executor, waiting, deadline, seconds)) as results:
        for number, run in enumerate(runs):
            progress(f"{run.reduction.name}: proving", 0.7 + 0.3 * number / len(runs))
            started = time.monotonic()
            run.attempts = next(results)
            run.seconds += time.monotonic() - started


class _Run:
    """One reduction's way to its result."""

    def __init__(self, reduction: Reduction, trial: Trial, size: int | None, proofs: bool) -> None:
        self.reduction, self.trial, self.size, self.proofs = reduction, trial, size, proofs
        self.attempts: list[Json] = []
        self.stopped: str | None = None
        """Why the trial was cut short."""
        self.seconds = 0.0

    def try_sources(self) -> None:
        trial, started, afresh = self.trial, time.monotonic(), False
        try:
            trial.enumerate(None if self.proofs else self.size)
            if not trial.is_over:
                earlier = trial.finding
                trial.sample()
                afresh = trial.finding is not earlier
        except TimeoutError:
            self.stopped = f"the time limit of {trial.time_limit:g} s was reached"
        except ChildCrashed as error:
            self.stopped = str(error)
        if trial.finding is not None and trial.finding["kind"]:
            trial.finding = trial.shrink(trial.finding, afresh)
        self.seconds = time.monotonic() - started

    def result(self) -> Result:
        trial, started = self.trial, time.monotonic()
        finding, evidence = trial.finding, self._evidence()
        for suspect in (attempt["suspect"] for attempt in self.attempts if attempt["suspect"]):
            if suspect["kind"] or suspect["undecided"]:
                finding = trial.shrink(suspect, True) if suspect["kind"] else suspect
        result = _undecided(self.reduction, trial.counts, trial.seed, evidence)
        if finding is not None and finding["kind"]:
            result = self._confirmed(result, finding)
        elif finding is not None:
            source = self._source(finding).to_json()
            result = replace(result, reason=f"{finding['undecided']}, on the source {json.dumps(source)}")
        elif missing := self._missing(evidence):
            result = replace(result, reason=missing)
        else:
            best = max((step for step in evidence if step.proved), key=lambda s: STRENGTHS.index(s.strength))
            result = replace(result, verdict="holds", strength=best.strength, reason=best.text)
        return replace(result, seconds=self.seconds + time.monotonic() - started)

    def _source(self, finding: Json) -> Instance:
        family = family_of(self.reduction)
        return family.problem.instance(Draft.from_json(family.vocabulary, finding["draft"]).structure())

    def _confirmed(self, result: Result, finding: Json) -> Result:
        """A worker's or a journal's word is not enough for a counterexample."""
        source, given = self._source(finding), [finding["witness"]]
        check = check_instance(
            self.reduction,
            source,
            seed=self.trial.seed,
            deadline=time.monotonic() + self.trial.time_limit,
            source_witnesses=given,
            target_witnesses=given,
            smt_seconds=5,
        )
        if check.fault is None or check.alarming:
            cause = check.undecided or "does the reduction give the same target each time?"
            reason = f"a fault was seen on {json.dumps(source.to_json())} and not confirmed: {cause}"
            return replace(result, reason=reason)
        return _refuted(result, check)

    def _evidence(self) -> list[Attempt]:
        trial, found = self.trial, []
        if trial.finding is None:
            yes, no = trial.counts["yes"], trial.counts["no"]
            text = f"{yes} YES and {no} NO sources passed" + (
                f" before {self.stopped}" if self.stopped else ""
            )
            found.append(Attempt("sampled", min(yes, no) >= ENOUGH, text, (_CHECKER,)))
            yes, no = trial.enumerated["yes"], trial.enumerated["no"]
            if yes and no:  # a range with one answer says next to nothing
                covered = extent(family_of(self.reduction), trial.size)
                text = f"every source passed that has {covered} ({yes} YES and {no} NO, up to isomorphism)"
                trusted = _CHECKER, "the enumeration", "that the order and the names of items do not matter"
                found.append(Attempt("bounded", True, text, trusted))
        for data in self.attempts:
            files = {name: base64.b64decode(text) for name, text in data["files"].items()}
            lists = (tuple(data[key]) for key in ("trusted", "obligations", "lemmas"))
            text = data["text"] + (
                "; but the source that it suspects passed its check"
                if data["suspect"] and not (data["suspect"]["kind"] or data["suspect"]["undecided"])
                else ""
            )
            found.append(replace(Attempt(data["strength"], data["proved"], text, *lists), files=files))
        return found

    def _missing(self, evidence: Sequence[Attempt]) -> str | None:
        """What keeps a run without a fault from holding."""
        trial = self.trial
        yes, no = trial.counts["yes"], trial.counts["no"]
        met = f"{yes} YES and {no} NO sources were checked" + (
            f" before {self.stopped}" if self.stopped else ""
        )
        if not (yes and no):
            return f"{met}: a run has to meet both answers"
        if self.size is not None and trial.size < self.size and not any(a["proved"] for a in self.attempts):
            return f"the size {self.size} was not reached; {met}"
        proved = any(a["proved"] for a in self.attempts) or (
            self.stopped is None and any(s.proved for s in evidence)
        )
        return None if proved or min(yes, no) >= ENOUGH else f"{met}, and each answer needs {ENOUGH}"


def _undecided(reduction: Reduction, counts: Counter[str], seed: int, evidence: Sequence[Attempt]) -> Result:
    names = reduction.name, reduction.summary, reduction.source.name, reduction.target.name
    numbers = {key: counts[key] for key in ("yes", "no", "undecided", "second_opinions", "witnesses")}
    return Result(
        *names,
        "undecided",
        "",
        None,
        **numbers,
        evidence=tuple(evidence),
        seed=seed,
        command_name=command_name(reduction),
    )


def _refuted(result: Result, check: InstanceCheck) -> Result:
    reason = "" if check.fault is None else f"{KINDS[check.fault.kind]}: {check.fault.text}"
    return replace(result, verdict="refuted", strength="instance", reason=reason, counterexample=check)


def _on_instance(
    reduction: Reduction, source: Instance, witness: Witness, seed: int, seconds: float
) -> Result:
    started = time.monotonic()
    deadline, given = started + seconds, [witness]
    check = check_instance(
        reduction, source, seed=seed, deadline=deadline, source_witnesses=given, target_witnesses=given
    )
    result = _undecided(reduction, Counter() if check.fault else tasks.counts_of(check), seed, ())
    if check.alarming or check.verdict == "undecided":
        result = replace(result, reason=str(check.undecided))
    elif check.fault is not None:
        until = time.monotonic() + min(seconds / 3, 10)
        small = shrink(
            reduction, source, seed=seed, deadline=until, witness=check.fault.witness, afresh=False
        )
        result = _refuted(result, small if small.fault and small.source != source else check)
    else:
        text = f"the source and the target are both a {str(check.source_answer).upper()}"
        for side, opinion in check.second_opinions.items():
            text += f"; z3's second opinion on the {side} ran out of time" if opinion != "agrees" else ""
        evidence = (Attempt("instance", True, text, (_CHECKER,)),)
        result = replace(result, verdict="holds", strength="instance", reason=text, evidence=evidence)
    return replace(result, seconds=time.monotonic() - started)
