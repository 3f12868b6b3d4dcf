r"""
The identities of the circular and hyperbolic functions, where they make a value shorter.
"""

from collections.abc import Iterator

import sage.all
from sage.all import Expression, cos, exp, sin

from sage_radint.analysis.constants.identities import in_sines_and_cosines, pythagorean_forms
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import normal
from sage_radint.analysis.parts import atoms_of, with_images, with_rule
from sage_radint.analysis.rules.products import compact
from sage_radint.analysis.rules.rule import descent
from sage_radint.expressions.terms import Key


def by_angular_identities(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` shortened by Pythagoras' identity, by those for a double angle, and by exponentials.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.angular import Oracle, by_angular_identities
        sage: a = var("a"); oracle = Oracle(x, {"a": 2})
        sage: [by_angular_identities(e, oracle) for e in (cosh(a) - sinh(a), sin(2*a)/sin(a), 1 + tan(a)^2)]
        [e^(-a), 2*cos(a), cos(a)^(-2)]
    """
    if next(_equal_forms(value), None) is None:
        return value
    return descent(compact(value, oracle), lambda e: (compact(form, oracle) for form in _equal_forms(e)))


def in_exponentials(value: Expression) -> Expression:
    r"""
    Return ``value`` with exponentials for its hyperbolic functions.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.angular import in_exponentials
        sage: in_exponentials(2*cosh(x))
        e^(-x) + e^x
    """
    value = with_rule(in_sines_and_cosines(value), "cosh", lambda u: (exp(u) + exp(-u)) / 2)
    return with_rule(value, "sinh", lambda u: (exp(u) - exp(-u)) / 2)


def by_half_angles(m: Expression) -> Expression:
    r"""
    Return ``m`` as the square of the sine or cosine of a half angle, if it is one.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.angular import by_half_angles
        sage: by_half_angles((1 - cos(x))/2), by_half_angles(cos(x)/2)
        (sin(1/2*x)^2, 1/2*cos(x))
    """
    for (angle,) in atoms_of(m, "cos"):
        for sign, function in ((-1, sin), (1, cos)):
            if (2 * m - 1 - sign * cos(angle)).expand().is_trivial_zero():
                return function(angle / 2) ** 2
    return m


def _equal_forms(value: Expression) -> Iterator[Expression]:
    given, value = value, in_sines_and_cosines(value)
    if not value.is_trivially_equal(given):
        yield value
    yield from pythagorean_forms(normal(value))
    for suffix, sign in (("", -1), ("h", 1)):
        sine, cosine = getattr(sage.all, "sin" + suffix), getattr(sage.all, "cos" + suffix)
        angles = {Key(u): u for name in ("sin", "cos") for (u,) in atoms_of(value, name + suffix)}
        for u in angles.values():
            if Key(2 * u) in angles:
                for double in (2 * cosine(u) ** 2 - 1, 1 + 2 * sign * sine(u) ** 2):
                    yield with_images(value, {Key(sine(2 * u)): 2 * sine(u) * cosine(u), Key(cosine(2 * u)): double})
    if sum(len(atoms_of(value, name)) for name in ("sinh", "cosh", "exp")) > 1:
        form = in_exponentials(value)
        if not form.is_trivially_equal(value):
            yield form
