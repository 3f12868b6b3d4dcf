r"""
The part of an integrand that a reflection of the interval negates, which drops out.

The reflection is `x \to a + b - x`, or the inversion `x \to ab/x`, where `ab` is 1 from 0 to infinity. The function
that is left goes to the method of antiderivatives.
"""

from contextlib import suppress
from itertools import combinations, product
from typing import NamedTuple

from sage.all import Expression, pi, prod

from sage_radint.analysis.constants.identities import substituted
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.limits.divergence import converges
from sage_radint.analysis.parts import separated
from sage_radint.analysis.singularities.partition import Partition
from sage_radint.analysis.singularities.periods import linear_angles
from sage_radint.control.errors import Undecided
from sage_radint.definite.case import Declined, Value
from sage_radint.definite.methods.antiderivative import by_antiderivative
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.expressions.enclosures import has_estimates
from sage_radint.expressions.terms import ONE, ZERO, factors, fraction, operation, rational, size, summands, total

#: The largest number of terms that an integrand is multiplied out to.
MOST_TERMS = 40


class Reflection(NamedTuple):
    r"""
    The map from the variable to ``image``. It fixes the lower end of ``half``, and takes that to the other half.

    EXAMPLES::

        sage: from sage_radint.definite.methods.symmetry import Interval, Oracle, Reflection
        sage: Reflection(1/x, Interval(Oracle(x), SR(1), SR(oo))).of(x^3)
        x^(-5)
    """

    image: Expression
    half: Interval

    def of(self, f: Expression) -> Expression:
        """Return the function that has on each half the integral of ``f`` on the other."""
        x = self.half.oracle.x
        return -substituted(f, x, self.image) * self.image.diff(x)


def by_parity(problem: DefiniteProblem, oracle: Oracle) -> Value:
    r"""
    Return the value without the odd part, about 0 or about a midpoint that suits the circular functions.

    EXAMPLES::

        sage: from sage_radint.definite.methods.symmetry import DefiniteProblem, by_parity
        sage: problem = DefiniteProblem(cos(x)/(1 + e^x), x, -pi/2, pi/2)
        sage: by_parity(problem, problem.oracle({})).value
        1
    """
    f = without_odd_part(problem.f, problem.whole(oracle).interval)
    if f is problem.f:
        raise Declined("The integrand has no odd part.")
    return by_antiderivative(problem, oracle, f)


def by_symmetry(problem: DefiniteProblem, oracle: Oracle) -> Value:
    r"""
    Return the value, if a reflection leaves a simpler integrand.

    A factor `h` of a term becomes its value at the midpoint, if its sum with its mirror image is constant, and the
    other factors are symmetric.

    EXAMPLES::

        sage: from sage_radint.definite.methods.symmetry import DefiniteProblem, by_symmetry
        sage: problem = DefiniteProblem(1/(1 + tan(x)^sqrt(2)), x, SR(0), pi/2)
        sage: by_symmetry(problem, problem.oracle({})).value
        1/4*pi
    """
    whole, terms = problem.whole(oracle).interval, summands(problem.f)
    for reflection in _reflections(whole) if _is_generic(problem.f) else ():
        simpler = [_with_mean_factor(term, reflection) for term in terms]
        if any(new is not old for new, old in zip(simpler, terms, strict=True)):
            return by_antiderivative(problem, oracle, total(simpler))
    raise Declined("The integrand has no symmetry.")


def without_odd_part(f: Expression, whole: Interval) -> Expression:
    r"""
    Return ``f``, less functions that are odd about the midpoint of ``whole`` and whose integrals converge.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.methods.symmetry import Interval, without_odd_part
        sage: whole = Interval(Oracle(x), SR(-2), SR(2))
        sage: without_odd_part((x^3*cos(x) + 1)*sqrt(4 - x^2), whole), without_odd_part(cos(x)/(1 + e^x), whole)
        (sqrt(-x^2 + 4), 1/2*cos(x))
        sage: without_odd_part(1/x + 1, whole)
        1/x + 1
        sage: without_odd_part(x*sqrt(sin(x)), Interval(Oracle(x), SR(0), SR(pi)))
        1/2*pi*sqrt(sin(x))
    """
    centre, x = _centre(f, whole), whole.oracle.x
    if centre is None or not _is_generic(f):
        return f
    reflection = Reflection(2 * centre - x, Interval(whole.oracle, centre, whole.high))
    terms = _terms(f)
    kept = [term for term in terms if not _drops_out(term, reflection)]
    return _even_part(f if len(kept) == len(terms) else total(kept), reflection)


