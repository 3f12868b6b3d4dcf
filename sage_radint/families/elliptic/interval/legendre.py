r"""
The integral over an interval of an integrand with elliptic differentials, in Legendre's functions of real arguments.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from math import prod

from sage.all import SR, Expression, arctanh, elliptic_e, elliptic_ec, elliptic_f, elliptic_kc, elliptic_pi, pi

from sage_radint.analysis.constants.oracle import LocalOracle
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.expansion import limit
from sage_radint.analysis.rules.angular import by_half_angles
from sage_radint.control.clock import checkpoint, step
from sage_radint.control.errors import Undecided
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.terms import HALF, ONE, size, total
from sage_radint.families.elliptic.algebra.differential import Differential, wronskian
from sage_radint.families.elliptic.algebra.legendre import Legendre, ThirdKind, legendre_primitive
from sage_radint.families.elliptic.algebra.pencil import (
    Ordering,
    Pencil,
    discriminants,
    linear_pencil,
    quadratic_pencil,
    small_factors,
)
from sage_radint.families.elliptic.algebra.terms import elliptic_terms
from sage_radint.families.elliptic.interval.amplitudes import Amplitudes, Arc, RealOrdering, arcs_of, gathered
from sage_radint.families.elliptic.roots import GeneralCurve, cubic_root
from sage_radint.families.elliptic.search import sources
from sage_radint.families.inert import INERT
from sage_radint.families.protocol import Choice
from sage_radint.fields.element import Element
from sage_radint.fields.univariate import coefficients, slope
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.integral import Integral
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.reduced import ReducedIntegral

#: What a term adds to the size of its amplitude, and what a negative parameter adds to its own: the tables avoid
#: one, but it is better than one more term.
TERM, NEGATIVE = 12, 9
#: The bits at which orderings are compared.
PRECISION = 384


def legendre_choices(reduced: ReducedIntegral, interval: Interval) -> Iterator[Choice]:
    r"""
    Yield the integral of ``reduced`` over ``interval`` with a real form of Legendre's for each elliptic remainder.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.families.elliptic.interval.legendre import Interval, legendre_choices
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: reduced = integrate_expression(sqrt(1 - sin(x)^2/3), x).reduced
        sage: next(legendre_choices(reduced, Interval(Oracle(x), SR(0), pi + 1))).value
        radint_elliptic_e(pi + 1, 1/3)
    """
    for source in sources(reduced):
        step("reducing to Legendre's integrals")
        try:
            choice = _from_source(source, reduced.writer, interval)
        except Undecided:  # Another generator of the angle may still do.
            continue
        if choice:
            yield choice


def _from_source(source: Integral, writer: Writer, interval: Interval) -> Choice | None:
    rest, values, functions = source, [], []
    for left in source.remainders:
        terms = elliptic_terms(left)
        if terms is None:
            continue
        rest = rest.without(left) + terms.elementary
        for differential in terms.differentials:
            value, function = EllipticIntegral.of(differential, writer, interval).integral()
            values.append(value)
            functions.append(function)
    return Choice(rest, total(values), total(functions)) if values else None


@dataclass(frozen=True, eq=False)
class EllipticIntegral:
    r"""
    The integral of ``scale`` times a standard ``differential`` over ``interval``, once its new ``letters`` have values.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.families.elliptic.interval.legendre import Interval, EllipticIntegral, Writer
        sage: from sage_radint.families.elliptic.examples import differential_of
        sage: f = 1/sqrt(x*(1 - x)*(3 - x)); differential, spelling = differential_of(f, x)
        sage: EllipticIntegral.of(differential, Writer(spelling, f, x), Interval(Oracle(x), SR(0), SR(1))).integral()
        (2/3*sqrt(3)*radint_elliptic_kc(1/3), 0)
    """

    differential: Differential
    writer: Writer
    interval: Interval
    scale: Expression = ONE
    letters: dict[Expression, Expression] = field(default_factory=dict)

    @staticmethod
    def of(differential: Differential, writer: Writer, interval: Interval) -> "EllipticIntegral":
        """Return the path on the curve of ``differential``, with letters for its branch points if it needs them."""
        if small_factors(differential.curve, differential.tower) is not None:
            return EllipticIntegral(differential, writer, interval)
        spelling = writer.spelling(differential.tower)
        general = GeneralCurve.of(differential, spelling, partial(cubic_root, oracle=interval.oracle))
        writer.add(general.spelling)
        return EllipticIntegral(general.differential, writer, interval, general.scale, general.values)

    def integral(self) -> tuple[Expression, Expression]:
        """Return a constant and an elementary function. The integral is that constant plus the function's rise."""
        t = self._write(self.differential.t)
        if not self.interval.is_real(t):
            raise Undecided("The variable of the elliptic curve is not real.")
        arcs = arcs_of(t, self.scale * self._write(self.differential.unit), self.interval)
        found = []
        for _, real, amplitudes in sorted(self._real_orderings(t, arcs), key=lambda entry: entry[0]):
            checkpoint()
            primitive = legendre_primitive(self.differential, real.ordering)
            kernel, *others = primitive.kernels
            if not isinstance(kernel, Legendre) or others or any(term.roots is not None for term in kernel.third):
                raise Undecided("The poles have no short form in radicals.")
            met = [term for term in kernel.third if self._meets_pole(term, amplitudes)]
            found.append((met, kernel, primitive, real, amplitudes))
            if not met:
                break
        if not found:
            raise Undecided("No amplitude is real.")
        met, kernel, primitive, real, amplitudes = min(found, key=lambda entry: len(entry[0]))
        elementary = self._elementary(kernel, primitive) + total(self._exchange(term, real) for term in met)
        return self._value(_exchanged(kernel, met), real, arcs, amplitudes), elementary

    def _write(self, element: Element) -> Expression:
        return self.writer.element(element.cancelled()).subs(self.letters)

    def _constant(self, element: Element) -> Expression:
        return Values(LocalOracle(self.interval.oracle)).of(self._write(element))

    def _ball(self, constant: Element) -> Ball:
        spelled = self.writer.spelling(constant.tower)(constant)
        return self.interval.oracle.ball(spelled.subs(self.letters), PRECISION)

    def _pencil(self) -> Pencil:
        """Return the pencil that is real: the linear one if all branch points are."""
        curve = self.differential.curve
        factors = small_factors(curve, self.differential.tower) or []
        are_real = all(self._ball(d).real() > 0 for d in discriminants(factors, curve.x))
        return (linear_pencil if are_real else quadratic_pencil)(factors, curve.x)

    def _real_orderings(self, t: Expression, arcs: list[Arc]) -> Iterator[tuple[int, RealOrdering, Amplitudes]]:
        """Yield each ordering with `0 < u < 1` and `m < 1`, and its amplitudes, after the likely size of the value."""
        oracle, pencil, first = self.interval.oracle, self._pencil(), arcs[0].interval
        inside = first.at(t, oracle.ball(first.probe, PRECISION))
        forms = [coefficients(member.form, pencil.variable) for member in pencil.members]
        members = [sum(self._ball(c) * inside**k for k, c in enumerate(form)) for form in forms]
        for ordering, scale, m in pencil.at_sample(self._ball):
            u = scale * members[ordering.zero] / members[ordering.pole]
            if not (u.imag().contains_zero() and m.imag().contains_zero() and 0 < u.real() < 1 and m.real() < 1):
                continue
            is_cosine = pencil.members[ordering.one].is_square and not pencil.members[ordering.zero].is_square
            for orientation in (1, -1) if is_cosine else (1,):
                checkpoint()
                real = RealOrdering(ordering, self._constant, oracle, orientation)
                amplitudes = [(real.amplitude(arc.start), real.amplitude(arc.stop)) for arc in arcs]
                directions = [SR(oracle.sampled_sign(stop - start)) for start, stop in amplitudes]
                quarters, incomplete = gathered(directions, amplitudes, oracle)
                cost = sum(TERM + size(phi) for _, phi in incomplete) + (0 if quarters.is_trivial_zero() else TERM)
                yield cost + (0 if m.real() > 0 else NEGATIVE) + size(real.m) // 4, real, amplitudes

    def _meets_pole(self, term: ThirdKind, amplitudes: Amplitudes) -> bool:
        r"""Return whether `1 - n \sin^2\phi` has a zero between 0 and any of the amplitudes."""
        angles = [abs(self.interval.oracle.ball(phi).real()) for pair in amplitudes for phi in pair]
        heights = [phi.sin() ** 2 if 2 * phi < phi.parent().pi() else 1 for phi in angles]
        n = self._ball(term.n)
        return n.imag().contains_zero() and not all(n.real() * u < 1 for u in heights)

    def _exchange(self, term: ThirdKind, real: RealOrdering) -> Expression:
        r"""
        Return the elementary function by which ``term`` exceeds what stands for it, on the scale of the kernel.

        With `p^2 = (n - 1)(1 - m/n)`, the sum `\Pi(n) + \Pi(m/n) - F` is `\operatorname{arctanh}(p T)/p`, where `T` is
        `\tan\phi/\sqrt{1 - m \sin^2\phi}`. That is `2 u/u'` times the slope of `F`.
        """
        differential, ordering = self.differential, real.ordering
        above, below = ordering.numerator, ordering.denominator
        weight = self._squared_ratio(ordering) / self._write((term.n - 1) * (1 - ordering.m / term.n))
        root = weight**HALF if weight.has(self.interval.oracle.x) else real.values.power(real.values.of(weight), HALF)
        top, bottom = above * below, wronskian(above, below, differential.curve.x)
        tangent = self._write(2 * differential.unit * differential.at_t(top) / differential.q)
        tangent *= self.scale / self._write(differential.at_t(bottom))
        return self._constant(term.coefficient) * root * arctanh(tangent / root)

    def _value(self, kernel: Legendre, real: RealOrdering, arcs: list[Arc], amplitudes: Amplitudes) -> Expression:
        m = by_half_angles(real.m)
        first, second, third = (INERT[function] for function in (elliptic_f, elliptic_e, elliptic_pi))
        kinds: list[tuple[Element, Callable[..., Expression], Expression]] = [
            (kernel.first, first, INERT[elliptic_kc](m)),
            (kernel.second, second, INERT[elliptic_ec](m)),
        ]
        for term in kernel.third:
            n = self._constant(term.n)
            kinds.append((term.coefficient, partial(third, n), third(n, pi / 2, m)))
        square = self._squared_ratio(real.ordering)
        ratios = [self._ratio(square, arc, *pair) for arc, pair in zip(arcs, amplitudes, strict=True)]
        quarters, incomplete = gathered(ratios, amplitudes, real.oracle)
        return total(
            self._constant(c) * (quarters * complete + total(weight * function(phi, m) for weight, phi in incomplete))
            for c, function, complete in kinds
            if c
        )

    def _squared_ratio(self, ordering: Ordering) -> Expression:
        r"""Return the square of the locally constant ratio of `y\,dt/q` to `d\phi/\sqrt{1 - m \sin^2\phi}`."""
        differential, letter, members = self.differential, ordering.pencil.variable, ordering.pencil.members
        ramified = wronskian(members[ordering.zero].form, ordering.denominator, letter)
        forms = [differential.tower(differential.curve.Q), ramified, *(member.form for member in members)]
        q, w, *leads = (coefficients(form, letter)[-1] for form in forms)
        scales = ordering.scale(ordering.one) * ordering.scale(ordering.fourth) / ordering.scale(ordering.zero)
        constant = prod(leads, start=4 * scales) / (w * w * q)
        return self.scale**2 * self._write(constant * differential.unit**2 / differential.q)

    def _ratio(self, square: Expression, arc: Arc, start: Expression, stop: Expression) -> Expression:
        """Return the root of ``square`` on ``arc`` that has the direction of the differential of the first kind."""
        interval, oracle = arc.interval, self.interval.oracle
        constant = limit(square, interval, -1) if square.has(oracle.x) else square
        if constant is None:
            raise Undecided("A factor of an elliptic integral is not constant.")
        values = Values(LocalOracle(oracle))
        root = values.power(values.of(constant), HALF)
        density = self.scale * self._write(self.differential.unit / self.differential.q)
        sign = -1 if interval.is_negative(density / root) else 1
        return sign * arc.direction * oracle.sampled_sign(stop - start) * root

    def _elementary(self, kernel: Legendre, primitive: Primitive) -> Expression:
        differential = self.differential
        part = self.writer.elementary(primitive).subs(self.letters)
        if kernel.algebraic:
            below = kernel.ordering.denominator
            rate = differential.at_t(slope(below, differential.curve.x))
            part += self._write(kernel.algebraic * differential.unit * rate) / self._write(differential.at_t(below))
        return self.scale * part


def _exchanged(kernel: Legendre, met: list[ThirdKind]) -> Legendre:
    r"""Return ``kernel`` with `F - \Pi(m/n)`, which has no real pole, for each term `\Pi(n)` of those ``met``."""
    kept = [term for term in kernel.third if term not in met]
    new = [ThirdKind(-term.coefficient, kernel.ordering.m / term.n) for term in met]
    return replace(kernel, first=sum((term.coefficient for term in met), kernel.first), third=(*kept, *new))
