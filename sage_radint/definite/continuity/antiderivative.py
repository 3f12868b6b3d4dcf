r"""
Antiderivatives without jumps, and with a value where a locally constant divisor vanishes.

A single jump is taken out with ``sgn``, and those that recur with ``floor``. A ``floor`` beside ``tan`` or
``sgn`` cancels their jump only in exact arithmetic, and leaves a pole at the point, so other forms are sought first.
"""

from contextlib import suppress
from itertools import product

from sage.all import SR, ZZ, Expression, I, arctan, cos, floor, log, oo, pi, sgn, sin

from sage_radint.analysis.constants.algebraic import unnamed
from sage_radint.analysis.constants.identities import CIRCULAR, by_parity, in_sines_and_cosines, quotient
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import content, normal
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval
from sage_radint.analysis.parts import arguments_of, distinct, is_atomic, separated
from sage_radint.analysis.singularities.partition import BranchCondition, branch_conditions
from sage_radint.analysis.singularities.periods import linear_angles, period_of
from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.definite.continuity.jumps import UniformPartition, check_rise, jump, neighbours, without_periodic_jumps
from sage_radint.definite.problem import free_variable
from sage_radint.definite.simplifier import simplified
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.cuts import off_the_cuts
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.formula import Formula, UnsupportedFunction
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.region import Region
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    ZERO,
    as_power,
    coefficient,
    operation,
    rational,
    subexpressions,
    summands,
    total,
    without_constants,
)
from sage_radint.families.inert import with_sage_functions

#: The number of real points at which a divisor is looked at.
SAMPLES = 16
Matrix = tuple[Expression, Expression, Expression, Expression]
"""The coefficients of `(p T + q)/(r T + s)`, in this order."""


def where_zero(f: Expression, divisor: Expression, x: Expression) -> Expression | None:
    r"""
    Return a form that ``f`` takes where ``divisor`` vanishes, with one function less, or ``None``.

    EXAMPLES::

        sage: from sage_radint.definite.continuity.antiderivative import where_zero
        sage: where_zero(1/(x*log(e^x)), x - log(e^x), x)
        x^(-2)
    """
    for term in sorted(summands(divisor), key=lambda term: -len(str(term))):
        scale, function = separated(term, x)
        if function.operator() and f.has(function):
            other = f.subs({function: (function - divisor / scale).expand()})
            if not other.has(function):
                return other
    return None


def vanishes_where_real(divisor: Expression, f: Expression) -> bool:
    r"""
    Return whether ``divisor`` is zero at those of some real points at which ``f`` is real, and there are such.

    It proves nothing, and only chooses between two formulas that each come with their condition.

    EXAMPLES::

        sage: from sage_radint.definite.continuity.antiderivative import vanishes_where_real
        sage: [vanishes_where_real(g - x, 1/(x*g)) for g in (log(e^x), arctan(tan(x)))]
        [True, False]
    """
    integrand, formula = Formula(None, f), Formula(None, divisor)
    region = Region(integrand.parameters | formula.parameters)
    are_zero = []
    for seed in range(SAMPLES):
        point = region.sample(seed, mixed=True, spread=3)
        if point is None:
            continue
        value = integrand.value(point, 128)
        if is_finite(value) and value.imag().contains_zero():
            are_zero.append(formula.value(point, 128).contains_zero())
    return bool(are_zero) and all(are_zero)


