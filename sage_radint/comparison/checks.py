r"""
The one check that every backend's answer gets: an antiderivative by its derivative, and a value by quadrature.

Functions are on Sage's principal branches, and parameters take both signs, as far as the assumptions allow.

The quadrature shares nothing with this package's own. Panels are halved until two rules of Gauss agree. A singular
point shows as a few that never do. The integral diverges if what is shed around that point does not shrink.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from mpmath import mp
from numpy.polynomial.legendre import leggauss
from sage.all import SR, Expression
from sage.symbolic.operators import FDerivativeOperator

from sage_radint.comparison.evaluation import NO_VALUE, Dual, Evaluator, UnknownFunction, is_formal, number
from sage_radint.expressions.numerics import POINTS, SCALE, check_antiderivative
from sage_radint.expressions.region import Region
from sage_radint.expressions.terms import operation, subexpressions

#: The digits with which an answer is checked, and with which a difference is confirmed.
_DIGITS, _MORE_DIGITS = 50, 150
_RULES = [[(float(t), float(w)) for t, w in zip(*leggauss(n), strict=True)] for n in (8, 13)]

#: The most halvings, and the most panels that may be open at once.
_DEPTH, _PANELS = 120, 64


class Quadrature(NamedTuple):
    """The ``value`` and the integral of the modulus, or else whether the integral ``diverges`` for certain."""

    value: Any = None
    mass: Any = None
    diverges: bool = False


def holds_integral(answer: Expression) -> bool:
    r"""
    Return whether an integral or a limit is left in ``answer``. FriCAS's comes as a formal function ``integral``.

    EXAMPLES::

        sage: from sage_radint.comparison.checks import holds_integral
        sage: holds_integral(x + function("integral")(x^x, x)), holds_integral(log_integral(x))
        (True, False)
    """
    return any(operation(e) in ("integrate", "integral", "limit") for e in subexpressions(answer))


def judge(f: Expression, answer: Expression, x: Expression) -> str:
    r"""
    Return the verdict on ``answer`` as an antiderivative of ``f``.

    Ball arithmetic confirms what it can. The rest is judged at the same points in mpmath, which knows more functions.

    EXAMPLES::

        sage: from sage_radint.comparison.checks import judge
        sage: [judge(sqrt(x^2), F, x) for F in (x*sqrt(x^2)/2, x^2/2, x^2, integrate(sqrt(x^2), x, hold=True))]
        ['correct', 'partial', 'wrong', 'unsolved']
        sage: a = var("a")
        sage: [judge(f, a*sqrt(pi)*erf(x)/2, x) for f in (a*exp(-x^2), sqrt(a^2)*exp(-x^2))]
        ['correct', 'partial']
    """
    if holds_integral(answer):
        return "unsolved"
    if check_antiderivative(f, answer, x, thorough=True):
        return "correct"
    try:
        integrand, antiderivative = Evaluator(f, _formal(f)), Evaluator(answer, _formal(f), x)
    except UnknownFunction:
        return "unchecked"
    region, matches = _region([f, answer], x), []
    for k, (real, imaginary) in enumerate(POINTS):
        if imaginary and not (integrand.is_analytic and antiderivative.is_analytic):
            continue
        for sample in _samples(region, k):
            place = SR(real + imaginary * SR(-1).sqrt()) / SCALE
            match = _is_slope(antiderivative, integrand, sample | {str(x): place}, str(x))
            matches += [] if match is None else [match]
        if len(set(matches)) == 2:
            return "partial"
    return _verdict(matches) if len(matches) >= 3 else "unchecked"


def _is_slope(antiderivative: Evaluator, integrand: Evaluator, sample: Mapping[str, Any], x: str) -> bool | None:
    tolerance = 1e-9 if integrand.has_floats or antiderivative.has_floats else 1e-20
    slopes = []
    for digits in (_DIGITS, _MORE_DIGITS):
        with mp.workdps(digits):
            point = _point(sample)
            try:
                value, slope = integrand(point)[0], antiderivative(point | {x: (point[x][0], 1)})[1]
            except NO_VALUE:
                return None
            if not (mp.isfinite(value) and mp.isfinite(slope)):
                return None
            if abs(slope - value) <= tolerance * abs(value) or (not value and abs(slope) < 1e-30):
                return True
            slopes.append(slope)
    # Where cancellation has swamped the digits, nothing is known.
    return False if abs(slopes[0] - slopes[1]) <= 1e-6 * abs(slopes[1] - value) else None


def judge_value(f: Expression, answer: Expression, x: Expression, limits: Sequence[Expression]) -> str:
    r"""
    Return the verdict on ``answer`` as the integral of ``f`` between the ``limits``. Infinity says that it diverges.

    Values of the parameters at which the integral diverges do not count against a formula, unless all are such.

    EXAMPLES::

        sage: from sage_radint.comparison.checks import judge_value
        sage: [judge_value(1/x^2, value, x, (SR(1), SR(2))) for value in (SR(1/2), SR(1), SR(oo))]
        ['correct', 'wrong', 'wrong']
        sage: [judge_value(1/x^2, value, x, (SR(-1), SR(1))) for value in (SR(-2), SR(oo))]
        ['wrong', 'divergent']
    """
    if holds_integral(answer):
        return "unsolved"
    is_infinite = answer.is_infinity()
    try:
        integrand, value = Evaluator(f, _formal(f)), Evaluator(answer, _formal(f))
        ends = [Evaluator(limit) for limit in limits]
    except UnknownFunction:
        return "unchecked"
    region = _region([f, *limits, answer], x)
    tolerance = 1e-6 if integrand.has_floats or value.has_floats else 1e-8
    matches, divergences = [], []
    with mp.workdps(_DIGITS):
        for sample in _samples(region, 0) + (_samples(region, 1) if region.names else []):
            point = _point(sample)
            found = _integral(integrand, ends, point, str(x))
            divergences.append(found.diverges)
            if found.value is not None:
                with suppress(*NO_VALUE):
                    claimed = mp.inf if is_infinite else value(point)[0]
                    if not mp.isnan(claimed):
                        matches.append(bool(abs(claimed - found.value) <= tolerance * found.mass))
    if matches:
        return "partial" if is_infinite and any(divergences) else _verdict(matches)
    if divergences and all(divergences):
        return "divergent" if is_infinite else "wrong"
    return "unchecked"


def _integral(integrand: Evaluator, ends: Sequence[Evaluator], point: dict[str, Dual], x: str) -> Quadrature:
    try:
        return quadrature(lambda t: integrand(point | {x: (t, 0)})[0], *(end(point)[0] for end in ends))
    except NO_VALUE:
        return Quadrature()


def _verdict(matches: list[bool]) -> str:
    return "correct" if all(matches) else "partial" if any(matches) else "wrong"


def _formal(f: Expression) -> set[str]:
    """Return the names of the formal functions in an integrand, and of those whose derivatives are there."""
    operators: Iterator[Any] = (e.operator() for e in subexpressions(f))
    functions = (op.function() if isinstance(op, FDerivativeOperator) else op for op in operators)
    names = {str(function).removeprefix("D_") for function in functions if is_formal(function)}
    return names | {f"D_{name}" for name in names}


def _region(expressions: Sequence[Expression], x: Expression) -> Region:
    return Region({str(symbol) for e in expressions for symbol in e.variables()} - {str(x)}, x)


def _samples(region: Region, k: int) -> list[dict[str, Any]]:
    """Return values of the parameters: positive where they may be, then with mixed signs, then with the opposite."""
    seeds = [(k, False), (2 * k, True), (2 * k + 1, True)] if region.names else [(k, False)]
    return [sample for seed, mixed in seeds if (sample := region.sample(seed, mixed)) is not None]


def _point(sample: Mapping[str, Any]) -> dict[str, Dual]:
    return {name: (number(SR(value)), 0) for name, value in sample.items()}


def quadrature(f: Callable[[Any], Any], a: Any, b: Any) -> Quadrature:
    r"""
    Integrate ``f`` along the line from ``a`` to ``b``, to about ten digits. mpmath should be working with 50.

    EXAMPLES::

        sage: from mpmath import mp
        sage: from sage_radint.comparison.checks import quadrature
        sage: with mp.workdps(50r):
        ....:     found = [quadrature(f, mp.zero, mp.inf) for f in (lambda t: mp.exp(-t), lambda t: 1r/(1r + t))]
        sage: round(float(found[0].value), 9), found[1].diverges
        (1.0, True)
    """
    g = _on_unit_interval(f, a, b)
    # An irrational first cut keeps poles at simple points, such as the middle, from cancelling by symmetry.
    cut = mp.sqrt(2) - 1
    panels, total = [(mp.zero, cut), (cut, mp.one)], 0
    shed: list[Any] = []
    for _ in range(_DEPTH):
        sums = [[_gauss(g, low, high, rule) for rule in _RULES] for low, high in panels]
        mass = mp.fsum([*shed, *(fine[1] for _, fine in sums)])
        shed.append(0)
        still_open = []
        for (low, high), (coarse, fine) in zip(panels, sums, strict=True):
            if abs(coarse[0] - fine[0]) <= 1e-11 * mass and len(shed) > 2:
                total, shed[-1] = total + fine[0], shed[-1] + fine[1]
            else:
                still_open += [(low, (low + high) / 2), ((low + high) / 2, high)]
        if not mp.isfinite(mass) or len(still_open) > _PANELS:
            return Quadrature()
        if not (panels := still_open):
            return Quadrature(total, mass)
    third = _DEPTH // 3
    return Quadrature(diverges=mp.fsum(shed[-third:]) > 0.95 * mp.fsum(shed[-2 * third : -third]))


def _on_unit_interval(f: Callable[[Any], Any], a: Any, b: Any) -> Callable[[Any], Any]:
    if mp.isinf(a) and mp.isinf(b):
        sign = (mp.sign(b) - mp.sign(a)) / 2
        return lambda t: sign * f(1 / (1 - t) - 1 / t) * (1 / (1 - t) ** 2 + 1 / t**2)
    if mp.isinf(a):
        backwards = _on_unit_interval(f, b, a)
        return lambda t: -backwards(t)
    if mp.isinf(b):
        return lambda t: mp.sign(b) * f(a + mp.sign(b) * t / (1 - t)) / (1 - t) ** 2
    return lambda t: (b - a) * f(a + (b - a) * t)


def _gauss(g: Callable[[Any], Any], low: Any, high: Any, rule: list[tuple[float, float]]) -> tuple[Any, Any]:
    half = (high - low) / 2
    terms = [g(low + half + half * t) * w * half for t, w in rule]
    return mp.fsum(terms), mp.fsum(terms, absolute=True)
