r"""
The rows of the elementary functions, and of those that are defined piece by piece on the real line.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from sage.all import QQ, SR, Expression, I, pi

from sage_radint.expressions.balls import Ball, real_sign
from sage_radint.expressions.functions.row import Angular, Cut, Function, Inversion, in_argument
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import HALF

Transforms = dict[tuple[str, int | None], Callable[..., list[MeijerG]]]
"""For each name and arity, the function of the arguments as a sum of Meijer's functions."""

ROOT_PI = SR(pi).sqrt()
_series = MeijerG.series


def _arcsine(u: Expression, sign: int = 1) -> MeijerG:
    return _series([HALF, HALF], [3 * HALF], sign * u**2, u)


TRANSFORMS: Transforms = {
    ("exp", 1): lambda u: [_series([], [], u)],
    ("cos", 1): lambda u: [_series([], [HALF], -(u**2) / 4)],
    ("cosh", 1): lambda u: [_series([], [HALF], u**2 / 4)],
    ("sin", 1): lambda u: [_series([], [3 * HALF], -(u**2) / 4, u)],
    ("sinh", 1): lambda u: [_series([], [3 * HALF], u**2 / 4, u)],
    ("log", 1): lambda u: [_series([1, 1], [2], 1 - u, u - 1)],
    ("arctan", 1): lambda u: [_series([HALF, 1], [3 * HALF], -(u**2), u)],
    ("arctanh", 1): lambda u: [_series([HALF, 1], [3 * HALF], u**2, u)],
    ("arcsin", 1): lambda u: [_arcsine(u)],
    ("arcsinh", 1): lambda u: [_arcsine(u, -1)],
    ("arccos", 1): lambda u: [MeijerG.of(1, factor=pi / 2), _arcsine(u).times(-1)],
    ("arccosh", 1): lambda u: [MeijerG.of(u**-2, [0, 0], [], [HALF, 1], factor=ROOT_PI / 2, where=u)],
}


def of_multiple(outer: str, c: Expression, inner: str, u: Expression) -> list[MeijerG]:
    r"""
    Return equal forms of ``outer(c*inner(u))``, which differ in their algebraic factor.

    ``outer`` is ``cosh`` or ``sinh``, or also ``exp`` if ``inner`` is ``arcsinh``. ``c`` may be complex.

    EXAMPLES::

        sage: from sage_radint.expressions.functions.elementary import of_multiple
        sage: [(g.right, g.under_right) for g in of_multiple("cosh", I*var("n"), "arcsin", x)]
        [((-1/2*n, 1/2*n), (1/2,)), ((-1/2*n + 1/2, 1/2*n + 1/2), (1/2,))]
    """
    odd = int(outer == "sinh")
    is_hyperbolic = inner.endswith("h")
    h = c / 2 if is_hyperbolic else I * c / 2
    square = u**2 if inner in ("arcsin", "arccos", "arctanh", "arccosh") else -(u**2)
    root, lower = (1 - square).sqrt(), [odd + HALF]
    if outer == "exp":
        plain = MeijerG.of(u**2, [0, HALF], [-h], [1 - h], factor=-h / ROOT_PI, where=u)
        return [plain, MeijerG.of(u**2, [0, HALF], [HALF - h], [HALF - h], factor=root / ROOT_PI, where=u)]
    if inner in ("arcsin", "arcsinh"):
        pairs = ((odd * HALF, 1), ((odd + 1) * HALF, root))
        return [_series([m + h, m - h], lower, square, factor * (c * u) ** odd) for m, factor in pairs]
    if inner in ("arctan", "arctanh"):
        return [_series([k + HALF, k + odd], lower, square, (1 - square) ** k * (c * u) ** odd) for k in (h, -h)]
    if inner == "arccos":
        middle, factor = (1, c / 2) if odd else (HALF, root)
        return [MeijerG.of(square, [0, HALF], [], [middle + h, middle - h], factor=ROOT_PI * factor, where=u)]
    if inner == "arccosh":
        middle, factor = (1, c / 2) if odd else (0, (1 - 1 / square).sqrt())
        return [MeijerG.of(1 / square, [h, -h], [], [HALF, middle], factor=ROOT_PI * factor, where=u)]
    return []


def _analytic(name: str, partial: Callable[[Ball, Ball], Ball], **facts: Any) -> Function:
    """Return a row whose value is the ball's method of the same name."""
    return Function(name, 1, lambda z: getattr(z, name)(), in_argument(0, partial), is_elementary=True, **facts)


def _angular(name: str, partial: Callable, sine: int, cosine: int, square: tuple[int, int, str]) -> Function:
    is_hyperbolic = name.endswith("h")
    return _analytic(
        name,
        partial,
        is_single_valued=True,
        keeps_real=True,
        parity=-1 if sine else 1,
        sign="" if not is_hyperbolic else "argument" if sine else "positive",
        angular=Angular(sine, cosine, is_hyperbolic, square),
    )