def continuous_antiderivative(f: Expression, F: Expression, x: Expression) -> Expression | None:
    r"""
    Return the antiderivative ``F`` of ``f``, less its jumps along the real line.

    Parameters are real. Return ``None`` if the jumps could not all be found, or depend on signs that the
    assumptions leave open.

    EXAMPLES::

        sage: from sage_radint.definite.continuity.antiderivative import continuous_antiderivative
        sage: continuous_antiderivative(1/(x^2 + 1), -arctan(1/x), x)
        1/2*pi*sgn(x) - arctan(1/x)
        sage: continuous_antiderivative(abs(sin(x)), -cos(x)*sgn(sin(x)), x)
        -(-1)^floor(x/pi)*cos(x) + 2*floor(x/pi)
    """
    f, F = Floats(SR(f)).exact, Floats(SR(F)).exact
    if (t := free_variable(x)) is not x:
        G = continuous_antiderivative(f.subs({x: t}), F.subs({x: t}), t)
        return None if G is None else G.subs({t: x})
    with suppress(Undecided, UnsupportedFunction):
        sample = Region(Formula(x, f, F).parameters, x).sample(0)
        if sample is not None:
            oracle = Oracle(x, sample, real=sample).recording()
            G, _ = without_jumps(f, F, oracle)
            if not oracle.conditions:
                G = off_the_cuts(G, oracle.prover(), lambda e: f.has(e) or not (e.has(x) or oracle.is_symbolic(e)))
                return unnamed(with_sage_functions(G), oracle)
    return None


def without_jumps(f: Expression, F: Expression, oracle: Oracle) -> tuple[Expression, bool]:
    r"""
    Return ``F`` less its jumps, and whether that is continuous on the whole line. Raise ``Undecided`` on failure.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.antiderivative import without_jumps
        sage: without_jumps(1/x^2, -1/x, Oracle(x))
        (-1/x, False)
    """
    step("finding the jumps of the antiderivative")
    smooth, F = without_tangents(F, oracle)
    f -= smooth.diff(oracle.x)
    G, is_continuous = _without_jumps(f, F, oracle)
    if _has_i(G) and not _has_i(F):
        # A logarithm of a negative number, times a sign, has imaginary jumps. That of the modulus has none.
        logarithms = [part for part in subexpressions(F) if operation(part) == "log"]
        real = [part for part in logarithms if oracle.prover().signs(part.operands()[0]) is not None]
        other = F.subs({part: log(abs(part.operands()[0])) for part in real})
        if real and check_antiderivative(f, other, oracle.x, thorough=True):
            G, is_continuous = _without_jumps(f, other, oracle)
    return smooth + with_alternating_signs(G, oracle), is_continuous


def _has_i(e: Expression) -> bool:
    return any(part.is_numeric() and not part.imag_part().is_trivial_zero() for part in subexpressions(e))


def _without_jumps(f: Expression, F: Expression, oracle: Oracle) -> tuple[Expression, bool]:
    found = branch_conditions(F, oracle)
    periodic = [branch for branch in found if period_of(branch.function, oracle) is not None]
    G, is_continuous = without_periodic_jumps(f, F, periodic, oracle) if periodic else (F, True)
    line = Interval(oracle, SR(-oo), SR(oo))
    partition = UniformPartition(line, [branch for branch in found if branch not in periodic])
    steps = ZERO
    for point in partition.points():
        before, after = neighbours(point, f + G, oracle)
        if (rises := jump(G, before, after, HALF)) is None:
            is_continuous = False
        elif not all(map(oracle.is_zero, rises)):
            (reaching, leaving), s = rises, sgn(oracle.x - simplified(point, oracle))
            steps += simplified((leaving - reaching) / 2, oracle) * (1 - s**2)
            steps -= simplified((leaving + reaching) / 2, oracle) * s
            check_rise(f, G + steps, before, after)
    return G + steps - _imaginary_constant(f, steps, partition.intervals), is_continuous and partition.is_settled


def _imaginary_constant(f: Expression, steps: Expression, intervals: list[Interval]) -> Expression:
    """Return the imaginary part of the ``steps`` on the last interval where ``f`` is real."""
    real = [interval for interval in intervals if interval.is_real(f)] if _has_i(steps) else []
    if not real:
        return ZERO
    values = Values(real[-1].oracle)
    parts = values.parts(values.of(steps, {values.oracle.x: real[-1].probe}))
    return ZERO if parts is None else I * parts[1]


