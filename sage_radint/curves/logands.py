r"""
The logarithms for a differential `h\,dx` with simple poles, from the Riemann-Roch spaces of its residue divisors.

Each rational linear form on the residues gives a divisor of degree 0. If the integral is elementary, that is torsion,
and the functions of these divisors are the logands. The residues need their splitting field, which may be huge. So
one root of each factor is adjoined first. Its divisors are balanced against the poles of `x`. That always serves in
genus 0.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from sage.all import QQ, ZZ, FunctionField, NumberField, divisors, gcd, matrix, prod

from sage_radint.control.clock import checkpoint, step
from sage_radint.curves.cartier import Prime
from sage_radint.curves.plane import PlaneCurve, denominator, mapped, relations
from sage_radint.fields.polynomials import Polynomial

#: The greatest order that is tried before the class numbers of two reductions are asked for a bound.
SMALL_ORDER = 6


class NoTorsion(Exception):
    """A residue divisor has infinite order."""


class RootLogarithms(NamedTuple):
    r"""The sum of ``coefficient`` times `\log \sum z^j u_j` over the zeros `z` of ``roots``; `u` is ``argument``."""

    roots: Polynomial
    coefficient: Polynomial
    argument: list[Polynomial]


def logarithms(curve: PlaneCurve, h: Polynomial, residues: Polynomial) -> list[RootLogarithms] | None:
    r"""
    Return the integral of `h\,dx`, or ``None`` if the logarithms with its ``residues`` differ from it.

    Raise ``NoTorsion`` if there are no such logarithms.

    EXAMPLES::

        sage: from sage_radint.curves.logands import PlaneCurve, logarithms
        sage: K.<x> = FunctionField(QQ); R.<y> = K[]; z = polygen(QQ, "z")
        sage: logarithms(PlaneCurve(y^2 - x^2 - 1), y/(x^2 + 1), z^2 - 1)
        [RootLogarithms(roots=z - 1, coefficient=-1, argument=[y - x])]
    """
    found, traces = [], [-h]
    for embedding, u, rate in _logands(curve, h, residues):
        z = embedding.codomain().gen()
        factors = residues.parent()(z.minpoly().list()).factor()
        roots = next(p for p, _ in factors if not p.map_coefficients(embedding)(z))
        found.append((roots, _by_powers(u, roots)))
        sums, rates = roots.parent().quotient(roots), _by_powers(rate, roots)
        for j in range(roots.degree()):
            traces.append(sum((sums.gen() ** (i + j)).trace() * part for i, part in enumerate(rates)))
        if solution := next((iter(each[1:]) for each in relations(traces) if each[0]), None):
            terms = (RootLogarithms(p, p.parent()(list(islice(solution, p.degree()))), u) for p, u in found)
            return [term for term in terms if term.coefficient]
    return None


def _logands(curve: PlaneCurve, h: Polynomial, residues: Polynomial) -> Iterator[tuple[Any, Polynomial, Polynomial]]:
    """Yield an embedding of the constants, a function over the larger field, and its logarithmic derivative."""
    primes = [p for p, _ in residues.factor()]
    hidden = prod(residues.parent()([c.numerator()[0] for c in curve.characteristic(w)]) for w in curve.constants)
    alone = primes if sum(p.degree() - 1 for p in primes) > 1 else []
    for p in [*alone, None]:
        step("looking for logands in Riemann-Roch spaces")
        checkpoint(heavy=True)
        embedding = _embedding(p or (residues * hidden).radical(), split=p is None)
        extension = embedding.codomain()
        over = PlaneCurve(mapped(curve.equation, extension, embedding))
        values = (p or residues).map_coefficients(embedding).roots(extension, multiplicities=False)
        for part in over.components:
            g = mapped(h, extension, embedding) % part.equation
            for u in filter(None, _on_component(part, g, values, p is None)):
                whole = over.glued([u.element() if each is part else g**0 for each in over.components])
                yield embedding, whole, over.quotient(over.derivative(whole), whole)


def _embedding(p: Polynomial, split: bool) -> Any:
    """Return the map of the constants into an absolute field with one root of ``p``, or with all."""
    numbers = p.base_ring()
    if all(factor.degree() == 1 for factor, _ in p.factor()):
        return numbers.hom(numbers)
    if split:
        return p.splitting_field("z", map=True)[1]
    relative = NumberField(p, "a")
    return relative.absolute_field("z").structure()[1] * relative.coerce_map_from(numbers)


def _on_component(curve: PlaneCurve, h: Polynomial, values: list[Any], are_all: bool) -> Iterator[Any]:
    """Yield the functions of the divisors that these ``values`` of the residues give, or ``None`` if there is none."""
    field, line = curve.field, h.base_ring()
    infinity = field.maximal_order_infinite().ideal(1 / line.gen()).divisor()
    fibres = [(infinity, field(-line.gen() * h))]
    for p, _ in denominator([curve.characteristic(h)]).factor():
        fibres.append((field.maximal_order().ideal(line(p)).divisor(), field(h * line(p) / line(p.derivative()))))
    residues: dict[Any, Any] = {}
    for fibre, g in fibres:
        for place, e in fibre.list():
            checkpoint(heavy=True)
            residues.update((place, e * c) for c in values if g == c or (g - c).valuation(place) > 0)
    for weights in matrix(QQ, [c.list() for c in residues.values()]).column_space().basis():
        divisor: Any = sum(ZZ(n / gcd(weights)) * place.divisor() for n, place in zip(weights, residues, strict=True))
        if sum(n * place.degree() for place, n in divisor.list() if place.is_infinite_place()) > 0:
            divisor = -divisor  # A logand is shorter with its poles at infinity.
        if are_all:
            yield next(filter(None, (_function(n * divisor) for n in _orders(curve))))
        else:
            balanced = infinity.degree() * divisor - divisor.degree() * infinity
            content = gcd(list(balanced.dict().values()))
            yield _function(sum(((n // content) * place.divisor() for place, n in balanced.list()), 0 * infinity))


def _function(divisor: Any) -> Any:
    checkpoint(heavy=True)
    return next(iter((-divisor).basis_function_space()), None)


def _orders(curve: PlaneCurve) -> Iterator[int]:
    """Yield the orders to try, and then raise. A finite order divides the class number at a good prime."""
    yield from range(1, SMALL_ORDER + 1)
    step("bounding the torsion by two class numbers")
    one = curve.equation.base_ring().constant_base_field()["z"].one()
    primes = islice(Prime.good(curve, curve.equation**0, one), 2)
    bound = gcd([PlaneCurve(prime.function(curve.equation)).field.L_polynomial()(1) for prime in primes])
    yield from (n for n in divisors(bound) if n > SMALL_ORDER)
    raise NoTorsion


def _by_powers(f: Polynomial, roots: Polynomial) -> list[Polynomial]:
    """Return the coefficients of the powers of `z` in a function over the field `K[z]/` ``roots``."""
    line = FunctionField(roots.base_ring(), "x")
    modulus = line["z"](roots.list())

    def lowered(p: Polynomial) -> Polynomial:
        return sum((line["z"](a.list()) * line.gen() ** k for k, a in enumerate(p)), 0 * modulus) % modulus

    coefficients = [lowered(c.numerator()) * lowered(c.denominator()).inverse_mod(modulus) % modulus for c in f]
    return [line["y"]([c[j] for c in coefficients]) for j in range(roots.degree())]
