r"""
Products of forms and of their square roots, in which a form with radicals is never rationalised.
"""

from dataclasses import dataclass
from math import prod

from sage.all import SR, assumptions, exp

from sage_radint.expressions.signs import Prover, sign
from sage_radint.expressions.terms import HALF, as_power, coefficient
from sage_radint.families.elliptic.radicals import SquareRoot, branching_at, odd_primes, principal_products
from sage_radint.fields.constants import as_rational, nonconstant_factor
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing import Notation, product, square_root, write
from sage_radint.symbolic.writing.algebraic.content import scalings
from sage_radint.symbolic.writing.algebraic.elements import write_sum


@dataclass(frozen=True, eq=False)
class Product:
    r"""
    The product of a ``constant``, of a single ``term`` of the tower of ``notation``, and of the expression ``other``.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing import Notation
        sage: from sage_radint.families.elliptic.writing.products import Product
        sage: n = Notation.plain(); t = n.tower.generator(0); y = n.tower.adjoin_radical(n.tower(2), 2)
        sage: (Product.of(n, t) / Product.of(n, t + y)).written()
        x/(x + sqrt(2))
    """

    notation: Notation
    constant: Element
    term: Element
    other: Expression

    @staticmethod
    def of(notation: Notation, element: Element, other: Expression = 1) -> "Product":
        """Return ``element``, of the tower of ``notation`` or of the one it copies, times ``other``."""
        element, one = notation.own(element), notation.tower(1)
        if len(element.terms) == 1:
            return Product(notation, one, element, SR(other))
        if notation.tower.is_constant(element):
            return Product(notation, element, one, SR(other))
        content, (rest,) = next(scalings(notation, [element], most=0))
        return Product.of(notation, content, write_sum(notation, rest, 0) * other)

    def __mul__(self, factor: "Product") -> "Product":
        return Product(
            self.notation, self.constant * factor.constant, self.term * factor.term, self.other * factor.other
        )

    def __pow__(self, n: int) -> "Product":
        return Product(self.notation, self.constant**n, self.term**n, self.other**n)

    def __truediv__(self, divisor: "Product") -> "Product":
        return self * divisor**-1

    def separated(self) -> tuple[Element, "Product"]:
        """Return all that is constant in this product but for ``other``, and the rest."""
        notation, tower = self.notation, self.notation.tower
        # There are several terms if a nested radical of a constant was squared.
        (monomial,) = {notation.nonconstant(monomial) for monomial in self.term.terms}
        r = next(iter(self.term.terms.values())).cancelled()
        term = Element(tower, {monomial: nonconstant_factor(tower.space, r)})
        return (self.constant * (self.term / term)).cancelled(), Product(notation, tower(1), term, self.other)

    def written(self) -> Expression:
        """Return the product as an expression."""
        constant, rest = self.separated()
        other = self.other
        if len(constant.terms) > 1:
            constant, other = self.notation.tower(1), write(self.notation, constant) * other
        ((monomial, r),) = (constant * rest.term).terms.items()
        return product(self.notation, r.cancelled(), monomial, other)


def any_root(square: Product, roots: list[SquareRoot]) -> Product:
    r"""
    Return a square root of ``square``, made of the integrand's own ``roots`` if it can be.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing import Notation
        sage: from sage_radint.families.elliptic.writing.products import Product, any_root
        sage: n = Notation.plain("a"); t = n.tower.generator(0); (a,) = n.space.parameters
        sage: any_root(Product.of(n, 4*a*t^2), []).written(), any_root(Product.of(n, a*t), []).written()
        (2*sqrt(a)*x, sqrt(a*x))
    """
    notation = square.notation
    constant, rest = square.separated()
    chosen = branching_at(odd_primes(rest.term), roots) if rest.other.is_trivially_equal(1) else None
    if chosen is None:
        return _new_root(square, principal=False)
    y, r = notation.tower(1), rest.term.terms[()]
    for each in chosen:
        y, r = y * notation.own(each.element), r / each.square
    half = Factored(notation.one, {p: e // 2 for p, e in r.powers.items() if not notation.space.is_constant(p)})
    return Product.of(notation, y * half) * Product.of(notation, square_root(notation, constant * (r / half**2)))


def _new_root(square: Product, principal: bool) -> Product:
    """Return the root of ``square`` as written, with a positive number taken out to join the other constants."""
    notation, tower = square.notation, square.notation.tower
    content, radicand = coefficient(square.written())
    if content < 0:
        content, radicand = -content, -radicand
    outside = Product.of(notation, square_root(notation, tower(content)))
    return outside * Product.of(notation, tower(1), _principal_root(radicand) if principal else radicand.sqrt())


def principal_roots(squares: list[Product], roots: list[SquareRoot], joined: Element | None = None) -> Product:
    r"""
    Return the product of the principal roots of one or two ``squares``, in terms of ``roots`` where that always holds.

    If a combination of two squares with positive weights is 1, their arguments have opposite signs, so the product of
    their roots is the root of their product. Only then may that product be given as ``joined``.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing import Notation
        sage: from sage_radint.families.elliptic.writing.products import Product, principal_roots
        sage: n = Notation.plain(); t = n.tower.generator(0)
        sage: principal_roots([Product.of(n, 1/t)], []).written()(x=-4)
        1/2*I
    """
    notation = squares[0].notation
    known = principal_products(roots, lambda constant: is_positive(notation, notation.own(constant)))
    found = [
        _known_root(notation, square.constant * square.term, known) if square.other.is_trivially_equal(1) else None
        for square in squares
    ]
    if joined and None in found and (both := _known_root(notation, joined, known)):
        return both
    first, *others = (each or _new_root(square, principal=True) for square, each in zip(squares, found, strict=True))
    return prod(others, start=first)


def is_positive(notation: Notation, constant: Element) -> bool:
    r"""
    Return whether ``constant`` is proved to be positive.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing import Notation
        sage: from sage_radint.families.elliptic.writing.products import is_positive
        sage: n = Notation.plain("a"); is_positive(n, n.tower(2)), is_positive(n, n.tower(n.space.parameters[0]))
        (True, False)
    """
    if number := as_rational(constant.rational()):
        return bool(number > 0)
    symbols = [a for a in notation.space.parameters if constant.involves(a)]
    if not assumptions() and any(notation.expanded(a).variables() for a in symbols):
        return False
    return sign(write(notation, constant)) == 1


def _known_root(notation: Notation, square: Element, known: list[SquareRoot]) -> Product | None:
    """Return the principal root of ``square``, if that root is a positive constant times a ``known`` one."""
    for each in known:
        constant = (square / each.square).cancelled()
        if square.tower.is_constant(constant) and is_positive(notation, constant):
            found = square_root(notation, constant)
            if not is_positive(notation, found):
                return Product.of(notation, each.element, write(notation, constant).sqrt())
            return Product.of(notation, each.element) * Product.of(notation, found)
    return None


def _principal_root(radicand: Expression) -> Expression:
    r"""Return the principal root. Sage turns `\sqrt{1/u}` into `1/\sqrt u`, which differs for negative `u`."""
    root = radicand.sqrt()
    if as_power(root)[1] == HALF:
        return root
    is_nonnegative = Prover(real=[str(v) for v in radicand.variables()]).weak_sign(radicand) == 1
    if is_nonnegative and not radicand.has(exp(SR.wild())):
        return root
    return (1 - (~radicand - 1) * radicand).sqrt()
