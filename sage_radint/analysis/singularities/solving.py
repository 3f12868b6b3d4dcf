r"""
Closed forms for the zeros of an expression in one generator.
"""

from itertools import pairwise
from typing import Any

import sage.all
from sage.all import SR, ZZ, Expression, binomial, gcd, pi

from sage_radint.analysis.constants.algebraic import real_roots
from sage_radint.analysis.constants.identities import INVERSE
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import neater
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval, real_ball
from sage_radint.analysis.parts import has_roots
from sage_radint.analysis.singularities.elimination import Elimination, Indeterminate
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.control.limits import Limit
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.terms import HALF, ZERO, as_power, cancelled, factors, operation, total

PERIODS = Limit("number of periods that are looked at one by one", 1000)


def candidates(g: Expression, interval: Interval) -> list[Expression]:
    r"""
    Return real points, among which are all zeros on ``interval`` of the function ``g``, which is analytic there.

    With parameters this holds under the conditions that the oracle records.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.intervals import Interval
        sage: from sage_radint.analysis.singularities.solving import candidates
        sage: candidates(exp(x^3) - 2, Interval(Oracle(x), SR(0), SR(1)))
        [log(2)^(1/3)]
    """
    x = interval.oracle.x
    if not g.has(x):
        return []
    if g.is_trivially_equal(x):
        return [ZERO]
    if (parts := vanishing_parts(g)) is not None:
        return [point for part in parts for point in candidates(part, interval)]
    elimination = Elimination(g, interval.oracle)
    found = []
    for p in elimination.factors():
        t, *others = (v for v in p.variables() if v in elimination.generators)
        if others:
            raise Undecided("The zeros of a function have no closed form.")
        generator = elimination.generators[t]
        if not interval.is_real(generator.argument):
            raise Undecided("A generator is not real.")
        for root in _roots(p, t, elimination, Values(interval.oracle)):
            found += _preimages(generator, root, interval)
    for generator in elimination.generators.values():
        if generator.kind == "angle":
            found += _turns(generator.argument, SR(pi), interval)
    return found


def vanishing_parts(g: Expression) -> list[Expression] | None:
    r"""
    Return simpler functions, one of which vanishes wherever ``g`` does, or ``None`` if its form shows none.

    EXAMPLES::

        sage: from sage_radint.analysis.singularities.solving import vanishing_parts
        sage: vanishing_parts(log(x)), vanishing_parts(exp(x)), vanishing_parts(x + 1)
        ([x - 1], [], None)
    """
    name, operands = operation(g), g.operands()
    if name == "*":
        return factors(g)
    if name == "^":
        return [operands[0]] if as_power(g)[1] > 0 else []
    if name in ("exp", "sec", "csc", "sech", "csch") or (name == "gamma" and len(operands) == 1):
        return []
    if name in ("log", "arccos", "arccosh"):
        return [operands[0] - 1]
    return [operands[0]] if name in INVERSE else None


def _roots(p: Any, t: Any, elimination: Elimination, values: Values) -> list[Expression]:
    """Return the real roots ``t`` of the prime ``p``: in radicals if it is at most quadratic in a shifted power."""
    if len(p.variables()) == 1:
        f = p.univariate_polynomial()
        named = real_roots(f)
        if not named or f.degree() > 2 * gcd(f.exponents()):
            return [values.oracle.name(root) for root in named]
    terms = {k: elimination.expression(c) for k in range(p.degree(t) + 1) if (c := p.coefficient({t: k}))}
    degree = max(terms)
    if degree <= 2 * gcd([ZZ(k) for k in terms]) or degree - 1 not in terms:
        return _roots_in_powers(terms, values)
    centre = cancelled(-terms[degree - 1] / (degree * terms[degree]))  # The mean of the roots.
    shifted = {}
    for j in range(degree + 1):
        parts = (c * binomial(k, j) * centre ** (k - j) for k, c in terms.items() if k > j)
        shifted[j] = cancelled(terms.get(j, ZERO) + total(parts))
    terms = {j: c for j, c in shifted.items() if not c.is_trivial_zero()}
    return [centre + root for root in _roots_in_powers(terms, values)]


def _roots_in_powers(terms: dict[int, Expression], values: Values) -> list[Expression]:
    oracle, step = values.oracle, gcd([ZZ(k) for k in terms])
    c, b, a = (terms.get(k * step, ZERO) for k in range(3))
    if max(terms) > 2 * step or oracle.is_zero(terms[max(terms)]):
        raise Undecided("The zeros of a function have no closed form.")
    if max(terms) == step:
        powers = [-c / b]
    elif all(_is_real(e, oracle) for e in (a, b, c)) and oracle.sign(b * b - 4 * a * c) == -1:
        powers = []
    else:
        powers = [(sign * values.power((b * b - 4 * a * c).expand(), HALF) - b) / (2 * a) for sign in (-1, 1)]
    return [root for power in powers for root in _real_radicals(neater(power), step, values)]


