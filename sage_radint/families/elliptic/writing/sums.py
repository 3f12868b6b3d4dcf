r"""
Legendre's kernels as expressions: one `F`, one `E` and one `\Pi` for each pole, with a common factor.

That factor is `(y\,Dt/q)\,\sqrt{1 - m \sin^2\phi}/D\phi` for the amplitude `\phi`, and is locally constant.
The argument of an inverse function is any root of its square, and occurs in the factor as that same expression. The
roots that differentiation brings are principal ones, and cancel only where they do on every branch.
"""

from collections.abc import Callable, Sequence

from sage.all import QQ, SR, arcsin, arctan, elliptic_e, elliptic_f, elliptic_pi, log, pi

from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.signs import likely_sign
from sage_radint.expressions.terms import coefficient, total
from sage_radint.families.elliptic.algebra.differential import combination, wronskian
from sage_radint.families.elliptic.algebra.legendre import ArctanhSum, Legendre
from sage_radint.families.elliptic.choice import ChosenKernels
from sage_radint.families.elliptic.costs import Amplitude
from sage_radint.families.elliptic.radicals import Circle, SquareRoot, square_roots
from sage_radint.families.elliptic.writing.products import Product, any_root, is_positive, principal_roots
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.tower import Tower
from sage_radint.fields.univariate import coefficients, slope, value_at
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.reduced import ReducedIntegral
from sage_radint.symbolic.spelling import Expression, Spelling
from sage_radint.symbolic.writing import Notation, write, write_ratio
from sage_radint.symbolic.writing.algebraic.content import scalings


def amplitude_and_factor(
    kernel: Legendre, kind: Amplitude, notation: Notation, spellings: Callable[[Tower], Spelling]
) -> tuple[Expression, Product]:
    r"""
    Return the amplitude of this ``kind`` and the factor. ``spellings`` knows the kernel's tower and its sources.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: radint(1/sqrt(1 - x^4), x), radint(1/sqrt(cos(x)), x)
        (elliptic_f(arcsin(x), -1), 2*elliptic_f(1/2*x, 2))
    """
    differential = kernel.differential
    amplitudes = _Amplitudes(kernel, notation, square_roots(differential, spellings(differential.tower)))
    circle = Circle.of(differential) if kind is Amplitude.ANGLE else None
    if circle:
        (theta,) = spellings(circle.source).variables[circle.letter].operands()
        return amplitudes.angle(circle, theta)
    if kind is Amplitude.SHIFTED_ARCTAN:
        return amplitudes.shifted_arctan()
    if kind is Amplitude.DOUBLE_ARCTAN:
        return amplitudes.double_arctan()
    if kind is Amplitude.ARCTAN:
        return amplitudes.arctan()
    return amplitudes.arcsin()


def _unsigned(root: Product) -> tuple[Expression, Product]:
    """Return the one of ``root`` and its negative that is written without a sign, as an expression too."""
    written = root.written()
    if coefficient(written)[0] > 0:
        return written, root
    return -written, root * Product.of(root.notation, root.notation.tower(-1))


