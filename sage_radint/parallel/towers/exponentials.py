r"""
One power of exponentials and one multiple of each angle, over a curve in the generator `g`.

The *modes* are the products of the exponentials' power with the cosine or the sine of each multiple. Each is a sum of
exponentials of algebraic functions, so an elementary integral is a combination of the modes over the curve, within the
bounds of :mod:`~.towers.curves`. The system for it is real. It needs neither `i` nor a rational exponent.
An argument may hold logarithms too, as in `x^n` and `\sin \log x`, if they give no mode a rational order anywhere.
"""

from dataclasses import dataclass
from itertools import product
from math import prod

from sage_radint.fields.constants import as_rational
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.support import generators_of
from sage_radint.fields.tower import Kind, Tower
from sage_radint.fields.valuations import degree
from sage_radint.parallel.bounds import Multiples
from sage_radint.parallel.hyperexponential import Hyperexponential
from sage_radint.parallel.towers.curves import are_bounds, are_independent, is_on_curve
from sage_radint.parallel.towers.galois import (
    are_of_distinct_classes,
    derivation,
    derivation_radicals,
    galois_class,
    other_generators,
    products,
)
from sage_radint.parallel.towers.summands import ANGLES, is_homogeneous, multiple_angle


def modes(coefficient: Element, indices: list[int]) -> list[Element]:
    r"""
    Return the modes of a ``coefficient`` that is homogeneous in each of the generators with these ``indices``.

    A root of an exponential stays among the radicals of the coefficient.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.exponentials import modes
        sage: T = Tower(Space.over(QQ, ["x", "s", "t"], [])); x, s, t = map(T.generator, range(3))
        sage: T.derivatives[:] = T(1), T.adjoin_radical(1 - s^2, 2), t
        sage: modes(s*t^2/x, [1, 2])
        [t^2*y, s*t^2]
    """
    tower = coefficient.tower
    choices = []
    for j in indices:
        k = int(degree(coefficient, tower.space.generators[j]).floor())
        choices.append(multiple_angle(tower, j, k) if tower.kind(j) in ANGLES else (tower.generator(j) ** k,))
    return [prod(choice, start=tower(1)) for choice in product(*choices)]


def curve_monomials(coefficient: Element, arguments: dict[int, Element]) -> list[Monomial]:
    r"""
    Return the products of radicals, cosines apart, that ``coefficient`` and the ``arguments`` of the modes bring in.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.exponentials import curve_monomials
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); y = T.adjoin_radical(x, 2)
        sage: T.derivatives[:] = T(1), t/(2*y)
        sage: curve_monomials(t/x, {1: y})
        [(), ((0, 1),)]
    """
    tower = coefficient.tower
    cosines = {(companion[0], 1) for j in arguments if (companion := tower.companion(j))}
    own = {tuple(pair for pair in monomial if pair not in cosines) for monomial in coefficient.terms}
    return products(tower, own, {monomial for argument in arguments.values() for monomial in argument.terms})


def has_harmless_residues(tower: Tower, residual: dict[int, Element], i: int) -> bool:
    r"""
    Return whether no mode behaves like a nonzero rational power anywhere, so that the bounds on the curve hold.

    ``residual`` holds, by the index of each generator, the derivative in `g` of the logarithms in its argument.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.exponentials import has_harmless_residues
        sage: T = Tower(Space.over(QQ, ["x", "t"], ["n"])); x, t = map(T.generator, (0, 1)); T.derivatives[1] = t
        sage: n, = T.space.parameters
        sage: [has_harmless_residues(T, {1: s}, 0) for s in (n/x, n/x + 2/(x + 1), 1/(x^2 + 1))]
        [True, False, False]
    """
    space = tower.space
    g, present = space.generators[i], {j: s.cancelled().rational() for j, s in residual.items() if s}
    if sum(tower.kind(j) is not Kind.SINE for j in present) > 1:
        return False
    for j, s in present.items():
        y = None if s is None else Hyperexponential(space, g, s)
        if y is None or not y.is_product_of_powers:
            return False
        if tower.kind(j) is Kind.SINE:  # The orders are i times constants.
            if space.base(-1).is_square():
                return False
        elif any(as_rational(order) for order in (*y.exponents.values(), y.exponent_at_infinity)):
            return False
    return True


