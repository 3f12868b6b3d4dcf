r"""
The torsion test, on Sage's function fields.

Torsion injects into the Jacobian modulo a good prime. So the order there is the only order that a divisor can have,
and two good primes with different orders prove that it has none.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import gcd
from typing import Any

from sage.all import QQ, ZZ, FunctionField, polygen, seed

from sage_radint.control.clock import checkpoint
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.specialisation import Specialisation, polynomials_modulo
from sage_radint.units.cartier import MALFORMED
from sage_radint.units.geometry.divisors import Divisor
from sage_radint.units.lattice import Lattice
from sage_radint.units.primes import is_good, simple_roots
from sage_radint.units.residues import has_simple_poles, poles

#: Orders up to this are found by adding, before Sage's search through the whole group.
_SMALL_ORDER = 64


def balanced(divisor: Divisor) -> Any:
    r"""
    Return the least multiple of the divisor, less places at infinity, that has degree 0, on Sage's function field.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import residue_divisors
        sage: from sage_radint.units.torsion import balanced
        sage: divisor, = residue_divisors(*differential("1/((x - 2)*(x^3 + 1))", "x^3 + 1", 2))
        sage: [(6*balanced(divisor)).dimension(), (3*balanced(divisor)).dimension()]
        [1, 0]
    """
    model = divisor.model
    checkpoint(heavy=True)
    line = FunctionField(model.q.base_ring(), "x")
    field = line.extension(polygen(line) ** model.m - line(model.q), "Y")
    x, ordinate, degree = line.gen(), field.gen(), int(model.q.degree())
    with seed(0):
        total = field.divisor_group().zero()
        for locus, n in divisor.terms:
            value = ordinate / x ** (degree // model.m) if locus.at_infinity else ordinate
            generator = sum(line(c) * value**i for i, c in enumerate(locus.generator()))
            if locus.at_infinity:
                total += n * field.maximal_order_infinite().ideal(1 / x, generator).divisor()
            else:
                total += n * field.maximal_order().ideal(line(locus.abscissa), generator).divisor()
        infinity = sum(place.divisor() for place in field.maximal_order_infinite().ideal(1 / x).divisor().support())
    count = gcd(model.m, degree)
    common = gcd(count, divisor.degree)
    result = (count // common) * total - (divisor.degree // common) * infinity
    assert result.degree() == 0
    return result


def order_modulo(divisor: Divisor, prime: int, root: int) -> int | None:
    r"""
    Return the order of the :func:`balanced` divisor modulo a good prime, or ``None`` if the curve has no point there.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import residue_divisors
        sage: from sage_radint.units.torsion import order_modulo
        sage: divisor, = residue_divisors(*differential("1/(x*(x^3 + 2*x + 1))", "x^3 + 2*x + 1", 2))
        sage: order_modulo(divisor, 3, 0), order_modulo(divisor, 5, 0)
        (7, 7)
    """
    image = balanced(divisor.modulo(prime, root))
    field = image.parent().function_field()
    with seed(0):
        if image.dimension():
            return 1
        place = field.get_place(1)
        if place is None:
            return None
        point = field.jacobian(model="unique_hess", base_div=place).group().point(image)
        multiple, zero = point, point.parent().zero()
        for order in range(2, _SMALL_ORDER):
            multiple += point
            if multiple == zero:
                return order
        return int(point.additive_order())


def _is_good(lattice: Lattice, r: Factored, divisor: Divisor, prime: int, root: int) -> bool:
    """Whether this is a prime of `K'` of degree one that is good, and at which the divisor's equations are integral."""
    twist = lattice.twist
    space = twist.curve.space
    if not ZZ(prime).is_prime() or root not in simple_roots(twist.field, prime):
        return False
    ring = polynomials_modulo(prime)
    try:
        below = 0 if space.base is QQ else ring([a % prime for a in twist.embedding(space.base.gen()).list()])(root)
        image = divisor.modulo(prime, root)
    except ZeroDivisionError:
        return False
    wholes = (locus.equation * locus.complement for locus, _ in image.terms)
    if not image.model.constant or not all(f[0] and f.is_squarefree() for f in wholes):
        return False
    return is_good(twist.curve, r, lattice.poles, Specialisation(space, prime, int(below), ()))


def orders(lattice: Lattice, r: Factored, divisor: Divisor) -> Iterator[tuple[int, int, int]]:
    r"""
    Yield good primes without end, each with the image of the generator of `K'` and the order of the divisor there.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: from sage_radint.units.torsion import orders
        sage: curve, r = differential("1/((x - 2)*(x^3 + 1))", "x^3 + 1", 2)
        sage: lattice, = lattices(curve, poles(curve, r))
        sage: found = orders(lattice, r, lattice.divisor(lattice.basis[0])); next(found), next(found)
        ((5, 0, 6), (7, 0, 6))
    """
    prime = ZZ(2)
    while True:
        checkpoint()
        prime = prime.next_prime()
        for root in simple_roots(lattice.twist.field, int(prime))[:1]:
            if _is_good(lattice, r, divisor, int(prime), root) and (order := order_modulo(divisor, int(prime), root)):
                yield int(prime), root, order


