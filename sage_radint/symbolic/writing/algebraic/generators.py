r"""
The user's own logarithm as a generator, in place of one that only reading brought.

The tower of `\log(c x^n)` has the generator `t = \log x`, and the locally constant parameter `K = n t - \log(c x^n)`.
With `(K + t)/n` for `t`, the generator is the user's logarithm, and `K` leaves the answer.
"""

from collections.abc import Callable, Iterator

from sage.all import QQ

from sage_radint.expressions.terms import Key, as_power, coefficient, factors, operation, rational, summands
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.tower import Radical
from sage_radint.reduction.change import Substitution
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing.algebraic.notation import Notation


def in_users_logarithms(
    notation: Notation, element: Element, x: Expression, integrand: Expression
) -> tuple[Element, Callable[[Element], Element]]:
    r"""
    Give ``notation`` the logarithms of ``integrand`` for generators, where ``element`` then loses a parameter.

    Return ``element`` in the new letters, up to a constant, and the map that rewrites any other element in them.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: c, n = var("c n")
        sage: radint(log(c*x^n), x)
        -n*x + x*log(c*x^n)
    """
    substitutions: list[Substitution] = []
    for i, parameter, slope, sign, logarithm in _relations(notation, x, integrand):
        tower = notation.tower
        value = (tower(parameter) - tower.generator(i) * sign) / slope
        substitution = Substitution(i, value, {j: tower.monomial(((j, 1),)) for j in range(len(tower.radicals))})
        if (image := _without(substitution(element), parameter)) is None:
            continue
        for j, y in enumerate(tower.radicals):
            notation.radical(j)
            terms = substitution(y.radicand).terms
            tower.radicals[j] = Radical(Element(tower, {key: r.factored() for key, r in terms.items()}), y.m)
        notation.rename(i, logarithm)
        element = image
        substitutions.append(substitution)

    def rewritten(other: Element) -> Element:
        for substitution in substitutions:
            other = substitution(other)
        return other

    return element, rewritten


def _relations(
    notation: Notation, x: Expression, integrand: Expression
) -> Iterator[tuple[int, Polynomial, Polynomial, QQ, Expression]]:
    """Yield `i`, `K`, `a`, `b` and `L` with `K = a t_i + b L`, where the integrand has `L` and not `t_i` by itself."""
    space = notation.space
    pairs = zip(space.parameters, notation.values[space.n + 1 :], strict=True)
    local = [
        (parameter, value)
        for parameter, value in pairs
        if value is not None and operation(value) == "+" and value.has(x)
    ]
    for parameter, value in sorted(local, key=lambda pair: len(repr(pair[1]))):
        for term in summands(value):
            sign, logarithm = coefficient(term)
            for i, t in enumerate(notation.values[: space.n]) if operation(logarithm) == "log" else ():
                if t is None or operation(t) != "log" or (integrand.has(t) and not logarithm.has(t)):
                    continue
                if slope := _in_letters(notation, ((value - term) / t).expand()):
                    yield i, parameter, slope, sign, logarithm


def _in_letters(notation: Notation, e: Expression) -> Polynomial | None:
    """Return the expanded ``e`` as a polynomial in the parameters that are symbols, if it is one."""
    pairs = zip(notation.space.ring.gens(), notation.values, strict=True)
    letters = {Key(value): v for v, value in pairs if value is not None and v in notation.space.parameters}
    total = notation.one * 0
    for term in summands(e):
        product = notation.one
        for base, exponent in map(as_power, factors(term)):
            letter = letters.get(Key(base)) if base.is_symbol() else rational(base)
            if letter is None or exponent < 0 or exponent.denominator() > 1:
                return None
            product *= letter ** exponent.numerator()
        total += product
    return total


def _without(element: Element, parameter: Polynomial) -> Element | None:
    """Return ``element`` plus a constant that frees it of ``parameter``, or ``None`` if there is none."""
    r = element.terms.get(())
    if r is not None and r.involves(parameter) and all(p.degree(parameter) <= 0 for p, e in r.powers.items() if e < 0):
        below = {p: e for p, e in r.powers.items() if e < 0}
        constant = element.tower(r - Factored(r.numerator().coefficient({parameter: 0}), below))
        element = element - constant if element.tower.is_constant(constant.cancelled()) else element
    return None if any(r.involves(parameter) for r in element.terms.values()) else element
