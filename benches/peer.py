"""One workload in ore_algebra, through its public calls, and whether its answer agrees with ours."""

import re
import time
from collections.abc import Callable
from typing import Any

from sage.all__sagemath_symbolics import QQ, ZZ, PolynomialRing, matrix, sage_eval, vector  # isort: skip
from formal import same_solutions
from ore_algebra import OreAlgebra, guess
from ore_algebra.ore_algebra import OreAlgebra_generic

# ore_algebra is faster over ZZ on the others.
FASTER_OVER_Q = {"polynomial-charlier", "lclm-d", "nth-motzkin"} | {
    f"{job}-{algebra}" for job in ("asymptotics", "symmetric") for algebra in "ds"
}
TERM = re.compile(r" (?=[+-] )")


def retried(method: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def twice(owner: Any) -> Any:
        try:
            return method(owner)
        except NotImplementedError:
            return method(owner)

    return twice


def binomial_telescoper(power: int) -> Callable[[], Any]:
    """For a power of binomial(n, k), without the certificate."""
    # Where Singular is installed, the first call asks it for a ring that it lacks. The second gives a generic one.
    OreAlgebra_generic.associated_commutative_algebra = retried(OreAlgebra_generic.associated_commutative_algebra)
    ring = ZZ["n", "k"]
    (n, k), algebra = ring.gens(), OreAlgebra(ring, "Sn", "Sk")
    in_n, in_k = algebra.gens()
    operators = [(n + 1 - k) ** power * in_n - (n + 1) ** power, (k + 1) ** power * in_k - (n - k) ** power]
    return lambda: algebra.ideal(operators).ct(in_k - 1, certificates=False)[0]


class Peer:
    def __init__(self, name: str, args: list[str], texts: list[str]) -> None:
        is_guess = args[0] == "guess"
        has_operators = not is_guess and args[0] != "telescope"
        letter = next(c for c in texts[0] if c in "DSQ") if has_operators else "D" if "differential" in args else "S"
        base = QQ if name in FASTER_OVER_Q else ZZ
        symbols = sorted(set(re.findall("[a-w]", "".join(texts)))) if has_operators else []
        constants = PolynomialRing(base, symbols).fraction_field() if symbols else base
        parameters = constants.gens_dict() if symbols else {}
        q = {"q": parameters["q"]} if letter == "Q" else {}
        self.ring = PolynomialRing(constants, "x")
        self.field = constants.fraction_field()
        algebra = OreAlgebra(self.ring, letter + "x", **q)
        self.names = {"x": self.ring.gen(), letter: algebra.gen(), **parameters}
        self.args = args
        self.operators = [self.read(text) for text in texts] if has_operators else []
        if is_guess:
            terms = [ZZ(term) for term in texts[0].split(",")]
            self.job: Callable[[], Any] = lambda: guess(terms, OreAlgebra(ZZ["x"], letter + "x"))
        else:
            self.job = self.prepare() if has_operators else binomial_telescoper(int(texts[0].split("^")[1]))
        self.result: Any = None

    def read(self, text: str) -> Any:
        """Python's compiler cannot take a sum of thousands of terms, so long ones are added piece by piece."""
        pieces = [""]
        for part in TERM.split(text.strip()):
            if len(pieces[-1]) > 2000 and pieces[-1].count("(") == pieces[-1].count(")"):
                pieces.append("")
            pieces[-1] += part
        return sum(sage_eval(piece, locals=self.names) for piece in pieces)

    def prepare(self) -> Callable[[], Any]:
        first, last = self.operators[0], self.operators[-1]
        if self.args[0] == "series":
            return lambda: first.power_series_solutions(int(self.args[2]))
        if self.args[0] == "terms":
            integral = first.change_ring(PolynomialRing(ZZ, "x"))

            def distant_term() -> Any:
                steps, scale = integral.forward_matrix_bsplit(int(self.args[4]))
                return (steps * vector(ZZ, self.args[2].split(",")))[0] // scale

            return distant_term
        jobs: dict[str, Callable[[], Any]] = {
            "asymptotics": lambda: first.generalized_series_solutions(int(self.args[-1])),
            "induce": lambda: first.to_S("Sn"),
            "exponents": lambda: first.indicial_polynomial(~self.ring.gen()).roots(QQ),
            "polynomial": first.polynomial_solutions,
            "rational": first.rational_solutions,
            "right-factors": first.right_factors,
            "multiply": lambda: first * last,
            "lclm": lambda: first.lclm(last),
            "gcrd": lambda: first.gcrd(last),
            "symmetric-product": lambda: first.symmetric_product(last),
        }
        return jobs[self.args[0]]

    def run(self) -> float:
        started = time.perf_counter()
        self.result = self.job()
        return time.perf_counter() - started

    def verdict(self, ours: dict[str, Any]) -> str:
        return "agree" if self.agrees(ours) else "DIFFER"

    def agrees(self, ours: dict[str, Any]) -> bool:
        command, theirs = self.args[0], self.result
        if command == "series":
            return self.same_series(ours["solutions"])
        if command == "asymptotics":
            return same_solutions(ours, theirs)
        if command == "terms":
            return bool(ZZ(ours["value"]) == theirs)
        if command == "exponents":
            # Its exponents at infinity are those of 1/x.
            return bool(sorted(-root for root, _ in theirs if root in ZZ) == ours["descending"]["integer_roots"])
        if command == "induce":
            return self.same_recurrence(ours["recurrence"])
        if command in ("polynomial", "rational"):
            return self.same_span([self.read(text) for text in ours["solutions"]], [basis[0] for basis in theirs])
        if command == "right-factors":
            return self.same_factors(ours["factors"], [factor for group in theirs for factor in group])
        operator = self.read(
            ours["operator"].replace("n", "x") if command in ("guess", "telescope") else ours["operator"]
        )
        if command == "telescope":
            return proportional(operator.list(), [self.read(str(c).replace("n", "x")) for c in theirs.list()])
        return bool(operator == theirs) if command == "multiply" else proportional(operator.list(), theirs.list())

    def same_recurrence(self, ours: list[dict[str, Any]]) -> bool:
        """It moves the lowest shift to 0."""
        ring, lowest = PolynomialRing(QQ, "n"), min(term["shift"] for term in ours)
        terms = {term["shift"] - lowest: ring(term["coefficient"])(ring.gen() - lowest) for term in ours}
        theirs = [ring(c.list()) for c in self.result.list()]
        return proportional([terms.get(i, 0) for i in range(max(terms) + 1)], theirs)

    def same_series(self, ours: list[dict[str, Any]]) -> bool:
        """Each of its series must be the combination of ours that the coefficients at our valuations dictate."""
        count = min(int(self.args[2]), *(series.prec() for series in self.result))
        vectors = [vector(QQ, (["0"] * own["valuation"] + own["coefficients"])[:count]) for own in ours]
        others = [vector(QQ, series.padded_list(count)) for series in self.result]
        return len(ours) == len(others) and all(
            other == sum(other[own["valuation"]] * row for own, row in zip(ours, vectors)) for other in others
        )

    def same_span(self, ours: list[Any], theirs: list[Any]) -> bool:
        functions = [self.field["x"].fraction_field()(f) for f in ours + theirs]
        denominator = self.field["x"](1)
        for function in functions:
            denominator = denominator.lcm(function.denominator())
        numerators = [self.field["x"](function * denominator) for function in functions]
        length = max(p.degree() for p in numerators) + 1
        rank = matrix(self.field, [p.padded_list(length) for p in numerators]).rank()
        return bool(rank == len(ours) == len(theirs))

    def same_factors(self, ours: list[str], theirs: list[Any]) -> bool:
        own = [self.read(text).list() for text in ours]
        return len(own) == len(theirs) and all(any(proportional(a, b.list()) for a in own) for b in theirs)


class Evaluation:
    """The value of a solution whose derivatives at 0 are given."""

    def __init__(self, _name: str, args: list[str], texts: list[str]) -> None:
        equation, *conditions = texts[0].strip().split(", ")
        ring = PolynomialRing(QQ, "x")
        written = re.sub("y('*)", lambda found: f"D^{len(found[1])}", equation.removesuffix(" = 0"))
        self.operator = sage_eval(written, locals={"x": ring.gen(), "D": OreAlgebra(ring, "Dx").gen()})
        self.initial = [QQ(condition.split("=")[1]) / ZZ(i).factorial() for i, condition in enumerate(conditions)]
        self.point, self.radius = QQ(args[2]), QQ(10) ** -int(args[4])
        self.result: Any = None

    def run(self) -> float:
        started = time.perf_counter()
        self.result = self.operator.numerical_solution(self.initial, [0, self.point], self.radius)
        return time.perf_counter() - started

    def verdict(self, ours: dict[str, Any]) -> str:
        field, value = self.result.real().parent(), ours["value"]
        ball = field(value["real"]).add_error(field(value["radius"]))
        return "agree" if ball.overlaps(self.result.real()) else "DIFFER"


def proportional(a: list[Any], b: list[Any]) -> bool:
    return len(a) == len(b) and all(c * b[-1] == d * a[-1] for c, d in zip(a, b))
