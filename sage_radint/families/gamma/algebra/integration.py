r"""
The integral of an element, by its hyperexponential terms in one variable. What is left goes on to the next variable.

The kernels that suit a term `r y` are columns of its linear system.
Let `y = e^P \prod p^{e_p}` in the variable `g`. The argument of a kernel is `u = P - c` for a constant `c`, and the
zeros of `u` must be singular points of the term or critical points of `P`. So `c` is the value of `P` at one of those.
The exponent `a` must make `u^a` a rational multiple of `\prod p^{e_p}`, and one prime of `u` leaves few choices for
that.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from sage.all import QQ

from sage_radint.control.clock import checkpoint
from sage_radint.families.gamma.algebra.kernels import ConjugateIntegrals, Exponential, IncompleteGamma
from sage_radint.families.gamma.algebra.variables import LOWER, UPPER_KINDS, ExponentialTerm, Variable
from sage_radint.fields.constants import as_rational
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list, factor
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.fields.univariate import common_value, laurent_terms, pole_orders, polynomial_part
from sage_radint.parallel.hyperexponential import Hyperexponential
from sage_radint.parallel.primitive import Kernel, Primitive
from sage_radint.reduction.by_parts import without_primitive
from sage_radint.reduction.change import Change, preimages
from sage_radint.reduction.integral import Integral, Part
from sage_radint.reduction.one_generator import images
from sage_radint.reduction.parametrisation import parametrisations
from sage_radint.reduction.ranking import monomial_count


@dataclass(frozen=True, eq=False)
class GammaColumn:
    r"""The kernel `w y\,e^{-u} M_a(u)`. Its derivative is `y` times the one function in ``columns``."""

    w: Factored
    a: Factored
    u: Factored
    columns: tuple[Factored, ...]


@dataclass(frozen=True, eq=False)
class ConjugateColumns:
    r"""
    The exponential integrals at the roots of `q(v)`, where `P` is ``scale`` times `v`, up to a constant.

    ``modulus`` holds the coefficients of `q`, and the ``columns`` are `v^j v'/q(v)`.
    """

    modulus: tuple[Factored, ...]
    scale: Factored
    v: Factored
    columns: tuple[Factored, ...]


def kernel_columns(y: Hyperexponential, r: Factored) -> list[GammaColumn | ConjugateColumns]:
    r"""
    Return the kernels that the integral of `r y` may need. No exponent of `y` may be an integer.

    EXAMPLES:

    For `e^{x^2}/(x - 1)` they are `\operatorname{Ei}(x^2 - 1)`, `\operatorname{erfi}(x)` and `\operatorname{Ei}(x^2)`::

        sage: from sage_radint.fields.polynomials import Space
        sage: from sage_radint.families.gamma.algebra.integration import Factored, Hyperexponential, kernel_columns
        sage: space = Space.over(QQ, ["x"], []); x, = space.generators
        sage: y = Hyperexponential(space, x, Factored(2*x))
        sage: [(kernel.a, kernel.u) for kernel in kernel_columns(y, Factored(x - 1)^-1)]
        [(0, x^2 - 1), (1/2, x^2), (0, x^2)]
    """
    space, g, r = y.space, y.g, r.cancelled()
    parts = Hyperexponential(space, g, Factored(space.ring.zero())).reduce(y.rate)
    exponent, powers = parts.v, Hyperexponential(space, g, parts.remainder)
    if not exponent.involves(g) or not powers.is_product_of_powers:
        return []
    poles = pole_orders(r, g)
    critical = [p for p, e in exponent.derivative(g).cancelled().factored().powers.items() if e > 0 and p.degree(g) > 0]
    values = [polynomial_part(exponent, g)] if exponent.degree(g) <= 0 else []  # The value at infinity.
    conjugates = []
    for p in dict.fromkeys([*powers.poles, *poles, *critical]):
        if exponent.powers.get(p, 0) >= 0:
            c = common_value(exponent.numerator(), exponent.denominator(), p, g)
            if c is None:
                conjugates += [p] if p in poles and not powers.poles else []
            elif c not in values:
                values.append(c)
    found = [kernel for c in values for kernel in _gammas((exponent - c).factored(), powers, r)]
    return [*found, *_conjugates(exponent, conjugates, y)]


def _gammas(u: Factored, powers: Hyperexponential, r: Factored) -> Iterator[GammaColumn]:
    """Yield the kernels with the argument ``u``, first the one that agrees with the term itself at a prime of ``u``."""
    space, g = powers.space, powers.g
    p, order = min(((p, e) for p, e in u.powers.items() if p.degree(g) > 0), key=lambda pair: (abs(pair[1]), -pair[1]))
    rate = (u.derivative(g) / u).cancelled()
    exponent = powers.exponents.get(p) or Factored(space.ring.zero())
    for j in range(abs(order)):
        checkpoint()
        a = (exponent + Factored(space.ring(r.valuation(p) + 1 + j))) * QQ((1, order))
        number = as_rational(a)
        if number is not None and number.denominator() <= 2:
            a = Factored(space.ring(number - number.floor()))
        w = Hyperexponential(space, g, (a * rate).cancelled()).ratio(powers)
        if w is not None:
            yield GammaColumn(w, a, u, ((w * rate).cancelled(),))


def _conjugates(exponent: Factored, primes: list[Polynomial], y: Hyperexponential) -> Iterator[ConjugateColumns]:
    """Yield the exponential integrals for the poles at which ``exponent`` takes conjugate values."""
    if not primes:
        return
    g, z, whole = y.g, y.space.z, exponent.factored()
    v = Factored(g.parent().one(), {p: e for p, e in whole.powers.items() if p.degree(g) > 0})
    checkpoint(True)
    resultants = (p.resultant(v.denominator() * z - v.numerator(), g) for p in primes)
    for q in dict.fromkeys(q for f in resultants for q in factor(f)[1] if q.degree(z) > 0):
        modulus = tuple(Factored(c) for c in coefficient_list(q, z))
        first = v.derivative(g) / Factored.sum([c * v**j for j, c in enumerate(modulus)])
        yield ConjugateColumns(modulus, whole / v, v, tuple((first * v**j).cancelled() for j in range(q.degree(z))))


@dataclass(frozen=True, eq=False)
class Integrator:
    r"""
    Integrates the elements of one tower, given its ``exponentials`` by the indices of their generators.

    The function ``elementary`` integrates what needs no kernel.

    EXAMPLES:

    With `t = \log x`, the integral of `x + 1/t` is `x^2/2 + \operatorname{Ei}(t)`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.gamma.algebra.integration import Exponential, Integrator
        sage: from sage_radint.reduction.strategy import integrate_element
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: integrator = Integrator({1: Exponential(t, x, T(0))}, integrate_element)
        sage: (part,) = integrator.integrate(x + 1/t).parts
        sage: part.primitive.element, part.primitive.kernels
        (1/2*x^2, (IncompleteGamma(coefficient=1, shift=0, a=0, u=t, exponential=x),))
        sage: integrator.integrate(1/(x + t)) is None
        True
    """

    exponentials: Mapping[int, Exponential]
    elementary: Callable[[Element], Integral]

    def integrate(self, f: Element) -> Integral | None:
        """Return the integral of ``f``, perhaps with a remainder, or ``None`` if no kernel is of use."""
        integral, rest = self._reduced(f)
        if not any(part.primitive.kernels for part in integral.parts):
            return None
        return integral + self.elementary(rest)

    def after(self, change: Change) -> "Integrator":
        """Return the integrator for the tower of ``change``."""
        return replace(self, exponentials={j: known.mapped(change.image) for j, known in self.exponentials.items()})

    def _reduced(self, f: Element) -> tuple[Integral, Element]:
        """Return the integral of a part of ``f``, which has no remainder, and the other part."""
        primitive, rest = self._in_each_variable(f)
        integral = Integral((Part(f - rest, primitive, f.tower(0)),))
        found = self._with_rational_argument(rest)
        if found:
            return integral + found, f.tower(0)
        has_room = len(generators_of(rest)) > 2  # Beside a primitive, a kernel needs one more transcendental function.
        pair = without_primitive(rest, self._in_tower) if has_room else None
        if pair is None:
            return integral, rest
        element, lower = pair
        found, left = self._reduced(lower)
        return integral + Integral.reduced(rest - lower, element, f.tower(0)) + found, left

    def _in_tower(self, f: Element) -> Element | None:
        """Return the part of the integral of ``f`` that has no logarithm and no kernel, if it lies in this tower."""
        integral, rest = self._reduced(f)
        total = f.tower(0)
        for part in (integral + self.elementary(rest)).parts:
            element = next((each for each in preimages(part.primitive.element) if each.tower is f.tower), None)
            if element is None:
                return None
            total += element
        return total

    def _in_each_variable(self, f: Element) -> tuple[Primitive, Element]:
        """Return the integral of the hyperexponential terms of ``f``, and the sum of the other terms."""
        total, plain = Primitive(f.tower(0)), f.tower(0)
        for variable in self._variables(f):
            terms, f = variable.terms(f)
            for term in terms:
                primitive = integrate_term(term, variable, self.exponentials)
                if primitive is not None:
                    total += primitive
                elif term.y.is_product_of_powers:
                    plain += variable.element(term.r) * term.unit * variable.slope
                else:
                    f += variable.element(term.r) * term.unit * variable.slope
            if not f:
                break
        return total, (f + plain).cancelled()

    def _variables(self, f: Element) -> Iterator[Variable]:
        """Yield the inverse functions, `x`, the arguments of the exponentials, and the exponentials themselves."""
        tower = f.tower
        present = [j for j in reversed(generators_of(f)) if j in self.exponentials]
        upper = [j for j in present if tower.kind(j) in UPPER_KINDS]
        if not present:
            return
        for j in dict.fromkeys([*(j for j in present if j not in upper), 0]):
            yield Variable(tower.generator(j), j)
        for j in upper:
            yield Variable(_without_constant(self.exponentials[j].argument))
        for j in upper if len(upper) > 1 else ():
            yield Variable(tower.generator(j), j)

    def _with_rational_argument(self, f: Element) -> Integral | None:
        """Return the whole integral after a change of `x` that takes a radical out of an exponential's argument."""
        arguments = [self.exponentials[j].argument for j in generators_of(f) if j in self.exponentials]
        for j in radicals_of(arguments)[:1]:
            for image in islice(images(parametrisations(f.tower, j, 0), f), 1):
                found = self.after(image.tower).integrate(image)
                if found and found.is_elementary:
                    return found
        return None


