r"""
Integration by parts of a polynomial in primitives over a curve, from the highest degree down.

Each coefficient is reduced as for `n = 1`. What is left of one degree is zero, or the derivative of a polynomial with
constant coefficients, or else the integral is not elementary. The degree 0 is a matter for the complete method.
"""

from dataclasses import replace

from sage_radint.control.clock import checkpoint
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Exponents
from sage_radint.parallel.algebraic import reduce_poles
from sage_radint.parallel.system import constant_multiples
from sage_radint.parallel.towers.primitives import PolynomialInPrimitives
from sage_radint.reduction.splitting import normalise


def exact_part(coefficient: Element, i: int) -> tuple[Element, Element]:
    r"""
    Return `v` and the `s` with simple affine poles for which ``coefficient`` is `dv/dg + s`.

    It must be a function on a curve in the generator `g` with the index ``i``. It is exact only if `s = 0`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.reduction.towers.by_parts import exact_part
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: exact_part(1/x + T.adjoin_radical(x, 2), 0)
        (2/3*x*y, 1/x)
    """
    v = rest = coefficient.tower(0)
    for summand in coefficient.split():
        term = normalise(summand, i)
        assert term is not None, "the coefficient is on the curve"
        integral, remainder = reduce_poles(term.curve, term.r)
        v, rest = v + term.unit * integral, rest + term.unit * remainder
    return v, rest


def by_parts(polynomial: PolynomialInPrimitives) -> tuple[Element, PolynomialInPrimitives] | None:
    r"""
    Return `v` and what is left of ``polynomial`` once `dv` is taken out, or ``None`` if a primitive is not reduced.

    The coefficients that are left have simple affine poles, and no degree but 0 is left that could have been removed.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.towers.by_parts import PolynomialInPrimitives, by_parts
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: v, left = by_parts(PolynomialInPrimitives.of(t^2/x + x*t/(x + 1))); v, left.element()
        (x*t - x + 1/3*t^3, (-t)/(x + 1))
    """
    i, rates = polynomial.base, list(polynomial.rates.values())
    if any(exact_part(rate, i)[0] for rate in rates):
        return None
    tower = polynomial.slope.tower
    pending, found = dict(polynomial.coefficients), [tower(0)]
    left: dict[Exponents, Element] = {}
    for total in range(polynomial.degree, -1, -1):
        reduced: dict[Exponents, Element] = {}
        for alpha in sorted(alpha for alpha in pending if sum(alpha) == total):
            checkpoint()
            v, rest = exact_part(pending[alpha], i)
            found.append(v * polynomial.power(alpha))
            reduced |= {alpha: rest} if rest else {}
            for j, k in enumerate(alpha):
                if k and v:
                    lower = (*alpha[:j], k - 1, *alpha[j + 1 :])
                    pending[lower] = (pending.get(lower, tower(0)) - v * rates[j] * k).cancelled()
        constant = _constant_polynomial(replace(polynomial, coefficients=reduced)) if reduced else None
        if constant is None:
            left |= reduced
        else:
            found.append(constant)
    return Element.sum(found).cancelled(), replace(polynomial, coefficients=left)


def _constant_polynomial(terms: PolynomialInPrimitives) -> Element | None:
    """Return the polynomial in the primitives, with constant coefficients, whose differential is homogeneous terms."""
    tower, n = terms.slope.tower, terms.degree
    constants = terms.local_constants(n)
    powers = [c * terms.power(beta) for beta in terms.exponents(n + 1) for c in constants]
    solution = constant_multiples(terms.element(), [tower.derivative(power) for power in powers])
    return None if solution is None else Element.sum([power * c for power, c in zip(powers, solution, strict=True)])
