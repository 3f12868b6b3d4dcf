r"""
Antiderivatives without jumps, and with a value where a locally constant divisor vanishes.

A single jump is taken out with ``sgn``, and :mod:`jumps that recur <.periodic>` with ``floor``.
"""

from contextlib import suppress

from sage.all import SR, Expression, I, log, sgn

from sage_radint.analysis.constants.naming import unnamed
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.intervals import Interval, whole_line
from sage_radint.analysis.parts import separated
from sage_radint.analysis.singularities.partition import branch_conditions
from sage_radint.analysis.singularities.periods import period_of
from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.definite.continuity.forms import with_alternating_signs, without_tangents
from sage_radint.definite.continuity.jumps import UniformPartition, check_rise, jump, neighbours
from sage_radint.definite.continuity.periodic import without_periodic_jumps
from sage_radint.definite.problem import free_variable
from sage_radint.definite.simplifier import simplified
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.cuts import off_the_cuts
from sage_radint.expressions.floats import Floats
from sage_radint.expressions.formula import Formula, UnsupportedFunction
from sage_radint.expressions.numerics import check_antiderivative
from sage_radint.expressions.region import Region
from sage_radint.expressions.terms import HALF, ZERO, operation, subexpressions, summands
from sage_radint.families.inert import with_sage_functions

#: The number of real points at which a divisor is looked at.
SAMPLES = 16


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

        sage: from sage_radint.definite import continuous_antiderivative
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
    G, is_continuous = _with_real_jumps(f - smooth.diff(oracle.x), F, oracle)
    return smooth + with_alternating_signs(G, oracle), is_continuous


def _with_real_jumps(f: Expression, F: Expression, oracle: Oracle) -> tuple[Expression, bool]:
    G, is_continuous = _without_jumps(f, F, oracle)
    if _has_i(G) and not _has_i(F):
        # A logarithm of a negative number, times a sign, has imaginary jumps. That of the modulus has none.
        logarithms = [part for part in subexpressions(F) if operation(part) == "log"]
        real = [part for part in logarithms if oracle.prover().signs(part.operands()[0]) is not None]
        other = F.subs({part: log(abs(part.operands()[0])) for part in real})
        if real and check_antiderivative(f, other, oracle.x, thorough=True):
            return _without_jumps(f, other, oracle)
    return G, is_continuous


def _has_i(e: Expression) -> bool:
    return any(part.is_numeric() and not part.imag_part().is_trivial_zero() for part in subexpressions(e))


def _without_jumps(f: Expression, F: Expression, oracle: Oracle) -> tuple[Expression, bool]:
    found = branch_conditions(F, oracle)
    periodic = [branch for branch in found if period_of(branch.function, oracle) is not None]
    G, is_continuous = without_periodic_jumps(f, F, periodic, oracle) if periodic else (F, True)
    partition = UniformPartition(whole_line(oracle), [branch for branch in found if branch not in periodic])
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
