r"""
Functions whose Mellin transforms are quotients of gamma functions: Meijer's `G`, in which the rows state theirs.

With `b`, `a`, `c` and `d` running through ``left``, ``right``, ``under_left`` and ``under_right``,

.. MATH::

    \int_0^\infty z^{s - 1} G(z)\,dz
    = \frac{\prod \Gamma(b + s) \prod \Gamma(a - s)}{\prod \Gamma(c + s) \prod \Gamma(d - s)}.

`G` is the inverse transform along a path between the left poles and the right ones. With the single left parameter 0
it is a power series, a multiple of `{}_pF_q(a; d; -z)`, and then `z` may have either sign.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from sage.all import SR, ZZ, Expression, factorial, gamma, prod, rising_factorial

from sage_radint.control import limits
from sage_radint.expressions.terms import ONE, nonpositive_integer, total

Parameters = tuple[Expression, ...]


@dataclass(frozen=True, eq=False)
class MeijerG:
    r"""
    The function ``factor`` times `G(z)`, at the points ``where`` an expression is positive. Build one with :meth:`of`.

    With no parameters at all it is ``factor`` alone.

    EXAMPLES::

        sage: from sage_radint.expressions.meijer import MeijerG
        sage: g = MeijerG.of(x, [0, 1/2], [], [1/2]); g.left, g.shape, g.arguments(x)
        ((0,), (1, 0, 0, 0), ([x], []))
        sage: g.mirrored().arguments(x), g.translated(2).factor
        (([-x], []), x^(-2))
    """

    factor: Expression
    z: Expression
    left: Parameters
    right: Parameters
    under_left: Parameters
    under_right: Parameters
    where: Expression = ONE

    @staticmethod
    def of(z: Any, *lists: Sequence[Any], factor: Any = 1, where: Any = 1) -> "MeijerG":
        """Return the function with up to four ``lists`` of parameters, less the gamma functions that cancel."""
        left, right, under_left, under_right = (*lists, (), (), (), ())[:4]
        b, c = _cancelled(left, under_left)
        a, d = _cancelled(right, under_right)
        return MeijerG(SR(factor), SR(z), b, a, c, d, SR(where))

    @staticmethod
    def series(above: Sequence[Any], below: Sequence[Any], y: Any, factor: Any = 1, where: Any = 1) -> "MeijerG":
        """Return ``factor`` times the hypergeometric series in ``y``."""
        a, d = _cancelled(above, below)
        degrees = [-ZZ(p) for p in a if nonpositive_integer(p)]
        if not degrees:
            factor *= prod(map(gamma, d)) / prod(map(gamma, a), ONE)
            return MeijerG.of(-y, [0], a, [], d, factor=factor, where=where)
        limits.DEGREE.check(50 * min(degrees))
        terms = (
            prod(rising_factorial(p, k) for p in a) * y**k / prod(rising_factorial(p, k) for p in d) / factorial(k)
            for k in range(min(degrees) + 1)
        )
        return MeijerG.of(1, factor=factor * total(terms), where=where)

    @property
    def lists(self) -> tuple[Parameters, Parameters, Parameters, Parameters]:
        """The four lists of parameters."""
        return self.left, self.right, self.under_left, self.under_right

    @property
    def shape(self) -> tuple[int, ...]:
        """The lengths of the four lists."""
        return tuple(map(len, self.lists))

    @property
    def decay(self) -> int:
        r"""The rate at which the transform decays along the path, in units of `\pi/2`."""
        return len(self.left) + len(self.right) - len(self.under_left) - len(self.under_right)

    @property
    def balance(self) -> int:
        """The power of `n!` that divides the `n`-th left residue. If it is 0, they converge for `|z| < 1`."""
        return len(self.left) - len(self.under_left) - len(self.right) + len(self.under_right)

    @property
    def excess(self) -> Expression:
        """The sum of the parameters in the denominator, less that of those in the numerator."""
        return total([*self.under_left, *self.under_right]) - total([*self.left, *self.right])

    @property
    def is_series(self) -> bool:
        """Whether `G` is a power series."""
        return len(self.left) == 1 and self.left[0].is_trivial_zero() and not self.under_left

    @property
    def is_pinched(self) -> bool:
        """Whether a left pole meets a right one, so that there is no path."""
        return any(nonpositive_integer(a + b) for a in self.right for b in self.left)

    @property
    def ends_at_one(self) -> bool:
        """Whether `G` vanishes beyond 1."""
        return not self.right and not self.under_right and not self.decay

    @property
    def y(self) -> Expression:
        """The argument of the series of the left residues."""
        return (-1) ** (len(self.left) + len(self.under_left)) * self.z

    def arguments(self, s: Any) -> tuple[list[Expression], list[Expression]]:
        """Return the arguments at ``s`` of the gamma functions in the numerator, and of those in the denominator."""
        above = [*(b + s for b in self.left), *(a - s for a in self.right)]
        below = [*(c + s for c in self.under_left), *(d - s for d in self.under_right)]
        return [p.expand() for p in above], [p.expand() for p in below]

    def mirrored(self) -> "MeijerG":
        """Return the same function, written in `1/z`."""
        return MeijerG(self.factor, 1 / self.z, self.right, self.left, self.under_right, self.under_left, self.where)

    def translated(self, t: Any) -> "MeijerG":
        """Return the same function, with ``t`` added to the left parameters."""
        lists = ([p + sign * t for p in each] for sign, each in zip((1, -1, 1, -1), self.lists, strict=True))
        return MeijerG.of(self.z, *lists, factor=self.factor * self.z**-t, where=self.where)

    def times(self, factor: Any) -> "MeijerG":
        """Return the product with ``factor``."""
        return replace(self, factor=self.factor * factor)


def scale_and_power(z: Expression, x: Expression) -> tuple[Expression, Expression]:
    r"""
    Return `c` and `k`, where ``z`` is `c x^k`.

    EXAMPLES::

        sage: from sage_radint.expressions.meijer import scale_and_power
        sage: scale_and_power((3*x^pi)^2, x)
        (9, 2*pi)
    """
    scale = z.subs({x: 1})
    return scale, (z.diff(x).subs({x: 1}) / scale).normalize()


def _cancelled(above: Sequence[Any], below: Sequence[Any]) -> tuple[Parameters, Parameters]:
    top, bottom = [], [SR(p).expand() for p in below]
    for p in (SR(p).expand() for p in above):
        same = [k for k, q in enumerate(bottom) if (p - q).is_trivial_zero()]
        if same:
            del bottom[same[0]]
        else:
            top.append(p)
    return tuple(top), tuple(bottom)
