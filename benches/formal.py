"""Whether formal solutions from ore_algebra agree with ours. It prints algebraic numbers as decimals."""

import re
from typing import Any, NamedTuple

from sage.all__sagemath_symbolics import QQ, SR, ComplexField, PolynomialRing, sage_eval

NUMBERS = ComplexField(200)
RING = PolynomialRing(NUMBERS, "t, logarithm")
TOLERANCE = 1e-9


class Solution(NamedTuple):
    """The exponential part at x = 2, and the coefficient for each power of the local variable and its logarithm."""

    exponential: Any
    terms: dict[tuple[Any, int], Any]
    precision: Any


def of_ours(solution: dict[str, Any], direction: int) -> Solution:
    power, rows = QQ(solution["power"]) * direction, solution["coefficients"]
    terms = {(power + m, j): NUMBERS(SR(c)) for m, row in enumerate(rows) for j, c in enumerate(row)}
    return Solution(NUMBERS(SR(solution["exponential"]).subs(x=2)), terms, power + len(rows))


def of_theirs(series: Any, direction: int) -> Solution:
    """The only algebraic number with a name in the workloads is i."""
    t, logarithm = RING.gens()
    if direction > 0:
        power, text = QQ(series.initial_exponent()), str(series.tail())
        exponential = SR(str(series.exponential_part()).replace("a_0", "I")).subs(x=2) / QQ(2) ** power
    else:
        power, text = -QQ(series.leading_exponent()), str(series).rpartition("*(")[2][:-1]
        exponential = series.exponential_part() ** 2
    text = re.sub(r" \+ O\(x\^(\d+|\(-\d+\))\)|\?", "", text).replace("log(x)", "logarithm")
    text = re.sub(r"x\^\(-(\d+)\)", r"x^\1", text)
    tail = RING(sage_eval(text, locals={"x": t, "logarithm": logarithm, "a_0": NUMBERS.gen()}))
    terms = {(power + m, int(j)): c for (m, j), c in tail.dict().items()}
    return Solution(NUMBERS(exponential), terms, power + tail.degree(t) + 1)


def is_combination(theirs: Solution, ours: list[Solution]) -> bool:
    """It must be the combination of ours that its coefficients at our first terms dictate."""
    alike = [own for own in ours if abs(own.exponential / theirs.exponential - 1) < TOLERANCE]
    weights = [theirs.terms.get(min(own.terms, key=lambda key: (key[0], -key[1])), 0) for own in alike]
    precision = min(solution.precision for solution in [theirs, *alike])

    def agrees_at(key: tuple[Any, int]) -> bool:
        parts = [weight * own.terms.get(key, 0) for weight, own in zip(weights, alike)] + [-theirs.terms.get(key, 0)]
        return bool(abs(sum(parts)) <= TOLERANCE * sum(abs(part) for part in parts))

    return all(agrees_at(key) for solution in [theirs, *alike] for key in solution.terms if key[0] < precision)


def same_solutions(answer: dict[str, Any], theirs: list[Any]) -> bool:
    direction = -1 if answer["point"] == "infinity" else 1
    ours = [of_ours(solution, direction) for solution in answer["solutions"]]
    return bool(theirs) and all(is_combination(of_theirs(series, direction), ours) for series in theirs)
