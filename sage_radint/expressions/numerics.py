r"""
The numerical check of an antiderivative, in ball arithmetic on principal branches.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from sage.all import QQ, SR, Expression

from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.formula import Formula, UnsupportedFunction, ball_field
from sage_radint.expressions.region import INTEGRAL_DOMAINS, REAL_DOMAINS, Region, facts_in_force

PRECISIONS = (128, 512, 2048)
MOST_BITS = 16000
SCALE = 10007
QUICK = 5
# Real and imaginary parts, in units of 1/SCALE. The first five are the quick check, and the next are its spares.
POINTS = [(6229, 0), (-18341, 0), (-5347, -17123), (27191, 0), (-3719, 0), (13177, 8293), (1381, 0), (-41233, 0)]
POINTS += [(k, 0) for k in (-731217, -26309, -12377, -8713, -6151, -1171, 3719, 9173, 12531, 18713, 435773, 91373)]
POINTS += [(3709, 6131), (-13171, 8291), (21193, -3767), (2179, 31193), (-33119, -2311), (4201, -5501)]


def check_antiderivative(
    f: Expression, F: Expression, x: Expression, thorough: bool = False, may_be_undefined: bool = False
) -> bool | None:
    r"""
    Compare the derivative of ``F`` with ``f`` at sample points.

    Return ``False`` if they differ at one, ``True`` if they agree at three, and ``None`` if neither could be shown.
    There is a point in each of the intervals that 0, 1 and -1 bound, and a complex one; if ``thorough``, there are 26.
    They are all real if a function such as ``abs`` is applied to ``x``. Parameters take both signs. All obey the
    assumptions, those on ``x`` too. A region where ``F`` has no value is a difference, unless it ``may_be_undefined``.

    EXAMPLES::

        sage: from sage_radint.expressions.numerics import check_antiderivative
        sage: check_antiderivative(sqrt(x^2), x*sqrt(x^2)/2, x)
        True
        sage: check_antiderivative(sqrt(x^2), x^2/2, x)
        False
        sage: check_antiderivative(function("g")(x), x, x) is None
        True
    """
    return _compare(f, F, x, thorough, True, may_be_undefined)


def check_equal(f: Expression, g: Expression, x: Expression, thorough: bool = False) -> bool | None:
    r"""
    Compare ``f`` with ``g`` itself, as :func:`check_antiderivative` does with a derivative.

    EXAMPLES::

        sage: from sage_radint.expressions.numerics import check_equal
        sage: check_equal(sqrt(4*x + 4), 2*sqrt(x + 1), x), check_equal(sqrt(x^2), x, x)
        (True, False)
    """
    return _compare(f, g, x, thorough, differentiate=False)


def _compare(
    f: Expression, F: Expression, x: Expression, thorough: bool, differentiate: bool, may_be_undefined: bool = False
) -> bool | None:
    try:
        formula = Formula(x, SR(F), SR(f))
    except UnsupportedFunction:
        return None
    domains = facts_in_force()[1] if formula.parameters else {}
    has_integers = any(domains.get(name, set()) & INTEGRAL_DOMAINS for name in formula.parameters)
    agreed, is_generic = 0, not has_integers and not may_be_undefined
    for point in _assumed_points(formula, thorough) if is_restricted(x) else _points(formula, thorough):
        outcome = _agrees_at(formula, point, differentiate, is_generic)
        if outcome is False:
            return False
        agreed += outcome is True
        if agreed >= QUICK and not thorough:
            break
    return True if agreed >= 3 else None


def is_restricted(x: Expression) -> bool:
    r"""
    Return whether the assumptions keep the variable to the real line, or to a part of it.

    EXAMPLES::

        sage: from sage_radint.expressions.numerics import is_restricted
        sage: with assuming(x > 1):
        ....:     is_restricted(x)
        True
    """
    facts, domains = facts_in_force()
    is_bounded = any(statement.expression.has(x) and statement.signs != {-1, 1} for statement in facts)
    return is_bounded or bool(domains.get(repr(x), set()) & REAL_DOMAINS)


def differs_at(formula: Formula, point: Mapping[str, Any], differentiate: bool) -> bool:
    r"""
    Return whether the first expression of ``formula``, or its derivative, is shown to differ from the second.

    The precision is raised until it spans the sizes of all the subexpressions, so that no term is lost beside another.

    EXAMPLES::

        sage: from sage_radint.expressions.numerics import Formula, differs_at
        sage: [differs_at(Formula(x, x + c*x, SR(1)), {"x": 2}, True) for c in (0, exp(-900), tanh(600) - 1)]
        [False, True, True]
    """
    first, second = formula.outputs
    values = formula.evaluate(point, PRECISIONS[0], free_values=True)[0]
    if not is_finite(values[-1]):
        return False
    sizes = [z for z in formula.parts(values) if is_finite(z) and not z.is_zero()]
    exponents = [abs(z.above_abs().log(2).mid()) for z in sizes]
    precision = PRECISIONS[0] + 2 * max(exponents, default=0) + PRECISIONS[-1] * any(z.contains_zero() for z in sizes)
    if not precision < MOST_BITS:
        return False
    # A second precision must confirm it, since a value very near a cut is taken to lie on it.
    for bits in (factor << int(precision).bit_length() for factor in (1, 2)):
        values, slopes = formula.evaluate(point, bits, first if differentiate else -1, differentiate)
        error = (slopes if differentiate else values)[first] - values[second]
        if not is_finite(error) or error.contains_zero():
            return False
    return True


def _points(formula: Formula, thorough: bool) -> Iterator[dict[str, Any]]:
    region = Region(formula.parameters, formula.x)
    for k, (real, imag) in enumerate(POINTS):
        if imag and formula.is_real_only:
            continue
        z = ball_field(PRECISIONS[-1])(QQ((real, SCALE)), QQ((imag, SCALE)))
        if thorough and formula.parameters:
            samples = [(k, False), (2 * k, True), (2 * k + 1, True)]
        else:
            samples = [(k - 1, True)] if k else [(2, False)]
        for seed, mixed in samples:
            point = region.sample(seed, mixed)
            if point is None:
                return
            yield point | {formula.variable: z}


def _assumed_points(formula: Formula, thorough: bool) -> Iterator[dict[str, Any]]:
    """Yield real points that obey the assumptions on the variable, which is never taken for an integer."""
    region = Region({*formula.parameters, formula.variable})
    region.domains.pop(formula.variable, None)
    for seed in range(len(POINTS) * (2 if thorough else 1)):
        if point := region.sample(seed, mixed=seed > 0, spread=2 * (seed > 1)):
            yield point


def _agrees_at(formula: Formula, point: Mapping[str, Any], differentiate: bool, is_generic: bool) -> bool | None:
    antiderivative, integrand = formula.outputs
    differed = False
    for precision in PRECISIONS:
        values, slopes = formula.evaluate(point, precision, antiderivative if differentiate else -1, differentiate)
        error = (slopes if differentiate else values)[antiderivative] - values[integrand]
        if not is_finite(values[antiderivative]) or not is_finite(error):
            continue
        if not error.contains_zero():
            # A second precision must confirm it, since a value very near a cut is taken to lie on it.
            if differed:
                return False
            differed = True
        elif _is_conclusive(error, values[integrand], precision, formula.has_floats):
            return True
    is_undefined = is_finite(values[integrand]) and not is_finite(values[antiderivative])
    if is_undefined and is_generic and not any(is_finite(z) and z.below_abs() > 2**200 for z in formula.parts(values)):
        return False  # Nothing has swamped the precision, so a whole region is undefined.
    return False if differed and is_finite(error) and not error.contains_zero() else None


def _is_conclusive(error: Ball, value: Ball, precision: int, has_floats: bool) -> bool:
    if not value.contains_zero():
        return bool(error.above_abs() << (16 if has_floats else 50) < value.below_abs())
    return precision > PRECISIONS[0] and bool(error.above_abs() << (30 if has_floats else precision // 2) < 1)
