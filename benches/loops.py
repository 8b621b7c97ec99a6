"""The workloads that a plain loop on FLINT does better than ore_algebra, and whether its answer agrees with ours."""

import operator
import re
import time
from collections.abc import Callable
from typing import Any

from sage.all__sagemath_symbolics import ZZ, PolynomialRing, sage_eval  # isort: skip
import flint

HEUN_SYMBOLS = "acduvp"
# Reading large fractions is slow, so the terms are compared modulo a prime, at these values of the symbols.
PRIME = 2**61 - 1
VALUES = {name: 1_000_003 * (i + 2) ** 5 for i, name in enumerate("q" + HEUN_SYMBOLS)}
OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": lambda base, exponent: base ** int(exponent),
}
Series = list[tuple[Any, Any]]


def q_series(text: str, count: int) -> list[Series]:
    """The series that start at x^0 and x^1, by the induced recurrence, in Sage's fractions of FLINT's polynomials."""
    q = PolynomialRing(ZZ, "q").fraction_field().gen()
    ring = PolynomialRing(q.parent(), "x")
    rows = sage_eval(text, locals={"q": q, "x": ring.gen(), "Q": PolynomialRing(ring, "Q").gen()}).list()
    degree = max(row.degree() for row in rows)

    def weight(i: int, n: int) -> Any:
        return sum(row[i] * q ** (j * n) for j, row in enumerate(rows))

    def unroll(start: int) -> Series:
        terms = {start: q**0}
        for n in range(start + 1, start + count):
            known = sum(weight(i, n - i) * terms.get(n - i, 0) for i in range(1, degree + 1))
            terms[n] = -known / (weight(0, n) or 1)
        return [(term.numerator(), term.denominator()) for term in terms.values()]

    return [unroll(start) for start in (0, 1)]


def heun_series(count: int) -> list[Series]:
    """Numerators over the known denominators n!·a^n·(c)_n, each then reduced."""
    a, c, d, u, v, p = flint.fmpz_mpoly_ctx.get(tuple(HEUN_SYMBOLS), "lex").gens()
    before, last, denominator, terms = 0 * a, a**0, a**0, [(a**0, a**0)]
    for n in range(count - 1):
        middle = n * ((n - 1 + c) * (1 + a) + a * d + u + v + 1 - c - d) + p
        before, last = last, middle * last - (n - 1 + u) * (n - 1 + v) * a * n * (n - 1 + c) * before
        denominator *= a * (n + 1) * (n + c)
        common = last.gcd(denominator)
        terms.append((last / common, denominator / common))
    return [terms]


class Loop:
    def __init__(self, name: str, args: list[str], texts: list[str]) -> None:
        self.in_q, self.operator, self.count = name == "series-q", texts[0], int(args[2])
        self.symbols = "q" if self.in_q else HEUN_SYMBOLS
        self.result: list[Series] = []

    def run(self) -> float:
        started = time.perf_counter()
        self.result = q_series(self.operator, self.count) if self.in_q else heun_series(self.count)
        return time.perf_counter() - started

    def verdict(self, ours: dict[str, Any]) -> str:
        point = [VALUES[name] for name in self.symbols]
        theirs = [[flint.nmod(int(a(*point)), PRIME) / int(b(*point)) for a, b in series] for series in self.result]
        own = [[value(text) for text in series["coefficients"]] for series in ours["solutions"]]
        return "agree" if own == theirs else "DIFFER"


def value(text: str) -> Any:
    """Python's compiler cannot take a sum of thousands of terms, so the text is evaluated with two stacks."""
    precedence = {"(": 0, "+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
    operands: list[Any] = []
    signs: list[str] = []

    def reduce(least: int) -> None:
        while signs and precedence[signs[-1]] >= least:
            sign, right, left = signs.pop(), operands.pop(), operands.pop()
            operands.append(OPERATIONS[sign](left, right))

    for token in re.findall(r"\w+|\S", re.sub(r"(^|\()-", r"\g<1>0-", text)):
        if token == ")":
            reduce(1)
            signs.pop()
        elif token in precedence:
            reduce(precedence[token] or 4)
            signs.append(token)
        else:
            operands.append(flint.nmod(VALUES.get(token) or int(token), PRIME))
    reduce(1)
    return operands[0]
