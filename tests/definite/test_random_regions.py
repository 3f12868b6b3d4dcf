"""Every case of a random integral with parameters, against quadrature of the integral with numbers put in."""

import os
from collections import Counter
from contextlib import suppress
from random import Random

import pytest
from sage.all import QQ, SR, ComplexField, assuming, sage_eval, var

from sage_radint import decide
from sage_radint.analysis.limits.divergence import Divergent
from sage_radint.control.clock import TimeLimit, run_limited
from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.definite.ranges import Range, iterated_number
from sage_radint.expressions.floats import accurate
from sage_radint.expressions.region import fact

NAMES = {name: var(name) for name in "xabc"}
x = NAMES["x"]
CASES = int(os.environ.get("RADINT_CASES", "1"))
#: Each of A and B becomes a parameter, a function of parameters, or a number.
FINITE = """
    abs(x-A) sgn(x-A)*x heaviside(A-x)*exp(B*x) max_symbolic(x,A)*min_symbolic(x,B) abs(x^2-A) abs(A*x+B) abs(exp(x)-A)
    sqrt(abs(x-A)) 1/sqrt(abs(x-A)) log(abs(x-A)) 1/(x-A) 1/(x-A)^2 (x-A)/(x-B) 1/(x^2+A) 1/(x^2+A*x+B) x/(x^2+A^2)
    1/(x^3+A) sqrt(x+A) sqrt(A-x^2) 1/sqrt(x^2+A) 1/sqrt((x-A)*(B-x)) (A*x+B)^(1/3) (x+A)^(-2/3) x*sqrt(A*x^2+B)
    1/((x+A)*sqrt(x^2+1)) log(x+A) log(x^2+A) x*log(A*x+B) arctan(A*x) arctan(A/x) arcsin(A*x) arctanh(x/A) exp(A*x)
    1/(exp(x)+A) exp(x)/sqrt(exp(x)+A) 1/(cosh(x)+A) x/(exp(x)+A) log(x^2+1)/(x+A) exp(-A*x^2) exp(x)/(x+A)
    1/(x+I*A) 1/(x-A-I) 1/(x^2+I*A*x+B) log(x+I*A) sqrt(A+I*x) sin(A*x)*cos(B*x) (A*x^2+1)^(1/4) 1/sqrt(x^4+A)
"""
POWERS = "x^A x^A*log(x) (1-x)^A*x^B x^A/(x+B) (x+A)^B 1/(x^A+B) x^A*exp(B*x) 1/sqrt((1-x^2)*(1-A*x^2))"
ANGLES = """
    1/(A+cos(x)) 1/(A+B*sin(x)) 1/(A*cos(x)^2+B*sin(x)^2) cos(x)/(1+A^2-2*A*cos(x)) sin(x)/sqrt(A+B*cos(x))
    abs(cos(x)-A) sqrt(1+A*sin(x)^2) 1/sqrt(A+cos(x)) 1/(exp(I*x)+A) exp(I*x)/(A*exp(I*x)+B) log(A+exp(I*x))
    sin(x)*log(A+cos(x)) max_symbolic(sin(x),A) 1/(A+tan(x)) exp(A*cos(x)) cos(A*x)*sin(x)
"""
TAILS = """
    exp(A*x) x^A*exp(B*x) exp(A*x)*cos(B*x) 1/(x^2+A) 1/(x^2+A*x+B) 1/((x+A)*(x+B)) 1/(x^4+A*x^2+B) x^A/(x+B)
    x^A/(1+x)^B 1/(sqrt(x)*(x+A)) exp(-A*x^2+B*x) 1/(exp(x)+A) exp(-abs(x-A)) sin(A*x)/x exp(-x)*abs(x-A) log(x)/(x^2+A)
    1/(x^2+A)^(3/2) exp(-x)/sqrt(x+A) arctan(A*x)/(x*(x^2+1)) 1/(x+A+I)^2 cos(A*x)/(x^2+B) x/(exp(A*x)-1)
"""
SHAPES = [
    (FINITE, ["0, 1", "-1, 2", "0, A", "A, B", "-A, A", "1, A", "A, 2*A", "0, A^2"]),
    (FINITE, ["0, 1", "-1, 2", "1, 3", "0, A"]),
    (POWERS, ["0, 1", "1, 2", "0, 1/2"]),
    (ANGLES, ["0, pi", "0, 2*pi", "0, pi/2", "-pi/2, pi/3"]),
    (TAILS, ["0, oo", "0, oo", "1, oo", "A, oo", "-oo, oo"]),
]
CONSTANTS = "P P P P P P -P 2*P P/3 P+1 P-2 P^2 1/P P*Q P+Q 2*P-Q sqrt(P^2+1) abs(P) exp(P) 1 2 -3 1/2"
ADDED = ["", "", "", "", "+x", "+exp(10*x)"]
#: Seeds that found a fault: 0 times infinity on an equation, a root in an exponent, a radical of a high index, a gamma
#: function at a pole, and a root plus a term that changes its sign.
ONCE_FAILED = [1481, 1572, 1330, 40139, 50093]