_SINGLE_VALUED = [
    _analytic("exp", lambda w, z: w, is_single_valued=True, keeps_real=True, sign="positive"),
    _angular("sin", lambda w, z: z.cos(), 1, 0, (1, -1, "cos")),
    _angular("cos", lambda w, z: -z.sin(), 0, 1, (1, -1, "sin")),
    _angular("tan", lambda w, z: z.cos() ** -2, 1, -1, (-1, 1, "sec")),
    _angular("cot", lambda w, z: -(z.sin() ** -2), -1, 1, (-1, 1, "csc")),
    _angular("sec", lambda w, z: w * z.tan(), 0, -1, (1, 1, "tan")),
    _angular("csc", lambda w, z: -w * z.cot(), -1, 0, (1, 1, "cot")),
    _angular("sinh", lambda w, z: z.cosh(), 1, 0, (-1, 1, "cosh")),
    _angular("cosh", lambda w, z: z.sinh(), 0, 1, (1, 1, "sinh")),
    _angular("tanh", lambda w, z: z.cosh() ** -2, 1, -1, (1, -1, "sech")),
    _angular("coth", lambda w, z: -(z.sinh() ** -2), -1, 1, (1, 1, "csch")),
    _angular("sech", lambda w, z: -w * z.tanh(), 0, -1, (1, -1, "tanh")),
    _angular("csch", lambda w, z: -w * z.coth(), -1, 0, (-1, 1, "coth")),
]


def _circle(u: Expression) -> Expression:
    return (1 - u * u) ** HALF


def _hyperbola(u: Expression) -> Expression:
    return (1 + u * u) ** HALF


def _branches(u: Expression) -> Expression:
    return (u - 1) ** HALF * (u + 1) ** HALF


def _logarithmic_arcsin(u: Any, log: Any, sqrt: Any) -> Any:
    return -I * log(I * u + sqrt(1 - u * u))


_INVERSES = [
    _analytic(
        "log",
        lambda w, z: ~z,
        slope=lambda u: 1 / u,
        cut=Cut(0, None, is_reliable=True),
        inversion=Inversion("exp", 1, lambda u: u, lambda u, log, sqrt: log(u)),
    ),
    _analytic(
        "arcsin",
        lambda w, z: (1 - z * z).rsqrt(),
        slope=lambda u: 1 / _circle(u),
        parity=-1,
        cut=Cut(-1, 1, is_reliable=True),
        inversion=Inversion("sin", 1, lambda u: _circle(u) + I * u, _logarithmic_arcsin, lambda u: (_circle(u), u)),
    ),
    _analytic(
        "arccos",
        lambda w, z: -(1 - z * z).rsqrt(),
        slope=lambda u: -1 / _circle(u),
        cut=Cut(-1, 1, is_reliable=False),
        inversion=Inversion(
            "cos",
            1,
            lambda u: u + I * _circle(u),
            lambda u, log, sqrt: pi / 2 - _logarithmic_arcsin(u, log, sqrt),
            lambda u: (u, _circle(u)),
        ),
    ),
    _analytic(
        "arctan",
        lambda w, z: ~(1 + z * z),
        slope=lambda u: 1 / (1 + u * u),
        parity=-1,
        keeps_real=True,
        sign="argument",
        inversion=Inversion(
            "tan",
            2,
            lambda u: (1 + I * u) / (1 - I * u),
            lambda u, log, sqrt: (log(1 - I * u) - log(1 + I * u)) * I / 2,
            lambda u: (1 / _hyperbola(u), u / _hyperbola(u)),
        ),
    ),
    _analytic(
        "arcsinh",
        lambda w, z: (1 + z * z).rsqrt(),
        slope=lambda u: 1 / _hyperbola(u),
        parity=-1,
        keeps_real=True,
        sign="argument",
        inversion=Inversion("sinh", 1, lambda u: u + _hyperbola(u), lambda u, log, sqrt: log(u + sqrt(1 + u * u))),
    ),
    _analytic(
        "arccosh",
        lambda w, z: (z - 1).rsqrt() * (z + 1).rsqrt(),
        slope=lambda u: 1 / _branches(u),
        cut=Cut(1, None, is_reliable=False),
        inversion=Inversion(
            "cosh", 1, lambda u: u + _branches(u), lambda u, log, sqrt: log(u + sqrt(u + 1) * sqrt(u - 1))
        ),
    ),
    _analytic(
        "arctanh",
        lambda w, z: ~(1 - z * z),
        slope=lambda u: 1 / (1 - u * u),
        parity=-1,
        cut=Cut(-1, 1, is_reliable=False),
        inversion=Inversion("tanh", 2, lambda u: (1 + u) / (1 - u), lambda u, log, sqrt: (log(1 + u) - log(1 - u)) / 2),
    ),
]