class _Amplitudes:
    """Each public method returns one kind of amplitude for ``kernel``, with its locally constant factor."""

    def __init__(self, kernel: Legendre, notation: Notation, roots: list[SquareRoot]) -> None:
        self.differential, self.ordering, self.notation = kernel.differential, kernel.ordering, notation
        self.members, self.letter = kernel.ordering.pencil.members, kernel.ordering.pencil.variable
        self.roots, self.at_t = roots, [kernel.differential.at_t(member.form) for member in self.members]

    def _of(self, element: Element) -> Product:
        return Product.of(self.notation, element)

    def _form(self, form: Element) -> Product:
        return self._of(self.differential.at_t(form))

    def _member(self, k: int) -> Product:
        member = self.members[k]
        return self._form(member.factors[0]) ** 2 if member.is_square else self._form(member.form)

    def _square(self, k: int) -> Product:
        """Return `u`, `1 - u` or `1 - m u`, whichever the ``k``-th member gives."""
        return self._of(self.ordering.scale(k)) * self._member(k) / self._member(self.ordering.pole)

    def _root(self, constant: Element, above: int, below: int) -> Product:
        """Return any root of ``constant`` times the ratio of two members."""
        inside, outside = self._of(constant), self._of(constant.tower(1))
        for k, e in ((above, 1), (below, -1)):
            if self.members[k].is_square:
                outside *= self._form(self.members[k].factors[0]) ** e
            else:
                inside *= self._member(k) ** e
        return any_root(inside, self.roots) * outside

    def _delta(self) -> Product:
        return principal_roots([self._square(self.ordering.fourth)], self.roots)

    def _over_du(self) -> Product:
        r"""Return `2 (y\,Dt/q)/Du`."""
        ordering, differential = self.ordering, self.differential
        lead = coefficients(wronskian(ordering.numerator, ordering.denominator, self.letter), self.letter)[-1]
        result = self._of(2 * differential.unit / differential.q) * self._member(ordering.pole) ** 2
        for member in self.members:
            if member.is_square:
                lead /= coefficients(member.factors[0], self.letter)[-1]
                result /= self._form(member.factors[0])
        return result / self._of(lead.cancelled())

    def arcsin(self) -> tuple[Expression, Product]:
        ordering, notation, at_t = self.ordering, self.notation, self.at_t
        zero, one, fourth, pole = ordering.zero, ordering.one, ordering.fourth, ordering.pole
        written, argument = _unsigned(self._root(ordering.scale(zero), zero, pole))
        squares, joined = [self._square(one), self._square(fourth)], None
        if is_positive(notation, -notation.own(ordering.m)):
            above = at_t[one] * at_t[fourth] * ordering.scale(one) * ordering.scale(fourth)
            joined = notation.own(above / at_t[pole] ** 2)
        return arcsin(written), self._over_du() * argument * principal_roots(squares, self.roots, joined)

    def arctan(self) -> tuple[Expression, Product]:
        ordering = self.ordering
        constant = (ordering.scale(ordering.zero) / ordering.scale(ordering.one)).cancelled()
        written, tangent = _unsigned(self._root(constant, ordering.zero, ordering.one))
        return arctan(written), self._over_du() * tangent * self._square(ordering.one) * self._delta()

    def double_arctan(self) -> tuple[Expression, Product]:
        r"""Here `\tan^2(\phi/2)` is a ratio of the two factors of the zero's member, and is `-1` at the pole."""
        differential = self.differential
        above, below = self.members[self.ordering.zero].factors
        (pole,) = self.members[self.ordering.pole].factors
        weights = combination(pole, [above, below], self.letter)
        square = self._of((weights[0] / weights[1]).cancelled()) * self._form(above) / self._form(below)
        written, tangent = _unsigned(any_root(square, self.roots))
        scale = self._of((weights[0] * wronskian(above, below, self.letter)).cancelled())
        over_slope = self._form(pole) * self._form(below) * tangent / scale
        return 2 * arctan(written), self._of(differential.unit / differential.q) * over_slope * self._delta()

    def shifted_arctan(self) -> tuple[Expression, Product]:
        """Here the pole's member is a multiple of `1 + T^2` for a linear `T`, and the amplitude has no jump."""
        differential, ordering = self.differential, self.ordering
        c, b, a = coefficients(ordering.denominator, self.letter)
        root = any_root(self._of(4 * a * c - b * b), [])
        linear = slope(ordering.denominator, self.letter)
        constant, rate = coefficients(self.members[ordering.zero].factors[0], self.letter)
        at_zero = value_at(linear, self.letter, (-constant / rate).cancelled())
        phi = arctan((self._form(linear) / root).written())
        if at_zero:
            phi -= arctan((self._of(at_zero.cancelled()) / root).written())
        over_slope = self._of(2 * differential.unit / differential.q) * self._member(ordering.pole) / root
        return phi, over_slope * self._delta()

    def angle(self, circle: Circle, theta: Expression) -> tuple[Expression, Product]:
        ordering = self.ordering
        u = ordering.scale(ordering.zero) * self.at_t[ordering.zero] / self.at_t[ordering.pole]
        harmonic = circle.harmonic(1 - 2 * u)
        if harmonic is None:
            return self.arcsin()
        k, a, b = harmonic
        factor = self._of(self.differential.first_kind / circle.rate * QQ((2, k))) * self._delta()
        return theta * QQ((k, 2)) - self._half_phase(self.notation.own(a), self.notation.own(b)), factor

    def _half_phase(self, a: Element, b: Element) -> Expression:
        """Return half the angle whose cosine is ``a`` and whose sine is ``b``."""
        if not b:
            return SR(0) if a == 1 else -pi / 2
        if not a:
            return pi / 4 * write(self.notation, b)
        cosine = write(self.notation, a)
        if not cosine.variables() and likely_sign(cosine) == 1:
            return arctan(write(self.notation, (b / a).cancelled())) / 2
        sign, ratio = write_ratio(self.notation, 1 - a, b)
        return sign * arctan(ratio)