def _real_radicals(c: Expression, index: Any, values: Values) -> list[Expression]:
    if not _is_real(c, values.oracle):
        return []
    if index == 1:
        return [c]
    sign = values.oracle.sign(c)
    root = values.power(sign * c, 1 / index)
    return [sign * root] if index % 2 else [] if sign < 0 else [-root, root]


def _is_real(c: Expression, oracle: Oracle) -> bool:
    """Return whether ``c`` is real at the sample, and record that unless it is known."""
    if oracle.is_known_real(c):
        return True
    is_real = oracle.is_real(c)
    if oracle.is_symbolic(c):
        oracle.rely_on(c.imag_part(hold=True) == 0 if is_real else c.imag_part(hold=True) != 0)
    return is_real


def _preimages(generator: Indeterminate, root: Expression, interval: Interval) -> list[Expression]:
    values, u = Values(interval.oracle), generator.argument
    if generator.kind == "angle":
        return _turns(u, _angle_of_half_tangent(root, values), interval)
    if generator.kind == "exp":
        return _level(u, values.apply("log", root), interval) if values.oracle.sign(root) > 0 else []
    if u.is_symbol():
        return [root]
    direct = (INVERSE | {"log": "exp"}).get(operation(u))
    if direct is None:
        raise Undecided(f"The function {operation(u)} is not supported here.")
    if direct == "tan" and interval.oracle.is_zero(sage.all.cos(root)):
        return []
    return _level(u.operands()[0], values.apply(direct, root), interval)


def _angle_of_half_tangent(t: Expression, values: Values) -> Expression:
    """Return twice the arctangent of ``t``, by its cosine if that is rational in the parameters and ``t`` is not."""
    cosine = cancelled((1 - t * t) / (1 + t * t)) if values.oracle.is_symbolic(t) else t
    if has_roots(t, Expression.variables) and not has_roots(cosine, Expression.variables):
        return values.oracle.sign(t) * values.apply("arccos", cosine)
    return 2 * values.apply("arctan", t)


def _level(u: Expression, value: Expression, interval: Interval) -> list[Expression]:
    """Return candidates for the points at which ``u`` has the real ``value``."""
    x = interval.oracle.x
    if u.is_polynomial(x) and u.degree(x) == 1 and _is_real(slope := u.diff(x), interval.oracle):
        return _real_radicals(neater((value - u.subs({x: 0})) / slope), 1, Values(interval.oracle))
    return candidates(u - value, interval)


def _turns(theta: Expression, angle: Expression, interval: Interval) -> list[Expression]:
    """Return candidates for the points at which ``theta`` is ``angle`` modulo a full turn."""
    oracle = interval.oracle
    low, high = _range(theta, interval)
    PERIODS.check((high - low) // 7)
    least, most = (-4, 4) if oracle.is_symbolic(angle) else (angle, angle)
    first, last = -oracle.floor((most - low) / (2 * pi)), oracle.floor((high - least) / (2 * pi))
    found = []
    for k in range(first, last + 1):
        checkpoint()
        found += _level(theta, angle + 2 * k * pi, interval)
    return found


def _range(theta: Expression, interval: Interval) -> tuple[Any, Any]:
    """Return rational bounds for the real function ``theta`` on ``interval``."""
    oracle, balls = interval.oracle, []
    if interval.is_bounded and not theta.diff(oracle.x).has(oracle.x):
        # A linear angle may have numerical values at symbolic ends, as a*x has at 0 and pi/a.
        ends = [theta.subs({oracle.x: end}).expand() for end in (interval.low, interval.high)]
        balls = [oracle.ball(end, 96 + oracle.height(end, is_exponential=False)) for end in ends]
        varying = [end for end in ends if oracle.is_symbolic(end)]
    elif interval.is_bounded:
        low, high = interval.hull()
        cuts = [low + (high - low) * k / 8 for k in range(9)]
        balls = [interval.at(theta, real_ball(*pair)) for pair in pairwise(cuts)]
        varying = [theta] if interval.is_symbolic or oracle.is_symbolic(theta) else []
    if not interval.is_bounded or not all(map(is_finite, balls)):
        raise Undecided("There may be infinitely many singular points.")
    low, high = min(z.real().lower() for z in balls).floor(), max(z.real().upper() for z in balls).ceil()
    for angle in varying:
        oracle.rely_on(angle >= low)
        oracle.rely_on(angle <= high)
    return low, high
