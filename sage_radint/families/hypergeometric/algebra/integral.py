r"""
The integral of an element in Gauss's and Appell's functions: the choice of the variable, and integration by parts.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from sage_radint.families.hypergeometric.algebra.decomposition import decompose
from sage_radint.families.hypergeometric.algebra.kernels import EulerIntegral, KernelSum, PowerProduct, PowerTerm
from sage_radint.fields.constants import as_integer
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.univariate import discriminant
from sage_radint.parallel.hyperexponential import Hyperexponential
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.by_parts import without_primitive
from sage_radint.reduction.hyperexponential import HyperexponentialTerm, hyperexponential_terms
from sage_radint.reduction.integral import Integral, Part
from sage_radint.reduction.variables import variables


@dataclass(frozen=True, eq=False)
class TermSum:
    r"""
    An element ``f`` as the derivative of the element ``known``, plus hyperexponential ``terms`` in one generator.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.hypergeometric.algebra.integral import term_sums
        sage: T = Tower.rational(QQ); term_sum, = term_sums(T.adjoin_radical(T.generator(0)^3 + 1, 2))
        sage: term_sum.known, [term.y.rate for term in term_sum.terms], term_sum.wanted_roots
        (0, [3/2*x^2/(x^3 + 1)], [])
    """

    f: Element
    known: Element
    terms: list[HyperexponentialTerm]

    @property
    def wanted_roots(self) -> list[Factored]:
        """The discriminants of the quadratics at whose two roots a term has different exponents."""
        ys = [term.y for term in self.terms]
        return [discriminant(p, y.g) for y in ys for p in _quadratics(y) if y.exponents[p] is None]

    @property
    def splitting_roots(self) -> list[Factored]:
        """A discriminant for each term whose four branch points are two conjugate pairs, and so give no base."""
        ys = [term.y for term in self.terms if len(term.y.poles) == len(_quadratics(term.y)) == 2]
        return [discriminant(_quadratics(y)[0], y.g) for y in ys if as_integer(y.exponent_at_infinity) is not None]


def _quadratics(y: Hyperexponential) -> list[Polynomial]:
    return [p for p in y.exponents if p.degree(y.g) == 2]


def term_sums(f: Element, half_angles: bool = False) -> Iterator[TermSum]:
    r"""
    Yield ``f`` in each variable in which it is a sum of hyperexponential terms, once integrated by parts.

    The tangent of half an angle is among the variables only with ``half_angles``.

    EXAMPLES:

    With `t = \log x`, the integral of `\sqrt x\,t` is `2 x \sqrt x\,t/3` less that of `2 \sqrt x/3`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.hypergeometric.algebra.integral import term_sums
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: term_sum = next(term_sums(T.adjoin_radical(x, 2)*t)); term_sum.known, term_sum.terms[0].element()
        (2/3*x*t*y, -2/3*y)
    """
    known, lower = without_primitive(f, _rational_multiple) or (f.tower(0), f)
    for form, i in variables(lower, half_angles):
        terms, rest = hyperexponential_terms(form, i)
        if not rest:
            yield TermSum(form, known, terms)


def _rational_multiple(f: Element) -> Element | None:
    """Return the integral of ``f``, if it is a sum of rational multiples of its hyperexponential terms."""
    for form, i in variables(f, depth=0):
        terms, rest = hyperexponential_terms(form, i)
        reductions = [] if rest else [term.y.reduce(term.r) for term in terms]
        if reductions and not any(each.remainder for each in reductions):
            return Element.sum([term.unit * each.v for term, each in zip(terms, reductions, strict=True)])
    return None


def integrate_sums(found: Iterator[TermSum], integrate: Callable[[Element], Integral], appell: bool) -> Integral | None:
    r"""
    Return the shortest integral with kernels among some forms of one element, or ``None``.

    Radicals of genus 0 go to ``integrate``. Without ``appell``, no kernel is an `F_1`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.families.hypergeometric.algebra.integral import integrate_sums, term_sums
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: T = Tower.rational(QQ); y = T.adjoin_radical(T.generator(0)^3 + 1, 2)
        sage: part, = integrate_sums(term_sums(y), integrate_element, False).parts
        sage: part.primitive.kernels[0].form.variable, part.check()
        (x^3, True)
    """
    solved = []
    for term_sum in found:
        decompositions = _decompositions(term_sum, appell)
        if decompositions is not None:
            solved.append((term_sum, decompositions))
            kernels = [form for each in decompositions for _, form in each.kernels]
            if len(kernels) <= 1 and not any(form.is_appell for form in kernels):
                break
    if not solved:
        return None
    term_sum, decompositions = min(solved, key=lambda pair: sum(each.cost for each in pair[1]))
    return _integral(term_sum, decompositions, integrate)


def _decompositions(term_sum: TermSum, appell: bool) -> list[KernelSum] | None:
    if not all(term.y.is_product_of_powers for term in term_sum.terms):
        return None
    found = []
    for term in term_sum.terms:
        y = term.y
        product = PowerProduct(y.g, {p: e for p, e in y.exponents.items() if e})
        decomposition = decompose(PowerTerm(y.space, product, term.r), appell)
        if decomposition is None:
            return None
        found.append(decomposition)
    return found


def _integral(term_sum: TermSum, decompositions: list[KernelSum], integrate: Callable[[Element], Integral]) -> Integral:
    pairs = list(zip(term_sum.terms, decompositions, strict=True))
    zero, known = term_sum.f.tower(0), term_sum.known
    element = Element.sum([zero, *(term.unit * each.v for term, each in pairs)]).cancelled()
    rest = Element.sum([zero, *(term.element(each.rest) for term, each in pairs)]).cancelled()
    kernels = tuple(EulerIntegral(term.unit * k, form) for term, each in pairs for k, form in each.kernels)
    integral = Integral((Part(term_sum.f - rest, Primitive(element, kernels=kernels), zero),))
    if known:
        integral += Integral.reduced(known.tower.derivative(known), known, known.tower(0))
    return integral + integrate(rest) if rest else integral
