r"""
The symbolic function ``appell_f1(a, b1, b2, c, u, v)`` of Appell, which is evaluated in balls from Euler's integral

.. MATH::

    F_1(a; b_1, b_2; c; u, v) = \frac{\Gamma(c)}{\Gamma(a) \Gamma(c - a)}
    \int_0^1 s^{a - 1} (1 - s)^{c - a - 1} (1 - u s)^{-b_1} (1 - v s)^{-b_2}\,ds.

The path is covered by discs, in each of which the integrand's series is integrated term by term. At the two ends that
continues the integral to all `a` and `c - a`. For a real `u > 1` the path passes below `1/u`, which gives the principal
value of each power, and the side of the cut that Sage takes for `{}_2F_1`.
"""

from math import ceil, log2, prod
from typing import Any, NamedTuple

from sage.all import SR, ZZ, Expression, hypergeometric, latex
from sage.structure.element import parent as parent_of
from sage.symbolic.function import BuiltinFunction

from sage_radint.control.clock import checkpoint
from sage_radint.expressions.balls import Ball, is_finite
from sage_radint.expressions.enclosures import BALL_FIELDS, numerical_value

#: A step and the circle of Cauchy's bound, as shares of the distance to the nearest singular point.
STEP, CIRCLE = 0.35, 0.8

#: The most terms of a series, and the most discs, for each bit of precision.
TERMS, DISCS = 200, 8


class AppellF1(BuiltinFunction):
    r"""
    Appell's function `F_1(a; b_1, b_2; c; u, v)`, written ``appell_f1(a, b1, b2, c, u, v)``.

    For `|u|, |v| < 1` it is the sum of `\frac{(a)_{j + k} (b_1)_j (b_2)_k}{(c)_{j + k}} \frac{u^j v^k}{j! k!}`. Like
    `{}_2F_1` it is cut from 1 to `\infty` in `u` and in `v`, and on a cut it takes the value from below. At a singular
    point its numerical value is NaN.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.appell import appell_f1
        sage: F = appell_f1(1/3, 1/2, 1, 4/3, x, -2*x); F
        appell_f1(1/3, 1/2, 1, 4/3, x, -2*x)
        sage: F.diff(x)
        1/8*appell_f1(4/3, 3/2, 1, 7/3, x, -2*x) - 1/2*appell_f1(4/3, 1/2, 2, 7/3, x, -2*x)
        sage: F(x=1/2).n(digits=30), F(x=10).n()
        (0.888162641438192396010781218213, 0.424714033374125 - 0.101108459630391*I)
        sage: latex(F)
        F_1\left(\frac{1}{3}; \frac{1}{2}, 1; \frac{4}{3}; x, -2 \, x\right)
        sage: F._sympy_()
        appellf1(1/3, 1/2, 1, 4/3, x, -2*x)
        sage: plot(F, (x, 0, 0.9), plot_points=10)
        Graphics object consisting of 1 graphics primitive

    It is Gauss's function where one variable drops out::

        sage: appell_f1(1/3, 1/2, 1, 4/3, x, 0), F(x=0)
        (hypergeometric((1/3, 1/2), (4/3,), x), 1)
    """

    def __init__(self) -> None:
        conversions = {"sympy": "appellf1", "mathematica": "AppellF1", "maple": "AppellF1"}
        super().__init__("appell_f1", nargs=6, conversions=conversions, evalf_params_first=False)

    def _eval_(self, *arguments: Any) -> Any:
        fields = [parent_of(z) for z in arguments if isinstance(parent_of(z), BALL_FIELDS)]
        if fields and not any(isinstance(z, Expression) for z in arguments):
            return self._evalf_(*arguments, parent=fields[0])
        a, b1, b2, c, u, v = (SR(z) for z in arguments)
        pairs = [(b, z) for b, z in ((b1, u), (b2, v)) if not b.is_trivial_zero() and not z.is_trivial_zero()]
        if a.is_trivial_zero() or not pairs:
            return ZZ(1)
        if len(pairs) == 1:
            return hypergeometric([a, pairs[0][0]], [c], pairs[0][1])
        return None

    def _derivative_(self, a: Any, b1: Any, b2: Any, c: Any, u: Any, v: Any, diff_param: int) -> Expression:
        if diff_param == 4:
            return SR(a) * b1 / c * self(a + 1, b1 + 1, b2, c + 1, u, v)
        if diff_param == 5:
            return SR(a) * b2 / c * self(a + 1, b1, b2 + 1, c + 1, u, v)
        raise NotImplementedError("appell_f1 can be differentiated only in its last two arguments")

    def _evalf_(self, *arguments: Any, parent: Any = None, algorithm: Any = None) -> Any:
        if any(isinstance(z, Expression) and z.variables() for z in arguments):
            raise TypeError("cannot evaluate appell_f1 with free variables numerically")
        return numerical_value(appell_ball, arguments, parent)

    def _method_arguments(self, *arguments: Any) -> list[Any]:
        """Sage looks for a method of the first of these, and calls the function on balls when it finds none."""
        return list(arguments)

    def _sympy_(self, *arguments: Any) -> Any:
        from sympy import appellf1

        appellf1._sage_ = lambda function: self(*(z._sage_() for z in function.args))  # Sage knows no way back.
        return appellf1(*(SR(z)._sympy_() for z in arguments))

    def _print_latex_(self, *arguments: Any) -> str:
        return r"F_1\left({}; {}, {}; {}; {}, {}\right)".format(*map(latex, arguments))