def without_tangents(F: Expression, oracle: Oracle) -> tuple[Expression, Expression]:
    r"""
    Return a function that is analytic on the real line, and a rest, whose sum has the derivative of ``F``.

    The first stands for the terms `\arctan((p \tan u + q)/(r \tan u + s))` of ``F``, with `u` linear.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.antiderivative import without_tangents
        sage: without_tangents(arctan(3*tan(x/2)) + log(x), Oracle(x))
        (1/2*x - arctan(sin(x)/(cos(x) - 2)), log(x))
    """
    x, smooth, rest = oracle.x, ZERO, ZERO
    for term in summands(F):
        scale, function = separated(term, x)
        if operation(function) == "+":
            inner, outer = without_tangents(function, oracle)
            smooth, rest = smooth + scale * inner, rest + (term if inner.is_trivial_zero() else scale * outer)
        elif operation(function) == "arctan" and (form := _unwound(function, oracle)) is not None:
            smooth += sum(scale * part for part in summands(form))
        else:
            rest += term
    return (ZERO, F) if smooth.is_trivial_zero() else (smooth, rest)


def _unwound(e: Expression, oracle: Oracle) -> Expression | None:
    r"""
    Return an analytic function with the derivative of the arctangent ``e``, or ``None``.

    Up to `\pi`, ``e`` is the argument of `\alpha e^{iu} + \beta e^{-iu}`, where `|\alpha|^2 - |\beta|^2 = ps - qr`. If
    that is positive, then `1 + (\beta/\alpha) e^{-2iu}` stays in the right half-plane.
    """
    if (found := _in_tangent(e.operands()[0], oracle.x)) is None:
        return None
    u, (p, q, r, s) = found
    sign = oracle.known_sign(p * s - q * r)
    if not sign or not all(map(oracle.is_known_real, (p, q, r, s))) or oracle.prover().signs(u) is None:
        return None
    p, q = sign * p, sign * q
    n, g, h = (s + p) ** 2 + (q - r) ** 2, s * s - p * p + q * q - r * r, 2 * (r * s + p * q)
    n, g, h = map(normal, (n, g, h))
    unit = next((side * c for c in (g, h) if (side := oracle.known_sign(c))), content(n))
    n, g, h = (simplified(c / unit, oracle) for c in (n, g, h))
    angle = (2 * u).expand()
    top, bottom = g * sin(angle) - h * cos(angle), n + g * cos(angle) + h * sin(angle)
    oscillation = by_parity("arctan", top / bottom, arctan)
    form = sign * u.diff(oracle.x) * oracle.x - sign * oscillation
    return form if check_antiderivative(e.diff(oracle.x), form, oracle.x) else None


def _in_tangent(e: Expression, x: Expression) -> tuple[Expression, Matrix] | None:
    """Return `u` and the coefficients of ``e`` as a function of `\\tan u`, if that has degree 1."""
    angles, T = linear_angles(e, x), SR.symbol("radint_tangent")
    if len(distinct(angle.operands()[0] for angle in angles)) != 1:
        return None
    u, pair = angles[0].operands()[0], (ONE, T)
    if any(operation(angle) not in ("tan", "cot") for angle in angles):
        u, pair = u / 2, ((1 - T**2) / (1 + T**2), 2 * T / (1 + T**2))
    e = e.subs({angle: quotient(operation(angle), *pair) for angle in angles})
    if e.has(x):
        return None
    top, bottom = (half.expand() for half in e.numerator_denominator())
    if not all(half.is_polynomial(T) and half.degree(T) <= 1 for half in (top, bottom)):
        return None
    return u, (top.coefficient(T, 1), top.coefficient(T, 0), bottom.coefficient(T, 1), bottom.coefficient(T, 0))


