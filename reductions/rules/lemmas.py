"""The facts about finite sets that the all-size proofs use, each proved by induction.

The items are the numbers below n, and a sum is defined by recursion on n. `counting` and `smtlib` use
instances of these statements.
"""

from __future__ import annotations

from collections.abc import Iterator

_SUM = """
(define-sort Table () (Array Int Int))
(declare-fun sum (Table Int) Int)
(define-fun sum-starts ((f Table)) Bool (= (sum f 0) 0))
(define-fun sum-steps ((f Table) (n Int)) Bool (= (sum f (+ n 1)) (+ (sum f n) (select f n))))
(declare-const f Table)
"""

_STATEMENTS = {
    "linearity": "the sum of a f + b g is a times the sum of f plus b times the sum of g",
    "update": "changing one summand changes the sum by as much",
    "points": "where no other summand is negative, a sum is at least its summands at {} given items",
    "injection": "a sum of nonnegative summands is at least the sum over the values of a one-to-one map, "
    "plus any summand that the map misses",
    "maximum": "finitely many numbers have a largest",
    "minimum": "if some item meets a condition, a first one does",
}


def statement(name: str) -> str:
    """A lemma in words."""
    family, _, count = name.partition("-")
    return f"{name}: {_STATEMENTS[family].format(count)}"


def with_prerequisites(names: list[str]) -> list[str]:
    """The lemmas, after those that they or their uses rest on."""
    needed = set(names) | ({"update", "points-0", "points-1"} if "injection" in names else set())
    needed |= {"linearity"} if any(name.startswith("points") for name in needed) else set()
    return sorted(needed, key=lambda name: ([*_STATEMENTS].index(name.partition("-")[0]), name))


def queries(name: str) -> Iterator[tuple[str, str]]:
    """Named SMT-LIB scripts. The lemma holds if all are unsatisfiable."""
    family, _, count = name.partition("-")
    if family == "points":
        yield from _points(int(count))
    else:
        yield from {"linearity": _linearity, "update": _update, "injection": _injection}.get(
            family, _maximum if family == "maximum" else _minimum
        )()


def _induction(setting: str, start: str, step: str, claim: str) -> Iterator[tuple[str, str]]:
    """`start` and `step` are the two equations of the recursive definitions, the second at n."""
    head = f"{setting}\n(define-fun claim ((n Int)) Bool {claim})"
    yield "base", _query(head, start, "(not (claim 0))")
    yield (
        "step",
        _query(f"{head}\n(declare-const n Int)", "(>= n 0)", step, "(claim n)", "(not (claim (+ n 1)))"),
    )


def _query(setting: str, *assertions: str) -> str:
    return "\n".join(
        ["(set-logic ALL)", setting.strip(), *(f"(assert {a})" for a in assertions), "(check-sat)\n"]
    )


def _linearity() -> Iterator[tuple[str, str]]:
    setting = """(declare-const g Table) (declare-const h Table) (declare-const a Int) (declare-const b Int)
(assert (forall ((i Int)) (= (select h i) (+ (* a (select f i)) (* b (select g i))))))"""
    return _induction(
        _SUM + setting,
        "(and (sum-starts f) (sum-starts g) (sum-starts h))",
        "(and (sum-steps f n) (sum-steps g n) (sum-steps h n))",
        "(= (sum h n) (+ (* a (sum f n)) (* b (sum g n))))",
    )


def _updated(f: str, p: str, v: str, n: str) -> str:
    change = f"(ite (and (<= 0 {p}) (< {p} {n})) (- {v} (select {f} {p})) 0)"
    return f"(= (sum (store {f} {p} {v}) {n}) (+ (sum {f} {n}) {change}))"


def _update() -> Iterator[tuple[str, str]]:
    return _induction(
        _SUM + "(declare-const p Int) (declare-const v Int)",
        "(and (sum-starts f) (sum-starts (store f p v)))",
        "(and (sum-steps f n) (sum-steps (store f p v) n))",
        _updated("f", "p", "v", "n"),
    )


