r"""
Formulas that keep their value when a user substitutes numbers into them.

On its cut, Sage's ``arctanh`` has the opposite imaginary part to that of its logarithmic formula, or no value. So have
``arccos``, ``arccosh`` and the inverses of their reciprocals. Its ``log`` and ``arcsin`` are reliable.
"""

from collections.abc import Mapping
from typing import Any

from sage.all import QQ, SR, ComplexField, Expression, I, arcsin, arctanh, log, pari, pi

from sage_radint.control.errors import Undecided
from sage_radint.definite.constants.identities import logarithmic_form
from sage_radint.definite.constants.oracle import Oracle
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.formula import Formula
from sage_radint.expressions.signs import NONNEGATIVE, Prover
from sage_radint.expressions.terms import HALF, ZERO, operation
from sage_radint.symbolic.reading.functions import RECIPROCAL

UNRELIABLE = {"arctanh", "arccoth", "arccos", "arccosh", "arcsech"}
#: The largest size and denominator of a number that is substituted exactly. It may become an exponent.
LARGEST_SUBSTITUTED = 200


def off_the_cuts(e: Expression, oracle: Oracle, given: Expression = ZERO) -> Expression:
    r"""
    Return ``e`` with no unreliable function whose argument may lie on its cut, except those that occur in ``given``.

    EXAMPLES::

        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.constants.cuts import off_the_cuts
        sage: [off_the_cuts(arctanh(u), Oracle(x)) for u in (x/sqrt(x^2 + 1), x^2 + 2, x)]
        [arctanh(x/sqrt(x^2 + 1)), -1/2*I*pi + arctanh(1/(x^2 + 2)), 1/2*log(x + 1) - 1/2*log(-x + 1)]
    """
    name, old = operation(e), e.operands()
    new = [off_the_cuts(operand, oracle, given) for operand in old]
    if name in UNRELIABLE and not given.has(e) and (oracle.is_symbolic(e) or e.has(oracle.x)):
        u = 1 / new[0] if name in RECIPROCAL else new[0]
        if (form := _reliable(RECIPROCAL.get(name, name), u, oracle.prover())) is not None:
            return form
    return e if all(u is v for u, v in zip(old, new, strict=True)) else e.operator()(*new)


def _reliable(name: str, u: Expression, prover: Prover) -> Expression | None:
    """Return another form of the function ``name`` of ``u``, or ``None`` if ``u`` is proved to be off the cut."""

    def is_nonnegative(e: Expression) -> bool:
        return (signs := prover.signs(e)) is not None and signs <= NONNEGATIVE

    def logarithm(e: Expression) -> Expression:
        return log(-e) + I * pi if prover.sign(e) == -1 else log(e)

    is_real, sign = prover.signs(u) is not None, prover.sign(u)
    is_outside = bool(sign) and (is_nonnegative(sign * u - 1) or is_nonnegative(u * u - 1))
    if name == "arccosh":
        return None if is_outside and sign == 1 else logarithmic_form(name, u, logarithm, lambda v: v**HALF)
    if is_real and (is_nonnegative(1 - u * u) or (is_nonnegative(1 - u) and is_nonnegative(1 + u))):
        return None
    if name == "arccos":
        return pi / 2 - arcsin(u)
    return arctanh(1 / u) - sign * I * pi / 2 if is_outside else logarithmic_form(name, u, logarithm, None)


def check_substitution(value: Expression, sample: Mapping[str, Any]) -> None:
    r"""
    Raise ``Undecided`` if Sage's ``subs`` and ``n`` miss the principal ``value`` at short rationals near ``sample``.

    EXAMPLES::

        sage: from sage_radint.definite.constants.cuts import check_substitution
        sage: check_substitution(arctanh(x), {"x": 1/3})
        sage: check_substitution(arctanh(x), {"x": 3})
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.Undecided: Sage evaluates the value on another branch.
    """
    formula = Formula(None, value)
    if not formula.parameters or not formula.parameters <= sample.keys() & set(map(str, value.variables())):
        return
    point = {name: QQ(pari(sample[name]).bestappr(LARGEST_SUBSTITUTED)) for name in formula.parameters}
    if not all(0 < abs(number) < LARGEST_SUBSTITUTED for number in point.values()):
        return
    for precision in (128, 1024):
        ball = formula.value(point, precision)
        if not is_finite(ball) or ball.contains_zero():
            return
        field = ComplexField(precision)
        found = field(value.subs({SR.symbol(name): number for name, number in point.items()}).n(precision))
        if not found.is_NaN() and abs(found - field(ball.mid())) <= (abs(ball.mid()) >> 32) + 1000 * ball.rad():
            return
    raise Undecided("Sage evaluates the value on another branch.")
