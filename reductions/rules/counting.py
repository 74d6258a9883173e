"""Instances of the lemmas on finite sums, chosen from the comparisons that a query makes.

A comparison of sums over one sort is a comparison of one sum with a number, by linearity. What its
summand does at each item then bounds it. `lemmas` proves the general statements.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, islice, product
from typing import NamedTuple

from ...problems.logic.binders import every, kind_of, opened, some, total
from ...problems.logic.terms import (
    INT,
    TRUE,
    Sort,
    Term,
    added,
    all_of,
    any_of,
    cases,
    lift,
    multiplied,
    substituted,
)

_MOST_FORMS = 12


class Fact(NamedTuple):
    """It holds for some values of the `witnesses`, whatever the values of its other variables."""

    lemma: str
    term: Term
    witnesses: tuple[Term, ...] = ()


@dataclass(frozen=True, eq=False)
class Form:
    """A linear combination of sums over one sort: each sum with its coefficient."""

    sort: Sort
    parts: dict[Term, Term]

    @property
    def value(self) -> Term:
        return added(*(coefficient * part for part, coefficient in self.parts.items()))

    def at(self, item: Term) -> Term:
        """The summand of the one sum that equals the combination."""
        summands = []
        for part, coefficient in self.parts.items():
            (x, *inner), condition, value = opened(part)
            summands.append(coefficient * substituted(total(*inner, value, when=condition), {x: item}))
        return added(*summands)

    def times(self, sign: int) -> Form:
        return Form(self.sort, {part: coefficient * sign for part, coefficient in self.parts.items()})

    def plus(self, other: Form) -> Form:
        return Form(self.sort, _merged([self.parts, other.parts]))

    @property
    def key(self) -> frozenset[tuple[int, int]]:
        return frozenset((id(part), id(coefficient)) for part, coefficient in self.parts.items())


def forms(terms: Sequence[Term], fixed: Sequence[Sort]) -> list[Form]:
    """The combinations of sums that these terms may bound from above. The lemmas bound them from below."""
    found = []
    for term, sign in _signed_subterms(terms):
        if term.op in ("equal", "at most") and term.parts[0].sort is INT:
            for parts in _linear(term.parts[0] - term.parts[1]):
                for sort in dict.fromkeys(map(_range, parts)):
                    form = Form(sort, {s: c for s, c in parts.items() if _range(s) is sort})
                    found += [form.times(sign), *([form.times(-sign)] if term.op == "equal" else [])]
    return distinct([form for form in found if form.sort not in fixed])


def _signed_subterms(terms: Sequence[Term]) -> Iterator[tuple[Term, int]]:
    """Each subterm, with 1 if it may be asserted and with -1 if it may be denied."""
    waiting, seen = [(term, 1) for term in reversed(terms)], set()
    while waiting:
        term, sign = waiting.pop()
        if (id(term), sign) in seen:
            continue
        seen.add((id(term), sign))
        yield term, sign
        if term.op in ("and", "or", "not"):
            waiting += [(part, -sign if term.op == "not" else sign) for part in term.parts]
        elif kind_of(term) == "some":
            waiting.append((opened(term)[1], sign))
        else:
            waiting += product([*term.parts, *(opened(term)[1:] if kind_of(term) else ())], (1, -1))


def distinct(found: Sequence[Form]) -> list[Form]:
    return list({form.key: form for form in found if form.parts}.values())


def at_items(found: Sequence[Form], items: Sequence[Term]) -> list[Form]:
    """The forms with these unknown items in place of their other variables, in each way."""
    result = []
    for form in found:
        variables = [x for x in form.value.free if x not in set(items)]
        for chosen in islice(
            product(*([y for y in items if y.sort is x.sort] for x in variables)), _MOST_FORMS
        ):
            at = dict(zip(variables, chosen, strict=True))
            pieces = [{substituted(s, at): substituted(c, at)} for s, c in form.parts.items()]
            result.append(Form(form.sort, _merged(pieces)))
    return distinct(result)


def combined(found: Sequence[Form], others: Sequence[Form]) -> list[Form]:
    """The sums of a form and another one."""
    return distinct([a.plus(b) for a, b in product(found, others) if a.sort is b.sort and a is not b])


def least_terms(form: Form, points: Sequence[Term]) -> Fact:
    """If no other summand is negative, the sum is at least its summands at these items."""
    other = form.sort.variable()
    negative = all_of(form.at(other) < 0, *(other != point for point in points))
    holds = _has(form.sort) >> (negative | _bounded(form, points))
    return Fact(f"points-{len(points)}", holds, (other,))


def any_terms(form: Form, count: int) -> Fact:
    """If no summand is negative, the sum is at least its summands at any `count` items."""
    other, points = form.sort.variable(), form.sort.variables(count)
    bounded = every(*points, _bounded(form, points))
    return Fact(f"points-{count}", _has(form.sort) & (form.at(other) < 0) | bounded, (other,))


def small_counts(form: Form, count: int) -> Fact:
    """`any_terms`, for all values of the form's variables."""
    other, points = form.sort.variable(), form.sort.variables(count)
    apart = all_of(*(p != q for p, q in combinations(points, 2)), *(form.at(p) >= 1 for p in points))
    negative = some(other, form.at(other) < 0)
    return Fact(
        f"points-{count}", every(*form.value.free, negative | (some(*points, apart) >> (form.value >= count)))
    )