def _is_generic(f: Expression) -> bool:
    """Return whether one sample shows the symmetry of ``f``, as it does not for `x^n`, and its poles are known."""
    return not any(v.is_integer() for v in f.variables()) and not has_estimates(f)


def _reflections(whole: Interval) -> list[Reflection]:
    oracle, low, high, found = whole.oracle, whole.low, whole.high, []
    if whole.is_bounded or (low.is_infinity() and high.is_infinity()):
        centre = ((low + high) / 2).expand() if whole.is_bounded else ZERO
        found.append(Reflection(2 * centre - oracle.x, Interval(oracle, centre, high)))
    if low.is_trivial_zero() and high.is_infinity():
        found.append(Reflection(1 / oracle.x, Interval(oracle, ONE, high)))
    if whole.is_bounded and oracle.known_sign(low) == 1:
        found.append(Reflection(low * high / oracle.x, Interval(oracle, (low * high).sqrt(), high)))
    return found


def _with_mean_factor(term: Expression, reflection: Reflection) -> Expression:
    """Return ``term`` with one or two factors at their value at the midpoint, if what that leaves out is odd."""
    oracle, centre = reflection.half.oracle, reflection.half.low
    if _drops_out(term, reflection):
        return ZERO
    varying = [factor for factor in factors(term) if factor.has(oracle.x)]
    for h in map(prod, (*combinations(varying, 1), *combinations(varying, 2))):
        with suppress(Undecided, ZeroDivisionError, ValueError):  # It may have a pole at the midpoint.
            simpler = term / h * Values(oracle).of(h, {oracle.x: centre})
            if _drops_out(term - simpler, reflection):
                return simpler
    return term


def _even_part(f: Expression, reflection: Reflection) -> Expression:
    """Return the mean of ``f`` and its mirror image if that is shorter and has no new break point, or else ``f``."""
    x, mirrored = reflection.half.oracle.x, reflection.of(f)
    if mirrored.is_trivially_equal(f) or size(f) > 4 * MOST_TERMS:
        return f
    top, bottom = (part.expand() for part in fraction(f + mirrored))
    even = (top / bottom).normalize() / 2
    is_shorter = size(separated(even, x)[1]) < size(separated(f, x)[1])
    if not is_shorter or not _drops_out(f - even, reflection):
        return f
    counts = {len(Partition(reflection.half, *each).intervals) for each in ([f], [mirrored], [f, mirrored])}
    return even if len(counts) == 1 else f


def _terms(f: Expression) -> list[Expression]:
    """Return the terms of ``f``, with its outer products multiplied out."""
    if operation(f) == "+":
        return [part for term in summands(f) for part in _terms(term)]
    lists = [_terms(factor) for factor in factors(f)] if operation(f) == "*" else [[f]]
    return [prod(parts, ONE) for parts in product(*lists)] if prod(map(len, lists)) <= MOST_TERMS else [f]


def _centre(f: Expression, whole: Interval) -> Expression | None:
    """Return the midpoint if it is 0, or if ``f`` has circular functions that a reflection in it may preserve."""
    if not whole.is_bounded:
        return ZERO if whole.low.is_infinity() and whole.high.is_infinity() else None
    centre = ((whole.low + whole.high) / 2).expand()
    is_angle = rational(centre / pi) is not None and bool(linear_angles(f, whole.oracle.x))
    return centre if centre.is_trivial_zero() or is_angle else None


def _drops_out(g: Expression, reflection: Reflection) -> bool:
    """Return whether ``reflection`` negates ``g``, and the integral over its half converges."""
    half = reflection.half
    with suppress(Undecided):
        mirrored = reflection.of(g)
        if half.vanishes(g + mirrored):
            parts = Partition(half, g, mirrored).intervals
            ends = [(part, side) for part in parts for side in (-1, 1) if part.may_be_singular(g, side)]
            return all(part.vanishes(g + mirrored) for part in parts) and all(converges(g, *end) for end in ends)
    return False
