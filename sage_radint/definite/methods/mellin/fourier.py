r"""
Fourier coefficients with an integer index, which may be symbolic: the counterpart on the circle of Parseval's formula.

With `w = e^{i k x}`, the coefficient of `w^n` in a power series `g(\alpha w + \beta/w)` is
`\alpha^n \sum_j g_{n + 2j} \binom{n + 2j}{j} (\alpha \beta)^j`. That is a hypergeometric series if `g` is the
exponential or a power of `1 + t`, and the logarithm is the derivative of the power.
"""

from functools import partial

from sage.all import SR, Expression, I, gamma, pi

from sage_radint.definite.case import Declined
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.definite.methods.mellin.factors import AT_ZERO
from sage_radint.definite.methods.mellin.laurent import laurent_coefficient, mapped
from sage_radint.definite.methods.mellin.naming import named_series
from sage_radint.definite.methods.mellin.reading import Atom, Reader, X
from sage_radint.definite.methods.mellin.variables import Integral
from sage_radint.expressions.signs import NONNEGATIVE
from sage_radint.expressions.terms import (
    ONE,
    ZERO,
    Key,
    factors_with_exponents,
    integer,
    nonpositive_integer,
    operation,
)

_HARMONIC = Atom("exp", (X, Key(ONE)))


def fourier_coefficient(integral: Integral) -> Expression:
    r"""
    Return an ``integral`` over whole periods, or over half periods of an even function, or raise ``Undecided``.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Oracle
        sage: from sage_radint.definite.methods.mellin.fourier import Integral, fourier_coefficient
        sage: fourier_coefficient(Integral([exp(3*cos(x))*cos(2*x)], SR(0), SR(pi), Conditions(Oracle(x))))
        pi*bessel_I(2, 3)
    """
    (f,), conditions = integral.parts, integral.conditions
    x, reader = conditions.x, Reader(conditions, False)
    if integral.low.is_infinity() or integral.high.is_infinity():
        raise Declined
    length = integral.high - integral.low
    inner, exponent, rest = _outer_power(f, x)
    is_even = not any(reader.terms(g - mapped(g, {x: -x})) for g in (rest, inner))
    period = (2 * length if is_even and integral.low.is_trivial_zero() else length).expand()
    mean = ZERO
    for term in reader.terms(rest):
        nested = [atom for atom in term.powers if atom != _HARMONIC]
        if any(exponent is not None or atom.kind != "exp" or atom.operands[0] != _HARMONIC for atom in nested):
            raise Declined
        harmonics = {atom.operands[1]: term.powers[atom] for atom in nested}
        for harmonic in reader.terms(inner):
            if harmonic.powers.keys() - {_HARMONIC}:
                raise Declined
            harmonics[Key(harmonic.exponent(_HARMONIC))] = harmonic.constant
        turns = {Key(_turns(key.expression, period)): c for key, c in harmonics.items()}
        mean += term.constant * _coefficient(-_turns(term.exponent(_HARMONIC), period), turns, exponent, conditions)
    return length * mean


def _turns(rate: Expression, period: Expression) -> Expression:
    turns = (rate * period / (2 * pi * I)).expand()
    if integer(turns) is None and not turns.is_integer():
        raise Declined
    return turns


def _outer_power(f: Expression, x: Expression) -> tuple[Expression, Expression | None, Expression]:
    """Return the sum that stands in a power or a logarithm, or else 0, its exponent, and the other factors."""
    for base, k in factors_with_exponents(f):
        if operation(base) == "log" and integer(k) == 1 and base.has(x):
            return base.operands()[0], AT_ZERO, f / base
        if operation(base) == "+" and base.has(x) and not nonpositive_integer(-k) and not k.has(x):
            return base, k, f * base**-k
    return ZERO, None, f


def _coefficient(n: Expression, harmonics: dict, p: Expression | None, conditions: Conditions) -> Expression:
    """Return that of `w^n` in the power ``p`` of the sum of the ``harmonics``, or in its exponential."""
    constant = harmonics.pop(Key(ZERO), ZERO)
    steps = {abs(integer(key.expression) or 0) for key in harmonics}
    if len(steps) != 1 or 0 in steps or (p is not None and constant.is_trivial_zero()):
        raise Declined
    (step,) = steps
    n = (n / step).expand()
    if integer(n) is None and not n.variables():
        return ZERO
    if integer(n) is None and not n.is_integer():
        raise Declined
    sign = -1 if conditions.sampled_sign(n) < 0 else 1
    n = sign * n
    conditions.add(n, NONNEGATIVE)
    alpha, beta = (harmonics.get(Key(SR(side * sign * step)), ZERO) for side in (1, -1))
    series, square = partial(named_series, conditions), (alpha * beta).expand()
    if p is None:
        return _power(alpha, n, conditions) / gamma(n + 1) * series([], [n + 1], square)
    if not conditions.oracle.is_real(alpha + beta) or not conditions.oracle.is_real(I * (alpha - beta)):
        raise Declined
    y = (4 * square / constant**2).normalize()
    conditions.require(2 * p.subs({AT_ZERO: 0}) + 1 if integer(y) == 1 else 1 - y)
    if p is AT_ZERO and integer(n) is None:
        conditions.keep(n)
    factor = conditions.power(constant, p) * _power(-alpha / constant, n, conditions) * gamma(n - p) / gamma(-p)
    value = factor / gamma(n + 1) * series([(n - p) / 2, (n - p + 1) / 2], [n + 1], y)
    return laurent_coefficient(value, AT_ZERO, 1, series) if p is AT_ZERO else value


def _power(c: Expression, n: Expression, conditions: Conditions) -> Expression:
    if n.is_trivial_zero():
        return ONE
    if c.is_trivial_zero():
        conditions.keep(n)
        return ZERO
    return conditions.power(c, n) if conditions.oracle.is_real(c) else c**n