def _of_reciprocal(name: str, other: str, at_zero: Expression | None = None) -> Function:
    """Return the row of the function ``other`` of `1/u`. Sage's own derivatives of these fail on some branches."""
    (g,) = (function for function in _INVERSES if function.name == other)
    slope: Any = g.slope
    old: Any = g.inversion

    def value(z: Ball) -> Ball:
        return z.parent()(at_zero) if at_zero is not None and z.is_zero() else g.value(~z)

    def derivative(w: Ball, arguments: Sequence[Ball], slopes: Sequence[Ball]) -> Ball:
        (z,) = arguments
        if at_zero is not None:  # These two slopes are rational, and regular at 0.
            return -g.derivative(w, [z], slopes) if other == "arctan" else g.derivative(w, [z], slopes)
        return g.derivative(w, [~z], [-slopes[0] / (z * z)])

    inversion = Inversion(
        name.removeprefix("arc"),
        old.scale,
        lambda u: old.exponential(1 / u),
        lambda u, log, sqrt: old.logarithmic(1 / u, log, sqrt),
        old.pair and (lambda u: old.pair(1 / u)),
    )
    return replace(
        g,
        name=name,
        value=value,
        derivative=derivative,
        slope=lambda u: -slope(1 / u) / (u * u),
        parity=0,
        of_reciprocal=other,
        inversion=inversion,
    )


_OF_RECIPROCALS = [
    _of_reciprocal("arccot", "arctan", pi / 2),
    _of_reciprocal("arccoth", "arctanh", I * pi / 2),
    _of_reciprocal("arcsec", "arccos"),
    _of_reciprocal("arccsc", "arcsin"),
    _of_reciprocal("arcsech", "arccosh"),
    _of_reciprocal("arccsch", "arcsinh"),
]


def _real_only(name: str, value: Callable, derivative: Callable, **facts: Any) -> Function:
    """Return the row of a function that is not analytic, whose ``derivative(w, z, dz)`` is in a real variable."""
    return Function(
        name,
        1,
        lambda z: z.parent()(value(z)),
        lambda w, arguments, slopes: w.parent()(derivative(w, arguments[0], slopes[0])),
        is_elementary=True,
        is_analytic=False,
        keeps_real=True,
        **facts,
    )


def _sgn(z: Ball) -> Ball:
    sign = real_sign(z)
    return z / abs(z) if sign is None else sign


def _step(at_zero: Any) -> Callable[[Ball], Any]:
    def value(z: Ball) -> Any:
        sign = real_sign(z)
        return ~z.parent().zero() if sign is None else at_zero if sign == 0 else max(sign, 0)

    return value


def _real_root(z: Ball, index: Ball) -> Ball:
    """Return the root of ``z`` that is real when ``z`` is and ``index`` is odd."""
    if z.real() < 0 and QQ(index.real().mid()) % 2 == 1:
        return -((-z) ** ~index)
    return z**~index


def _extremum(name: str, side: int) -> Function:
    def winner(arguments: Sequence[Ball]) -> int | None:
        for k, z in enumerate(arguments):
            if all(real_sign(z - other) in (0, side) for j, other in enumerate(arguments) if j != k):
                return k
        return None

    def value(*arguments: Ball) -> Ball:
        field = arguments[0].parent()
        if not all(z.imag().is_zero() for z in arguments):
            return ~field.zero()
        first, *others = (z.real() for z in arguments)
        return field(first.max(*others) if side > 0 else first.min(*others))

    def derivative(w: Ball, arguments: Sequence[Ball], slopes: Sequence[Ball]) -> Ball:
        k = winner(arguments)
        return ~w.parent().zero() if k is None else slopes[k]

    return Function(name, None, value, derivative, is_elementary=True, is_analytic=False, keeps_real=True)


_REAL_ONLY = [
    _real_only("abs", abs, lambda w, z, dz: w * (dz / z).real(), parity=1),
    _real_only("sgn", _sgn, lambda w, z, dz: w * z.parent()(0, (dz / z).imag()), parity=-1, sign="argument"),
    _real_only("floor", lambda z: z.real().floor(), lambda w, z, dz: 0),
    _real_only("ceil", lambda z: z.real().ceil(), lambda w, z, dz: 0),
    _real_only("heaviside", _step(QQ((1, 2))), lambda w, z, dz: 0),
    _real_only("unit_step", _step(1), lambda w, z, dz: 0),
    _real_only("real_part", lambda z: z.real(), lambda w, z, dz: dz.real()),
    _real_only("imag_part", lambda z: z.imag(), lambda w, z, dz: dz.imag()),
    _real_only("conjugate", lambda z: z.conjugate(), lambda w, z, dz: dz.conjugate()),
    Function(
        "real_nth_root",
        2,
        _real_root,
        in_argument(0, lambda w, z, n: w / (z * n)),
        keeps_real=True,
        is_elementary=True,
        is_analytic=False,
    ),
    _extremum("max", 1),
    _extremum("min", -1),
]

ROWS = [*_SINGLE_VALUED, *_INVERSES, *_OF_RECIPROCALS, *_REAL_ONLY]
ROWS = [replace(row, mellin=TRANSFORMS.get((row.name, row.arity))) for row in ROWS]
