"""Compare the balls of `evaluate` with Arb's values of special functions, through python-flint.

Usage: arb.py BINARY [COUNT]

Each ball must hold Arb's much smaller one, and be as small as its digits ask. Exits with 1 if one is not.
"""

import json
import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction

from flint import acb, arb, ctx, fmpq


def real(number):
    return arb(fmpq(number.numerator, number.denominator))


def fraction(dice, size=3, whole=True):
    denominator = dice.choice([1, 2, 3, 7, 10] if whole else [3, 7, 11])
    numerator = dice.randint(-size * denominator, size * denominator)
    return Fraction(numerator if whole or numerator % denominator else numerator + 1, denominator)


def point(dice, size, singular=(), cut=lambda re: False):
    """A text and its value: anywhere, or up to 1e-30 from a singular point. It is off the real axis along the cut."""
    while True:
        re, im = fraction(dice, size), dice.choice([Fraction(0), fraction(dice, size)])
        if singular and dice.random() < 0.4:
            scale = Fraction(1, 10 ** dice.choice([2, 6, 12, 30]))
            centre = dice.choice(singular)
            re, im = int(centre.real) + re * scale, int(centre.imag) + im * scale
        if (re, im) != (0, 0) and all((re, im) != (p.real, p.imag) for p in singular) and (im or not cut(re)):
            break
    if dice.random() < 0.2 and not singular:
        return f"({re} + ({im})*I)*pi/3", acb(real(re), real(im)) * arb.pi() / 3
    return f"{re} + ({im})*I", acb(real(re), real(im))


def airy(dice):
    text, z = point(dice, 25)
    return ["y'' = x*y, y(0) = 1/(3^(2/3)*gamma(2/3)), y'(0) = -1/(3^(1/3)*gamma(1/3))"], text, z.airy_ai()


def error_function(dice):
    text, z = point(dice, 8)
    return ["y'' + 2*x*y' = 0, y(0) = 0, y'(0) = 2/sqrt(pi)"], text, z.erf()


def bessel_j(dice):
    (text, z), nu = point(dice, 40, [0j]), abs(fraction(dice, 9)) + Fraction(1, 5)
    equation = f"x^2*y'' + x*y' + (x^2 - ({nu})^2)*y = 0"
    return [equation, f"--coordinates=0, 1/(2^({nu})*gamma({nu} + 1))"], text, z.bessel_j(real(nu))


def bessel_y(dice):
    text, z = point(dice, 30, [0j])
    return ["x*y'' + y' + x*y = 0", "--coordinates=2*(EulerGamma - log(2))/pi, 2/pi"], text, z.bessel_y(0)


def bessel_k(dice):
    text, z = point(dice, 30, [0j])
    coordinates = "--coordinates=1, (2*EulerGamma - 1 - 2*log(2))/4"
    return ["x^2*y'' + x*y' - (x^2 + 1)*y = 0", coordinates], text, z.bessel_k(1)


def kummer(dice):
    (text, z), a, b = point(dice, 30, [0j]), fraction(dice, 6), fraction(dice, 4, whole=False)
    return [f"x*y'' + ({b} - x)*y' - ({a})*y = 0, y(0) = 1"], text, z.hypgeom_1f1(real(a), real(b))


def gauss(dice):
    text, z = point(dice, 5, [0j, 1 + 0j], lambda re: re > 1)
    a, b, c = fraction(dice), fraction(dice), abs(fraction(dice)) + 1
    equation = f"x*(1 - x)*y'' + ({c} - ({a + b + 1})*x)*y' - ({a * b})*y = 0, y(0) = 1"
    whole = {"ab": a - b, "ac": a - c, "bc": b - c, "abc": a + b - c}
    flags = {name: difference.denominator == 1 for name, difference in whole.items()}
    return [equation], text, z.hypgeom_2f1(real(a), real(b), real(c), **flags)


def gauss_at_one(dice):
    a, b = fraction(dice), fraction(dice)
    c = max(a + b, Fraction(1)) + abs(fraction(dice)) + Fraction(1, dice.choice([1, 50]))
    equation = f"x*(1 - x)*y'' + ({c} - ({a + b + 1})*x)*y' - ({a * b})*y = 0, y(0) = 1"
    return [equation], "1", acb(real(c).gamma() * real(c - a - b).gamma() * real(c - a).rgamma() * real(c - b).rgamma())


def elliptic(dice):
    text, z = point(dice, 6, [1 + 0j], lambda re: re > 1)
    return ["x*(1 - x)*y'' + (1 - 2*x)*y' - y/4 = 0, y(0) = pi/2"], text, z.elliptic_k()


def trilogarithm(dice):
    text, z = point(dice, 6, [0j, 1 + 0j], lambda re: re > 1)
    return ["x^2*y''' + 3*x*y'' + y' = 1/(1 - x), y(0) = 0"], text, z.polylog(3)


def sine_integral(dice):
    text, z = point(dice, 50, [0j])
    return ["x*y''' + 2*y'' + x*y' = 0, y(0) = 0, y'(0) = 1"], text, z.si()


def arctangent(dice):
    while (found := point(dice, 9, [1j, -1j]))[1].real == 0:
        pass
    return ["(1 + x^2)*y' = 1, y(0) = 0"], found[0], found[1].atan()


def essential(dice):
    text, z = point(dice, 2, cut=lambda re: True)
    return ["x^2*y' + y = 0, y(1) = exp(1)"], f"({text})/50", (50 / z).exp()


FUNCTIONS = [airy, error_function, bessel_j, bessel_y, bessel_k, kummer, gauss, gauss_at_one, elliptic]
FUNCTIONS += [trilogarithm, sine_integral, arctangent, essential]


def fault(binary, function, seed):
    """What is wrong with one value, if anything."""
    dice = random.Random(seed)
    digits = dice.choice([1, 5, 15, 15, 15, 40, 100, 300])
    ctx.prec = 7 * digits + 2500
    arguments, at, expected = function(dice)
    command = [binary, "evaluate", *arguments, f"--at={at}", f"--digits={digits}", "--format=json"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    if done.returncode:
        return f"{command}: {done.stderr}"
    value = json.loads(done.stdout)["value"]
    distance, radius = abs(acb(arb(value["real"]), arb(value["imaginary"])) - expected), arb(value["radius"])
    # An exact answer is compared as far as Arb's ball goes.
    if not distance <= radius + arb(2) ** (500 - ctx.prec):
        return f"{command}: {value} misses {expected.str(digits + 5)}"
    if not radius <= arb(10) ** -digits * abs(expected).max(1):
        return f"{command}: {value} is too wide"
    return None


def main():
    binary, count = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 1300
    tried, faults = Counter(), 0
    for seed in range(count):
        function = FUNCTIONS[seed % len(FUNCTIONS)]
        tried[function.__name__] += 1
        if message := fault(binary, function, seed):
            print(message)
            faults += 1
    print(f"{count} values of {len(tried)} functions, {faults} faults")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