@dataclass(frozen=True, eq=False)
class NoExponentialSolution:
    r"""
    The fact that ``f`` is the derivative of no combination of its modes with coefficients within the ``bounds``.

    The curve is in the generator with the index ``base``. ``arguments`` holds, under the index of each exponential and
    each sine, the algebraic part of its argument. The search expands in modes and solves a sparse system. The
    check applies each generator's symmetry, and takes the rank of a matrix of values.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: proof = decide(sin(x^2)).certificate.witness.proof; print(proof)
        Take the function t1, where t1 is the sine of a function with the derivative 2*x.
        If it were elementary, it would be the derivative of a combination of y, t1 over a curve in x.
        The poles leave 2 unknowns in each coefficient, and the linear system is inconsistent.
        sage: proof.check()
        True
    """

    f: Element
    base: int
    arguments: dict[int, Element]
    bounds: tuple[Multiples, ...]

    reason = (
        "What remains is a multiple of an exponential, a sine or a cosine, "
        "and no algebraic multiple of those has it as its derivative."
    )

    def __str__(self) -> str:
        tower = self.f.tower
        variables = tower.space.generators
        names = {j: tower.kind(j).name.lower().replace("_", " ") for j in self.arguments}
        legend = " and ".join(
            f"{variables[j]} is the {name} of a function with the derivative {tower.rate(j)}"
            for j, name in names.items()
        )
        listed = ", ".join(map(str, modes(self._coefficient(), list(self.arguments))))
        count = sum(each.degree + 1 for each in self.bounds)
        return (
            f"Take the function {self.f}, where {legend}.\n"
            f"If it were elementary, it would be the derivative of a combination of {listed} "
            f"over a curve in {variables[self.base]}.\n"
            f"The poles leave {count} unknown{'s' * (count != 1)} in each coefficient, "
            "and the linear system is inconsistent."
        )

    def _coefficient(self) -> Element:
        return (self.f / self.f.tower.derivatives[self.base]).cancelled()

    def check(self) -> bool:
        """Return whether ``f`` has just these modes, the bounds hold, and the system within them is inconsistent."""
        tower, i = self.f.tower, self.base
        if not self.f or i not in generators_of(self.f) or derivation_radicals(self.f) is None:
            return False
        coefficient, variables = self._coefficient(), tower.space.generators
        others = other_generators(coefficient, i)
        if not others or others != sorted(self.arguments):
            return False
        if not all(is_homogeneous(coefficient, j, degree(coefficient, variables[j])) for j in others):
            return False
        slope = tower.derivatives[i]
        residual = {j: (tower.rate(j) - tower.derivative(u)) / slope for j, u in self.arguments.items()}
        if not all(is_on_curve(u, i) for u in (*self.arguments.values(), *residual.values())):
            return False
        if not has_harmless_residues(tower, residual, i):
            return False
        monomials = curve_monomials(coefficient, self.arguments)
        if not are_of_distinct_classes(tower, monomials) or not are_bounds(self.bounds, coefficient, i, monomials):
            return False
        if not all(self._has_right_degrees(each.factor, coefficient) for each in self.bounds):
            return False
        functions = [b * mode for each in self.bounds for b in each.basis(i) for mode in modes(coefficient, others)]
        return are_independent([*map(tower.derivative, functions), self.f])

    def _has_right_degrees(self, factor: Element, coefficient: Element) -> bool:
        """Return whether ``factor`` is on the curve, but for the roots of exponentials that the modes leave out."""
        tower = factor.tower
        for j in self.arguments:
            t = tower.space.generators[j]
            k = degree(coefficient, t)
            is_ramified = any(p.degree(t) > 0 for p, _ in galois_class(tower, *factor.terms))
            if derivation(tower, {j: tower.generator(j)})(factor) != factor * (k - k.floor()):
                return False
            if is_ramified and tower.kind(j) is not Kind.EXPONENTIAL:
                return False
        return True


NoWaveSolution = NoExponentialSolution  # The name in released pickles.