def with_alternating_signs(G: Expression, oracle: Oracle) -> Expression:
    r"""
    Return the continuous ``G`` with the signs of its sines and cosines as powers of -1, if then one ``floor`` decides.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.definite.continuity.antiderivative import with_alternating_signs
        sage: with_alternating_signs(2*floor(x/pi) - abs(sin(x))*cot(x), Oracle(x))
        -(-1)^floor(x/pi)*cos(x) + 2*floor(x/pi)
    """
    x = oracle.x
    counts = [u for u in arguments_of(G, ("floor", "ceil")) if u.has(x)]
    if len(counts) != 1 or (u := counts[0]).diff(x).has(x):
        return G
    for form in (_by_floor(e, u) for e in (G, _in_half_angles(G, u, x))):
        # Any other function that breaks at the same points might jump on the other side of them.
        others = branch_conditions(form.subs({floor(u): SR.symbol("radint_steps")}), oracle)
        if form.has(SR(-1) ** floor(u)) and all(_acts_elsewhere(branch, u, oracle) for branch in others):
            # Multiply out the terms that are polynomials in the floor alone.
            terms = (term if arguments_of(term, CIRCULAR) else term.expand() for term in summands(form))
            return without_constants(total(terms), x)
    return G


def _acts_elsewhere(branch: BranchCondition, u: Expression, oracle: Oracle) -> bool:
    """Return whether ``branch`` is proved not to act where the linear function ``u`` is an integer."""
    if oracle.prover().sign(branch.function) == 1:
        return True
    x, period = oracle.x, period_of(branch.function, oracle)
    turns = None if period is None else rational(period * u.diff(x))
    if turns is None:
        return False
    points = [(n - u.subs({x: 0})) / u.diff(x) for n in range(abs(turns.numerator()))]
    allowed = (1,) if branch.has_cut else (1, -1)
    return all(oracle.known_sign(Values(oracle).of(branch.function, {x: p})) in allowed for p in points)


def _in_half_angles(e: Expression, u: Expression, x: Expression) -> Expression:
    """Write sines and cosines of `2 \\pi u`, up to quarter turns, by those of `\\pi u`, so that squares show."""
    v, images = (pi * u).expand(), {}
    for angle, side in product(linear_angles(e, x), (1, -1)):
        rest = (angle.operands()[0] - 2 * side * v).expand()
        if operation(angle) in ("sin", "cos") and (quarters := rational(2 * rest / pi)) is not None and quarters in ZZ:
            c, s = 1 - 2 * sin(v) ** 2, 2 * side * sin(v) * cos(v)
            images[angle] = quotient(operation(angle), c * cos(rest) - s * sin(rest), s * cos(rest) + c * sin(rest))
    return e.subs(images)


def _by_floor(e: Expression, u: Expression) -> Expression:
    """Return the function that is ``e`` where ``u`` is no integer, with ``floor(u)`` for what changes there."""
    if is_atomic(e):
        return e
    name, operands = operation(e), [_by_floor(operand, u) for operand in e.operands()]
    if name == "ceil" and operands[0].is_trivially_equal(u):
        return floor(u) + 1
    if name in ("abs", "sgn") and (sign := _sign(operands[0], u)) is not None:
        return sign * operands[0] if name == "abs" else sign
    if name == "^" and (r := rational(operands[1])) is not None and r.denominator() == 2:
        c, square = coefficient(operands[0])
        base, k = as_power(square)
        if c > 0 and k in ZZ and k % 4 == 2 and (sign := _sign(base, u)) is not None:
            return SR(c) ** r * sign * base ** (k * r)
    form = e.operator()(*operands)
    return in_sines_and_cosines(form) if name == "*" else form


def _sign(g: Expression, u: Expression) -> Expression | None:
    """Return the sign of ``g``, if it is an odd power of a sine or cosine which vanishes at integers ``u``."""
    base, k = as_power(g)
    if operation(base) not in ("sin", "cos") or k not in ZZ or k % 2 == 0:
        return None
    for side in (1, -1):
        turns = rational((base.operands()[0] / pi + (HALF if operation(base) == "cos" else 0) - side * u).expand())
        if turns is not None and turns in ZZ:
            return side * (-1) ** ZZ(turns % 2) * SR(-1) ** floor(u)
    return None
