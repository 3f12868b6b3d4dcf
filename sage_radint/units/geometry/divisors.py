r"""
Divisors on a twisted curve, given by equations over its constants, so that no place has to be split.
"""

from dataclasses import dataclass

from sage_radint.control.clock import checkpoint
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.specialisation import polynomials_modulo
from sage_radint.units.geometry.model import Model


@dataclass(frozen=True, eq=False)
class Locus:
    r"""
    The places of ``model`` over the roots of ``abscissa`` at which ``slope * Y`` is a root of ``equation``.

    At the other places over these points it is a root of ``complement``.

    EXAMPLES::

        sage: from sage_radint.units.geometry.divisors import Locus, Model
        sage: R.<x> = QQ[]
        sage: Locus(Model(2, R(1), ((x + 1, 1),)), x, R(1), x - 1, x + 1, 1, False)
        (x = 0, Y - 1 = 0)
    """

    model: Model
    abscissa: Polynomial
    slope: Polynomial
    equation: Polynomial
    complement: Polynomial
    degree: int
    at_infinity: bool

    def __repr__(self) -> str:
        coordinates = self.abscissa.parent()["Y"](self.generator())
        if self.at_infinity:
            return f"(infinity, {coordinates} = 0 on the reversed curve)"
        return f"({self.abscissa} = 0, {coordinates} = 0)"

    def _in_ordinate(self, f: Polynomial) -> list[Polynomial]:
        """Return the coefficients of the powers of `Y` in ``f(slope * Y)``, modulo the abscissa."""
        coordinates = [self.abscissa.parent().zero()] * self.model.m
        for c in reversed(f.list()):
            coordinates = self._times_ordinate([g * self.slope for g in coordinates], self.abscissa)
            coordinates[0] += c
        return coordinates

    def _times_ordinate(self, coordinates: list[Polynomial], modulus: Polynomial) -> list[Polynomial]:
        return [f % modulus for f in (coordinates[-1] * self.model.q, *coordinates[:-1])]

    def generator(self) -> list[Polynomial]:
        r"""
        Return the coefficients of a polynomial in `Y` that, with the abscissa, generates the ideal of these places.

        EXAMPLES::

            sage: from sage_radint.units.geometry.divisors import Locus, Model
            sage: R.<x> = QQ[]
            sage: Locus(Model(2, R(1), ((x + 4, 1),)), x, R(1/2), x - 1, x + 1, 1, False).generator()
            [-1, 1/2]
        """
        return self._in_ordinate(self.equation)

    def expansions(self, order: int, top: int) -> list[list[Polynomial]]:
        r"""
        Return `a^n Y^i` modulo the `n`-th power of the abscissa, for `i` up to ``top`` and the order `n`.

        The function `a` vanishes at just the other places of these fibres, so `a^n u` is 0 if and only if `u`
        vanishes to the order `n` here.

        EXAMPLES::

            sage: from sage_radint.units.geometry.divisors import Locus, Model
            sage: R.<x> = QQ[]
            sage: Locus(Model(2, R(1), ((x + 1, 1),)), x, R(1), x - 1, x + 1, 1, False).expansions(2, 1)
            [[x + 2, 2], [2*x + 2, x + 2]]
        """
        modulus, zero = self.abscissa**order, self.abscissa.parent().zero()
        other = self._in_ordinate(self.complement)
        power = other
        for _ in range(order - 1):
            checkpoint()
            product = [zero] * self.model.m
            for c in reversed(other):
                product = [f + c * g for f, g in zip(self._times_ordinate(product, modulus), power, strict=True)]
            power = [f % modulus for f in product]
        result = [power]
        for _ in range(top):
            result.append(self._times_ordinate(result[-1], modulus))
        return result


@dataclass(frozen=True, eq=False)
class Divisor:
    r"""
    A sum of loci with positive multiplicities on the curve ``model``, which matters only up to whole fibres.

    EXAMPLES::

        sage: from sage_radint.units.lattice import residue_divisors
        sage: from sage_radint.units.examples import differential
        sage: divisor, = residue_divisors(*differential("1/((x - 2)*(x^3 + 1))", "x^3 + 1", 2))
        sage: divisor.model.q, divisor.degree
        (x^3 + 1, 1)
    """

    model: Model
    terms: tuple[tuple[Locus, int], ...]

    def __repr__(self) -> str:
        return " + ".join(f"{n}*{locus}" if n > 1 else str(locus) for locus, n in self.terms)

    @property
    def degree(self) -> int:
        """The number of places, with their multiplicities."""
        return sum(locus.degree * n for locus, n in self.terms)

    def modulo(self, prime: int, root: int) -> "Divisor":
        r"""
        Return the reduction that sends the generator of the constants to ``root``, or raise ``ZeroDivisionError``.

        EXAMPLES::

            sage: from sage_radint.units.lattice import residue_divisors
            sage: from sage_radint.units.examples import differential
            sage: divisor, = residue_divisors(*differential("1/((x - 2)*(x^3 + 1))", "x^3 + 1", 2))
            sage: divisor.modulo(5, 0)
            (x + 3 = 0, ... = 0)
        """
        ring = polynomials_modulo(prime)

        def image(f: Polynomial) -> Polynomial:
            return ring([ring([a % prime for a in c.list()])(root) for c in f.list()])

        model = Model(self.model.m, image(self.model.constant), tuple((image(p), j) for p, j in self.model.primes))
        terms = []
        for locus, n in self.terms:
            abscissa, slope = image(locus.abscissa), image(locus.slope)
            inside, outside = image(locus.equation), image(locus.complement)
            local = model.reversed if locus.at_infinity else model
            terms.append((Locus(local, abscissa, slope, inside, outside, locus.degree, locus.at_infinity), n))
        return Divisor(model, tuple(terms))
