r"""
The integral of one term: a transform, or by Parseval's formula one more of Meijer's functions.

A factor that grows has no transform. If it is a power series and the other factor decays faster than any power, it is
integrated term by term, which gives the residues of the same Mellin-Barnes integral on one side.
"""

from itertools import permutations

from sage.all import QQ, SR, pi

from sage_radint.definite.case import Declined
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.definite.methods.mellin.factors import Term
from sage_radint.expressions.meijer import MeijerG, scale_and_power
from sage_radint.expressions.terms import HALF, rational

#: The most parameters of a Mellin-Barnes integral.
MOST_PARAMETERS = 16


class Convolution:
    r"""
    The integral of a ``term`` with two factors, as the function ``g`` of ``root`` to the power ``index``.

    If it ``is_termwise``, the ``second`` factor is summed against the ``first``, and only the left residues count.

    EXAMPLES:

    The integral of `e^{-x - 3/x}/x` is `2 K_0(2 \sqrt 3)`::

        sage: from sage_radint.definite.methods.mellin import Conditions, Convolution, Oracle, Term
        sage: from sage_radint.expressions.meijer import MeijerG
        sage: term = Term(SR(1), SR(0), [MeijerG.of(x, [0]), MeijerG.of(3/x, [0])], {})
        sage: g = Convolution(term, Conditions(Oracle(x))).g; g.z, g.right
        (1/3, (0, 0))
    """

    def __init__(self, term: Term, conditions: Conditions) -> None:
        orders = [pair for pair in permutations(term.factors, 2) if _is_termwise(*pair, conditions)]
        self.is_termwise = bool(orders)
        self.first, self.second = first, second = orders[0] if orders else term.factors
        (c, k), (d, j) = (scale_and_power(g.z, conditions.x) for g in (first, second))
        conditions.require(c, *([] if orders else [d]))
        ratio = rational((j / k).normalize())
        if ratio is None or first.decay < 0 or (second.decay < 0 and not orders):
            raise Declined
        if ratio < 0:
            second, d, ratio = second.mirrored(), 1 / d, -ratio
        m, ell = ratio.denominator(), ratio.numerator()
        if m * sum(second.shape) + ell * sum(first.shape) > MOST_PARAMETERS:
            raise Declined
        # The second transform is taken at m t, and the first at s/k - l t.
        inner, outer = _multiplied(second, m), _multiplied(first.translated(term.s / k), ell)
        factor = term.constant * m * conditions.sign(k) / k * conditions.power(c, -term.s / k)
        self.root = d * conditions.power(c, -ratio) * SR(m) ** -second.balance * SR(ell) ** (ratio * first.balance)
        lists = ([*p, *q] for p, q in zip(inner.lists, outer.mirrored().lists, strict=True))
        self.index, self.g = m, MeijerG.of(self.root**m, *lists, factor=factor * inner.factor * outer.factor)


def _is_termwise(first: MeijerG, second: MeijerG, conditions: Conditions) -> bool:
    """Return whether ``second`` is to be summed against ``first``: if it grows, or if its sign then does not matter."""
    (c, k), (d, j) = (scale_and_power(g.z, conditions.x) for g in (first, second))
    ratio = rational((j / k).normalize())
    if not second.is_series or first.right or ratio is None or ratio < 0 or conditions.sampled_sign(c) <= 0:
        return False
    if first.decay < 0 or (not first.decay and first.balance) or second.balance < ratio * first.balance:
        return False
    if conditions.sampled_sign(d) < 0 or second.decay < 0:
        return True
    return ratio.denominator() == 1 and not conditions.is_known(d)


def _multiplied(g: MeijerG, m: int) -> MeijerG:
    """Return the transform of `G` at `m t` by Gauss's multiplication formula, less the powers of `m^t`."""
    lists = ([(p + QQ(j)) / m for p in each for j in range(m)] for each in g.lists)
    factor = (2 * pi) ** (g.decay * (1 - m) * HALF) * SR(m) ** (-g.excess - g.decay * HALF).expand()
    return MeijerG.of(1, *lists, factor=factor)
