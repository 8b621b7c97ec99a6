"""Run the kernels' benchmarks, and time python-flint on those tasks that it has.

Usage: kernels.py [FILTER]

Prints a Markdown table of microseconds, with our time as a multiple of FLINT's.
"""

import random
import re
import statistics
import subprocess
import sys
import timeit
from collections.abc import Callable
from typing import Any

import flint

PRIMES = {"50": 2**50 - 7 * 2**26 + 1, "62": 2**62 - 57}
BENCH = ["cargo", "bench", "--no-default-features", "--bench", "kernels", "--", "--output-format", "bencher"]
Job = Callable[[], Any]


def modular_job(task: str, prime: int, size: int) -> Job | None:
    def residues(count: int) -> list[int]:
        return [random.randrange(prime) for _ in range(count)]

    if task == "kernel":
        matrix = flint.nmod_mat(size, size + 1, residues(size * (size + 1)), prime)
        return lambda: matrix.nullspace()
    if task == "evaluate":
        # nmod_poly has no multipoint evaluation in Python.
        context = flint.fmpz_mod_ctx(prime)
        polynomial, points = flint.fmpz_mod_poly_ctx(context)(residues(size)), list(map(context, residues(size)))
        return lambda: polynomial.multipoint_evaluate(points)
    a, b, long = (flint.nmod_poly(residues(length), prime) for length in (size, size, 2 * size))
    return {"multiply": lambda: a * b, "divide": lambda: divmod(long, b), "gcd": lambda: a.gcd(b)}.get(task)


def multivariate_job(task: str, kind: str) -> Job:
    variables = flint.fmpz_mpoly_ctx.get(("x", 4 if kind == "dense" else 8), "lex").gens()

    def form(constant: int, weights: list[int], power: int) -> Any:
        return constant + sum(weight * x**power for weight, x in zip(weights, variables))

    if kind == "dense":
        forms = [form(1, [1, 2, 3, 4], 1), form(2, [1, -1, 5, 1], 1), form(-3, [2, 1, 1, 7], 1)]
        a, b, common = (p**6 + 5 for p in forms)
    else:
        a, b, common = (form(c, list(range(1, 9)), e) ** 2 + form(5, [1] * 8, 1) for c, e in [(1, 3), (2, 5), (-3, 7)])
    first, second = a * common, b * common
    jobs: dict[str, Job] = {
        "mpoly-multiply": lambda: first * b,
        "mpoly-divide": lambda: first / common,
        "mpoly-gcd": lambda: first.gcd(second),
        "mpoly-factor": first.factor,
    }
    return jobs[task]


def flint_job(name: str) -> Job | None:
    task, *details = name.split("/")
    if task.startswith("mpoly"):
        return multivariate_job(task, details[0])
    return modular_job(task, PRIMES[details[0]], int(details[1])) if len(details) == 2 else None


def median_microseconds(job: Job) -> float:
    count = max(1, int(0.02 / timeit.timeit(job, number=1)))
    return statistics.median(timeit.repeat(job, number=count, repeat=5)) / count * 1e6


def main() -> None:
    output = subprocess.run(BENCH + sys.argv[1:], stdout=subprocess.PIPE, text=True, check=True).stdout
    print("| task | ours | FLINT | ratio |\n| --- | ---: | ---: | ---: |")
    for name, nanoseconds in re.findall(r"test (\S+) \.\.\. .*?bench: +([\d,]+) ns", output, re.DOTALL):
        ours, job = int(nanoseconds.replace(",", "")) / 1000, flint_job(name)
        theirs = median_microseconds(job) if job else None
        print(f"| {name} | {ours:.1f} | " + (f"{theirs:.1f} | {ours / theirs:.2f} |" if theirs else "| |"), flush=True)


if __name__ == "__main__":
    main()