def _without_constant(u: Element) -> Element:
    """Return ``u`` less its constant term, as a Laurent polynomial in the generators."""
    r = u.terms.get(())
    for t in reversed(u.tower.space.generators):
        if r is None or any(p != t for p in pole_orders(r, t)):
            return u
        r = laurent_terms(r, t).get(0, r * 0).cancelled()
    return u - r


def integrate_term(
    term: ExponentialTerm, variable: Variable, exponentials: Mapping[int, Exponential]
) -> Primitive | None:
    r"""
    Return the integral of ``term`` as an element and some kernels, or ``None`` if it needs more than those.

    ``exponentials`` holds what is known of each generator, by its index.

    EXAMPLES:

    The integral of `e^x/x^2` is `\operatorname{Ei}(x) - e^x/x`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.families.gamma.algebra.integration import Exponential, Variable, integrate_term
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), t
        sage: variable = Variable(x, 0); (term,), _ = variable.terms(t/x^2)
        sage: primitive = integrate_term(term, variable, {1: Exponential(x, t, T(0))})
        sage: primitive.element, primitive.kernels
        ((-t)/x, (IncompleteGamma(coefficient=1, shift=0, a=0, u=x, exponential=t),))
    """
    whole = term.y.whole_part
    if whole.powers:
        term = replace(term, r=term.r * whole, unit=term.unit / variable.element(whole), y=term.y.times(whole**-1))
    offered = [] if term.y.is_product_of_powers else kernel_columns(term.y, term.r)
    reduction = term.y.reduce(term.r, [column for each in offered for column in each.columns])
    if variable.element(reduction.remainder):
        return None
    exponent, exponential, amplitude = _exponential_and_amplitude(term, variable, exponentials)
    kernels: list[Kernel] = []
    coefficients = iter(reduction.coefficients)
    for each in offered:
        numerator = [(variable.element(c) * amplitude).cancelled() for c in islice(coefficients, len(each.columns))]
        if not any(numerator):
            continue
        if isinstance(each, GammaColumn):
            w, a, u = map(variable.element, (each.w, each.a, each.u))
            kernels.append(IncompleteGamma((numerator[0] * w).cancelled(), exponent - u, a, u, exponential))
        else:
            scale, v, *modulus = map(variable.element, (each.scale, each.v, *each.modulus))
            kernels.append(
                ConjugateIntegrals(tuple(numerator), tuple(modulus), exponent - scale * v, scale, v, exponential)
            )
    return Primitive((variable.element(reduction.v) * term.unit).cancelled(), kernels=tuple(kernels))


def _exponential_and_amplitude(
    term: ExponentialTerm, variable: Variable, exponentials: Mapping[int, Exponential]
) -> tuple[Element, Element, Element]:
    """Return an exponent, its exponential and an amplitude, where the last two multiply to the unit of ``term``."""
    tower = variable.tower
    exponent, exponential, amplitude = tower(0), tower(1), term.unit
    for key, frequency in term.frequencies.items():
        index = variable.index if key == LOWER else key
        if index is None or index not in exponentials:
            continue
        known = exponentials[index]
        if variable.index is not None and variable.in_model(known.argument) is None:
            continue  # This is a power, and its logarithm is no part of the kernel's argument.
        forms = [(power, (amplitude * reciprocal).cancelled()) for power, reciprocal in known.powers(frequency)]
        if forms:
            power, amplitude = min(forms, key=lambda form: _intricacy(form[1]))
            exponent, exponential = exponent + known.argument * frequency, exponential * power
    return exponent, exponential.cancelled(), amplitude


def _intricacy(amplitude: Element) -> tuple[int, int, int]:
    """Return the number of terms, that of the radicals in them, and that of the monomials."""
    return len(amplitude.terms), sum(map(len, amplitude.terms)), monomial_count(amplitude)