@dataclass(frozen=True, eq=False)
class TorsionObstruction:
    r"""
    The proof that `r y\,dx` is not elementary on ``curve``.

    The divisor with the multiplicities ``row`` on the twist by ``h`` has two different ``orders`` modulo two good
    ``primes``, where the generator of the constants goes to the ``roots``.

    EXAMPLES::

        sage: from sage_radint.units.exact import torsion_test
        sage: from sage_radint.units.examples import differential
        sage: print(torsion_test(*differential("1/(x*(x^3 + 2*x + 1))", "x^3 + 2*x + 1", 2)))
        Let w = (1/(x^4 + 2*x^2 + x)) y dx on the curve y^2 = x^3 + 2*x + 1. Its poles are simple, so an elementary
        integral would be a sum of constants times logarithms.
        By the residues of w, some function on Y^2 = x^3 + 2*x + 1 would then have a multiple of (x = 0, ... = 0) for
        its zeros, and poles only at infinity.
        The primes 3 and 7 are good: the branch points, the poles and the residues stay distinct modulo each. So the
        least such multiple would be the same modulo both.
        But the divisor has the orders 7 and 5 there. So the integral is not elementary.
    """

    curve: Curve
    r: Factored
    h: Polynomial
    row: tuple[int, ...]
    primes: tuple[int, int]
    roots: tuple[int, int]
    orders: tuple[int, int]

    @property
    def reason(self) -> str:
        """The proof in one sentence."""
        (first, second), (p, l) = self.orders, self.primes
        return (
            "No sum of logarithms has the poles and residues of the integrand, since their divisor has the different "
            f"orders {first} and {second} modulo the good primes {p} and {l}."
        )

    @property
    def divisor(self) -> Divisor:
        """The divisor that is not torsion."""
        return self._lattice().divisor(self.row)

    def _lattice(self) -> Lattice:
        return Lattice(self.curve, self.h, poles(self.curve, self.r))

    def __str__(self) -> str:
        curve, divisor = self.curve, self.divisor
        field = divisor.model.q.base_ring()
        constants = "" if field is QQ else f", where {field.gen()} is a root of {field.polynomial()},"
        lines = [
            f"Let w = ({self.r}) y d{curve.x} on the curve y^{curve.m} = {curve.q}. Its poles are simple, so an "
            "elementary integral would be a sum of constants times logarithms.",
            f"By the residues of w, some function on Y^{curve.m} = {divisor.model.q}{constants} would then have a "
            f"multiple of {divisor} for its zeros, and poles only at infinity.",
            f"The primes {self.primes[0]} and {self.primes[1]} are good: the branch points, the poles and the residues "
            "stay distinct modulo each. So the least such multiple would be the same modulo both.",
            f"But the divisor has the orders {self.orders[0]} and {self.orders[1]} there. "
            "So the integral is not elementary.",
        ]
        return "\n".join(lines)

    def check(self) -> bool:
        r"""
        Return whether all of this holds. The orders are checked by Riemann-Roch spaces, without the Jacobian.

        EXAMPLES::

            sage: from dataclasses import replace
            sage: from sage_radint.units.exact import torsion_test
            sage: from sage_radint.units.examples import differential
            sage: proof = torsion_test(*differential("1/(x*(x^3 + 2*x + 1))", "x^3 + 2*x + 1", 2))
            sage: proof.check(), replace(proof, orders=(7, 10)).check()
            (True, False)
        """
        try:
            return self._holds()
        except MALFORMED:
            return False

    def _holds(self) -> bool:
        curve, r = self.curve, self.r.cancelled()
        if curve.m < 2 or curve.space.parameters or not has_simple_poles(curve, r) or len(set(self.orders)) != 2:
            return False
        if not any(pole.h == self.h for pole in poles(curve, r)):
            return False
        lattice = self._lattice()
        span = lattice.span.change_ring(QQ).row_space()
        if not any(self.row) or span.ambient_vector_space()(self.row) not in span:
            return False
        divisor = lattice.divisor(self.row)
        evidence = zip(self.primes, self.roots, self.orders, strict=True)
        return all(
            _is_good(lattice, r, divisor, prime, root) and _has_order(balanced(divisor.modulo(prime, root)), ZZ(order))
            for prime, root, order in evidence
        )


def _has_order(divisor: Any, order: Any) -> bool:
    with seed(0):
        lower = ((order // p * divisor).dimension() for p in order.prime_divisors())
        return order > 0 and (order * divisor).dimension() == 1 and not any(lower)
