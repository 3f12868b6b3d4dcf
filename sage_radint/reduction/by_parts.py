r"""
Integration by parts of a polynomial in primitives, from the highest degree down.

Over a curve each coefficient is reduced as for `n = 1`. What is left of one degree is zero, or the derivative of a
polynomial with constant coefficients, or else the integral is not elementary. Over any other field a coefficient of
`\theta^k` must have an integral `A + c\theta` for `k > 0`. The degree 0 is left to the caller, and may need kernels.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from sage_radint.control.clock import checkpoint
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Exponents
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.fields.tower import Kind
from sage_radint.fields.univariate import coefficients, pole_orders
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
        sage: from sage_radint.reduction.by_parts import exact_part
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
        sage: from sage_radint.reduction.by_parts import PolynomialInPrimitives, by_parts
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: v, left = by_parts(PolynomialInPrimitives.of(t^2/x + x*t/(x + 1))); v, left.element()
        (x*t - x + 1/3*t^3, (-t)/(x + 1))
    """
    i, rates = polynomial.base, list(polynomial.rates.values())
    if any(exact_part(rate, i)[0] for rate in rates):
        return None
    tower = polynomial.slope.tower
    found, rests = [tower(0)], {}
    pending = dict(polynomial.coefficients)
    for alpha in _from_the_top(pending):
        v, rests[alpha] = exact_part(pending[alpha], i)
        found.append(v * polynomial.power(alpha))
        _carry(pending, alpha, v, rates)
    left: dict[Exponents, Element] = {}
    for total in range(polynomial.degree, -1, -1):
        reduced = {alpha: rest for alpha, rest in rests.items() if rest and sum(alpha) == total}
        constant = _constant_polynomial(replace(polynomial, coefficients=reduced)) if reduced else None
        if constant is None:
            left |= reduced
        else:
            found.append(constant)
    return Element.sum(found).cancelled(), replace(polynomial, coefficients=left)


def _from_the_top(pending: dict[Exponents, Element]) -> Iterator[Exponents]:
    """Yield the exponents in ``pending`` from the highest degree down, with those that are added on the way."""
    for total in range(max(map(sum, pending), default=0), -1, -1):
        for alpha in sorted(alpha for alpha in pending if sum(alpha) == total):
            checkpoint()
            yield alpha


def _carry(pending: dict[Exponents, Element], alpha: Exponents, v: Element, rates: list[Element]) -> None:
    r"""Subtract `v\,d(\theta^\alpha)` from the ``pending`` coefficients, where the `d\theta` are the ``rates``."""
    for j, k in enumerate(alpha):
        if k and v:
            lower = (*alpha[:j], k - 1, *alpha[j + 1 :])
            pending[lower] = (pending.get(lower, v.tower(0)) - v * rates[j] * k).cancelled()


def _constant_polynomial(terms: PolynomialInPrimitives) -> Element | None:
    """Return the polynomial in the primitives, with constant coefficients, whose differential is homogeneous terms."""
    tower, n = terms.slope.tower, terms.degree
    constants = terms.local_constants(n)
    powers = [c * terms.power(beta) for beta in terms.exponents(n + 1) for c in constants]
    solution = constant_multiples(terms.element(), [tower.derivative(power) for power in powers])
    return None if solution is None else Element.sum([power * c for power, c in zip(powers, solution, strict=True)])


def without_primitive(f: Element, integrate: Callable[[Element], Element | None]) -> tuple[Element, Element] | None:
    r"""
    Return `v` and `f - Dv`, where that is free of a primitive in which ``f`` is a polynomial, or ``None``.

    The function ``integrate`` gives the integral of a coefficient but for its primitives, or ``None``.

    EXAMPLES:

    With `s = e^x` and `t = \log x`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.by_parts import without_primitive
        sage: T = Tower(Space.over(QQ, ["x", "s", "t"], [])); x, s, t = map(T.generator, range(3))
        sage: T.derivatives[:] = T(1), s, 1/x
        sage: without_primitive(s*t, lambda c: c)
        (s*t, (-s)/x)
    """
    present = generators_of(f)
    for j in reversed(present):
        found = _descent(f, j, integrate) if _is_polynomial_in(f, j, present) else None
        if found:
            return found
    return None


def _is_polynomial_in(f: Element, j: int, present: list[int]) -> bool:
    tower, t = f.tower, f.tower.space.generators[j]
    if tower.kind(j) is not Kind.PRIMITIVE or j == 0 or not f.involves(t):
        return False
    inner = [*(tower.derivatives[i] for i in present), *(tower.radicals[i].radicand for i in radicals_of([f]))]
    return not any(element.involves(t) for element in inner) and not any(pole_orders(r, t) for r in f.terms.values())


def _descent(f: Element, j: int, integrate: Callable[[Element], Element | None]) -> tuple[Element, Element] | None:
    tower, theta = f.tower, f.tower.generator(j)
    pending: dict[Exponents, Element] = {(k,): c for k, c in enumerate(coefficients(f, tower.space.generators[j]))}
    primitives = [i for i in range(tower.space.n) if tower.kind(i) is Kind.PRIMITIVE]
    v = tower(0)
    for (k,) in _from_the_top(pending):
        if not k or not pending[k,]:
            continue
        a = integrate(pending[k,])
        if a is None:
            return None
        rest = (pending[k,] - tower.derivative(a)).cancelled()
        if rest:
            multiples = constant_multiples(rest, [tower.derivatives[i] for i in primitives], in_order=True)
            if multiples is None:
                return None
            shares = dict(zip(primitives, multiples, strict=True))
            v += theta ** (k + 1) * shares.pop(j) / (k + 1)
            a = Element.sum([a, *(tower.generator(i) * c for i, c in shares.items())])
        v += a * theta**k
        _carry(pending, (k,), a, [tower.derivatives[j]])
    return v, pending[0,]
