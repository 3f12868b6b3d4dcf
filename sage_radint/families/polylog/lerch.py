r"""
Lerch's sums `\Phi(z, s, a) = \sum_{n \geq 0} z^n/(n + a)^s` that are zeta functions or polylogarithms.
"""

from sage.all import SR, Expression, factorial, hurwitz_zeta, log, polylog, psi, zeta

from sage_radint.expressions.terms import HALF, ONE, integer, rational, total

#: The most terms that are added or taken off.
MOST_TERMS = 50


def lerch(z: Expression, s: Expression, a: Expression) -> Expression | None:
    r"""
    Return `\Phi(z, s, a)`, or ``None``. If ``z`` and ``s`` are 1, it is the constant term in ``s``.

    EXAMPLES::

        sage: from sage_radint.families.polylog.lerch import lerch
        sage: s = var("s")
        sage: lerch(SR(1), s, SR(2)), lerch(SR(-1), SR(1), SR(1)), lerch(x, SR(3), SR(1))
        (zeta(s) - 1, log(2), polylog(3, x)/x)
    """
    number = rational(a)
    steps = 0 if number is None or abs(number) > MOST_TERMS else number.ceil() - 1
    if steps > 0:
        rest = lerch(z, s, a - steps)
        head = total(z**k * (a - steps + k) ** -s for k in range(steps))
        return None if rest is None else (rest - head) / z**steps
    if integer(z) == 1:
        return _hurwitz(s, a)
    if integer(z) == -1 and number == 1:
        return log(SR(2)) if integer(s) == 1 else (1 - 2 ** (1 - s)) * zeta(s)
    if integer(z) == -1:
        return 2**-s * (_hurwitz(s, a / 2) - _hurwitz(s, ((a + 1) / 2).expand()))
    return polylog(s, z) / z if number == 1 else None


def _hurwitz(s: Expression, a: Expression) -> Expression:
    n = integer(s)
    if n == 1:
        return -psi(a)
    if rational(a) in (1, HALF):
        return (ONE if rational(a) == 1 else 2**s - 1) * zeta(s)
    if n is not None and n > 1:
        return (-1) ** n * psi(n - 1, a) / factorial(n - 1)
    return hurwitz_zeta(s, a)