def _above_points(f: str, points: list[str], n: str) -> str:
    apart = [" ".join(f"(distinct {p} {q})" for q in points[:i]) for i, p in enumerate(points)]
    once = [
        f"(ite (and (<= 0 {p}) (< {p} {n}) {a}) (select {f} {p}) 0)"
        for p, a in zip(points, apart, strict=True)
    ]
    other = f"(and (<= 0 i) (< i {n}) {' '.join(f'(distinct i {p})' for p in points)})"
    nonnegative = f"(forall ((i Int)) (=> {other} (>= (select {f} i) 0)))"
    return f"(=> {nonnegative} (>= (sum {f} {n}) (+ 0 0 {' '.join(once)})))"


def _points(count: int) -> Iterator[tuple[str, str]]:
    points = [f"p{i}" for i in range(count)]
    setting = " ".join(f"(declare-const {p} Int)" for p in points)
    return _induction(_SUM + setting, "(sum-starts f)", "(sum-steps f n)", _above_points("f", points, "n"))


def _injection() -> Iterator[tuple[str, str]]:
    """`rest` is f with zeros at the first n values of the map, and `taken` is what they have replaced."""
    setting = """(declare-const size Int) (declare-const count Int)
(declare-fun defined (Int) Bool) (declare-fun image (Int) Int)
(declare-fun rest (Int) Table) (declare-fun taken (Int) Int)
(define-fun maps ((i Int) (n Int)) Bool (and (<= 0 i) (< i n) (< i count) (defined i)))
(assert (forall ((i Int)) (=> (maps i count) (and (<= 0 (image i)) (< (image i) size)))))
(assert (forall ((i Int) (j Int)) (=> (and (maps i count) (maps j count) (= (image i) (image j))) (= i j))))
(assert (forall ((s Int)) (=> (and (<= 0 s) (< s size)) (>= (select f s) 0))))"""
    step = f"""(and (= (rest (+ n 1)) (ite (maps n count) (store (rest n) (image n) 0) (rest n)))
  (= (taken (+ n 1)) (+ (taken n) (ite (maps n count) (select f (image n)) 0)))
  {_updated("(rest n)", "(image n)", "0", "size")})"""
    claim = """(and (= (sum f size) (+ (taken n) (sum (rest n) size)))
  (forall ((s Int)) (or (= (select (rest n) s) (select f s))
    (and (= (select (rest n) s) 0) (exists ((i Int)) (and (maps i n) (= (image i) s)))))))"""
    yield from _induction(_SUM + setting, "(and (= (rest 0) f) (= (taken 0) 0))", step, claim)
    missed = "(and (<= 0 p) (< p size) (forall ((i Int)) (=> (maps i count) (distinct (image i) p))))"
    yield (
        "conclusion",
        _query(
            f"{_SUM}{setting}\n(define-fun claim ((n Int)) Bool {claim})\n(declare-const p Int)",
            "(claim count)",
            _above_points("(rest count)", [], "size"),
            _above_points("(rest count)", ["p"], "size"),
            f"(< (sum f size) (+ (taken count) (ite {missed} (select f p) 0)))",
        ),
    )


def _maximum() -> Iterator[tuple[str, str]]:
    return _induction(
        "(declare-fun meets (Int) Bool) (declare-fun f (Int) Int) (declare-fun most (Int) Int)",
        "(= (most 0) 0)",
        "(= (most (+ n 1)) (ite (and (meets n) (> (f n) (most n))) (f n) (most n)))",
        """(and (>= (most n) 0) (forall ((i Int)) (=> (and (<= 0 i) (< i n) (meets i)) (<= (f i) (most n))))
  (or (= (most n) 0) (exists ((i Int)) (and (<= 0 i) (< i n) (meets i) (= (f i) (most n))))))""",
    )


def _minimum() -> Iterator[tuple[str, str]]:
    return _induction(
        "(declare-fun meets (Int) Bool) (declare-fun least (Int) Int)",
        "(= (least 0) 0)",
        "(= (least (+ n 1)) (ite (< (least n) n) (least n) (ite (meets n) n (+ n 1))))",
        """(and (<= 0 (least n)) (<= (least n) n) (=> (< (least n) n) (meets (least n)))
  (forall ((i Int)) (=> (and (<= 0 i) (< i n) (meets i)) (<= (least n) i))))""",
    )