appell_f1 = AppellF1()


class _Power(NamedTuple):
    """The factor ``(constant + slope*s)^exponent`` of the integrand."""

    constant: Ball
    slope: Ball
    exponent: Ball


def appell_ball(a: Ball, b1: Ball, b2: Ball, c: Ball, u: Ball, v: Ball) -> Ball:
    r"""
    Return a ball that holds `F_1(a; b_1, b_2; c; u, v)`. It is unbounded at a singular point, and astride a cut.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.appell import appell_ball
        sage: value = appell_ball(*map(CBF, (1, 1, 1, 2, -5, -2))); value.rad() < 1e-12
        True
        sage: value.overlaps(CBF(2).log()/3)
        True
    """
    field = a.parent()
    zero, one = field.zero(), field.one()
    if not all(map(is_finite, (a, b1, b2, c, u, v))) or any(map(_is_astride_cut, (u, v))):
        return ~zero
    powers = [_Power(one, -z, -b) for z, b in ((u, b1), (v, b2)) if not z.is_zero() and not b.is_zero()]
    at_one = [power for power in powers if (power.slope + 1).is_zero()]
    powers = [power for power in powers if not (power.slope + 1).is_zero()]
    end = c - a + sum((power.exponent for power in at_one), zero)
    if at_one and not end.real() > 0:
        return ~zero
    start, finish = _Power(zero, one, a - 1), _Power(one, -one, end - 1)
    regular = [power for power in (start, finish, *powers) if not power.exponent.is_zero()]
    corner = _corner(powers)
    total = zero
    for origin, own, exponent, other in ((zero, start, a, end), (one, finish, end, a)):
        half = _from_end(origin, corner, exponent, [power for power in regular if power is not own], regular)
        total += half * other.rgamma()
    total *= c.gamma() * (end.gamma() * (c - a).rgamma() if at_one else 1)
    is_real = all(z.imag().is_zero() for z in (a, b1, b2, c, u, v)) and u.real() <= 1 and v.real() <= 1
    return field(total.real()) if is_real else total


def _is_astride_cut(z: Ball) -> bool:
    return z.imag().contains_zero() and not z.imag().is_zero() and not z.real() < 1


