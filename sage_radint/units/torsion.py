r"""
The torsion test, on Sage's function fields.

Torsion injects into the Jacobian modulo a good prime. So the order there is the only order that a divisor can have,
and two good primes with different orders prove that it has none.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import count
from math import gcd
from typing import Any

from sage.all import QQ, ZZ, FunctionField, polygen, seed

from sage_radint.control.clock import checkpoint
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.specialisation import Specialisation, polynomials_modulo
from sage_radint.units.geometry.divisors import Divisor
from sage_radint.units.lattice import Lattice
from sage_radint.units.primes import is_good, is_well_formed, simple_roots
from sage_radint.units.residues import poles

#: Orders up to this are found by adding, before Sage's search through the whole group.
_SMALL_ORDER = 64

#: Sage's model of a Jacobian. That of older releases cannot hash its points, so there every order is found by adding.
_MODEL = "unique_hess" if find_spec("sage.rings.function_field.jacobian_unique_hess") else "hess"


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
    places = gcd(model.m, degree)
    common = gcd(places, divisor.degree)
    result = (places // common) * total - (divisor.degree // common) * infinity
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
    with seed(0):
        if image.dimension():
            return 1
        field = image.parent().function_field()
        if (place := field.get_place(1)) is None:
            return None
        base = place if _MODEL == "unique_hess" else field.genus() * place.divisor()
        point = field.jacobian(model=_MODEL, base_div=base).group().point(image)
        multiple, zero = point, point.parent().zero()
        for order in count(2):
            checkpoint()
            multiple += point
            if multiple == zero:
                return order
            if order == _SMALL_ORDER and _MODEL == "unique_hess":
                break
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


def good_primes(lattice: Lattice, r: Factored, divisor: Divisor, numbers: Iterable[int]) -> Iterator[tuple[int, int]]:
    r"""
    Yield the good primes among ``numbers``, each with an image of the generator of `K'`.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.lattice import lattices, poles
        sage: from sage_radint.units.torsion import good_primes
        sage: curve, r = differential("1/((x - 2)*(x^3 + 1))", "x^3 + 1", 2)
        sage: lattice, = lattices(curve, poles(curve, r))
        sage: list(good_primes(lattice, r, lattice.divisor(lattice.basis[0]), range(10)))
        [(5, 0), (7, 0)]
    """
    for prime in (n for n in numbers if ZZ(n).is_prime()):
        checkpoint()
        for root in simple_roots(lattice.twist.field, prime)[:1]:
            if _is_good(lattice, r, divisor, prime, root):
                yield prime, root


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
    primes: tuple[int, ...]
    roots: tuple[int, ...]
    orders: tuple[int, ...]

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
            f"The primes {self._listed(self.primes)} are good: the branch points, the poles and the residues stay "
            f"distinct modulo each. {self._conclusion()} So the integral is not elementary.",
        ]
        return "\n".join(lines)

    @staticmethod
    def _listed(numbers: tuple[int, ...]) -> str:
        return f"{', '.join(map(str, numbers[:-1]))} and {numbers[-1]}"

    def _conclusion(self) -> str:
        return (
            "So the least such multiple would be the same modulo both.\n"
            f"But the divisor has the orders {self._listed(self.orders)} there."
        )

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
        if not is_well_formed(self.curve, self.r, self.row, self.primes, self.roots, self.orders):
            return False
        curve, r = self.curve, self.r.cancelled()
        if curve.space.parameters or not 2 <= len(self.primes) == len(self.roots) == len(self.orders):
            return False
        if not any(pole.h == self.h for pole in poles(curve, r)):
            return False
        lattice = self._lattice()
        span = lattice.span.change_ring(QQ).row_space()
        if len(self.row) != span.degree() or not any(self.row) or span.ambient_vector_space()(self.row) not in span:
            return False
        divisor, pairs = lattice.divisor(self.row), list(zip(self.primes, self.roots, strict=True))
        if not all(_is_good(lattice, r, divisor, prime, root) for prime, root in pairs):
            return False
        return self._is_evidence([divisor.modulo(prime, root) for prime, root in pairs])

    def _is_evidence(self, reductions: list[Divisor]) -> bool:
        pairs = zip(reductions, self.orders, strict=True)
        return len(set(self.orders)) > 1 and all(_has_order(balanced(divisor), ZZ(order)) for divisor, order in pairs)


def _has_order(divisor: Any, order: Any) -> bool:
    with seed(0):
        return (
            order > 0
            and (order * divisor).dimension() == 1
            and not any((order // p * divisor).dimension() for p in order.prime_divisors())
        )