def random_integral(rng):
    """Return an integrand and its limits, with one to three parameters."""
    while True:
        shapes, ranges = rng.choice(SHAPES)
        f, limits = rng.choice(shapes.split()), rng.choice(ranges)
        if "oo" not in limits:
            f += rng.choice(ADDED)
        letters = rng.choice(["a", "a", "ab", "ab", "abc"])
        text = f"{filled(f, letters, rng)}, {filled(limits, letters, rng)}"
        f, low, high = map(SR, sage_eval(text, locals=NAMES))
        if f.has(x) and parameters(f, low, high):
            return f, low, high


def filled(text, letters, rng):
    for place in "AB":
        constant = rng.choice(CONSTANTS.split()).replace("P", rng.choice(letters)).replace("Q", rng.choice(letters))
        text = text.replace(place, f"({constant})")
    return text


def parameters(*expressions):
    return sorted({v for e in expressions for v in e.variables()} - {x}, key=str)


def random_point(symbols, rng):
    """Return values of both signs, of sizes from 1/100 to 100. Some are so round that they lie on boundaries."""
    if rng.random() < 0.25:
        return {v: QQ(rng.choice([-8, -2, -1, 0, 1, 2, 3])) for v in symbols}
    return {v: rng.choice((-1, 1)) * QQ(round(10 ** rng.uniform(1, 5))) / 1009 for v in symbols}


def number(f, low, high, point):
    """Return the integral at ``point`` by quadrature, "divergent", or ``None`` if that fails."""
    with suppress(Undecided, LimitExceeded, TimeLimit, ArithmeticError, ValueError, RuntimeError):
        g, start, stop = (e.subs(point) for e in (f, low, high))
        if not g.is_infinity() and (start.is_infinity(), stop.is_infinity()) == (low.is_infinity(), high.is_infinity()):
            try:
                return run_limited(lambda: iterated_number(g, [Range(x, start, stop)], 40), 5)
            except Divergent:
                return "divergent"
    return None


def as_users_get_it(value, point):
    """Return the number, or ``None`` where the formula reads 0/0 or has a pole."""
    with suppress(ArithmeticError, ValueError, RuntimeError):
        exact = value.subs(point)
        if not exact.is_infinity():
            found = ComplexField(400)(exact.n(400))
            return None if found.is_NaN() or found.is_infinity() else found
    return None


def is_near(found, expected):
    return abs(found - expected) <= 1e-9 * abs(expected) + 1e-30


def check_cases(seed, timeout=20):
    """Check one integral, and count the kinds of point."""
    rng, counts = Random(seed), Counter()
    f, low, high = random_integral(rng)
    symbols = parameters(f, low, high)
    with assuming(*symbols, "real"):
        cases = decide(f, (x, low, high), timeout=timeout).cases
    for point in (random_point(symbols, rng) for _ in range(8)):
        named = {str(v): value for v, value in point.items()}
        claimed = [case for case in cases if all(fact(c).holds_at(named) for c in case.conditions)]
        is_generic = all(value.denominator() > 1 for value in point.values())
        place = f"seed {seed}: {f} on [{low}, {high}] at {named}"
        assert len(claimed) == 1 or (not claimed and not is_generic), f"{place}: {len(claimed)} cases"
        if not claimed or claimed[0].status == "unknown":
            counts["unknown" if claimed else "boundary"] += 1
            continue
        case, expected = claimed[0], number(f, low, high, point)
        found = "divergent" if case.value is None else as_users_get_it(case.value, point)
        if expected is None or (not is_generic and (found is None or (found == "divergent" and not case.conditions))):
            counts["unchecked"] += 1
            continue
        counts[case.status] += 1
        if found is None or isinstance(found, str) or isinstance(expected, str):
            assert found == expected, f"{place}: {found} for {expected}"
        elif not is_near(found, expected):  # Thousands of digits may cancel in an exact formula.
            counts["cancelling"] += 1
            found = accurate(case.value.subs(point), 53)
            assert is_near(found, expected), f"{place}: {found} for {expected}"
    return counts


@pytest.mark.parametrize("seed", [*range(12 * CASES), *ONCE_FAILED])
def test_the_cases_are_disjoint_and_right_at_points_of_every_size(seed):
    counts = check_cases(seed)
    assert counts.total() - counts["cancelling"] == 8