def pulled_back(form: Form, image: Term, there: Term) -> tuple[Term, Fact]:
    """The sum of the summands at the values of a function; if that is one-to-one, it is the smaller."""
    (x,), (other, point) = image.free, form.sort.variables(2)
    y = x.sort.variable()
    collides = some(
        x, y, (x != y) & there & substituted(there, {x: y}) & (image == substituted(image, {x: y}))
    )
    smaller = total(x, form.at(image), when=there)
    missed = every(point, some(x, there & (image == point)) | (form.value >= smaller + form.at(point)))
    holds = any_of(collides, _has(form.sort) & (form.at(other) < 0), missed & (form.value >= smaller))
    return smaller, Fact("injection", holds, (other,))


def _bounded(form: Form, points: Sequence[Term]) -> Term:
    once = (cases((all_of(*(p != q for q in points[:i])), form.at(p)), 0) for i, p in enumerate(points))
    return form.value >= added(*once)


def _has(sort: Sort) -> Term:
    return some(sort.variable(), TRUE)


def _range(part: Term) -> Sort:
    sort: Sort = part.data.binder.variables[0].sort
    return sort


def _merged(pieces: Sequence[dict[Term, Term]]) -> dict[Term, Term]:
    parts: dict[Term, Term] = {}
    for piece in pieces:
        for part, coefficient in piece.items():
            parts[part] = coefficient + parts.get(part, 0)
    return {part: coefficient for part, coefficient in parts.items() if coefficient is not lift(0)}


@cache
def _linear(term: Term) -> list[dict[Term, Term]]:
    """The sums in an integer term with their coefficients, once for each way through its cases."""
    found: Iterable[dict[Term, Term]] = [{}]
    if kind_of(term) == "total":
        found = [{term: lift(1)}]
    elif term.op == "add":
        found = map(_merged, product(*map(_linear, term.parts)))
    elif term.op == "if":
        found = [*_linear(term.parts[1]), *_linear(term.parts[2])]
    elif term.op == "multiply" and (places := [i for i, p in enumerate(term.parts) if any(_linear(p))]):
        found = [
            {s: multiplied(c, *term.parts[:i], *term.parts[i + 1 :]) for s, c in parts.items()}
            for i in places
            for parts in _linear(term.parts[i])
        ]
    ways = {tuple(map(id, (*parts, *parts.values()))): parts for parts in islice(found, _MOST_FORMS)}
    return list(ways.values())
