r"""
The rule for cuts, by which a formula keeps its value when a user substitutes numbers into it.

On its cut, Sage's ``arctanh`` has the opposite imaginary part to that of its logarithmic formula, or no value. So have
``arccos``, ``arccosh`` and the inverses of their reciprocals. Such a function is written only where its argument is
proved to be off the cut. Sage's ``log`` and ``arcsin`` are reliable.
"""

from collections.abc import Callable
from math import lcm

from sage.all import ZZ, Expression, I, arcsin, arctanh, log, pi

from sage_radint.expressions.formula import Formula
from sage_radint.expressions.functions import INVERSIONS, row_of
from sage_radint.expressions.signs import Prover, sign
from sage_radint.expressions.terms import HALF, ONE, as_power, factors, rational, with_operands


def side_of_unit_interval(u: Expression, prover: Prover) -> int | None:
    r"""
    Return 1 if it is proved that `|u| \leq 1` wherever ``u`` is real, -1 if `|u| \geq 1`, and otherwise ``None``.

    The proof is about an even power of ``u`` that is free of its outer roots, with bounds for an irrational factor.

    EXAMPLES::

        sage: from sage_radint.expressions.cuts import Prover, side_of_unit_interval
        sage: [side_of_unit_interval(u, Prover(real="x")) for u in (x/(x^4 + 1)^(1/4), cosh(x), x)]
        [1, -1, None]
    """
    index = lcm(2, *(int(as_power(factor)[1].denominator()) for factor in factors(u)))
    power = u ** ZZ(index)
    number = ONE.mul(*(factor for factor in factors(power) if not factor.variables()))
    if rational(number) is not None or sign(number) != 1 or not power.variables():
        return prover.weak_sign(1 - power)
    ball = Formula(None, number).value({}, 24).real()
    for side, bound in ((1, ball.upper()), (-1, ball.lower())):
        if bound.is_real() and bound > 0 and prover.weak_sign(1 - power / number * bound.exact_rational()) == side:
            return side
    return None


def reliable_form(name: str, u: Expression, prover: Prover) -> Expression | None:
    r"""
    Return another form of ``arctanh``, ``arccos`` or ``arccosh`` of ``u``, or ``None`` if ``u`` is off the cut.

    EXAMPLES::

        sage: from sage_radint.expressions.cuts import Prover, reliable_form
        sage: [reliable_form("arccosh", x, Prover.where_real(f)) for f in (x, sqrt(x - 1))]
        [log(sqrt(x + 1)*sqrt(x - 1) + x), None]
    """

    def logarithm(e: Expression) -> Expression:
        return log(-e) + I * pi if prover.sign(e) == -1 else log(e)

    if name == "arccosh":
        if prover.weak_sign(u - 1) == 1 or (side_of_unit_interval(u, prover) == -1 and prover.sign(u) == 1):
            return None
    elif (side := side_of_unit_interval(u, prover)) == 1:
        return None
    elif name == "arccos":
        return pi / 2 - arcsin(u)
    elif side == -1 and (s := prover.sign(u)):
        return arctanh(1 / u) - s * I * pi / 2
    return INVERSIONS[name].logarithmic(u, logarithm, lambda v: v**HALF)


def off_the_cuts(e: Expression, prover: Prover, is_exempt: Callable[[Expression], bool] | None = None) -> Expression:
    r"""
    Return ``e``, with the same value, and with no unreliable function whose argument may lie on its cut.

    A function for which ``is_exempt`` holds is left as it is.

    EXAMPLES::

        sage: from sage_radint.expressions.cuts import Prover, off_the_cuts
        sage: [off_the_cuts(arctanh(u), Prover(real="x")) for u in (x/sqrt(x^2 + 1), x^2 + 2, x)]
        [arctanh(x/sqrt(x^2 + 1)), -1/2*I*pi + arctanh(1/(x^2 + 2)), 1/2*log(x + 1) - 1/2*log(-x + 1)]
    """
    row, old = row_of(e), e.operands()
    new = [off_the_cuts(operand, prover, is_exempt) for operand in old]
    if row and row.inversion and row.cut and not row.cut.is_reliable and not (is_exempt and is_exempt(e)):
        form = reliable_form(row.of_reciprocal or row.name, 1 / new[0] if row.of_reciprocal else new[0], prover)
        if form is not None:
            return form
    return with_operands(e, old, new)
