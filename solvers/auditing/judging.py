"""From the results that an output holds to a finding on each."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ...formats.numbers import Number, written
from ...formats.outputs.result import Claims, Result
from ...problems import InputError, Instance
from ...problems.scheduling import Scheduling
from .bounds import Bounds, cost_of
from .faults import schedule_faults
from .findings import Finding, Judgment

_ROUNDING = Fraction(1, 10**6)
"""How far floating point may have moved a stated number from a whole one."""


@dataclass(frozen=True)
class Judge:
    instance: Instance
    bounds: Bounds
    scale: int = 1

    def findings(self, results: Sequence[Result]) -> tuple[Finding, ...]:
        """All witnesses come first, since one may refute another's claim without any search."""
        examined = [self._examine(result) for result in results]
        for finding in examined:
            if finding.feasible:
                self.bounds.offer(finding.witness, finding.cost)
        return tuple(
            replace(finding, claims=self._claims(result, finding))
            for result, finding in zip(results, examined, strict=True)
        )

    def _examine(self, result: Result) -> Finding:
        instance, witness = self.instance, result.witness
        faults, notes = [] if result.fault is None else [result.fault], list(result.notes)
        if result.slots is not None:
            witness = [jobs for jobs in result.slots.values() if jobs]
        try:
            cost = None if witness is None else cost_of(self.bounds.instance, witness)
        except InputError as error:
            found, hints = list[str](), list[str]()
            if isinstance(instance, Scheduling) and result.slots is not None:
                found, hints = schedule_faults(instance, result.slots)
            faults, notes = faults + (found or [str(error)]), notes + hints
        if faults or witness is None:
            return Finding(result.place, False if faults else None, None, tuple(faults), (), tuple(notes))
        claimed = result.claims.cost
        if cost is not None and claimed is not None and (stated := self._whole(claimed, result)) != cost:
            faults.append(f"the cost is {self._units(cost)}, not {self._units(stated)}")
        if cost is not None and instance.bound is not None and cost > instance.bound:
            excess = f"the cost is {self._units(cost)}, more than the bound {self._units(instance.bound)}"
            (notes if result.claims.answer == "no" else faults).append(excess)
        return Finding(result.place, True, cost, tuple(faults), (), tuple(notes), witness)

    def _whole(self, stated: Number, result: Result) -> Number:
        value = stated if result.scaled else stated * self.scale
        return round(value) if -_ROUNDING <= value - round(value) <= _ROUNDING else value

    def _units(self, cost: Number) -> str:
        return written(Fraction(cost) / self.scale)

    def _claims(self, result: Result, finding: Finding) -> tuple[Judgment, ...]:
        claims, found = result.claims, []
        claims.validate()
        if claims.cost is not None and self._whole(claims.cost, result) == finding.cost:
            stated = self._units(finding.cost or 0)
            found.append(Judgment("cost", "confirmed", f"the stated cost {stated} is confirmed"))
        if claims.answer == "no" or (claims.answer == "yes" and finding.feasible is None):
            found.append(self._answer(claims.answer))
        if not self.bounds.has_costs:
            if claims != Claims(answer=claims.answer):
                raise InputError(f"{self.instance.problem} has no cost, optimum or ratio to claim")
            return tuple(found)
        for claim, statement, least in self._least_optima(claims, finding.cost):
            if least is not None:
                found.append(self._at_least(claim, statement, least, finding.cost))
            elif finding.feasible is False:
                found.append(Judgment(claim, "refuted", f"{statement} is refuted: the solution is not valid"))
            else:
                raise InputError(f"{statement} is claimed, but the output holds no solution")
        if claims.lower_bound is not None:
            least = self._whole(claims.lower_bound, result)
            found.append(self._at_least("lower-bound", f"the lower bound {self._units(least)}", least, None))
        return tuple(found)

    def _least_optima(self, claims: Claims, cost: int | None) -> list[tuple[str, str, Number | None]]:
        """Each claim about a cost, in words, and the least optimum that makes it true."""
        found: list[tuple[str, str, Number | None]] = []
        if (ratio := claims.ratio) is not None:
            found.append(("ratio", f"the ratio {written(ratio)}", cost and Fraction(cost) / ratio))
        if (ratio := claims.differential_ratio) is not None:
            if not isinstance(self.instance, Scheduling):
                raise InputError("a differential ratio can be claimed only of a schedule")
            worst = sum(self.instance.weights)
            least = None if cost is None else ratio and worst - Fraction(worst - cost) / ratio
            found.append(("differential-ratio", f"the differential ratio {written(ratio)}", least))
        if claims.optimal:
            found.append(("optimal", "optimality", cost))
        return found

    def _at_least(self, claim: str, statement: str, least: Number, cost: int | None) -> Judgment:
        bounds, noun = self.bounds, "schedule" if isinstance(self.instance, Scheduling) else "cover"
        holds = bounds.at_least(math.ceil(least))
        proven = f"no {noun} costs less than {self._units(bounds.lower)} ({bounds.ground})"
        if holds:
            return Judgment(claim, "confirmed", f"{statement} is confirmed: {proven}")
        if holds is False:
            cheaper = f"a {noun} costs {self._units(bounds.upper or 0)}"
            return Judgment(claim, "refuted", f"{statement} is refuted: {cheaper}")
        gap = "" if cost is None else f", so the gap is at most {self._units(cost - bounds.lower)}"
        return Judgment(claim, "undecided", f"{statement} is undecided within the time limit: {proven}{gap}")

    def _answer(self, answer: str) -> Judgment:
        bounds, bound = self.bounds, self.instance.bound
        if bounds.has_costs and bound is None:
            raise InputError(f"the output answers {answer}, but the instance has no bound; give --bound")
        statement = f"the answer {answer}" + ("" if bound is None else f" for the bound {self._units(bound)}")
        is_no = bounds.at_least(bounds.above(self.instance))
        if is_no is None:
            return Judgment(
                answer, "undecided", f"{statement} has no proof, and is undecided in the time limit"
            )
        ground = f"there is no witness ({bounds.ground})" if is_no else "there is a witness"
        if not is_no and bounds.has_costs:
            ground += f" of cost {self._units(bounds.upper or 0)}"
        verdict = "confirmed" if is_no == (answer == "no") else "refuted"
        return Judgment(answer, verdict, f"{statement} is {verdict}: {ground}")
