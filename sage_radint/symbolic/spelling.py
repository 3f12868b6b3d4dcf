r"""
What the letters of a tower stand for, in the user's own expressions.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import prod
from typing import Any, TypeAlias

from sage.all import SR

from sage_radint.expressions.terms import power
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial, Scalar
from sage_radint.fields.tower import Tower

Expression: TypeAlias = Any


@dataclass(frozen=True, eq=False)
class Spelling:
    r"""
    The expression for each generator, parameter and radical of ``tower``, and for the elements of its number field.

    ``radicals`` is indexed like ``tower.radicals``. Its expressions need not be powers: over `t = \sin x` the radical
    of `1 - t^2` is `\cos x`. A radical that it leaves out is the principal root of its radicand.

    EXAMPLES::

        sage: from sage_radint.symbolic.spelling import Spelling, Tower
        sage: T = Tower.rational(QQ); t, = T.space.generators; y = T.adjoin_radical(T(1 - t^2), 2)
        sage: Spelling(T, {t: sin(x)}, {0: cos(x)}).variables[t]
        sin(x)
    """

    tower: Tower
    variables: dict[Polynomial, Expression]
    radicals: dict[int, Expression] = field(default_factory=dict)
    scalar: Callable[[Scalar], Expression] = SR

    def __call__(self, element: Element) -> Expression:
        r"""
        Return ``element`` letter by letter, with no search for a short form.

        EXAMPLES::

            sage: from sage_radint.symbolic.reading.reader import Tree, read
            sage: tree = Tree(x); reading = read(tree, tree.node(1/sqrt(x + 1) + sin(x)))
            sage: reading.spelling(reading.element)
            1/sqrt(x + 1) + sin(x)
        """
        total = SR(0)
        for monomial, r in element.cancelled().terms.items():
            factors = [power(self._polynomial(p), e) for p, e in r.powers.items()]
            factors += [power(self._radical(j), k) for j, k in monomial]
            total += prod(factors, start=self._polynomial(r.cofactor))
        return total

    def _radical(self, j: int) -> Expression:
        radical = self.tower.radicals[j]
        return self.radicals[j] if j in self.radicals else self(radical.radicand) ** (SR(1) / radical.m)

    def _polynomial(self, f: Polynomial) -> Expression:
        letters, total = f.parent().gens(), SR(0)
        for exponents, c in f.iterator_exp_coeff(False):
            powers = (power(self.variables[t], e) for t, e in zip(letters, exponents, strict=True) if e)
            total += prod(powers, start=self.scalar(c))
        return total
