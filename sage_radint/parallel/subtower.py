r"""
The generators, radicals and primes of a tower that can matter to the integral of one element.
"""

from functools import cached_property

from sage_radint.control import limits
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.fields.valuations import branch_primes, pole_deepening, poles
from sage_radint.parallel.towers.galois import products


class Subtower:
    r"""
    What the nonzero integrand ``f`` needs of its tower, with the radicals of the elements ``basis``.

    It is the base of :class:`~sage_radint.parallel.bounds.Shape`, which holds those two and adds the bounds.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.bounds import Shape
        sage: T = Tower.rational(QQ); x = T.generator(0); y, z = (T.adjoin_radical(x + k, 2) for k in (1, 2))
        sage: shape = Shape(z/x); shape.radicals, shape.monomials, shape.products, shape.primes
        ([1], [((1, 1),)], [(), ((1, 1),)], [x, x + 2])
    """

    f: Element
    basis: tuple[Element, ...]

    @cached_property
    def generators(self) -> list[int]:
        """The indices of the generators that the integrand needs, and of the first, which is `x` or stands for it."""
        return sorted({*generators_of(self.f), *generators_of(self.f.tower.generator(0))})

    @cached_property
    def derivatives(self) -> list[Element]:
        """The derivatives of those generators."""
        return [self.f.tower.derivatives[i] for i in self.generators if self.f.tower.derivatives[i]]

    @cached_property
    def radicals(self) -> list[int]:
        """The indices of the radicals in the integrand and the derivation."""
        return radicals_of([self.f, *self.derivatives, *self.basis])

    @cached_property
    def monomials(self) -> list[Monomial]:
        """The products of radicals that differentiation can turn into one of the integrand's."""
        return self._closure([self.f, *self.basis], self.derivatives)

    @cached_property
    def products(self) -> list[Monomial]:
        """The products of radicals that span the field of the integrand and the derivation."""
        return self._closure([self.f.tower(1)], [self.f, *self.derivatives])

    def _closure(self, starts: list[Element], multipliers: list[Element]) -> list[Monomial]:
        tower = self.f.tower
        radicands = [tower.radicals[j].radicand for j in self.radicals]
        steps = {monomial for element in (*multipliers, *radicands) for monomial in element.terms if monomial}
        first = {monomial for element in starts for monomial in element.terms}
        found = products(tower, first, steps, limits.UNKNOWNS.most)
        limits.UNKNOWNS.check(len(found))
        return found

    @cached_property
    def primes(self) -> list[Polynomial]:
        """The primes of the denominators of the integrand and the derivation, the branch primes and the specials."""
        tower = self.f.tower
        primes = [p for element in (self.f, *self.derivatives) for p in poles(element)]
        primes += [p for j in self.radicals for p in branch_primes(tower, j)]
        for i in self.generators:
            for r in tower.derivatives[i].terms.values():
                zeros = [p for p in r.factored().powers if not tower.space.is_constant(p)]
                primes += [p for p in zeros if p not in primes and not pole_deepening(tower, p)]
        return list(dict.fromkeys(primes))
