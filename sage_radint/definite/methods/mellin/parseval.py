r"""
The integral of a term with two factors: a Mellin-Barnes integral by Parseval's formula, and its residues by Slater's.

A factor that grows has no transform. If it is a power series and the other factor decays faster than any power, it is
integrated term by term, which gives the residues of the same Mellin-Barnes integral on one side.

Where the poles of a side are multiple for ever, their parameters are moved apart, and the limit is taken.
"""

from functools import partial
from itertools import combinations, permutations

from sage.all import QQ, SR, Expression, factorial, log, pi

from sage_radint.analysis.limits.residues import BarnesIntegral
from sage_radint.definite.case import Declined
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.definite.methods.mellin.factors import Term
from sage_radint.definite.methods.mellin.laurent import laurent_coefficient
from sage_radint.definite.methods.mellin.naming import named_function, named_series, preference
from sage_radint.expressions.meijer import MeijerG, scale_and_power
from sage_radint.expressions.terms import HALF, ONE, ZERO, integer, rational, total

#: The most parameters of a Mellin-Barnes integral.
MOST_PARAMETERS = 16
_GAP = SR.symbol("radint_gap")
#: The most poles that are taken one by one.
MOST_SINGLE_POLES = 40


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


def value_of(found: Convolution, conditions: Conditions) -> Expression:
    r"""
    Return the value of a Mellin-Barnes integral, in the plainest functions that are found.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Convolution, Oracle, Term
        sage: from sage_radint.definite.methods.mellin.parseval import MeijerG, value_of
        sage: term = Term(SR(1), SR(1), [MeijerG.of(x, [0]), MeijerG.of(4/x, [0])], {})
        sage: value_of(Convolution(term, Conditions(Oracle(x))), Conditions(Oracle(x)))
        4*bessel_K(1, 4)
    """
    g, gap = found.g, integer(1 - found.g.z)
    if g.is_pinched:
        raise Declined
    sides = [(g, found.index), (g.mirrored(), -found.index)]
    if found.is_termwise or g.balance:
        sides = sides[:1] if found.is_termwise or g.balance > 0 else sides[1:]
    elif g.decay % 4 == 2 or gap == 0:  # Either sum is analytic on the whole positive axis.
        sides.sort(key=lambda side: len(side[0].left))
    elif g.shape != (2, 2, 0, 0):
        sides = sides[:1] if conditions.sign((1 - g.z).normalize()) > 0 else sides[1:]
    value = None
    if len(sides[0][0].left) > 1 and not found.is_termwise:
        value = conditions.best([partial(named_function, sides[0][0])], preference, 1)
    if value is None:
        ways = [partial(_residues, side, found.root, index) for side, index in sides]
        value = conditions.best(ways, preference, len(sides[0][0].left))
    if value is None:
        raise Declined
    return g.factor * value


def _residues(g: MeijerG, root: Expression, index: int, conditions: Conditions) -> Expression:
    """Return the sum over the left poles. The argument is ``root`` to the power ``index``."""

    def residue(t: Expression) -> Expression:
        coefficients = BarnesIntegral(*g.lists).residue(t, 0)
        power = conditions.power(root, index * t)
        return power * total(c * log(g.z) ** j / factorial(j) for j, c in enumerate(coefficients))

    classes = _classes(g)
    moved: dict[int, Expression] = {}
    for members in classes:
        lasting = _lasting(g, members)
        moved |= {j: (2 * k + 1 - len(lasting)) * _GAP for k, j in enumerate(lasting) if len(lasting) > 1}
    if moved:
        apart = MeijerG.of(g.z, [b + moved.get(j, 0) for j, b in enumerate(g.left)], *g.lists[1:])
        value = _residues(apart, root, index, conditions)
        return laurent_coefficient(value, _GAP, 0, partial(named_series, conditions))
    value = ZERO
    for members in classes:
        b = g.left[members[0]]
        lowest = min(integer(g.left[j] - b) for j in members)
        steps = [integer(p - b) for p in (*g.left, *g.under_left, *(1 - d for d in g.under_right))]
        start = max(step for step in steps if step is not None)
        if start - lowest > MOST_SINGLE_POLES:
            raise Declined
        value += total(residue(b + k) for k in range(lowest, start))
        if _lasting(g, members):
            t = b + start
            above = [ONE, *(a + t for a in g.right), *(1 - c + t for c in g.under_left)]
            below = [*(1 - p + t for p in g.left), *(d + t for d in g.under_right)]
            value += residue(t) * named_series(conditions, above, below, g.y)
    return value


def _classes(g: MeijerG) -> list[list[int]]:
    """Return the indices of the left parameters, in sets that differ by integers."""
    gaps = [(b - c).expand() for b, c in combinations(g.left, 2)]
    if any(gap.variables() and gap.is_integer() for gap in gaps):
        raise Declined
    classes = [[j for j, c in enumerate(g.left) if integer(b - c) is not None] for b in g.left]
    return [members for j, members in enumerate(classes) if members[0] == j]


def _lasting(g: MeijerG, members: list[int]) -> list[int]:
    """Return those of a class whose poles no gamma function in the denominator cancels in the end."""
    lasting = list(members)
    for c in g.under_left:
        if lasting and integer(c - g.left[members[0]]) is not None:
            lasting.remove(min(lasting, key=lambda j: abs(integer(c - g.left[j]))))
    return lasting
