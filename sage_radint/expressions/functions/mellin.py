r"""
The Mellin transforms of the elementary functions, and of the functions of a multiple of an inverse one.
"""

from collections.abc import Callable

from sage.all import SR, Expression, I, pi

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

        sage: from sage_radint.expressions.functions.mellin import of_multiple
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
