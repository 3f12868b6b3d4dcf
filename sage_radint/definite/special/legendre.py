r"""
The integral of one elliptic differential over an interval, in Legendre's functions of real arguments.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from math import prod

from sage.all import QQ, SR, Expression, elliptic_e, elliptic_ec, elliptic_f, elliptic_kc, elliptic_pi, pi

from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.definite.constants.oracle import LocalOracle
from sage_radint.definite.constants.values import Values
from sage_radint.definite.intervals import Interval
from sage_radint.definite.limits.expansion import limit
from sage_radint.definite.special.amplitudes import PRECISION, Arc, Chart, arcs_of, real_orderings
from sage_radint.definite.special.identities import by_half_angles
from sage_radint.expressions.balls import Ball
from sage_radint.expressions.functions.inert import INERT
from sage_radint.expressions.size import size, unsigned
from sage_radint.expressions.terms import HALF, ONE, ZERO, Key, rational, summands, total
from sage_radint.fields.element import Element
from sage_radint.parallel.primitive import Primitive
from sage_radint.reduction.integral import Integral, Part
from sage_radint.special.elliptic.differential import Differential
from sage_radint.special.elliptic.forms import coefficients, slope, wronskian
from sage_radint.special.elliptic.kernel import Legendre
from sage_radint.special.elliptic.legendre import legendre_primitive
from sage_radint.special.elliptic.pencil import Ordering, Pencil, linear_pencil, quadratic_pencil, small_factors
from sage_radint.symbolic.answer import Writer
from sage_radint.symbolic.families.elliptic.roots import GeneralCurve
from sage_radint.symbolic.writing.special.elliptic.sums import unused_symbols

#: What a term adds to the size of its amplitude, and what a negative parameter adds to its own.
TERM, NEGATIVE = 12, 9

Amplitudes = list[tuple[Expression, Expression]]
"""The amplitudes at the start and at the stop of each arc."""


@dataclass(frozen=True, eq=False)
class Path:
    r"""
    The integral of ``scale`` times a standard ``differential`` over ``interval``, once its new ``letters`` have values.

    EXAMPLES::

        sage: from sage_radint.definite.constants.oracle import Oracle
        sage: from sage_radint.definite.special.legendre import Interval, Path, Writer
        sage: from sage_radint.symbolic.families.elliptic import example
        sage: f = 1/sqrt(x*(1 - x)*(3 - x)); differential, spelling = example(f, x)
        sage: Path.of(differential, Writer(spelling, f, x), Interval(Oracle(x), SR(0), SR(1))).integral()
        (2/3*sqrt(3)*elliptic_kc(1/3), 0)
    """

    differential: Differential
    writer: Writer
    interval: Interval
    scale: Expression = ONE
    letters: dict[Expression, Expression] = field(default_factory=dict)

    @staticmethod
    def of(differential: Differential, writer: Writer, interval: Interval) -> "Path":
        """Return the path on the curve of ``differential``, with letters for its branch points if it needs them."""
        if small_factors(differential.curve, differential.tower) is not None:
            return Path(differential, writer, interval)
        spelling = writer.spelling(differential.tower)
        general = GeneralCurve.of(differential, spelling, unused_symbols(spelling), interval.oracle.part_sign)
        writer.add(general.spelling)
        return Path(general.differential, writer, interval, general.scale, general.values)

    def integral(self) -> tuple[Expression, Expression]:
        """Return a constant and an elementary function. The integral is that constant plus the function's rise."""
        t = self._write(self.differential.t)
        if not self.interval.is_real(t):
            raise Undecided("The variable of the elliptic curve is not real.")
        arcs = arcs_of(t, self.scale * self._write(self.differential.unit), self.interval)
        for _, chart, amplitudes in sorted(self._charts(t, arcs), key=lambda entry: entry[0]):
            checkpoint()
            primitive = legendre_primitive(self.differential, chart.ordering)
            kernel, *others = primitive.kernels
            if isinstance(kernel, Legendre) and not others and self._avoids_poles(kernel, amplitudes):
                return self._value(kernel, chart, arcs, amplitudes), self._elementary(kernel, primitive)
        raise Undecided("No real amplitude avoids the poles.")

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
        quadratics = [found for form in factors if len(found := coefficients(form, curve.x)) == 3]
        are_real = all(self._ball(b * b - 4 * a * c).real() > 0 for c, b, a in quadratics)
        return (linear_pencil if are_real else quadratic_pencil)(factors, curve.x)

    def _charts(self, t: Expression, arcs: list[Arc]) -> Iterator[tuple[int, Chart, Amplitudes]]:
        """Yield each real chart with its amplitudes, after an estimate of the size of the value."""
        oracle, pencil, first = self.interval.oracle, self._pencil(), arcs[0].interval
        inside = first.at(t, oracle.ball(first.probe, PRECISION))
        for ordering, is_positive in real_orderings(pencil, inside, self._ball):
            is_cosine = pencil.members[ordering.one].is_square and not pencil.members[ordering.zero].is_square
            for orientation in (1, -1) if is_cosine else (1,):
                checkpoint()
                chart = Chart(ordering, self._constant, oracle, orientation)
                amplitudes = [(chart.amplitude(arc.start), chart.amplitude(arc.stop)) for arc in arcs]
                directions = [SR(oracle.part_sign(stop - start)) for start, stop in amplitudes]
                quarters, incomplete = _gathered(directions, amplitudes)
                cost = sum(TERM + size(phi) for _, phi in incomplete) + (0 if quarters.is_trivial_zero() else TERM)
                yield cost + (0 if is_positive else NEGATIVE) + size(chart.m) // 4, chart, amplitudes

    def _avoids_poles(self, kernel: Legendre, amplitudes: Amplitudes) -> bool:
        r"""Return whether `1 - n \sin^2\phi` has no zero between 0 and any of the amplitudes."""
        if any(term.roots is not None for term in kernel.third):
            return False
        angles = [abs(self.interval.oracle.ball(phi).real()) for pair in amplitudes for phi in pair]
        heights = [phi.sin() ** 2 if 2 * phi < phi.parent().pi() else 1 for phi in angles]
        characteristics = [n.real() for term in kernel.third if (n := self._ball(term.n)).imag().contains_zero()]
        return all(n * u < 1 for n in characteristics for u in heights)

    def _value(self, kernel: Legendre, chart: Chart, arcs: list[Arc], amplitudes: Amplitudes) -> Expression:
        m = by_half_angles(chart.m)
        first, second, third = (INERT[function] for function in (elliptic_f, elliptic_e, elliptic_pi))
        kinds: list[tuple[Element, Callable[..., Expression], Expression]] = [
            (kernel.first, first, INERT[elliptic_kc](m)),
            (kernel.second, second, INERT[elliptic_ec](m)),
        ]
        for term in kernel.third:
            n = self._constant(term.n)
            kinds.append((term.coefficient, partial(third, n), third(n, pi / 2, m)))
        square = self._squared_ratio(chart.ordering)
        ratios = [self._ratio(square, arc, *pair) for arc, pair in zip(arcs, amplitudes, strict=True)]
        quarters, incomplete = _gathered(ratios, amplitudes)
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
        return sign * arc.direction * oracle.part_sign(stop - start) * root

    def _elementary(self, kernel: Legendre, primitive: Primitive) -> Expression:
        differential = self.differential
        zero, plain = differential.tower(0), Primitive(primitive.element, primitive.logarithms)
        part = self.writer.primitive(Integral((Part(differential.element, plain, zero),))).subs(self.letters)
        if kernel.algebraic:
            below = kernel.ordering.denominator
            rate = differential.at_t(slope(below, differential.curve.x))
            part += self._write(kernel.algebraic * differential.unit * rate) / self._write(differential.at_t(below))
        return self.scale * part


