r"""
Nested radicals in one generator as curves.

Radicals are formal, so they generate an algebra that need not be a field: the polynomial of a primitive element may be
reducible. Each factor is a curve, and stands for the *regions* on which the primitive element is a root of it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from math import prod
from typing import Any

from sage.all import FunctionField, matrix, vector

from sage_radint.control import limits
from sage_radint.control.clock import checkpoint, step
from sage_radint.curves.models import integral_equation, irreducible_factors
from sage_radint.curves.points import Function
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import radicals_of
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import horner


def _in_line(r: Factored, line: Any) -> Any:
    """Return a rational function of one generator in the function field of that."""
    above, below = (f.univariate_polynomial(line.gen().numerator().parent()) for f in (r.numerator(), r.denominator()))
    return line(above) / line(below)


def _in_tower(r: Any, tower: Tower, index: int) -> Element:
    t = tower.space.generators[index]
    above, below = (Factored(t.parent()(f(t))) for f in (r.numerator(), r.denominator()))
    return tower((above / below).cancelled())


def _value(coefficients: list[Any], y: Element, index: int) -> Element:
    """Return a polynomial over the line at ``y``."""
    return horner([_in_tower(c, y.tower, index) for c in coefficients] or [y.tower(0)], y).cancelled()


class _Powers:
    """The powers of ``y`` that are independent over the line, and the monic ``equation`` of the next."""

    def __init__(self, y: Element, line: Any) -> None:
        self.y, self.line, self.powers = y, line, [y**0]
        while (lower := self.polynomial(self.powers[-1] * y)) is None:
            self.powers.append(self.powers[-1] * y)
            limits.CURVE_DEGREE.check(len(self.powers))
        self.equation = lower.parent().gen() ** len(self.powers) - lower

    def polynomial(self, f: Element) -> Polynomial | None:
        """Return ``f`` as a polynomial in `y`, if it is one."""
        checkpoint()
        monomials = sorted({monomial for g in (f, *self.powers) for monomial in g.terms})
        zero = Factored(f.tower.space.ring.zero())
        *rows, target = (
            vector([_in_line(g.terms.get(m, zero), self.line).element() for m in monomials]) for g in (*self.powers, f)
        )
        try:
            return self.line["Y"]([self.line(c) for c in matrix(rows).solve_left(target)])
        except ValueError:
            return None


def _primitive(f: Element, line: Any) -> _Powers:
    """Return an element whose powers span the products of radicals in ``f``. The last radical alone is preferred."""
    tower = f.tower
    products = [tower.monomial(m) for m in sorted(filter(None, f.terms), key=lambda m: (-m[-1][0], len(m), m))]
    found = _Powers(products[0], line)
    for product in products[1:]:
        if found.polynomial(product) is None:
            found = next(each for each in _mixtures(found.y, product, line) if each.polynomial(product) is not None)
    radicals = radicals_of([f])
    last = tower.monomial(((radicals[-1], 1),))
    if found.y == last or len(found.powers) < prod(tower.radicals[j].m for j in radicals):
        return found
    return max(_Powers(last, line), found, key=lambda each: len(each.powers))


def _mixtures(first: Element, second: Element, line: Any) -> Iterator[_Powers]:
    return (_Powers(first + second * k, line) for k in count(1))


class Nest:
    r"""
    An element ``f`` with radicals, in the generator with this ``index`` alone, as ``functions`` on each of the curves.

    They are polynomials in the primitive element ``y``.

    EXAMPLES::

        sage: from sage_radint.curves.nests import Nest, Tower
        sage: T = Tower.rational(QQ); x = T.generator(0); y = T.adjoin_radical(x^3 + T.adjoin_radical(x^2, 2), 2)
        sage: nest = Nest(y, 0); [f.parent().polynomial() for f in nest.functions]
        [Y^2 - x^3 - x, Y^2 - x^3 + x]
        sage: sum(nest.extended(f, 0) for f in nest.functions) == y
        True
    """

    def __init__(self, f: Element, index: int) -> None:
        step("finding a primitive element")
        space = f.tower.space
        for j in radicals_of([f]):
            f.tower.radicals[j].radicand.adjugate()  # This raises an error if the algebra has nilpotents.
        line = FunctionField(space.base, str(space.generators[index]))
        powers = _primitive(f, line)
        self.index = index
        self.equation, scale = integral_equation(powers.equation)
        self.y = powers.y * _in_tower(scale, f.tower, index)
        curves = [line.extension(factor, "Y") for factor in irreducible_factors(self.equation)]
        polynomial = powers.polynomial(f)
        assert polynomial is not None
        self.functions = [curve(polynomial(curve.gen() / scale)) for curve in curves]

    def extended(self, f: Function, elsewhere: int) -> Element:
        """Return the element that is ``f`` on its curve, and a given number on the others."""
        own = f.parent().polynomial()
        others = self.equation // own
        polynomial = elsewhere + own.parent()(((f - elsewhere) / others(f.parent().gen())).list()) * others
        return _value(polynomial.list(), self.y, self.index)


@dataclass(frozen=True, eq=False)
class OnEveryRegion:
    r"""
    The proof that ``f`` is not elementary. It is the constant ``scale`` times a differential in the generator with this
    ``index``, for which there are ``proofs`` on all the curves of the primitive element ``y``.

    EXAMPLES::

        sage: from dataclasses import replace
        sage: from sage_radint import decide
        sage: proof = decide(1/sqrt(x^3 + sqrt(x^4 + 2*x^2 + 1)*sqrt(x^3 + 2))).certificate.witness.proof
        sage: len(proof.proofs), proof.check(), replace(proof, f=2*proof.f).check()
        (1, True, False)
    """

    f: Element
    scale: Element
    index: int
    y: Element
    proofs: tuple[Any, ...]

    @property
    def reason(self) -> str:
        """The proof in one sentence."""
        return str(self.proofs[0].reason)

    def __str__(self) -> str:
        several = f" It lies on one of {len(self.proofs)} curves, which one depends on the region."
        first = f"Take Y = {self.y} for the second coordinate.{several if len(self.proofs) > 1 else ''}"
        return "\n".join([first, *map(str, self.proofs)])

    def check(self) -> bool:
        """Return whether the curves are all that there are, and each proof is sound and about ``f`` on its curve."""
        tower, equations = self.f.tower, [proof.f.parent().polynomial() for proof in self.proofs]
        if not self.scale or not tower.is_constant(self.scale) or len(set(equations)) < max(len(equations), 1):
            return False
        if any(len(irreducible_factors(equation)) > 1 for equation in equations):
            return False
        values = [_value(equation.list(), self.y, self.index) for equation in equations]
        if prod(values):
            return False
        for k, proof in enumerate(self.proofs):
            differential = self.scale * _value(proof.f.list(), self.y, self.index) * tower.derivatives[self.index]
            if prod(values[:k] + values[k + 1 :], start=self.f - differential):
                return False
        return all(proof.check() for proof in self.proofs)
