r"""
Laurent coefficients in a parameter: for logarithms as derivatives, for residues, and for poles that cancel in a sum.

An expression is brought to the form `\epsilon^n` times an analytic one, which Sage then differentiates. Nothing is
decided numerically. A derivative that has no closed form, such as that of a Bessel function in its order, is carried
as an unknown, which must drop out.
"""

from collections.abc import Callable, Sequence

from sage.all import SR, Expression, cot, euler_gamma, factorial, gamma, hypergeometric, log, pi, prod, psi, sin, zeta

from sage_radint.analysis.limits.local import rising
from sage_radint.control.clock import checkpoint
from sage_radint.definite.case import Declined
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    ZERO,
    Key,
    factors_with_exponents,
    integer,
    nonpositive_integer,
    operation,
    rational,
    total,
)

Series = Callable[[Sequence[Expression], Sequence[Expression], Expression], Expression]
#: The highest order to which a denominator may vanish, and the most derivatives that are taken.
MOST_ZEROS, MOST_DERIVATIVES = 3, 8


def laurent_coefficient(e: Expression, epsilon: Expression, n: int = 0, series: Series = hypergeometric) -> Expression:
    r"""
    Return the coefficient of the ``n``-th power of ``epsilon`` in ``e``. New hypergeometric ``series`` are so built.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.laurent import laurent_coefficient
        sage: laurent_coefficient(gamma(x)*2^x, x), laurent_coefficient(gamma(x - 1)/sin(x), x, -2)
        (-euler_gamma + log(2), -1)
    """
    order = _Laurent(epsilon, 1, series).split(e)[0]
    if n < order:
        return ZERO
    if n - order > MOST_DERIVATIVES:
        raise Declined
    laurent = _Laurent(epsilon, n - order + 1, series)
    value = laurent.taylor(laurent.split(e)[1], n - order)
    value = value.expand() if laurent.unknowns else value
    if any(map(value.has, laurent.unknowns.values())):
        raise Declined
    return value


def mapped(e: Expression, images: dict[Expression, Expression], rule: Callable = lambda part: None) -> Expression:
    r"""
    Return ``e`` with the ``images`` for some subexpressions. Of a part that holds one, ``rule`` may give the image.

    Special functions with cuts are held, since Sage would ask Maxima about their arguments.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.laurent import mapped
        sage: mapped(x*bessel_J(0, x + 1), {x + 1: SR(0), x: SR(-1)})
        -bessel_J(0, 0)
    """
    if e.operator() is tuple or not any(map(e.has, images)):
        return e
    image = next((new for old, new in images.items() if e.is_trivially_equal(old)), None)
    image = rule(e) if image is None else image
    if image is not None:
        return image
    operands, row = [mapped(operand, images, rule) for operand in e.operands()], row_of(e)
    operands = [p if rational(p) is None else SR(rational(p)) for p in operands]  # Sage leaves 2^(1/2 + 3/2) as it is.
    is_held = row is not None and not row.is_elementary and row.name not in ("gamma", "psi", "zeta")
    return e.operator()(*operands, hold=True) if is_held else e.operator()(*operands)


