r"""
Good primes for a differential `f\,dx` with simple poles on any curve.

A prime of degree one over `p > n` is *good* if the equation and `f` are integral there, the discriminant keeps its
degree, its roots and the poles of `f` stay distinct, and so do the reduced residues over each point. The curve then
covers the line with no ramification away from points that stay apart. By Abhyankar's lemma it has good reduction, and
`p` is unramified in the field of the poles and the residues. So torsion injects into the Jacobian modulo `p`.
"""

from collections.abc import Iterator
from math import lcm
from typing import Any

from sage.all import GF, ZZ, FunctionField, seed

from sage_radint.control.clock import checkpoint
from sage_radint.curves.points import Function, Poles, discriminant
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.root_field import RootField
from sage_radint.fields.specialisation import polynomial_modulo
from sage_radint.units.primes import simple_roots


class Reduction:
    r"""
    The differential ``f`` modulo ``prime``, where the generator of the field of ``constants`` goes to ``root``.

    The constructor raises ``ZeroDivisionError`` if the prime divides a denominator.

    EXAMPLES::

        sage: from sage_radint.curves.primes import Poles, Reductions
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + 1)
        sage: reduction = next(iter(Reductions(y/(x^2 + 1)/x, Poles(y/(x^2 + 1)/x))))
        sage: reduction.prime, reduction.equation, len(reduction.components())
        (7, y^3 + x*y + 1, 1)
    """

    def __init__(self, f: Function, constants: RootField, prime: int, root: int) -> None:
        self.constants, self.prime, self.root = constants, prime, root
        line = FunctionField(GF(prime), f.parent().base_field().variable_name())
        ring = line[f.parent().variable_name()]
        self.equation = ring([self._fraction(c, line) for c in f.parent().polynomial()])
        self.f = ring([self._fraction(c, line) for c in f.list()])

    def __call__(self, f: Polynomial) -> Polynomial:
        """Return the image of a polynomial over `K`."""
        return polynomial_modulo(self.constants.image(f), self.prime, self.root)

    def _fraction(self, r: Any, line: Any) -> Any:
        lead = r.denominator().leading_coefficient()
        ring = line.gen().numerator().parent()
        above, below = (ring(self(f * ~lead).list()) for f in (r.numerator(), r.denominator()))
        return line(above / below)

    def components(self) -> list[Function]:
        """Return the image of `f` in Sage's function field of each irreducible component."""
        line, name = self.equation.base_ring(), self.equation.variable_name()
        with seed(0):
            return [self.f(line.extension(factor.monic(), name).gen()) for factor, _ in self.equation.factor()]


class Reductions:
    r"""
    The good reductions of ``f``, which has these ``poles``, at primes of `K` or of a greater field of ``constants``.

    Iteration gives one for each prime that has any, without end.

    EXAMPLES:

    The discriminant is `-4x^3 - 27`, which has the root 1 modulo 31::

        sage: from sage_radint.curves.primes import Poles, Reductions
        sage: K.<x> = FunctionField(QQ); R.<Y> = K[]; F.<y> = K.extension(Y^3 + x*Y + 1)
        sage: f = F(1/(x - 1)); reductions = Reductions(f, Poles(f))
        sage: [p for p in primes(40) if reductions.at(p, 0) is None]
        [2, 3, 31]
    """

    def __init__(self, f: Function, poles: Poles, constants: RootField | None = None) -> None:
        self.f, self.constants = f, constants or RootField(poles.denominator.parent().gen())
        branching = discriminant(f.parent())
        self._residues = [r.radical().monic() for r in poles.residue_polynomials.values()]
        self._polynomials = [branching, (branching * poles.denominator).radical().monic(), *self._residues]

    def at(self, prime: int, root: int) -> Reduction | None:
        """Return the reduction with this image of the generator of the constants, if it is good."""
        if prime <= max(self.f.parent().degree(), 2) or not ZZ(prime).is_prime():
            return None
        if root not in simple_roots(self.constants.field, prime):
            return None
        try:
            first, *others = (polynomial_modulo(self.constants.image(g), prime, root) for g in self._polynomials)
            if first.degree() < self._polynomials[0].degree() or not all(g.is_squarefree() for g in others):
                return None
            return Reduction(self.f, self.constants, prime, root)
        except ZeroDivisionError:
            return None

    def __iter__(self) -> Iterator[Reduction]:
        prime = 2
        while True:
            checkpoint()
            prime = int(ZZ(prime).next_prime())
            for root in simple_roots(self.constants.field, prime):
                if reduction := self.at(prime, root):
                    yield reduction
                    break

    def residue_degree(self, reduction: Reduction) -> int:
        """Return the least `k` for which the residues lie in the field with `p^k` elements."""
        return lcm(*(int(g.degree()) for r in self._residues for g, _ in reduction(r).factor()))
