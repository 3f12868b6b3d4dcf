r"""
The comparison of a written expression with another, in a way that does not depend on where they are sampled.

Both are read back into one tower. Where their difference is zero as an element, it is zero on every branch. Otherwise
the writer has used an identity that a tower does not know, or a sum over roots. Then the two are compared in ball
arithmetic on each side of every branch point, at a precision that shows their smallest term.
"""

from collections.abc import Iterator
from typing import Any

from sage.all import QQ, SR, ComplexField, assumptions

from sage_radint.control.errors import LimitExceeded, Undecided
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.formula import Formula, ball_field
from sage_radint.expressions.functions import Function
from sage_radint.expressions.numerics import check_antiderivative, check_equal, differs_at, is_restricted
from sage_radint.expressions.region import Region
from sage_radint.expressions.tree import Node, Tree
from sage_radint.symbolic.reading.reader import read
from sage_radint.symbolic.spelling import Expression

#: Points are also spread over the powers of 10 with these exponents, for branch points that no polynomial gives.
MAGNITUDES = (-12, -6, -3, 2, 3, 4, 6, 12)

#: The greatest degree of a polynomial whose roots are sought, and the bits to which they are found.
DEGREE, BITS = 100, 200


def reads_back(
    f: Expression, F: Expression, x: Expression, differentiate: bool = True, may_be_undefined: bool = False
) -> bool:
    r"""
    Return whether the derivative of ``F``, or else ``F`` itself, is shown to be ``f``.

    A region where ``F`` has no value counts against it, unless it ``may_be_undefined``.

    EXAMPLES::

        sage: from sage_radint.symbolic.read_back import reads_back
        sage: F = 2/3*x^(3/2)
        sage: [reads_back(sqrt(x), G, x) for G in (F, F + x/10^500, F + sqrt((x - 100)^2) + x, function("g")(x))]
        [True, False, False, False]
    """
    sampled = check_antiderivative(f, F, x, True, may_be_undefined) if differentiate else check_equal(f, F, x, True)
    if sampled is False:
        return False
    exact = _is_exact(f, F, x, differentiate)
    if exact is not None or not sampled:
        return bool(exact)
    formula = Formula(x, SR(F), SR(f))
    return not any(differs_at(formula, point, differentiate) for point in _points(formula))


def _is_exact(f: Expression, F: Expression, x: Expression, differentiate: bool) -> bool | None:
    """Return whether the two are one element of a tower, or ``None`` if they may be equal without that."""
    tree = Tree(x)
    try:
        reading = read(tree, tree.node(SR(f)), beside=[tree.node(SR(F))])
        (other,) = reading.beside
        difference = (other.tower.derivative(other) if differentiate else other) - reading.element
    except (Undecided, LimitExceeded):
        return None
    is_sure = len(difference.terms) == 1 and reading.independent and not reading.constants.possibly_related
    return True if not difference else False if is_sure and not assumptions() else None


def _points(formula: Formula) -> Iterator[dict[str, Any]]:
    is_real = formula.is_real_only or is_restricted(formula.x)
    parameters, allowed = Region(formula.parameters, formula.x), Region({*formula.parameters, formula.variable})
    field, turn = ball_field(BITS), QQ((3709, 10007))
    for seed in range(3 if formula.parameters else 1):
        sample = parameters.sample(seed, mixed=seed > 0)
        if sample is None:
            continue
        sample = (allowed.sample(seed) or {}) | sample
        roots = _branch_points(formula, sample)
        cuts = sorted({root.real().exact_rational() for root in roots})
        reals = [low + (high - low) * turn for low, high in zip(cuts, cuts[1:], strict=False) if high - low > 2**-40]
        reals += [end + side * (1 + abs(end)) * turn for end, side in zip(cuts[:1] + cuts[-1:], (-1, 1), strict=False)]
        reals += [side * turn * QQ(10) ** k for k in MAGNITUDES for side in (-1, 1)]
        points = [field(value) for value in reals]
        if not is_real:
            around = [root for root in roots if root.imag()] + [ComplexField(BITS)(0, 10**k) for k in (-3, 3)]
            points += [
                field(centre) * field(scale, side * turn / 8)
                for centre in around
                for scale in (1 - turn, 1 + turn)
                for side in (-1, 1)
            ]
        for value in points:
            point = sample | {formula.variable: field(value.mid())}
            if not is_restricted(formula.x) or allowed.contains(point):
                yield point


def _branch_points(formula: Formula, sample: dict[str, Any]) -> list[Any]:
    """Return where a rational function under a root or a branched function is 0 or infinite, or else 1 or -1."""
    ring = ComplexField(BITS)["x"]
    values = formula.evaluate(sample | {formula.variable: QQ((6229, 10007))}, BITS)[0]
    fractions: dict[Node, tuple[Any, Any]] = {}
    polynomials = []
    for node in formula.steps:
        if not node.varies:
            if node.kind != "tuple" and is_finite(values[node.index]):
                fractions[node] = ring(values[node.index].mid()), ring.one()
        elif fraction := _fraction(node, fractions, ring):
            fractions[node] = fraction
        elif not (isinstance(node.data, Function) and node.data.is_single_valued):
            levels = (0, 1, -1) if isinstance(node.data, Function) else (0,)
            for top, bottom in (fractions[arg] for arg in node.args if arg.varies and arg in fractions):
                polynomials += [bottom, *(top - level * bottom for level in levels)]
    nonconstant = {p for p in polynomials if p.degree() > 0}
    return [ring.base_ring()(root) for p in nonconstant for root in p.__pari__().polroots(precision=BITS)]


def _fraction(node: Node, fractions: dict[Node, tuple[Any, Any]], ring: Any) -> tuple[Any, Any] | None:
    """Return the numerator and denominator of ``node``, if it is a rational function of moderate degree."""
    if node.kind == "x":
        return ring.gen(), ring.one()
    if node.kind == "polynomial":
        return ring(dict(node.data)), ring.one()
    if node.kind not in ("+", "*", "^") or any(arg not in fractions for arg in node.args):
        return None
    (top, bottom), *others = (fractions[arg] for arg in node.args)
    if node.kind == "^":
        if node.data.denominator() > 1 or abs(node.data) * max(top.degree(), bottom.degree()) > DEGREE:
            return None
        return (top**node.data, bottom**node.data) if node.data > 0 else (bottom**-node.data, top**-node.data)
    for above, below in others:
        top, bottom = (top * above if node.kind == "*" else top * below + above * bottom), bottom * below
    return (top, bottom) if max(top.degree(), bottom.degree()) <= DEGREE else None
