r"""
The rules that bring a value to principal values of real arguments, with ``I`` outside or gone.
"""

from collections.abc import Iterator

from sage.all import Expression, I, log, pi

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import is_atomic, with_rule
from sage_radint.analysis.rules.radicals import rational_multiple_of
from sage_radint.expressions.letters import quantities
from sage_radint.expressions.terms import ZERO, as_power, factors, operation, rational, total


def with_real_arguments(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with real and imaginary parts for the roots, powers and functions in it that are not real.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.real_form import Oracle, with_real_arguments
        sage: p = var("p")
        sage: with_real_arguments(I^p, Oracle(x, {"p": 1/3}, {"p"}))
        cos(1/2*pi*p) + I*sin(1/2*pi*p)
    """
    complex_parts = list(_complex_parts(value, oracle))
    if not complex_parts:
        return value
    values = Values(oracle)
    images = {part: _split_logarithm(part, oracle) for part in complex_parts if operation(part) == "log"}
    value = values.of(value.subs(images) if images else value)
    return with_rule(value, "^", lambda base, exponent: _polar_form(base, exponent, values))


def _complex_parts(e: Expression, oracle: Oracle) -> Iterator[Expression]:
    """Yield the roots, powers and functions in ``e`` that are not real at the sample."""
    for quantity in quantities(e):
        if not is_atomic(quantity) and not any(str(v) in oracle.named for v in quantity.variables()):
            for operand in quantity.operands():
                yield from _complex_parts(operand, oracle)
            if not oracle.is_real(quantity):
                yield quantity


def _split_logarithm(logarithm: Expression, oracle: Oracle) -> Expression:
    """Split that of a complex product, whose argument would else be a multiple angle with more jumps."""
    (u,) = logarithm.operands()
    if operation(u) != "*" or not oracle.is_symbolic(u):
        return logarithm
    split = total(k * log(base) for base, k in map(as_power, factors(u)))
    turns = rational_multiple_of(logarithm - split, [I * pi], oracle)
    return logarithm if turns is None else split + turns


def _polar_form(base: Expression, exponent: Expression, values: Values) -> Expression | None:
    if rational(exponent) is not None or values.oracle.is_real(base):
        return None
    pair = values.parts(values.apply("log", base))
    if pair is None:
        return None
    return values.apply("abs", base, abs) ** exponent * values.apply("exp", I * pair[1] * exponent)


def without_vanishing_part(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` as its real part plus ``I`` times its imaginary part, less the one that is zero.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.real_form import Oracle, without_vanishing_part
        sage: without_vanishing_part((1 + I)*log(12) - I*log(3) - 2*I*log(2), Oracle(x))
        log(12)
    """
    pair = Values(oracle).parts(value)
    if pair is None:
        return value
    real, imag = (ZERO if oracle.known_sign(part) == 0 else part for part in pair)
    return real + I * imag