def _corner(powers: list[_Power]) -> complex:
    """Return the middle of a path of two segments that keeps clear of the singular points, and crosses no cut."""
    above: list[float] = []
    below: list[float] = []
    for power in powers:
        point = (~-power.slope).mid()
        if 0 < point.real() < 1:
            rise = point.imag() / min(point.real(), 1 - point.real())
            (above if power.slope.imag().mid() >= 0 else below).append(float(abs(rise)))
    room_above, room_below = min([1.0, *above]), min([1.0, *below])
    if min(room_above, room_below) > 0.25:
        return complex(0.5)
    return complex(0.5, (room_above - room_below) / 4)


def _from_end(origin: Ball, corner: complex, exponent: Ball, others: list[_Power], powers: list[_Power]) -> Ball:
    r"""Return the integral between an end and the ``corner``, oriented from 0 to 1, over `\Gamma(\text{exponent})`."""
    field = origin.parent()
    middle, sign = field(corner.real, corner.imag), 1 if origin.is_zero() else -1
    point, series = _step(origin, middle, others)
    total = field.zero()
    if series is None:
        return ~total
    coefficients, tail = series
    regular = exponent.rgamma()
    pole = -exponent.real().mid().round()
    for n, coefficient in enumerate(coefficients):
        total += coefficient * (_weight(exponent, n) if n == pole else regular / (exponent + n))
    if not exponent.real() + len(coefficients) > 1:
        return ~field.zero()
    total = (total + regular * tail) * ((point - origin) * sign) ** exponent
    for _ in range(DISCS * field.precision()):
        if point is middle:
            return total
        previous = point
        point, series = _step(previous, middle, powers)
        if series is None:
            break
        coefficients, tail = series
        integral = sum((coefficient / (n + 1) for n, coefficient in enumerate(coefficients)), tail)
        total += integral * (point - previous) * regular * sign
    return ~field.zero()


def _weight(exponent: Ball, n: int) -> Ball:
    r"""Return `1/((e + n) \Gamma(e))` in a form that has no pole."""
    return exponent.rising_factorial(n) * (exponent + n + 1).rgamma()


def _step(centre: Ball, goal: Ball, powers: list[_Power]) -> tuple[Ball, tuple[list[Ball], Ball] | None]:
    """
    Return the next point towards ``goal``, and the series of the product in the share of the way there.

    The series comes with a ball that holds the sum of its missing terms, each times any number of modulus at most 1.
    """
    checkpoint()
    field = centre.parent()
    values = [power.constant + power.slope * centre for power in powers]
    if any(value.contains_zero() for value in values):
        return goal, None
    rates = [power.slope / value for power, value in zip(powers, values, strict=True)]
    reach = max((((goal - centre) * rate).above_abs().upper() for rate in rates), default=0)
    point = goal if reach <= STEP else (centre + (goal - centre) * field(STEP / reach)).squash()
    rates = [rate * (point - centre) for rate in rates]
    real = field.base()
    radius = real(CIRCLE / STEP)
    bound = real.one()
    for power, rate in zip(powers, rates, strict=True):
        bound *= (1 - radius * rate.above_abs()) ** -power.exponent.above_abs()
    if not bound.is_finite():
        return goal, None
    needed = field.precision() + float(bound.log().upper()) * 1.5
    count = ceil(needed / log2(CIRCLE / STEP)) + 2
    if count > TERMS * field.precision():
        return goal, None
    value = prod((z**power.exponent for power, z in zip(powers, values, strict=True)), start=field.one())
    tail = field.zero().add_error(bound * radius**-count / (1 - ~radius))
    return point, (_series(value, rates, [power.exponent for power in powers], count), tail * value)


def _series(value: Ball, rates: list[Ball], exponents: list[Ball], count: int) -> list[Ball]:
    r"""Return the first coefficients of `f = \text{value} \prod (1 + r h)^e`, from `f' = \sum e r f/(1 + r h)`."""
    field = value.parent()
    coefficients, quotients = [value], [field.zero()] * len(rates)
    for n in range(1, count):
        slope = field.zero()
        for k, rate in enumerate(rates):
            quotients[k] = rate * (coefficients[-1] - quotients[k])
            slope += quotients[k] * exponents[k]
        coefficients.append(slope / field(n))
    return coefficients