def write_legendre(kernels: Sequence[ChosenKernels], spelling: Spelling, reduced: ReducedIntegral) -> Expression:
    r"""
    Return the sum of ``kernels``, which lie in the tower of ``spelling``.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: m = var("m"); radint(sin(x)^2/sqrt(1 - m*sin(x)^2), x)  # indirect doctest
        -(elliptic_e(x, m) - elliptic_f(x, m))/m
    """
    return total(_written(chosen, spelling, reduced.writer) for chosen in kernels)


def _written(chosen: ChosenKernels, spelling: Spelling, writer: Writer) -> Expression:
    notation, terms = Notation(spelling), []
    notation.values[notation.space.n] = unused_symbol(*spelling.variables.values())
    for kernel in chosen.primitive.kernels:
        if isinstance(kernel, Legendre):
            terms.append(_legendre(kernel, chosen.amplitude, notation, writer))
        elif isinstance(kernel, ArctanhSum):
            terms.append(_arctanh_sum(kernel, notation))
    if chosen.general is None:
        return total(terms)
    return chosen.general.specialised(writer.elementary(chosen.primitive) + total(terms))


def _legendre(kernel: Legendre, amplitude: Amplitude, notation: Notation, writer: Writer) -> Expression:
    phi, factor = amplitude_and_factor(kernel, amplitude, notation, writer.spelling)
    m = write(notation, notation.own(kernel.ordering.m))
    kinds = (kernel.first, elliptic_f), (kernel.second, elliptic_e)
    terms = [(c, function(phi, m, hold=True), None) for c, function in kinds if c]
    for term in kernel.third:
        n = write(notation, notation.own(term.n))
        terms.append((term.coefficient, elliptic_pi(n, phi, m, hold=True), term.roots))
    if not terms:
        return _algebraic(kernel, notation)
    constant, local = factor.separated()
    constants = [(notation.own(c) * constant).cancelled() for c, _, _ in terms]
    common, rest = next(scalings(notation, constants, most=0))
    if common.involves(notation.space.z):  # The bound variable cannot leave its sum.
        common, rest = notation.tower(1), constants
    summands = [
        _summed(notation, write(notation, c) * function, roots)
        for c, (_, function, roots) in zip(rest, terms, strict=True)
    ]
    return (local * Product.of(notation, common, total(summands))).written() + _algebraic(kernel, notation)


def _algebraic(kernel: Legendre, notation: Notation) -> Expression:
    r"""Return the multiple of `y P'/P`, whose denominator keeps its radicals."""
    if not kernel.algebraic:
        return SR(0)
    differential, pencil = kernel.differential, kernel.ordering.pencil
    member = pencil.members[kernel.ordering.pole]
    form = member.factors[0] if member.is_square else member.form
    above, below = (Product.of(notation, differential.at_t(f)) for f in (slope(form, pencil.variable), form))
    scale = Product.of(notation, kernel.algebraic * (2 if member.is_square else 1))
    return (scale * Product.of(notation, differential.unit) * above / below).written()


def _arctanh_sum(kernel: ArctanhSum, notation: Notation) -> Expression:
    """Return the sum with logarithms, which Sage evaluates on their cuts too."""
    coefficient, w, d = (write(notation, notation.own(e)) for e in (kernel.coefficient, kernel.argument, kernel.d))
    root = d.sqrt()
    return _summed(notation, coefficient * (log(1 + root * w) - log(1 - root * w)) / (2 * root), kernel.roots)


def _summed(notation: Notation, term: Expression, roots: Polynomial | None) -> Expression:
    return term if roots is None else root_sum(notation.polynomial(roots), term, notation.values[notation.space.n])
