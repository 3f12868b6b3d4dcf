r"""
Slater's theorem: a Mellin-Barnes integral is the sum of its residues on one side, which are hypergeometric series.

Where the poles of a side are multiple for ever, their parameters are moved apart, and the limit is taken.
"""

from functools import partial

from sage.all import SR, Expression, factorial, log

from sage_radint.analysis.limits.residues import BarnesIntegral
from sage_radint.definite.case import Declined
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.definite.methods.mellin.laurent import laurent_coefficient
from sage_radint.definite.methods.mellin.naming import named_function, named_series, preference
from sage_radint.definite.methods.mellin.parseval import Convolution
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import ONE, ZERO, integer, total

_GAP = SR.symbol("radint_gap")
#: The most poles that are taken one by one.
MOST_SINGLE_POLES = 40


def value_of(found: Convolution, conditions: Conditions) -> Expression:
    r"""
    Return the value of a Mellin-Barnes integral, in the plainest functions that are found.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Convolution, Oracle, Term
        sage: from sage_radint.definite.methods.mellin.slater import MeijerG, value_of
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
    classes: list[list[int]] = []
    for j, b in enumerate(g.left):
        gaps = [(b - g.left[members[0]]).expand() for members in classes]
        if any(gap.variables() and gap.is_integer() for gap in gaps):
            raise Declined
        same = [members for members, gap in zip(classes, gaps, strict=True) if integer(gap) is not None]
        if same:
            same[0].append(j)
        else:
            classes.append([j])
    return classes


def _lasting(g: MeijerG, members: list[int]) -> list[int]:
    """Return those of a class whose poles no gamma function in the denominator cancels in the end."""
    lasting = list(members)
    for c in g.under_left:
        if lasting and integer(c - g.left[members[0]]) is not None:
            lasting.remove(min(lasting, key=lambda j: abs(integer(c - g.left[j]))))
    return lasting