def _less_half_turns(phi: Expression) -> tuple[int, Expression]:
    r"""Return `k` and `\psi` with `\phi = k \pi + \psi`. The multiple of `\pi` in `\psi` is at most a half."""
    multiple = QQ.sum(rational(term / pi) or 0 for term in summands(phi))
    turns = (multiple - HALF).ceil()
    return turns, phi - turns * pi


def _gathered(
    ratios: list[Expression], amplitudes: Amplitudes
) -> tuple[Expression, list[tuple[Expression, Expression]]]:
    r"""
    Return a weight for the complete integral, and weights with amplitudes, for the sum over the arcs.

    Each of Legendre's integrals is odd, and gains two complete ones with each `\pi`.
    """
    quarters = ZERO
    weights: dict[Key, Expression] = {}
    ends = [((-ratio, start), (ratio, stop)) for ratio, (start, stop) in zip(ratios, amplitudes, strict=True)]
    for weight, phi in chain.from_iterable(ends):
        turns, rest = _less_half_turns(phi)
        if (multiple := rational(rest / pi)) in (0, HALF):
            turns += multiple
        else:
            sign, rest = unsigned(rest)
            weights[Key(rest)] = weights.get(Key(rest), ZERO) + sign * weight
        quarters += 2 * turns * weight
    incomplete = [(weight, key.expression) for key, weight in weights.items() if not weight.is_trivial_zero()]
    if len(incomplete) == 1 and rational(turns := quarters / (2 * incomplete[0][0])) in (-1, 1):
        ((weight, phi),) = incomplete
        return ZERO, [(turns * weight, pi + turns * phi)]
    return quarters, incomplete
