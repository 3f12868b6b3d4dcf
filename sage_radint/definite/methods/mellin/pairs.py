r"""
Two functions of one argument whose product has a quotient of gamma functions for its transform.

These are two Bessel functions, and the exponential times a Bessel or a confluent function. They are told by the shapes
of their transforms, so the sine counts as a `J`, Airy's function as a `K`, and the error function as a confluent one.
"""

from collections.abc import Callable

from sage.all import Expression, cos, gamma, pi

from sage_radint.expressions.functions.mellin import ROOT_PI
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import HALF, integer, nonpositive_integer
from sage_radint.families.bessel.mellin import TRANSFORMS


def product_of(f: MeijerG, g: MeijerG, sign: Callable[[Expression], int]) -> MeijerG | None:
    r"""
    Return the product as one function, if it is one. ``sign`` gives that of an argument.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.pairs import MeijerG, product_of
        sage: j = MeijerG.of(x^2/4, [0], [], [], [1])
        sage: square = product_of(j, j, sgn); square.z, square.right, square.under_right
        (x^2, (1/2,), (1, 1))
    """
    for pair in ((f, g), (g, f)):
        rule, degree, ratio = _RULES.get((pair[0].shape, pair[1].shape), (None, 1, 1))
        if rule is not None and integer((pair[0].z ** degree / pair[1].z).normalize()) == ratio:
            first, second = (each.translated(-each.left[0]) if len(each.left) == 1 else each for each in pair)
            found = (_growth_times_k if rule is _exp_times_k and sign(first.z) < 0 else rule)(first, second)
            if found is not None and not found.is_pinched:
                return found.times(first.factor * second.factor)
    return None


def _order(g: MeijerG) -> tuple[Expression, Expression]:
    r"""Return the order of `G` as a `K` or a `Y` of `2\sqrt z`, and the power of `z` beside that."""
    return g.left[0] - g.left[1], g.z ** ((g.left[0] + g.left[1]) / 2).expand()


def _regular_pair(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (c,), (d,) = f.under_right, g.under_right
    n = c + d - 1
    return MeijerG.of(4 * f.z, [0], [n / 2, (n + 1) / 2], [], [c, d, n], factor=2 ** (n - 1) / ROOT_PI)


def _i_times_k(f: MeijerG, g: MeijerG) -> MeijerG | None:
    mu, (nu, power) = f.under_right[0] - 1, _order(g)
    left = [(mu + nu) / 2, (mu - nu) / 2]
    return MeijerG.of(4 * g.z, left, [1, HALF], [], [1 + b for b in left], factor=power * g.z ** (-mu / 2) / ROOT_PI)


def _k_times_k(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (mu, first), (nu, second) = _order(f), _order(g)
    left = [(i * mu + j * nu) / 2 for i in (1, -1) for j in (1, -1)]
    return MeijerG.of(4 * g.z, left, [], [0, HALF], factor=2 * ROOT_PI * first * second)


def _j_times_y(f: MeijerG, g: MeijerG) -> MeijerG | None:
    nu = f.under_right[0] - 1
    (y,) = TRANSFORMS["bessel_Y", 2](nu, g.z)
    if any(integer(p - q) != 0 for p, q in zip(sum(g.lists, ()), sum(y.lists, ()), strict=True)):
        return None
    return MeijerG.of(4 * g.z, [0, nu], [], [HALF], [1 + nu], factor=-(g.z ** (-nu / 2)) / ROOT_PI)


def _exp_times_i(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (c,) = g.under_right
    return MeijerG.of(2 * f.z, [0], [c - HALF], [], [2 * c - 1], factor=2 ** (2 * c - 2) / ROOT_PI)


def _exp_times_k(f: MeijerG, g: MeijerG) -> MeijerG | None:
    nu, power = _order(g)
    return MeijerG.of(2 * f.z, [nu, -nu], [], [HALF], factor=2 * ROOT_PI * power)


def _growth_times_k(f: MeijerG, g: MeijerG) -> MeijerG | None:
    nu, power = _order(g)
    return MeijerG.of(-2 * f.z, [nu, -nu], [HALF], factor=2 * cos(pi * nu) / ROOT_PI * power)


def _kummer(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (a,), (b,) = g.right, g.under_right
    return None if nonpositive_integer(b) else MeijerG.series([b - a], [b], -f.z, gamma(a) / gamma(b))


def _exp_times_tricomi(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (p, q), (a,) = g.left, g.right
    return MeijerG.of(g.z, g.left, [], [a + p + q], factor=gamma(a + p) * gamma(a + q))


def _exp_times_whittaker(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (p, q), (c,) = g.left, g.under_left
    return MeijerG.of(g.z, g.left, [c - p - q], factor=1 / (gamma(c - p) * gamma(c - q)))


_EXP, _J, _K = (1, 0, 0, 0), (1, 0, 0, 1), (2, 0, 0, 0)
#: For the shapes of `f` and `g`: the rule, and the `n` and `r` for which it needs their arguments to obey `f^n = r g`.
_RULES: dict[tuple[tuple[int, ...], ...], tuple[Callable[[MeijerG, MeijerG], MeijerG | None], int, int]] = {
    (_J, _J): (_regular_pair, 1, 1),
    (_J, _K): (_i_times_k, 1, -1),
    (_K, _K): (_k_times_k, 1, 1),
    (_J, (2, 0, 1, 1)): (_j_times_y, 1, 1),
    (_EXP, _J): (_exp_times_i, 2, -4),
    (_EXP, _K): (_exp_times_k, 2, 4),
    (_EXP, (1, 1, 0, 1)): (_kummer, 1, -1),
    (_EXP, (2, 1, 0, 0)): (_exp_times_tricomi, 1, 1),
    (_EXP, (2, 0, 1, 0)): (_exp_times_whittaker, 1, -1),
}
