r"""
Contiguous relations: from the closed form of one of Meijer's functions to those whose parameters differ by integers.

In `n = -s` the Mellin-Barnes integrand is `y^n \prod \Gamma(a + n) / \prod \Gamma(b + n)` up to a periodic factor, and
`\theta = y\,d/dy` multiplies it by `n`. So `\theta + a` raises an `a`, and `\theta + b - 1` lowers a `b`. The equation
`\prod (\theta + b - 1) = y \prod (\theta + a)` gives the two inverse steps, unless some `a - b` passes 0 on the way.
"""

from collections.abc import Callable, Iterable
from itertools import product

from sage.all import SR, ZZ, Expression, elliptic_ec, elliptic_kc, exp, prod
from sage.functions.gamma import gamma_inc

from sage_radint.analysis.parts import rational_multiple
from sage_radint.control.clock import checkpoint
from sage_radint.expressions.functions import row_of
from sage_radint.expressions.letters import quantities
from sage_radint.expressions.terms import ONE, ZERO, Key, as_power, factors_with_exponents, operation, summands, total
from sage_radint.families.bessel.recurrences import SIGNS
from sage_radint.families.inert import INERT

#: The argument of a closed form, and the operator.
U, THETA = SR.symbol("radint_u"), SR.symbol("radint_theta")

Combination = dict[Key, Expression]
"""A sum of products of functions of ``U``, each with its coefficient, which is a rational function."""

_K, _E, _UPPER = INERT[elliptic_kc], INERT[elliptic_ec], INERT[gamma_inc]
#: The derivatives in the last argument that neither a row nor Sage gives.
_SLOPES: dict[str, Callable[..., Expression]] = {
    _K.name(): lambda m: (_E(m) / (1 - m) - _K(m)) / (2 * m),
    _E.name(): lambda m: (_E(m) - _K(m)) / (2 * m),
    _UPPER.name(): lambda a, z: -(z ** (a - 1)) * exp(-z),
}


def _combination(e: Expression) -> Combination:
    return _gathered(map(_split, _terms(e)))


def _terms(e: Expression) -> list[Expression]:
    """Multiply out all but the rational functions."""
    base, k = as_power(e)
    if _is_rational(e):
        return [e]
    if operation(e) == "+":
        return [term for operand in e.operands() for term in _terms(operand)]
    parts = e.operands() if operation(e) == "*" else [base] * k.numerator() if k > 1 and k in ZZ else None
    return [e] if parts is None else [prod(each, ONE) for each in product(*map(_terms, parts))]


def _is_rational(e: Expression) -> bool:
    return all(quantity.is_symbol() or not quantity.has(U) for quantity in quantities(e))


def _split(term: Expression) -> tuple[Key, Expression]:
    exponents: dict[Key, Expression] = {}
    for base, k in factors_with_exponents(term):
        exponents[Key(base)] = exponents.get(Key(base), ZERO) + k
    c, rest, argument = ONE, ONE, ZERO
    for key, k in exponents.items():
        base, k = key.expression, k.expand()
        if operation(base) == "exp" and base.has(U):
            argument += k * base.operands()[0]
        else:
            whole = k if not base.has(U) else rational_multiple(k).floor() if _is_rational(base) else 0
            c, rest = c * base**whole, rest * base ** (k - whole)
    return Key(rest * exp(argument.expand())), c


def _gathered(terms: Iterable[tuple[Key, Expression]]) -> Combination:
    like: dict[Key, list[Expression]] = {}
    for key, c in terms:
        like.setdefault(key, []).append(c)
    sums = {key: total(each).normalize() for key, each in like.items()}
    return {key: c for key, c in sums.items() if not c.is_trivial_zero()}


def _slope(kernel: Expression) -> Expression:
    """Return the derivative of a product. The power of a sum with a root keeps its exponent."""
    slope = ZERO
    for base, k in factors_with_exponents(kernel):
        row, operands = row_of(base), base.operands()
        formula = _SLOPES.get(operation(base)) or (row.slope if row and not row.is_elementary else None)
        if base.operator() in SIGNS:
            nu, q = operands[0], SIGNS[base.operator()][1]
            slope += k * kernel * (q * base.operator()(nu - 1, U, hold=True) / base - nu / U)
        elif operation(base) == "+" and not _is_rational(base):
            conjugate = total(term if _is_rational(term) else -term for term in summands(base))
            slope += k * kernel * base.diff(U) * conjugate / (base * conjugate).expand()
        else:
            slope += k * kernel / base * (formula(*operands) * operands[-1].diff(U) if formula else base.diff(U))
    return slope


class Steps:
    r"""
    The function ``e`` of ``U`` with the parameters ``above`` and ``below``. Its argument ``y`` is a monomial in ``U``.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.contiguity import U, Steps
        sage: steps = Steps(-log(1 - U)/U, U, [SR(1), SR(1)], [SR(1), SR(2)])
        sage: steps.reach([0, 0], [0, -1]), list(steps.value.values())
        (True, [-1/(radint_u - 1)])
    """

    def __init__(self, e: Expression, y: Expression, above: list[Expression], below: list[Expression]) -> None:
        self.value, self.y = _combination(e), y
        self.roots = {1: list(above), -1: [b - 1 for b in below]}  # What is added to theta on each side.

    def reach(self, of_above: list[int], of_below: list[int]) -> bool:
        """Move the parameters by these amounts, and return whether there is a way. The inverse steps come first."""
        amounts = {1: of_above, -1: of_below}
        steps = []
        for side, move in ((-1, 1), (1, -1), (1, 1), (-1, -1)):
            steps += [(side, j, move) for j, n in enumerate(amounts[side]) for _ in range(move * n)]
        while steps:
            checkpoint()
            done = next((step for step in steps if self._step(*step)), None)
            if done is None:
                return False
            steps.remove(done)
        return True

    def apply(self, operator: Expression) -> None:
        """Apply a polynomial in `\\theta`, whose coefficients stand on the left."""
        unit, power, terms = (self.y / self.y.diff(U)).normalize(), self.value, []
        for k, c in enumerate(operator.expand().list(THETA)):
            if k:
                parts = [(key, unit * r.diff(U)) for key, r in power.items()]
                for key, r in power.items():
                    parts += [(new, unit * r * d) for new, d in _combination(_slope(key.expression)).items()]
                power = _gathered(parts)
            terms += [(key, c * r) for key, r in power.items()]
        self.value = _gathered(terms)

    def _step(self, side: int, j: int, move: int) -> bool:
        """Add ``move`` to the ``j``-th parameter above (``side`` is 1) or below (-1), and return whether that works."""
        own = self.roots[side]
        if move == side:
            self.apply(THETA + own[j])
        else:
            quotient, remainder = _divided(self.roots[-side], own[j] + move)
            if remainder.expand().is_trivial_zero():
                return False
            others = prod((THETA + r for k, r in enumerate(own) if k != j), ONE)
            self.apply(self.y**side * others - quotient)
            self.value = {key: r / remainder for key, r in self.value.items()}
        own[j] += move
        return True


def _divided(roots: list[Expression], c: Expression) -> tuple[Expression, Expression]:
    r"""Return the quotient and the remainder of the product of the `\theta + r` over ``roots``, by `\theta + c`."""
    quotient, remainder = ZERO, ONE
    for r in roots:
        quotient, remainder = quotient * (THETA + r) + remainder, remainder * (r - c).expand()
    return quotient, remainder