class _Laurent:
    """Expansions in ``epsilon`` that are right to ``length`` terms."""

    def __init__(self, epsilon: Expression, length: int, series: Series) -> None:
        self.epsilon, self.length, self.series = epsilon, length, series
        self.unknowns: dict[tuple[Key, int], Expression] = {}

    def taylor(self, analytic: Expression, k: int) -> Expression:
        """Return the ``k``-th Taylor coefficient."""
        for _ in range(k):
            checkpoint()
            analytic = analytic.diff(self.epsilon)
        return self._at_zero(analytic) / factorial(k)

    def split(self, e: Expression) -> tuple[int, Expression]:
        """Return a power of ``epsilon`` that divides ``e``, and the analytic quotient."""
        if not self._varies(e):
            return 0, e
        name, operands = operation(e), e.operands()
        if not name:
            return 1, ONE
        if name in ("+", "*"):
            parts = list(map(self.split, operands))
            if name == "*":
                return sum(order for order, _ in parts), prod((part for _, part in parts), ONE)
            least = min(order for order, _ in parts)
            return least, total(self.epsilon ** (order - least) * part for order, part in parts)
        if name == "^" and integer(operands[1]) is not None:
            order, base = self.split(operands[0]) if int(operands[1]) > 0 else self._exactly(operands[0])
            return order * int(operands[1]), base ** operands[1]
        row = row_of(e)
        return (0, e) if row is None or row.is_elementary else self._special(e, name, operands)

    def _varies(self, e: Expression) -> bool:
        return e.has(self.epsilon) or any(map(self._varies, e.operands()))  # Sage does not look into tuples.

    def _at_zero(self, e: Expression) -> Expression:
        return mapped(e, {self.epsilon: ZERO})

    def _exactly(self, e: Expression) -> tuple[int, Expression]:
        """Return :meth:`split` with a quotient that does not vanish."""
        order, analytic = self.split(e)
        for k in range(MOST_ZEROS + 1):
            if not any(p.expand().is_trivial_zero() for p, _ in factors_with_exponents(self.taylor(analytic, k))):
                terms = (self.taylor(analytic, k + j) * self.epsilon**j for j in range(self.length))
                return order + k, total(terms) if k else analytic
        raise Declined

    def _special(self, e: Expression, name: str, operands: list[Expression]) -> tuple[int, Expression]:
        if name == "psi" or (name == "gamma" and len(operands) == 1):
            *orders, a = operands
            if not nonpositive_integer(self._at_zero(a)):
                return 0, e
            steps, n = 1 - int(self._at_zero(a)), int(orders[0]) if orders else 0
            if name == "gamma":
                return self.split(gamma(a + steps) / rising(a, steps))
            return self.split(psi(n, a + steps) + total(factorial(n) / (-a - k) ** (n + 1) for k in range(steps)))
        if name in ("zeta", "hurwitz_zeta") and not self._varies([*operands, ONE][1]):
            return self._zeta(e, *operands)
        if name == "hypergeometric":
            return self._hypergeometric(e, operands[0].operands(), operands[1].operands(), operands[2])
        return 0, self._with_unknowns(e, self.epsilon, [self._at_zero(e)])

    def _with_unknowns(self, e: Expression, h: Expression, known: list[Expression]) -> Expression:
        """Return the series of ``e`` in ``h`` that begins with the ``known`` coefficients."""
        unknown = [self._unknown(e, k) for k in range(len(known), self.length + MOST_ZEROS)]
        return total(c * h**k for k, c in enumerate([*known, *unknown]))

    def _unknown(self, e: Expression, k: int) -> Expression:
        return self.unknowns.setdefault((Key(e), k), SR.symbol(f"radint_unknown_{len(self.unknowns)}"))

    def _zeta(self, e: Expression, s: Expression, a: Expression = ONE) -> tuple[int, Expression]:
        """Expand Hurwitz's function in ``s``."""
        n, h, is_riemann = integer(self._at_zero(s)), s - self._at_zero(s), operation(e) == "zeta"
        if n == 1:
            return self.split(1 / h + self._with_unknowns(e, h, [-psi(a), self._stieltjes(a)]))
        if n == 0:
            return 0, self._with_unknowns(e, h, [HALF - a, log(gamma(a)) - log(2 * pi) / 2])
        if n is not None and n < 0 and n % 2 == 0 and is_riemann:
            slope = (-1) ** (-n // 2) * factorial(-n) * zeta(SR(1 - n)) / (2 * (2 * pi) ** -n)
            return 0, self._with_unknowns(e, h, [ZERO, slope])
        return 0, e if is_riemann else self._with_unknowns(e, h, [self._at_zero(e)])

    def _stieltjes(self, a: Expression) -> Expression:
        r"""Return `-\gamma_1(a)`. For a rational `a`, its part that is odd about 1/2 is known, after Malmsten."""
        r = rational(a)
        if r is None or not 0 < r < 1 or r.denominator() > 12:
            return self._unknown(a, -1)
        q = r.denominator()
        odd = total(2 * sin(2 * pi * k * r) * log(gamma(SR(k) / q)) for k in range(1, q))
        return self._unknown(SR(min(r, 1 - r)), -1) - pi * (odd - (euler_gamma + log(2 * pi * q)) * cot(pi * r)) / 2

    def _hypergeometric(
        self, e: Expression, above: list[Expression], below: list[Expression], y: Expression
    ) -> tuple[int, Expression]:
        """Take off the terms before the last parameter passes through zero. The rest has that factor."""
        limits = [[self._at_zero(p) for p in each] for each in (above, below)]
        count = max((1 - int(p) for each in limits for p in each if nonpositive_integer(p)), default=0)
        terms = [
            prod(rising(p, k) for p in above) * y**k / prod(rising(p, k) for p in (*below, 1)) for k in range(count + 1)
        ]
        upper, lower = ([p + count for p in each] for each in limits)
        rest = self._with_unknowns(e, self.epsilon, [self.series([*upper, ONE], [*lower, ONE + count], y)])
        return self.split(total(terms[:-1]) + terms[-1] * rest)
